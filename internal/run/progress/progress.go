// Package progress lets the steps of a pipeline report to the process that started it, through the context.
// On a remote worker there is nobody to tell, and reports go nowhere. It also shows the reports, and sums up a run.
package progress

import (
	"context"
	"io"
)

// Progress is work that has just been found or done.
type Progress struct {
	// TotalBytes is the size of the inputs. It is reported once, before anything is done.
	TotalBytes int64
	// Bytes is about how much of the inputs was dealt with.
	Bytes             int64
	Documents, Tokens int64
	// Annotated counts the documents that went through the model, and were not kept or copied from earlier work.
	Annotated int64
	// Resumed marks work that an earlier run did.
	Resumed bool
}

// Watcher receives reports, from any goroutine.
type Watcher struct {
	Progress func(Progress)
	// Fail gets the error that stops the run, before a runner has flattened it to text.
	Fail func(error)
	// Log, if set, is told about long waits, such as a download.
	Log io.Writer
}

type key struct{}

// With returns a context whose reports go to w.
func With(ctx context.Context, w Watcher) context.Context { return context.WithValue(ctx, key{}, w) }

// Report tells the watcher about progress.
func Report(ctx context.Context, progress Progress) {
	if w, ok := ctx.Value(key{}).(Watcher); ok {
		w.Progress(progress)
	}
}

// Fail tells the watcher about err, unless it is nil, and returns it.
func Fail(ctx context.Context, err error) error {
	if w, ok := ctx.Value(key{}).(Watcher); ok && err != nil {
		w.Fail(err)
	}
	return err
}

// Log returns the watcher's Log, or nil.
func Log(ctx context.Context) io.Writer {
	w, _ := ctx.Value(key{}).(Watcher)
	return w.Log
}
