package output

import (
	"context"

	"github.com/emend-nlp/emend/schemas"
)

// MetadataLengths maps each metadata name in the folder to the length in bytes of its longest value.
// It reads the documents table alone, so it is cheap enough to run before Documents.
func (f *Folder) MetadataLengths(ctx context.Context) (map[string]int, error) {
	lengths := map[string]int{}
	for _, run := range f.Runs() {
		for part := range run.Manifest.Parts {
			rows, err := readRows[schemas.Document](ctx, run, documentsTable, part)
			if err != nil {
				return nil, err
			}
			for _, row := range rows {
				run.mark(&row)
				for name, value := range row.Metadata {
					lengths[name] = max(lengths[name], len(value))
				}
			}
		}
	}
	return lengths, nil
}
