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

// fingerprint gives an empty essay 0, since those have a note of their own.
func fingerprint(text string) uint64 {
	if text = strings.TrimSpace(text); text == "" {
		return 0
	}
	digest := fnv.New64a()
	_, _ = digest.Write([]byte(text)) // a hash never fails
	return digest.Sum64()
}

func appendFingerprint(fingerprints []byte, text string) []byte {
	return binary.BigEndian.AppendUint64(fingerprints, fingerprint(text))
}

// NoteDuplicates returns a note that counts the essays whose text an earlier one has, if there are any.
// The receipts are those of a whole run, in order.
func NoteDuplicates(ctx context.Context, dir string, receipts []Receipt) ([]Note, error) {
	seen := map[uint64]bool{}
	var duplicates, firstPart, firstRow int
	for _, receipt := range receipts {
		for row := range len(receipt.Fingerprints) / fingerprintBytes {
			fingerprint := binary.BigEndian.Uint64(receipt.Fingerprints[row*fingerprintBytes:])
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
	path := partPath(dir, documentsTable, firstPart)
	rows, err := readRows[schemas.Document](ctx, path)
	if err != nil {
		return nil, err
	} else if firstRow >= len(rows) {
		return nil, fmt.Errorf("%s has fewer rows than were written; %s", path, annotateAgain)
	}
	text := "1 essay is a duplicate of an earlier one"
	if duplicates > 1 {
		text = fmt.Sprintf("%d essays are duplicates of earlier ones, starting with this", duplicates)
	}
	text += "; every copy was annotated, and counts in the totals"
	return []Note{{Text: text, Count: 1, First: rows[firstRow].DocID}}, nil
}
