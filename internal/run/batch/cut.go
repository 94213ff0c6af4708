package batch

import (
	"context"
	"errors"
	"path"
	"strings"
	"sync/atomic"

	"github.com/emend-nlp/emend/internal/data/find"
)

const (
	// overheadBytes is added to each item's size, so that a batch of empty essays has an end too.
	overheadBytes = 100
	// A file is small, and is read on a worker, when a batch has room for so many like it.
	minFilesPerBatch = 4
	// Most of a .docx file is styles.
	fileBytesPerTextByte = 4
	// The readers may be this far ahead of the records that they have given.
	maxReadAheadBytes = 5 << 18
)

// Cut divides the inputs into batches of about size bytes, and passes them to yield in order. There is always one.
//
// It reads large files itself, record by record, as most formats cannot be entered in the middle.
// Small ones it only groups, by their listed size, so that Load can read them on any worker.
func (r *Reader) Cut(ctx context.Context, files []find.File, size int64, yield func(Batch) error) error {
	var (
		current          Batch
		filled, yielded  int64 // the size of the items in this batch, and of those from this file
		passed, reported int64 // bytes of the files before this one, and bytes that batches have accounted for
		consumed         atomic.Int64
		file             *find.File
	)
	add := func(item Item) error {
		if filled >= size {
			read := min(consumed.Load(), file.Size)
			position := passed + min(read, max(yielded, read-maxReadAheadBytes))
			current.InputBytes, reported = position-reported, position
			if err := yield(current); err != nil {
				return err
			}
			current, filled = Batch{Number: current.Number + 1}, 0
		}
		current.Items, filled = append(current.Items, item), filled+item.size()
		yielded += item.size()
		return context.Cause(ctx)
	}
	for i := range files {
		var err error
		if file = &files[i]; isSmall(file, size) {
			err = add(Item{File: file})
		} else {
			err = r.read(ctx, file, &consumed, add)
		}
		if err != nil {
			return err
		}
		passed, yielded = passed+file.Size, 0
		consumed.Store(0)
	}
	current.Last, current.InputBytes = true, passed-reported
	return yield(current)
}

// isSmall tells whether a file's size shows that its content is a small share of a batch. An archive's size does not.
func isSmall(file *find.File, batchSize int64) bool {
	name := strings.ToLower(file.Name)
	switch extension := path.Ext(name); extension {
	case ".zip", ".xlsx", ".ods", ".parquet":
		return false
	case ".gz", ".zst", ".zstd":
		if path.Ext(strings.TrimSuffix(name, extension)) != ".txt" {
			return false
		}
	}
	return !file.Stream && file.Size <= batchSize/minFilesPerBatch
}

func (item *Item) size() int64 {
	size := overheadBytes
	switch {
	case item.File != nil && isDocument(item.File):
		size += int(item.File.Size / fileBytesPerTextByte)
	case item.File != nil:
		size += int(item.File.Size)
	case item.Essay != nil:
		size += len(item.Essay.Text)
		for name, value := range item.Document.Metadata {
			size += len(name) + len(value)
		}
	case item.Reject != nil:
		size += len(item.Reject.Record)
	}
	return int64(size)
}

// Try reads as far as the first essay, to find early a mistake such as a wrong --text-field.
func (r *Reader) Try(ctx context.Context, files []find.File) error {
	enough := errors.New("an essay was read")
	for i := range files {
		err := r.read(ctx, &files[i], new(atomic.Int64), func(item Item) error {
			if item.Essay != nil {
				return enough
			}
			return context.Cause(ctx)
		})
		if errors.Is(err, enough) {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}
