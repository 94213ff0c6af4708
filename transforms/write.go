package transforms

import (
	"context"
	"encoding/json"
	"errors"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/job"
	"github.com/emend-nlp/emend/internal/run/progress"
)

func init() {
	register.DoFn3x1[context.Context, batch.Batch, func([]byte), error](&saveFn{})
	register.DoFn3x1[context.Context, []byte, func(*[]byte) bool, error](&manifestFn{})
	register.Emitter1[[]byte]()
	register.Iter1[[]byte]()
}

// WriteParams says where to write.
type WriteParams struct {
	// Dir is the output folder.
	Dir string
	// Overwrite first removes what emend wrote in Dir. Without it, the same run is resumed and any other is refused.
	Overwrite bool
	// RemoteJob describes the job, if it can outlive this process. The lock on a gs:// folder then lasts until the job finishes.
	RemoteJob string
	// Unlock takes a gs:// folder from a remote job that has stopped.
	Unlock bool
	// DryRun leaves Dir alone, for a pipeline that will be looked at and not run.
	DryRun bool
}

// Output is a hold on an output folder.
type Output struct{ run *job.Run }

// Complete tells whether the folder already holds the results of this same run. If so, Write added nothing to the pipeline.
func (o *Output) Complete() bool { return o.run.Complete }

// Close gives up the folder. Call it once the pipeline has stopped, and not while a remote job goes on.
func (o *Output) Close() { o.run.End(context.Background()) }

// Write stores the tables as Parquet, each batch in its own part files, and last of all the manifest. It follows Infer.
// It locks the folder at once, and checks it against the inputs, options and model.
//
// The counts of the manifest are also Beam counters, in the namespace "emend".
func Write(ctx context.Context, s beam.Scope, essays Essays, params WriteParams) (*Output, error) {
	if err := essays.check("Write", infer); err != nil {
		return nil, err
	}
	c := essays.chain
	if c.written {
		return nil, errors.New("transforms.Write takes each collection once")
	}
	c.written = true
	run, err := job.Describe(ctx, c.source, c.model, params.Dir)
	if err == nil && !params.DryRun && params.RemoteJob == "" {
		_, err = c.model.Engine(ctx) // a download that fails must not cost the folder's earlier results
	}
	if err == nil && !params.DryRun {
		err = run.Begin(ctx, params.Overwrite, storage.LockOptions{Job: params.RemoteJob, Break: params.Unlock})
	}
	if err != nil {
		return nil, err
	}
	if !run.Complete {
		c.source.Resume = run.Resumed && !c.rows
		s = s.Scope("emend.Write")
		receipts := beam.ParDo(s, &saveFn{Dir: params.Dir, Workers: c.workers}, essays.batches)
		// A side input is ready only when every part is, and the step runs on a worker, so it needs no submitter.
		finish := &manifestFn{Dir: params.Dir, Manifest: run.Manifest, Unlock: params.RemoteJob != ""}
		beam.ParDo0(s, finish, beam.Impulse(s), beam.SideInput{Input: receipts})
	}
	return &Output{run}, nil
}

// saveFn writes in the background, so that the stages before it go on with the next batch.
// It emits receipts when the bundle finishes, which is after its files are in place.
type saveFn struct {
	Dir     string
	Workers int

	saving   *errgroup.Group
	failed   context.Context
	mu       sync.Mutex
	receipts []output.Receipt
}

// workersPerSaver is how many annotating cores one saving core keeps up with in the fastest jobs.
const workersPerSaver = 3

func (f *saveFn) StartBundle(ctx context.Context, _ func([]byte)) {
	f.receipts = nil
	f.saving, f.failed = errgroup.WithContext(ctx)
	f.saving.SetLimit(1 + workersOrAll(f.Workers)/workersPerSaver) // the limit is what keeps memory flat
}

func (f *saveFn) ProcessElement(ctx context.Context, b batch.Batch, _ func([]byte)) error {
	f.saving.Go(func() error {
		receipt, err := b.Save(context.WithoutCancel(ctx), f.Dir) // an interrupt need not waste a batch that is annotated
		if err != nil {
			return progress.Fail(ctx, err)
		}
		progress.Report(ctx, progress.Progress{
			Bytes: b.InputBytes, Documents: receipt.Counts.Documents, Tokens: receipt.Counts.Tokens, Resumed: b.Finished,
		})
		f.mu.Lock()
		defer f.mu.Unlock()
		f.receipts = append(f.receipts, receipt)
		return nil
	})
	return context.Cause(f.failed)
}

func (f *saveFn) FinishBundle(ctx context.Context, emit func([]byte)) error {
	if err := f.saving.Wait(); err != nil {
		return err
	}
	for _, receipt := range f.receipts {
		data, err := json.Marshal(receipt)
		if err != nil {
			return err
		}
		count(ctx, receipt.Counts)
		emit(data)
	}
	return nil
}

// Teardown keeps a failed run from writing after it has given up the folder.
func (f *saveFn) Teardown() {
	if f.saving != nil {
		_ = f.saving.Wait()
	}
}

func count(ctx context.Context, counts output.Counts) {
	for name, n := range map[string]int64{
		"records": counts.Records, "documents": counts.Documents, "sentences": counts.Sentences, "tokens": counts.Tokens,
		"edits": counts.Edits, "applied_edits": counts.AppliedEdits, "rejects": counts.Rejects,
		"foreign_documents": counts.ForeignDocuments, "skipped_files": counts.SkippedFiles,
		"reference_edits": counts.ReferenceEdits,
	} {
		beam.NewCounter("emend", name).Inc(ctx, n)
	}
}

type manifestFn struct {
	Dir      string
	Manifest output.Manifest
	Unlock   bool
}

func (f *manifestFn) ProcessElement(ctx context.Context, _ []byte, next func(*[]byte) bool) error {
	var receipts []output.Receipt
	for data := []byte(nil); next(&data); {
		var receipt output.Receipt
		if err := json.Unmarshal(data, &receipt); err != nil {
			return err
		}
		receipts = append(receipts, receipt)
	}
	err := job.Finish(ctx, f.Dir, f.Manifest, receipts)
	if err == nil && f.Unlock {
		err = output.Unlock(ctx, f.Dir)
	}
	return progress.Fail(ctx, err)
}
