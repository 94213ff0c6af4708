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
	// Earlier describes the run that the folder already holds, if it does, and Finished tells whether that run ended.
	Earlier  *Manifest
	Finished bool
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
	if err := c.survey(ctx); err != nil {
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

func (c *Claim) survey(ctx context.Context) error {
	entries, err := storage.List(ctx, c.dir)
	if err != nil {
		return err
	}
	c.Earlier, c.Finished, c.own, c.foreign = nil, false, nil, nil
	for _, name := range []string{runFile, manifestFile} {
		var manifest Manifest
		err := readJSON(ctx, storage.Join(c.dir, name), &manifest)
		if err == nil && manifest.FormatVersion > 0 && manifest.EmendVersion != "" {
			c.Earlier, c.Finished = &manifest, name == manifestFile
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, errDamaged) {
			return err
		}
	}
	for _, entry := range entries {
		switch name := storage.Rel(c.dir, entry.Path); {
		case name == lockFile:
		case isScratch(name), name == manifestFile && c.Finished, partName.MatchString(name) && c.Earlier != nil:
			c.own = append(c.own, name)
		case !strings.HasPrefix(path.Base(name), "."): // such as .DS_Store or .gitkeep
			c.foreign = append(c.foreign, name)
		}
	}
	return nil
}

// Start records what a new run will do, after removing what emend wrote in the folder before.
// Unless overwrite is set, the folder must hold no finished work and nothing of anybody else's.
func (c *Claim) Start(ctx context.Context, run Manifest, listing Listing, overwrite bool) error {
	if err := c.checkRoom(overwrite); err != nil {
		return err
	}
	// The order keeps a run that is killed here from passing for finished or for resumable,
	// and keeps the proof that the remaining part files are emend's.
	if err := c.remove(ctx, receiptName.MatchString); err != nil {
		return err
	}
	if err := writeJSON(ctx, storage.Join(c.dir, runFile), stamped(run)); err != nil {
		return err
	}
	if err := c.remove(ctx, func(name string) bool { return name == manifestFile }); err != nil {
		return err
	}
	if err := c.remove(ctx, func(name string) bool { return name != runFile }); err != nil {
		return err
	}
	c.own = nil
	return writeJSON(ctx, storage.Join(c.dir, listingFile), listing)
}

func (c *Claim) checkRoom(overwrite bool) error {
	for _, name := range c.foreign {
		table, _, nested := strings.Cut(name, "/")
		if name == manifestFile || nested && slices.Contains(tables, table) && strings.HasSuffix(name, ".parquet") {
			return usererr.Errorf("%s is in the way, and nothing shows that emend wrote it; move it, "+
				"or choose another output folder", storage.Join(c.dir, name))
		}
	}
	switch {
	case overwrite:
	case c.HasWork():
		return usererr.Errorf("the output folder %s already holds results; choose another folder, "+
			"or add --overwrite to replace them", c.dir)
	case len(c.foreign) > 0 && c.Earlier == nil:
		return usererr.Errorf("the output folder %s is not empty (it holds %s); choose a new folder, "+
			"or add --overwrite to write beside those files", c.dir, c.foreign[0])
	}
	return nil
}

// HasWork tells whether the folder holds a finished run, or a finished part of one.
func (c *Claim) HasWork() bool {
	return c.Finished || c.Earlier != nil && slices.ContainsFunc(c.own, receiptName.MatchString)
}

// Resume removes the drafts that a killed run left. If that run had written its manifest, it also tidies up after it.
func (c *Claim) Resume(ctx context.Context) error {
	if err := c.remove(ctx, storage.IsDraft); err != nil || !c.Finished {
		return err
	}
	return removeUnfinished(ctx, c.dir)
}

// Abandon removes the traces of a failed run that finished no part, so that the next may start afresh.
func (c *Claim) Abandon(ctx context.Context) error {
	if err := c.survey(ctx); err != nil || c.HasWork() {
		return err
	}
	if err := c.remove(ctx, func(name string) bool { return name != runFile }); err != nil {
		return err
	}
	for _, table := range tables {
		_ = storage.Remove(ctx, storage.Join(c.dir, table))
	}
	return removeUnfinished(ctx, c.dir)
}

func (c *Claim) remove(ctx context.Context, chosen func(name string) bool) error {
	var paths []string
	for _, name := range c.own {
		if chosen(name) {
			paths = append(paths, storage.Join(c.dir, name))
		}
	}
	if err := removeAll(ctx, paths); err != nil {
		return fmt.Errorf("cannot clear the output folder: %w", err)
	}
	return nil
}
