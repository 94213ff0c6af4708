package output

import (
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/schemas"
)

const (
	// hugeFileBytes is several times the size of an ordinary part's largest file, and hugeRows of its tokens.
	hugeFileBytes = 12 << 20
	hugeRows      = 500_000
)

// hasHugePart tells whether a part holds a huge essay, or was made with a large --batch-bytes.
func (f *Folder) hasHugePart() bool {
	for _, state := range f.Manifest.Checksums {
		size, _, _ := strings.Cut(state, ":")
		if bytes, _ := strconv.Atoi(size); bytes > hugeFileBytes {
			return true
		}
	}
	return f.Manifest.Counts.Tokens > hugeRows*int64(f.Manifest.Parts) // format 1 has no sizes
}

// shareStrings makes equal strings of the tokens one, which saves a third of their memory.
func shareStrings(tokens []schemas.Token, known map[string]string) {
	for i := range tokens {
		t := &tokens[i]
		for _, field := range [...]*string{
			&t.DocID, &t.Form, &t.Norm, &t.Corrected, &t.Lemma, &t.UPOS, &t.XPOS, &t.Feats, &t.Deprel,
		} {
			if first, found := known[*field]; found {
				*field = first
			} else {
				known[*field] = *field
			}
		}
	}
}
