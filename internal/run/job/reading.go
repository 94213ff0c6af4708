package job

import (
	"context"
	"encoding/json"

	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/run/batch"
)

// maxInlineDetailsBytes is the largest --metadata spreadsheet, as JSON, that travels inside a job. Several steps carry it,
// and Dataflow takes a job of at most 10 MB. A larger one waits in the output folder.
const maxInlineDetailsBytes = 256 << 10

// Reading is what a worker needs to turn files into batches.
type Reading struct {
	Reader     batch.Reader
	BatchBytes int64
	// FirstPart is the number of the run's first batch.
	FirstPart int
	// DetailsIn is the file that holds the Reader's metadata, when that is too large to travel, and DetailsSum its checksum.
	DetailsIn, DetailsSum string
}

var detailsCache latest[*ingest.Details]

// Open returns the reader, with its metadata.
func (r *Reading) Open(ctx context.Context) (reader *batch.Reader, err error) {
	reader = new(r.Reader)
	if r.DetailsIn == "" {
		return reader, nil
	}
	reader.Options.Metadata, err = detailsCache.get(r.DetailsSum, func() (details *ingest.Details, err error) {
		data, err := storage.ReadFile(ctx, r.DetailsIn)
		if err == nil {
			err = json.Unmarshal(data, &details)
		}
		return details, err
	})
	return reader, err
}

// stageDetails moves large metadata out of the job, and into its output folder.
func (r *Reading) stageDetails(ctx context.Context, dir string, dryRun bool) error {
	details := r.Reader.Options.Metadata
	data, err := json.Marshal(details)
	if err != nil || len(data) <= maxInlineDetailsBytes {
		return err
	}
	r.DetailsIn, r.DetailsSum, r.Reader.Options.Metadata = storage.Join(dir, output.DetailsFile), checksum(details), nil
	if dryRun {
		return nil
	}
	return storage.WriteFile(ctx, r.DetailsIn, data)
}

// Cut passes a segment's batches to yield, in order and with their numbers in the run. It reads one ahead, while yield works.
func (r *Reading) Cut(ctx context.Context, segment batch.Segment, extents []batch.Extent, yield func(batch.Batch)) error {
	reader, err := r.Open(ctx)
	if err != nil {
		return err
	}
	before, more := batch.Before(extents, segment.Number)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel() // Beam panics out of yield when a later step fails
	ahead := make(chan batch.Batch)
	go func() {
		defer close(ahead)
		err = reader.Cut(ctx, segment.Files, r.BatchBytes, func(b batch.Batch) error {
			b.Number, b.Last = r.FirstPart+before.Batches+b.Number, b.Last && !more
			select {
			case ahead <- b:
				return nil
			case <-ctx.Done():
				return context.Cause(ctx)
			}
		})
	}()
	for b := range ahead {
		yield(b)
	}
	return err
}

// scan reads here and now the batches that the workers would, and passes them to yield until that fails.
func (r *Reading) scan(ctx context.Context, files []find.File, yield func(batch.Batch) error) error {
	next := r.FirstPart
	for _, segment := range batch.Segments(files, r.BatchBytes) {
		err := r.Reader.Cut(ctx, segment.Files, r.BatchBytes, func(b batch.Batch) error {
			b, err := r.Reader.Load(ctx, b)
			if err != nil {
				return err
			}
			b.Number, next = next, next+1
			return yield(b)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
