package output

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/core/version"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

// parallelRequests hides the delay of a bucket.
const parallelRequests = 32

// commit is written once every part of a run is whole. From then on anybody can finish the run, any number of times.
type commit struct {
	Manifest Manifest `json:"manifest"`
	// Ledger is nil for a folder that was not made from input files.
	Ledger *Ledger `json:"ledger"`
	// Staged names the files to be moved into place.
	Staged []string `json:"staged"`
}

// Finish puts a run's parts in the place of any earlier results, and writes the manifest, which makes the folder readable.
// The receipts are those of the whole run, in order. The ledger may be nil.
func Finish(ctx context.Context, dir string, manifest Manifest, ledger *Ledger, receipts []Receipt) error {
	if err := checkPresent(ctx, dir, receipts); err != nil {
		return err
	}
	c := commit{Manifest: stamped(manifest), Ledger: ledger}
	c.Manifest.Parts, c.Manifest.Checksums = len(receipts), Checksums{}
	receipts = slices.Clone(receipts)
	for i := range receipts {
		receipt := &receipts[i]
		maps.Copy(c.Manifest.Checksums, receipt.Checksums)
		if receipt.Staged {
			c.Staged = slices.AppendSeq(c.Staged, maps.Keys(receipt.Checksums))
		}
		receipt.Staged = false
	}
	if ledger != nil {
		ledger.Receipts = receipts
	}
	if err := writeCompact(ctx, storage.Join(dir, commitFile), c); err != nil {
		return err
	}
	return c.carryOut(ctx, dir)
}

// checkPresent finds a file that was lost or cut short during the run, or written to some worker's own disk.
func checkPresent(ctx context.Context, dir string, receipts []Receipt) error {
	entries, err := storage.List(ctx, dir)
	if err != nil {
		return err
	}
	found := make(map[string]string, len(entries))
	for _, entry := range entries {
		found[entry.Path] = stateOf(entry.Size, entry.Checksum) // a disk lists no checksum
	}
	for i := range receipts {
		for name, state := range receipts[i].Checksums {
			path := storage.Join(receipts[i].Home(dir), name)
			if found[path] == "" || !strings.HasPrefix(state, found[path]) {
				return fmt.Errorf("%s was removed or changed during the run; give the same command again", path)
			}
		}
	}
	return nil
}

// FinishCommitted completes a run that was stopped inside Finish, if the folder has one.
func FinishCommitted(ctx context.Context, dir string) error {
	var c commit
	if err := readJSON(ctx, storage.Join(dir, commitFile), &c); errors.Is(err, fs.ErrNotExist) || errors.Is(err, errDamaged) {
		return nil
	} else if err != nil {
		return err
	}
	return c.carryOut(ctx, dir)
}

// carryOut takes the manifest away while files move, so that no reader mixes two runs.
func (c *commit) carryOut(ctx context.Context, dir string) error {
	if err := storage.Remove(ctx, storage.Join(dir, manifestFile)); err != nil {
		return err
	}
	err := forAll(c.Staged, func(name string) error {
		err := storage.Move(ctx, storage.Join(dir, unfinishedDir, name), storage.Join(dir, name))
		if errors.Is(err, fs.ErrNotExist) { // an earlier attempt moved it
			return nil
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("%w; close any program that has the tables open, and give the same command again", err)
	}
	err = removeChosen(ctx, dir, dir, func(name string) bool {
		return partName.MatchString(name) && c.Manifest.Checksums[name] == "" || name == ledgerFile || storage.IsDraft(name)
	})
	if err == nil && c.Ledger != nil {
		err = writeCompact(ctx, storage.Join(dir, ledgerFile), c.Ledger)
	}
	if err == nil {
		err = writeJSON(ctx, storage.Join(dir, manifestFile), c.Manifest)
	}
	if err != nil {
		return err
	}
	return removeUnfinished(ctx, dir)
}

// IsFinished tells whether the run that last began in a folder has ended. A manifest alone may be an earlier run's.
func IsFinished(ctx context.Context, dir string) bool {
	_, begun := storage.Stat(ctx, storage.Join(dir, runFile))
	_, done := storage.Stat(ctx, storage.Join(dir, manifestFile))
	return errors.Is(begun, fs.ErrNotExist) && done == nil
}

func stamped(manifest Manifest) Manifest {
	manifest.FormatVersion, manifest.EmendVersion = schemas.FormatVersion, version.String()
	return manifest
}

// removeUnfinished keeps the run's description to the last, since that is what shows its other files to be emend's.
func removeUnfinished(ctx context.Context, dir string) error {
	staging := storage.Join(dir, unfinishedDir)
	err := removeChosen(ctx, dir, staging, func(name string) bool { return isScratch(name) && name != runFile })
	if err == nil {
		err = storage.Remove(ctx, storage.Join(dir, runFile))
	}
	if err != nil || storage.IsRemote(dir) {
		return err
	}
	removeEmptyTables(ctx, staging)
	return storage.Remove(ctx, staging)
}

func removeEmptyTables(ctx context.Context, dir string) {
	for _, table := range tables {
		_ = storage.Remove(ctx, storage.Join(dir, table))
	}
}

// removeChosen removes files below a part of the output folder dir, chosen by their names in dir.
func removeChosen(ctx context.Context, dir, below string, chosen func(name string) bool) error {
	entries, err := storage.List(ctx, below)
	if err != nil {
		return err
	}
	entries = slices.DeleteFunc(entries, func(entry storage.Entry) bool { return !chosen(storage.Rel(dir, entry.Path)) })
	return forAll(entries, func(entry storage.Entry) error { return storage.Remove(ctx, entry.Path) })
}

func forAll[T any](items []T, do func(T) error) error {
	var doing errgroup.Group
	doing.SetLimit(parallelRequests)
	for _, item := range items {
		doing.Go(func() error { return do(item) })
	}
	return doing.Wait()
}
