package hub

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/gofrs/flock"
)

const (
	// A download is given up after so many tries in a row that brought no new byte.
	maxFruitlessTries = 3
	lockPoll          = 200 * time.Millisecond
)

// These are variables so that tests need not wait.
var (
	retryPause = time.Second
	// maxSilence is how long a connection may send nothing.
	maxSilence = time.Minute
)

var (
	errRefused = errors.New("the server refused")
	errSilent  = errors.New("the server stopped answering")
)

// download fetches one file into partial, and moves it to target once it is whole and verified.
type download struct {
	File
	model                      string
	url, target, partial, lock string
	log                        io.Writer
}

func (d *download) run(ctx context.Context) error {
	err := d.runLocked(ctx)
	var onDisk *fs.PathError
	switch {
	case err == nil || ctx.Err() != nil:
		return err
	case errors.Is(err, errDiffers):
		return fmt.Errorf("%s did not send the right %s: %w; try again, and check HF_ENDPOINT and any proxy", d.url, d.Name, err)
	case errors.As(err, &onDisk):
		return fmt.Errorf("the encoder cannot be stored: %w; free %s there, or set HF_HOME to another folder",
			err, humanize.Bytes(uint64(d.Size)))
	}
	return fmt.Errorf("%s cannot be fetched: %w; check the network and run the same command again, which resumes, "+
		"or name a folder of the encoder's files with --encoder", d.url, err)
}

func (d *download) runLocked(ctx context.Context) error {
	for _, path := range []string{d.target, d.partial, d.lock} {
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
	}
	lock := flock.New(d.lock)
	locked, err := lock.TryLock()
	if err == nil && !locked {
		fmt.Fprintf(d.log, "Waiting for another program, which is downloading %s.\n", d.Name)
		_, err = lock.TryLockContext(ctx, lockPoll)
	}
	if err != nil {
		return err
	}
	defer func() { _ = lock.Unlock() }() // the system frees it in any case
	if d.check(ctx, d.target) == nil {
		return nil
	}
	fmt.Fprintf(d.log, "Downloading %s of the encoder %s (%s) to %s\n",
		d.Name, d.model, humanize.Bytes(uint64(d.Size)), filepath.Dir(d.target))
	resumes := sizeOf(d.partial) > 0
	err = d.fetchAndCheck(ctx)
	if resumes && errors.Is(err, errDiffers) { // the part that was kept may be the damaged one
		err = d.fetchAndCheck(ctx)
	}
	if err != nil {
		return err
	}
	return os.Rename(d.partial, d.target)
}

func sizeOf(path string) int64 {
	if info, err := os.Stat(path); err == nil {
		return info.Size()
	}
	return 0
}

func (d *download) fetchAndCheck(ctx context.Context) error {
	shown := newBar(d.log, d.Size)
	defer shown.close()
	for fruitless, most := 0, sizeOf(d.partial); sizeOf(d.partial) < d.Size; {
		err := d.fetchRest(ctx, shown)
		if err == nil {
			break
		}
		if fruitless++; sizeOf(d.partial) > most {
			fruitless, most = 0, sizeOf(d.partial)
		}
		final := ctx.Err() != nil || errors.Is(err, errRefused) || errors.As(err, new(*fs.PathError))
		if final || fruitless == maxFruitlessTries {
			return err
		}
		time.Sleep(retryPause)
	}
	err := d.check(ctx, d.partial)
	if errors.Is(err, errDiffers) {
		return errors.Join(err, os.Remove(d.partial))
	}
	return err
}

// fetchRest asks for the bytes that partial still lacks.
func (d *download) fetchRest(ctx context.Context, shown *bar) (err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(maxSilence, func() { cancel(errSilent) })
	defer watchdog.Stop()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, d.url, nil)
	if err != nil {
		return err
	}
	have, mode := sizeOf(d.partial), os.O_APPEND
	if have > 0 {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", have))
	}
	response, err := http.DefaultClient.Do(request) // which heeds HTTPS_PROXY and NO_PROXY
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	switch status := response.StatusCode; {
	case status == http.StatusOK:
		have, mode = 0, os.O_TRUNC
	case status == http.StatusTooManyRequests || status >= http.StatusInternalServerError:
		return fmt.Errorf("the server answered %s", response.Status)
	case status != http.StatusPartialContent:
		return fmt.Errorf("%w with %s", errRefused, response.Status)
	}
	file, err := os.OpenFile(d.partial, os.O_WRONLY|os.O_CREATE|mode, 0o644)
	if err != nil {
		return err
	}
	count := writerFunc(func(data []byte) (int, error) {
		have += int64(len(data))
		watchdog.Reset(maxSilence)
		shown.show(have)
		return len(data), nil
	})
	// One byte too many is enough to show that this is another file.
	_, err = io.Copy(io.MultiWriter(file, count), io.LimitReader(response.Body, d.Size-have+1))
	return errors.Join(err, file.Close())
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(data []byte) (int, error) { return w(data) }
