package gcs

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"runtime"
	"syscall"
	"time"

	cloud "cloud.google.com/go/storage"

	"github.com/emend-nlp/emend/internal/data/storage"
)

// A process renews its lock, so that others can tell when it has died.
var renewEvery = 30 * time.Second

const staleAfter = 2 * time.Minute

// holder is the content of a lock file.
type holder struct {
	Token   string    `json:"token"`
	Host    string    `json:"host"`
	PID     int       `json:"pid"`
	Job     string    `json:"job,omitempty"`
	Renewed time.Time `json:"renewed"`
}

// lease is a lock that we hold or want. Each write names the generation that it replaces, so only one rival can win.
type lease struct {
	object     *cloud.ObjectHandle
	holder     holder
	generation int64
}

func (s *store) Lock(ctx context.Context, path string, options storage.LockOptions) (func(), error) {
	object, err := s.object(path)
	if err != nil {
		return nil, err
	}
	host, _ := os.Hostname()
	l := &lease{object: object, holder: holder{Token: rand.Text(), Host: host, PID: os.Getpid(), Job: options.Job}}
	rival, err := l.write(ctx)
	if rival != nil && (options.Break || rival.gone(host)) {
		rival, err = l.write(ctx)
	}
	if err != nil {
		return nil, explain(path, err)
	} else if rival != nil {
		return nil, rival.refusal()
	}
	ctx = context.WithoutCancel(ctx)
	stop, stopped := make(chan struct{}), make(chan bool)
	go func() { stopped <- l.keep(ctx, stop, options.Lost) }()
	return func() {
		close(stop)
		if held := <-stopped; held {
			_ = object.If(cloud.Conditions{GenerationMatch: l.generation}).Delete(ctx) // if this fails, the lock goes stale
		}
	}, nil
}

// write stores our holder over the generation last seen. If another is there, it notes that generation and returns its holder.
func (l *lease) write(ctx context.Context) (rival *holder, err error) {
	l.holder.Renewed = time.Now().UTC()
	data, err := json.Marshal(l.holder)
	if err != nil {
		return nil, err
	}
	condition := cloud.Conditions{GenerationMatch: l.generation, DoesNotExist: l.generation == 0}
	generation, err := put(ctx, l.object.If(condition), data)
	if status(err) != http.StatusPreconditionFailed {
		if err == nil {
			l.generation = generation
		}
		return nil, err
	}
	rival = &holder{}
	reader, err := l.object.NewReader(ctx)
	if errors.Is(err, cloud.ErrObjectNotExist) {
		l.generation = 0
		return rival, nil
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = reader.Close() }()
	l.generation = reader.Attrs.Generation
	_ = json.NewDecoder(reader).Decode(rival) // an unreadable lock has no renewal time, and so is stale
	if rival.Token == l.holder.Token {        // our own write arrived, but its reply was lost
		return nil, nil
	}
	return rival, nil
}

// keep renews the lease until stop closes, and tells whether it is still ours. A job's lock needs no renewal.
func (l *lease) keep(ctx context.Context, stop <-chan struct{}, lost func()) bool {
	for l.holder.Job == "" {
		select {
		case <-stop:
			return true
		case <-time.After(renewEvery):
		}
		if rival, _ := l.write(ctx); rival != nil {
			if lost != nil {
				lost()
			}
			return false
		}
	}
	return true
}

func (h *holder) gone(thisHost string) bool {
	return h.Job == "" && (time.Since(h.Renewed) > staleAfter || h.Host == thisHost && !running(h.PID))
}

func running(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return runtime.GOOS == "windows" || !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

func (h *holder) refusal() error {
	if h.Job != "" {
		return fmt.Errorf("%w: %s, submitted from %s at %s; wait for it, or if it has stopped, add --unlock",
			storage.ErrLocked, h.Job, h.Host, h.Renewed.Format("2006-01-02 15:04 UTC"))
	}
	return fmt.Errorf("%w: process %d on %s; wait for it to end, or choose another folder", storage.ErrLocked, h.PID, h.Host)
}
