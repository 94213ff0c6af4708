package find

import (
	"context"
	"io"
	"path"
	"strings"

	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// Pair moves each file that is about another's essay, such as its corrected copy, among that file's Companions.
func Pair(files []File, options *ingest.Options) []File {
	listed := make([]ingest.Listed, len(files))
	for i := range files {
		listed[i] = ingest.Listed{Path: files[i].Name[files[i].HiddenRoot:], Size: files[i].Size}
	}
	owners := ingest.FindOwners(listed, options)
	for i := range files {
		if owner, owned := owners[i]; owned {
			files[owner].Companions = append(files[owner].Companions, files[i])
		}
	}
	kept := files[:0]
	for i := range files {
		if _, owned := owners[i]; !owned {
			kept = append(kept, files[i])
		}
	}
	return kept
}

// Input returns the file as a reader takes it.
func (f *File) Input(ctx context.Context) ingest.File {
	input := ingest.File{
		Name: strings.ToValidUTF8(f.Path, "\uFFFD"), Path: f.Name[f.HiddenRoot:], Found: f.Found,
		Open: func() (io.ReadCloser, error) { return f.Open(ctx) },
	}
	for i := range f.Companions {
		input.Companions = append(input.Companions, f.Companions[i].Input(ctx))
	}
	return input
}

// addAnnotations keeps the brat file beside a text that the user picked out by its name or by a pattern.
// A bucket is not asked, since that would be a request for each file.
func (f *finder) addAnnotations(ctx context.Context, text, root string) {
	if path.Ext(text) != ".txt" || storage.IsRemote(text) {
		return
	}
	if entry, err := storage.Stat(ctx, strings.TrimSuffix(text, ".txt")+".ann"); err == nil && !entry.IsDir && !entry.Stream {
		f.keep(File{Entry: entry, Found: true}, f.folders.resolve(entry.Path), root)
	}
}
