package batch

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

// remoteReads is how many files of a bucket are read at once, since each is mostly a wait.
const remoteReads = 32

// Reader turns files into items.
type Reader struct {
	Options ingest.Options
	// L1Field names the metadata field with the writer's first language. L1 stands in where that is empty.
	L1, L1Field string
}

// Sift takes out the files that their names rule out, and counts them. They then shape no batch,
// so that a run can resume after a .DS_Store or an Office lock file has come or gone.
// It pairs the others with their companions.
func (r *Reader) Sift(ctx context.Context, files []find.File) (kept []find.File, counts output.Counts) {
	kept = slices.DeleteFunc(files, func(file find.File) bool {
		source := file.Input(ctx)
		reason := ingest.RuledOut(source, &r.Options)
		if reason != "" {
			counts.Add(skipped(source.Name, reason))
		}
		return reason != ""
	})
	return find.Pair(kept, &r.Options), counts
}

func skipped(source, reason string) output.Counts {
	return output.Counts{SkippedFiles: 1, SkippedExamples: []string{source + ": " + reason}}
}

// Load reads the small files that Cut left unread.
func (r *Reader) Load(ctx context.Context, b Batch) (Batch, error) {
	workers := runtime.GOMAXPROCS(0)
	if slices.ContainsFunc(b.Items, func(item Item) bool { return item.File != nil && storage.IsRemote(item.File.Path) }) {
		workers = remoteReads
	}
	loaded, failures := make([][]Item, len(b.Items)), make([]error, len(b.Items))
	var failed atomic.Bool
	err := spread(ctx, workers, len(b.Items), func(i int) {
		if b.Items[i].File == nil || failed.Load() {
			loaded[i] = b.Items[i : i+1]
			return
		}
		failures[i] = r.read(ctx, b.Items[i].File, new(atomic.Int64), func(item Item) error {
			loaded[i] = append(loaded[i], item)
			return nil
		})
		if failures[i] != nil {
			failed.Store(true)
		}
	})
	if i := slices.IndexFunc(failures, func(err error) bool { return err != nil }); i >= 0 && err == nil {
		err = failures[i]
	}
	b.Items = slices.Concat(loaded...)
	return b, err
}

// read passes a file's items to yield, and adds to consumed the bytes that it reads.
func (r *Reader) read(ctx context.Context, file *find.File, consumed *atomic.Int64, yield func(Item) error) error {
	source, number := file.Input(ctx), 0
	var digest storage.Digest
	source.Open = func() (io.ReadCloser, error) {
		opened, err := file.Open(ctx)
		if err != nil {
			return nil, err
		}
		return metered{opened, consumed, &digest}, nil
	}
	err := ingest.Read(source, &r.Options, func(found ingest.Item) error {
		switch {
		case found.Skipped != nil:
			return yield(Item{Remarks: new(skipped(found.Skipped.Source, found.Skipped.Reason))})
		case found.Note != nil:
			return yield(note(found.Note.Source, found.Note.Text))
		}
		if number++; found.Reject != nil {
			return yield(Item{Reject: found.Reject})
		}
		return r.yieldRecord(docID(file.Name, number), found.Record, yield)
	})
	if err == nil || file.Unreadable(err) {
		if err := file.CheckUnchanged(ctx, &digest); err != nil {
			return err
		}
	}
	if file.Unreadable(err) {
		reason := valid(fmt.Sprintf("the file cannot be read (%v); mend its permissions or its link", err))
		return yield(Item{Reject: &schemas.Reject{Source: source.Name, Position: "whole file", Reason: reason}})
	}
	return err
}

// docID pads the number, so that one file's ids sort in input order.
func docID(file string, number int) string { return fmt.Sprintf("%s#%07d", file, number) }

func (r *Reader) yieldRecord(id string, record *ingest.Record, yield func(Item) error) error {
	item := Item{
		Essay: record.Essay(), Position: record.Position,
		Document: schemas.Document{DocID: id, SourceID: record.ID, Source: record.Source, Metadata: record.Metadata},
	}
	item.Essay.L1 = r.L1
	if r.L1Field == "" {
		return yield(item)
	}
	l1, found := field(record.Metadata, r.L1Field)
	if l1 = strings.TrimSpace(l1); l1 != "" {
		item.Essay.L1 = l1
	}
	if !found {
		missing := fmt.Sprintf("a record has no field %q, which --l1-field names", r.L1Field)
		if err := yield(note(record.Source, missing)); err != nil {
			return err
		}
	}
	return yield(item)
}

// field looks a name up exactly, and failing that in any letter case.
func field(metadata map[string]string, name string) (string, bool) {
	if value, found := metadata[name]; found {
		return value, true
	}
	best := ""
	for key := range metadata {
		if strings.EqualFold(strings.TrimSpace(key), strings.TrimSpace(name)) && key > best {
			best = key
		}
	}
	return metadata[best], best != ""
}

func note(source, text string) Item {
	return Item{Remarks: &output.Counts{Notes: []output.Note{{Text: text, Count: 1, First: source}}}}
}

// metered counts the bytes read from a file, for the progress line, and sums up those that are read in order.
type metered struct {
	storage.File
	bytes  *atomic.Int64
	digest *storage.Digest
}

func (m metered) Read(p []byte) (int, error) {
	n, err := m.File.Read(p)
	_, _ = m.digest.Write(p[:n]) // it never fails
	m.bytes.Add(int64(n))
	return n, err
}

func (m metered) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.File.ReadAt(p, offset)
	m.bytes.Add(int64(n))
	return n, err
}
