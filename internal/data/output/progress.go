package output

import (
	"context"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/core/version"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

// parallelRemovals hides the delay of a bucket, where each removal is a request.
const parallelRemovals = 32

// Listing maps each input file to its checksum, so that a refusal to resume can name the file that changed.
type Listing map[string]string

// Receipt proves that all the files of a part were written.
type Receipt struct {
	Part   int    `json:"part"`
	Last   bool   `json:"last,omitempty"`
	Counts Counts `json:"counts"`
	// Fingerprints stands for the text of each document, so that duplicates can be counted over the whole run.
	Fingerprints []byte `json:"fingerprints,omitempty"`
}

// WriteReceipt marks a saved part as finished.
func WriteReceipt(ctx context.Context, dir string, receipt Receipt) error {
	return writeJSON(ctx, receiptPath(dir, receipt.Part), receipt)
}

// ReadReceipt returns the receipt of a finished part.
func ReadReceipt(ctx context.Context, dir string, part int) (receipt Receipt, err error) {
	err = readJSON(ctx, receiptPath(dir, part), &receipt)
	return receipt, err
}

// ReadListing returns the inputs of an unfinished run.
func ReadListing(ctx context.Context, dir string) (listing Listing, err error) {
	err = readJSON(ctx, storage.Join(dir, listingFile), &listing)
	return listing, err
}

// Unlock removes the lock that a remote job's submitter left.
func Unlock(ctx context.Context, dir string) error {
	return storage.Remove(ctx, storage.Join(dir, lockFile))
}

// FinishedParts finds the parts of an unfinished run that have their receipt and all their files.
func FinishedParts(ctx context.Context, dir string) (map[int]bool, error) {
	entries, err := storage.List(ctx, dir)
	if err != nil {
		return nil, err
	}
	files, finished := map[int]int{}, map[int]bool{}
	for _, entry := range entries {
		name := storage.Rel(dir, entry.Path)
		match := partName.FindStringSubmatch(name)
		if match == nil {
			match = receiptName.FindStringSubmatch(name)
		}
		if match == nil || entry.Size == 0 {
			continue
		}
		part, _ := strconv.Atoi(match[len(match)-1])
		if files[part]++; files[part] == len(tables)+1 {
			finished[part] = true
		}
	}
	return finished, nil
}

// Finish writes the manifest, which makes the folder readable, and removes the records of progress.
func Finish(ctx context.Context, dir string, manifest Manifest) error {
	if err := writeJSON(ctx, storage.Join(dir, manifestFile), stamped(manifest)); err != nil {
		return err
	}
	return removeUnfinished(ctx, dir)
}

func stamped(manifest Manifest) Manifest {
	manifest.FormatVersion, manifest.EmendVersion = schemas.FormatVersion, version.String()
	return manifest
}

func removeUnfinished(ctx context.Context, dir string) error {
	entries, err := storage.List(ctx, storage.Join(dir, unfinishedDir))
	if err != nil {
		return err
	}
	var paths []string
	for _, entry := range entries {
		if isScratch(storage.Rel(dir, entry.Path)) {
			paths = append(paths, entry.Path)
		}
	}
	if err := removeAll(ctx, paths); err != nil {
		return err
	}
	return storage.Remove(ctx, storage.Join(dir, unfinishedDir))
}

func removeAll(ctx context.Context, paths []string) error {
	var removing errgroup.Group
	removing.SetLimit(parallelRemovals)
	for _, path := range paths {
		removing.Go(func() error { return storage.Remove(ctx, path) })
	}
	return removing.Wait()
}
