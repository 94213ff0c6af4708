// Package batch holds the pipeline's element, a batch of documents, and the work done on it.
//
// Batches depend only on the inputs and the options, never on the runner or the number of workers,
// and batch N becomes part N of every table. That is what makes retries and resumes harmless.
package batch

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/heap"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// Batch is a run of consecutive records.
type Batch struct {
	Number int
	// Last marks the run's last batch.
	Last bool
	// Input is set by Seal.
	Input string
	// Finished is the receipt of a batch that an earlier run wrote. Such a batch has no items.
	Finished *output.Receipt
	// InputBytes is about how much of the input files the batch stands for.
	InputBytes int64
	Items      []Item
}

// Item is one of: a small file that has yet to be read, an essay, a reject, or remarks about a file.
type Item struct {
	File *find.File

	Essay *essay.Essay
	// Document holds the essay's ids, source and metadata, and Position its place in the source.
	Document schemas.Document
	Position string
	// Key is set by Seal. Held takes the Essay's place when the output folder has its annotation.
	Key  []byte
	Held *output.Place

	Reject  *schemas.Reject
	Remarks *output.Counts
}

// Encode serialises a batch, a segment or a list of files. Unlike JSON, gob keeps file names that are not UTF-8.
func Encode(value any) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	return data.Bytes(), err
}

// Decode undoes Encode.
func Decode[T any](data []byte) (value T, err error) {
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&value)
	return value, err
}

// hugeTextBytes is the size from which one essay's analysis outweighs the model in memory.
const hugeTextBytes = 1 << 20

func (item *Item) isHuge() bool {
	return item.Essay != nil && len(item.Essay.Text) > hugeTextBytes || len(item.Document.Text) > hugeTextBytes
}

// saveMemory holds the garbage collector back, if the batch has a huge essay, until its result is called.
func (b Batch) saveMemory() (relax func()) {
	if slices.ContainsFunc(b.Items, func(item Item) bool { return item.isHuge() }) {
		return heap.Tighten()
	}
	return func() {}
}

// Essays counts the items that go through the model.
func (b Batch) Essays() (n int64) {
	for i := range b.Items {
		if b.Items[i].Essay != nil {
			n++
		}
	}
	return n
}

// Each runs a stage on every essay, on several goroutines. An essay on which it panics becomes a reject.
func (b Batch) Each(ctx context.Context, workers int, stage func(*essay.Essay)) error {
	defer b.saveMemory()()
	var items []*Item
	for i := range b.Items {
		if b.Items[i].Essay != nil {
			items = append(items, &b.Items[i])
		}
	}
	// With the longest first, no goroutine is left with a long essay while the others wait.
	slices.SortFunc(items, func(x, y *Item) int { return len(y.Essay.Text) - len(x.Essay.Text) })
	return spread(ctx, workers, len(items), func(i int) {
		if reject := items[i].guard(func() { stage(items[i].Essay) }); reject != nil {
			*items[i] = Item{Reject: reject}
		}
	})
}

// guard runs work on an essay, and returns the essay as a reject if the work panics.
func (item *Item) guard(work func()) (reject *schemas.Reject) {
	text := item.Essay.Text
	defer func() {
		if cause := recover(); cause != nil {
			record, _ := json.Marshal(map[string]any{
				"id": item.Document.SourceID, "text": text, "metadata": item.Document.Metadata,
			})
			reason := valid(fmt.Sprintf("a fault in emend stopped it here (%v); please report this, with the record", cause))
			reject = &schemas.Reject{
				Source: item.Document.Source, Position: item.Position, Reason: reason, Record: string(record),
			}
		}
	}()
	work()
	return nil
}

func valid(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

// spread calls work for 0 to n-1. Each goroutine takes the next number when it is free, as essays differ in length.
func spread(ctx context.Context, workers, n int, work func(int)) error {
	var next atomic.Int64
	var running sync.WaitGroup
	for range min(workers, n) {
		running.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				work(i)
			}
		})
	}
	running.Wait()
	return context.Cause(ctx)
}
