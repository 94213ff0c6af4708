package output

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// Claim is one run's hold on an output folder.
type Claim struct {
	dir     string
	release func()
	created bool
	// Done describes the finished results in the folder, and Begun the unfinished run. It may hold neither, or both.
	Done, Begun *Manifest
	// own and foreign divide the folder's files, by their names inside it, into emend's and other people's.
	own, foreign []string
}

// Take locks a folder and looks at what it holds. The caller must Release it.
func Take(ctx context.Context, dir string, options storage.LockOptions) (*Claim, error) {
	entry, err := storage.Stat(ctx, dir)
	if err == nil && !entry.IsDir {
		return nil, usererr.Errorf("the output %s is a file; give -o a folder", dir)
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot use the output folder: %w", err)
	}
	c := &Claim{dir: dir, created: errors.Is(err, fs.ErrNotExist)}
	if c.release, err = storage.Lock(ctx, storage.Join(dir, lockFile), options); errors.Is(err, storage.ErrLocked) {
		return nil, usererr.Errorf("the output folder %s is %w", dir, err)
	} else if err != nil {
		return nil, err
	}
	if err = FinishCommitted(ctx, dir); err == nil {
		err = c.survey(ctx)
	}
	if err != nil {
		c.Release(ctx)
		return nil, err
	}
	return c, nil
}

// Release unlocks the folder, and removes it if this run made it and left it empty.
func (c *Claim) Release(ctx context.Context) {
	c.release()
	if c.created && !storage.IsRemote(c.dir) {
		_ = storage.Remove(ctx, c.dir)
	}
}

// Unlock removes the lock that a remote job's submitter left.
func Unlock(ctx context.Context, dir string) error {
	return storage.Unlock(ctx, storage.Join(dir, lockFile))
}

func (c *Claim) survey(ctx context.Context) error {
	entries, err := storage.List(ctx, c.dir)
	if err != nil {
		return err
	}
	c.Done, c.Begun, c.own, c.foreign = nil, nil, nil, nil
	for name, run := range map[string]**Manifest{runFile: &c.Begun, manifestFile: &c.Done} {
		var manifest Manifest
		err := readJSON(ctx, storage.Join(c.dir, name), &manifest)
		if err == nil && manifest.FormatVersion > 0 && manifest.EmendVersion != "" {
			*run = &manifest
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, errDamaged) {
			return err
		}
	}
	for _, entry := range entries {
		switch name := storage.Rel(c.dir, entry.Path); {
		case name == lockFile:
		case isScratch(name), name == manifestFile && c.Done != nil, isResult(name) && c.hasRun():
			c.own = append(c.own, name)
		case !strings.HasPrefix(path.Base(name), "."): // such as .DS_Store or .gitkeep
			c.foreign = append(c.foreign, name)
		}
	}
	return nil
}

func isResult(name string) bool { return name == ledgerFile || partName.MatchString(name) }

func (c *Claim) hasRun() bool { return c.Done != nil || c.Begun != nil }

// Start records what a run will do. It never touches finished results, which Finish replaces.
// Unless keepParts is set, it removes what an unfinished run has made. The ledger may be nil.
func (c *Claim) Start(ctx context.Context, run Manifest, ledger *Ledger, keepParts bool) error {
	// The order keeps a run that is killed here from resuming with another's parts,
	// and keeps the proof that the remaining part files are emend's.
	if err := c.remove(ctx, func(name string) bool { return !keepParts && receiptName.MatchString(name) }); err != nil {
		return err
	}
	if err := writeJSON(ctx, storage.Join(c.dir, runFile), stamped(run)); err != nil {
		return err
	}
	err := c.remove(ctx, func(name string) bool { return storage.IsDraft(name) || !keepParts && c.isUnfinishedWork(name) })
	if err != nil || ledger == nil {
		return err
	}
	return writeCompact(ctx, storage.Join(c.dir, pendingLedgerFile), ledger)
}

func (c *Claim) isUnfinishedWork(name string) bool {
	return name != runFile && (c.Done == nil || isScratch(name))
}

// HasBegun tells whether a run's description can be seen in dir.
func HasBegun(ctx context.Context, dir string) bool {
	_, err := storage.Stat(ctx, storage.Join(dir, runFile))
	return err == nil
}

// CheckRoom refuses a folder that holds other people's files. With overwrite, it refuses only those that are in the way.
func (c *Claim) CheckRoom(overwrite bool) error {
	for _, name := range c.foreign {
		table, _, nested := strings.Cut(name, "/")
		if name == manifestFile || name == ledgerFile ||
			nested && slices.Contains(tables, table) && strings.HasSuffix(name, ".parquet") {
			return usererr.Errorf("%s is in the way, and nothing shows that emend wrote it; move it, "+
				"or choose another output folder", storage.Join(c.dir, name))
		}
	}
	if len(c.foreign) > 0 && !c.hasRun() && !overwrite {
		return usererr.Errorf("the output folder %s is not empty (it holds %s); choose a new folder, "+
			"or add --overwrite to write beside those files", c.dir, c.foreign[0])
	}
	return nil
}

// HasParts tells whether the folder holds an unfinished run that has finished a part.
func (c *Claim) HasParts() bool {
	return c.Begun != nil && slices.ContainsFunc(c.own, func(name string) bool {
		return receiptName.MatchString(name) || name == commitFile
	})
}

// Tidy removes an unfinished run from beside finished results.
func (c *Claim) Tidy(ctx context.Context) error {
	if err := c.remove(ctx, storage.IsDraft); err != nil {
		return err
	}
	return removeUnfinished(ctx, c.dir)
}

// Abandon removes the traces of a failed run that finished no part, so that the next may start afresh.
func (c *Claim) Abandon(ctx context.Context) error {
	if err := c.survey(ctx); err != nil || c.HasParts() {
		return err
	}
	if err := c.remove(ctx, c.isUnfinishedWork); err != nil {
		return err
	}
	if c.Done == nil {
		removeEmptyTables(ctx, c.dir)
	}
	return removeUnfinished(ctx, c.dir)
}

func (c *Claim) remove(ctx context.Context, chosen func(name string) bool) error {
	names := slices.DeleteFunc(slices.Clone(c.own), func(name string) bool { return !chosen(name) })
	if err := forAll(names, func(name string) error { return storage.Remove(ctx, storage.Join(c.dir, name)) }); err != nil {
		return fmt.Errorf("cannot clear the output folder: %w", err)
	}
	return nil
}
