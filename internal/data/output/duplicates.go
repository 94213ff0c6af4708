package output

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"strings"

	"github.com/emend-nlp/emend/schemas"
)

// fingerprintBytes is the size of a text's fingerprint.
// Among two million essays, two share one by chance once in ten million runs.
const fingerprintBytes = 8

// Fingerprint stands for a text. It gives an empty essay 0, since those have a note of their own.
func Fingerprint(text string) uint64 {
	if text = strings.TrimSpace(text); text == "" {
		return 0
	}
	digest := fnv.New64a()
	_, _ = digest.Write([]byte(text)) // a hash never fails
	return digest.Sum64()
}

func appendFingerprint(fingerprints []byte, text string) []byte {
	return binary.BigEndian.AppendUint64(fingerprints, Fingerprint(text))
}

// NoteDuplicates returns a note that counts the essays whose text an earlier one has, if there are any.
// The receipts are those of a whole run, in order.
func NoteDuplicates(ctx context.Context, dir string, receipts []Receipt) ([]Note, error) {
	seen := map[uint64]bool{}
	var duplicates, firstPart, firstRow int
	for _, receipt := range receipts {
		for row, fingerprint := range Hashes(receipt.Fingerprints) {
			if fingerprint != 0 && seen[fingerprint] {
				if duplicates++; duplicates == 1 {
					firstPart, firstRow = receipt.Part, row
				}
			}
			seen[fingerprint] = true
		}
	}
	if duplicates == 0 {
		return nil, nil
	}
	first, err := receipts[firstPart].DocID(ctx, dir, firstRow)
	if err != nil {
		return nil, err
	}
	text := "1 essay is a duplicate of an earlier one"
	if duplicates > 1 {
		text = fmt.Sprintf("%d essays are duplicates of earlier ones, starting with this", duplicates)
	}
	text += "; every copy was annotated, and counts in the totals"
	return []Note{{Text: text, Count: 1, First: first}}, nil
}

// DocID reads the id of one of the part's documents, counted from 0.
func (r *Receipt) DocID(ctx context.Context, dir string, row int) (string, error) {
	home := &Folder{Dir: r.Home(dir), Manifest: Manifest{Checksums: r.Checksums}}
	rows, err := readRows[schemas.Document](ctx, home, documentsTable, r.Part)
	if err != nil {
		return "", err
	}
	return rows[row].DocID, nil
}
