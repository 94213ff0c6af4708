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
	registerDoFn[saveFn]()
	registerDoFn[manifestFn]()
	register.Emitter1[[]byte]()
	register.Iter1[[]byte]()
}

// WriteParams says where to write.
type WriteParams struct {
	// Dir is the output folder.
	Dir string
	// Overwrite replaces what emend wrote in Dir, once the new results are whole.
	// Without it, the same run is resumed or mended, and any other is refused.
	Overwrite bool
	// Add keeps the results in Dir, and annotates only the essays that it does not hold.
	Add bool
	// RemoteJob describes the job, if it can outlive this process. The lock on Dir then lasts until the job finishes.
	RemoteJob string
	// Unlock takes Dir from a remote job that has stopped.
	Unlock bool
	// DryRun leaves Dir alone, for a pipeline that will be looked at and not run.
	DryRun bool
}

// Output is a hold on an output folder.
type Output struct {
	run *job.Run
	dir string
}

// Complete tells whether the folder already holds the results of this same run. If so, Write added nothing to the pipeline.
func (o *Output) Complete() bool { return o.run.Complete }

// Finished tells whether the pipeline has put its results in place. Ask before Close.
// A runner's word is not enough: Beam reports a cancelled job as a success.
func (o *Output) Finished(ctx context.Context) bool {
	return o.Complete() || output.IsFinished(ctx, o.dir)
}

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
	if c.target.Dir != "" {
		return nil, errors.New("transforms.Write takes each collection once")
	}
	c.target.Dir = params.Dir
	run, err := job.Describe(ctx, c.source, c.model, c.target)
	if err == nil && !params.DryRun && params.RemoteJob == "" {
		_, err = c.model.Engine(ctx) // a download that fails must not cost an unfinished run's parts
	}
	if err == nil && params.DryRun {
		err = run.Rehearse(ctx)
	} else if err == nil {
		mode := job.Mode{Overwrite: params.Overwrite, Add: params.Add}
		err = run.Begin(ctx, mode, storage.LockOptions{Job: params.RemoteJob, Break: params.Unlock})
	}
	if err != nil {
		return nil, err
	}
	if run.Complete {
		c.target.Redo = true // for any other use of the pipeline
		return &Output{run, params.Dir}, nil
	}
	s = s.Scope("emend.Write")
	receipts := beam.ParDo(s, &saveFn{Target: c.target, Workers: c.workers}, essays.batches)
	// The one group is ready only when every part is, and the step runs on a worker, so it needs no submitter.
	finish := &manifestFn{Dir: params.Dir, Manifest: run.Manifest, Unlock: params.RemoteJob != ""}
	beam.ParDo0(s, finish, beam.GroupByKey(s, beam.AddFixedKey(s, receipts)))
	return &Output{run, params.Dir}, nil
}

// saveFn writes in the background, so that the stages before it go on with the next batch.
// It emits receipts when the bundle finishes, which is after its files are in place.
type saveFn struct {
	Target  *job.Target
	Workers int

	saving   *errgroup.Group
	failed   context.Context
	mu       sync.Mutex
	receipts []output.Receipt
}

// workersPerSaver is how many annotating cores one saving core keeps up with in the fastest jobs.
const workersPerSaver = 3

func (f *saveFn) Setup(ctx context.Context) error { return progress.Fail(ctx, f.Target.Check(ctx)) }

func (f *saveFn) StartBundle(ctx context.Context, _ func([]byte)) {
	f.receipts = nil
	f.saving, f.failed = errgroup.WithContext(ctx)
	f.saving.SetLimit(1 + workersOrAll(f.Workers)/workersPerSaver) // the limit is what keeps memory flat
}

func (f *saveFn) ProcessElement(ctx context.Context, b batch.Batch, _ func([]byte)) error {
	f.saving.Go(func() error {
		receipt, err := f.Target.Save(context.WithoutCancel(ctx), b) // an interrupt need not waste a batch that is annotated
		if err != nil {
			return progress.Fail(ctx, err)
		}
		progress.Report(ctx, progress.Progress{
			Bytes: b.InputBytes, Documents: receipt.Counts.Documents, Tokens: receipt.Counts.Tokens, Resumed: b.Finished != nil,
			Annotated: b.Essays(),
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

func (f *manifestFn) ProcessElement(ctx context.Context, _ int, next func(*[]byte) bool) error {
	receipts, err := decodeAll[output.Receipt](next)
	if err == nil {
		err = job.Finish(ctx, f.Dir, f.Manifest, receipts)
	}
	if err == nil && f.Unlock {
		err = output.Unlock(ctx, f.Dir)
	}
	return progress.Fail(ctx, err)
}
