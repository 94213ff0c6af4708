package storage

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// ErrLocked says that somebody else holds a lock.
var ErrLocked = errors.New("in use by another run")

// LockOptions say how long a lock lasts. Without a Job, it ends with its process.
type LockOptions struct {
	// Job describes remote work that may outlive this process. Its lock lasts until it is released or Unlock is called.
	Job string
	// Break takes the lock from a job. In a bucket, it takes it from a process too.
	Break bool
	// Lost, if set, is called when another run has taken the lock away.
	Lost func()
}

// Lock takes the lock file at path, or fails at once with ErrLocked. Releasing it removes the file.
func Lock(ctx context.Context, path string, options LockOptions) (release func(), err error) {
	store, err := storeOf(path)
	if err != nil {
		return nil, err
	}
	return store.Lock(ctx, path, options)
}

// JobEnding is added to the name of a lock on a disk, for the file that says which job holds it.
const JobEnding = ".job"

// Unlock ends a job's lock, from any process.
func Unlock(ctx context.Context, path string) error {
	return errors.Join(Remove(ctx, path+JobEnding), Remove(ctx, path))
}

func (disk) Lock(ctx context.Context, path string, options LockOptions) (func(), error) {
	unlock, err := lockForProcess(path)
	if err != nil {
		return nil, err
	}
	release := func() {
		_ = os.Remove(path + JobEnding)
		unlock()
	}
	if job, err := os.ReadFile(path + JobEnding); err == nil && !options.Break {
		unlock()
		return nil, fmt.Errorf("%w: %s; wait for it, or if it has stopped, add --unlock", ErrLocked, job)
	}
	if options.Job == "" {
		err = Remove(ctx, path+JobEnding)
	} else {
		err = WriteFile(ctx, path+JobEnding, []byte(options.Job))
	}
	if err != nil {
		release()
		return nil, err
	}
	return release, nil
}

func lockForProcess(path string) (func(), error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, cannotWrite(filepath.Dir(path), err)
	}
	lock := flock.New(path, flock.SetPermissions(0o666))
	held, err := lock.TryLock()
	if err != nil {
		return nil, cannotWrite(filepath.Dir(path), err)
	}
	if !held {
		return nil, fmt.Errorf("%w; wait for it to end, or choose another folder", ErrLocked)
	}
	// The last holder may have removed the file between our opening it and locking it.
	locked, _ := lock.Stat()
	if named, err := os.Stat(path); err != nil || !os.SameFile(locked, named) {
		_ = lock.Unlock()
		return nil, fmt.Errorf("%w that is just ending; try again", ErrLocked)
	}
	return func() {
		err := os.Remove(path)
		_ = lock.Unlock()
		if err != nil { // Windows cannot remove an open file
			_ = os.Remove(path)
		}
	}, nil
}
