package output

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"

	"github.com/emend-nlp/emend/internal/data/storage"
)

// Receipt proves that all the files of a part were written, and says from what.
type Receipt struct {
	Part int  `json:"part"`
	Last bool `json:"last,omitempty"`
	// Staged marks a part that waits in the folder's staging area, since earlier results have its place.
	Staged    bool      `json:"staged,omitempty"`
	Counts    Counts    `json:"counts"`
	Checksums Checksums `json:"checksums,omitempty"`
	// Input stands for the part's records as they were read. With the same model and options, it settles the rows.
	Input string `json:"input,omitempty"`
	// Fingerprints stands for the text of each document, so that duplicates can be counted over the whole run.
	Fingerprints []byte `json:"fingerprints,omitempty"`
	// Keys stands for all that each document's annotation depends on, so that a later run can copy it.
	Keys []byte `json:"keys,omitempty"`
	// Foreign lists the documents, counted from 0, that are in another language.
	Foreign []int `json:"foreign,omitempty"`
}

// Home returns the folder whose tables hold the part, given the output folder.
func (r *Receipt) Home(dir string) string {
	if r.Staged {
		return storage.Join(dir, unfinishedDir)
	}
	return dir
}

// WriteReceipt marks a saved part as finished.
func WriteReceipt(ctx context.Context, dir string, receipt Receipt) error {
	return writeJSON(ctx, receiptPath(dir, receipt.Part), receipt)
}

// ReadReceipt returns the receipt of a part of an unfinished run. It returns nil if the receipt is missing or unreadable.
func ReadReceipt(ctx context.Context, dir string, part int) (receipt *Receipt, err error) {
	if err = readJSON(ctx, receiptPath(dir, part), &receipt); errors.Is(err, fs.ErrNotExist) || errors.Is(err, errDamaged) {
		return nil, nil
	}
	return receipt, err
}

// IsIntact tells whether the part's files are still as they were written.
func (r *Receipt) IsIntact(ctx context.Context, dir string) (bool, error) {
	damaged, err := r.Checksums.damaged(ctx, r.Home(dir))
	return len(r.Checksums) > 0 && len(damaged) == 0, err
}

// FinishedParts finds the parts of an unfinished run that have a receipt.
func FinishedParts(ctx context.Context, dir string) (map[int]bool, error) {
	entries, err := storage.List(ctx, storage.Join(dir, unfinishedDir))
	finished := map[int]bool{}
	for _, entry := range entries {
		if part := numberIn(receiptName, storage.Rel(dir, entry.Path)); part >= 0 {
			finished[part] = true
		}
	}
	return finished, err
}

// Ledger says which files and records a run was made from. A later run needs it to add to the folder, or to mend it.
type Ledger struct {
	Files []InputFile `json:"files"`
	// Metadata is the path of the sheet of learners' details, if the run had one.
	Metadata string `json:"metadata,omitempty"`
	// Skipped counts the files that their names ruled out.
	Skipped Counts  `json:"skipped"`
	Carried Carried `json:"carried,omitzero"`
	// Receipts has every part's in a finished folder, and until then those of the carried parts.
	Receipts []Receipt `json:"receipts"`
}

// InputFile is a file that a run read.
type InputFile struct {
	Path string `json:"path"`
	// Name is how the ids of its documents begin.
	Name  string `json:"name"`
	Bytes int64  `json:"bytes"`
	// State holds the size and checksum of the file, and of its companions.
	State  string `json:"state"`
	Stream bool   `json:"stream,omitempty"`
}

// Carried is the start of a folder that a run keeps as it is, since its inputs are no longer there to be read.
type Carried struct {
	// Files and Parts count from the start of the ledger's lists.
	Files int `json:"files"`
	Parts int `json:"parts"`
	// Paths are the inputs as the user named them, and Skipped counts the files among them that their names ruled out.
	Paths   []string `json:"paths"`
	Skipped Counts   `json:"skipped"`
}

// ReadLedger returns the ledger of the folder's finished results, or else of its unfinished run.
func ReadLedger(ctx context.Context, dir string, finished bool) (*Ledger, error) {
	name, ledger := pendingLedgerFile, &Ledger{}
	if finished {
		name = ledgerFile
	}
	return ledger, readJSON(ctx, storage.Join(dir, name), ledger)
}

// writeCompact is for the files that grow with the corpus, and that no person reads.
func writeCompact(ctx context.Context, path string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return storage.WriteFile(ctx, path, data)
}
