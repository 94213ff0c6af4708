// Package pipelines holds emend's whole Beam jobs, and runs them on a runner.
package pipelines

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/dustin/go-humanize/english"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/run/progress"
	"github.com/emend-nlp/emend/transforms"
)

// AnnotateParams describes a run of Annotate.
type AnnotateParams struct {
	// Read says what to read, and Params how to annotate it.
	Read   transforms.ReadParams
	Params transforms.Params
	// Output is the folder to write. The same run is resumed or mended there, and any other is refused.
	Output string
	// Overwrite replaces the folder's results, once the new ones are whole.
	Overwrite bool
	// Unlock takes the folder from a remote job that has stopped.
	Unlock bool
	// Runner is direct (the default), prism, dataflow, flink or spark. Beam's own flags, in package flag, configure it.
	Runner string
	// Log, if set, gets the progress and a summary.
	// It also takes over Beam's logger, and silences slog's default one, which Beam sets up.
	// A remote job takes over Beam's logger in any case, and without Log sends its messages to slog.
	Log io.Writer
	// Add keeps the folder's results, and annotates only the essays that it does not hold.
	Add bool
}

// Result says how a run ended. The output folder's manifest.json says more.
type Result struct {
	// Finished is false after a dry run, and when a remote job was only submitted. The counts are then zero.
	Finished           bool
	Documents, Rejects int64
}

// Annotate reads essays and writes their tables. Cancelling ctx stops a local run, which the same call resumes.
func Annotate(ctx context.Context, params AnnotateParams) (Result, error) {
	started, log := time.Now(), cmp.Or(params.Log, io.Discard)
	runner, err := chooseRunner(params)
	if err != nil {
		return Result{}, err
	}
	meter := progress.NewMeter(log)
	defer meter.Clear()
	interrupt := ctx
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	ctx = progress.With(ctx, progress.Watcher{Progress: meter.Add, Fail: fail, Log: log})

	pipeline, output, err := build(ctx, params, runner)
	if interrupt.Err() != nil && err != nil {
		return Result{}, errors.New("interrupted before the run began")
	} else if usererr.Is(err) {
		return Result{}, err
	} else if err != nil {
		return Result{}, resumable(ctx, err, params.Output)
	}
	if output.Complete() {
		output.Close()
		if params.Add {
			fmt.Fprintf(log, "%s already holds all of these inputs.\n", params.Output)
		} else {
			fmt.Fprintf(log, "%s already holds the results of this run; add --overwrite to annotate again.\n", params.Output)
		}
		return conclude(ctx, params.Output, log, 0)
	}
	fmt.Fprintf(log, "Annotating %s into %s\n", progress.Inputs(params.Read.Inputs), params.Output)
	if runner.name == flink && *jobopts.Parallelism < 1 {
		fmt.Fprintln(log, "Flink uses one slot unless it is configured otherwise. To use more, give --parallelism.")
	}
	goesOn, err := runner.run(ctx, pipeline, params.Log)
	meter.Clear()
	finished := !runner.dryRun && output.Finished(context.WithoutCancel(ctx))
	if !goesOn || finished {
		output.Close()
	}
	switch {
	case finished:
		if params.Add && runner.name == direct {
			fmt.Fprintf(log, "The model read %s. The rest were kept, and count in the totals below.\n",
				english.Plural(int(meter.Annotated()), "new essay", ""))
		}
		return conclude(ctx, params.Output, log, time.Since(started))
	case err != nil && goesOn:
		return Result{}, fmt.Errorf("stopped waiting (%w), but the job may go on and finish %s by itself; "+
			"if it does not, give the same command again with --unlock", err, params.Output)
	case err != nil && interrupt.Err() != nil:
		return Result{}, errors.New("interrupted; give the same command again to resume")
	case err != nil:
		return Result{}, resumable(ctx, err, params.Output)
	case goesOn:
		fmt.Fprintf(log, "The job was submitted. It is done when %s has a manifest.json and no _unfinished folder.\n",
			params.Output)
		return Result{}, nil
	case runner.dryRun:
		return Result{}, nil
	}
	return Result{}, errors.New("the job ended without writing its manifest, as a cancelled job does; " +
		"give the same command again to resume")
}

func build(ctx context.Context, params AnnotateParams, runner runner) (*beam.Pipeline, *transforms.Output, error) {
	if !beam.Initialized() {
		beam.Init()
	}
	pipeline, s := beam.NewPipelineWithRoot()
	essays := transforms.Read(s, params.Read)
	essays = transforms.Tokenize(s, essays, params.Params)
	essays = transforms.Lemmatize(s, essays)
	essays = transforms.DetectErrors(s, essays)
	essays = transforms.Infer(s, essays)
	output, err := transforms.Write(ctx, s, essays, transforms.WriteParams{
		Dir: params.Output, Overwrite: params.Overwrite, Add: params.Add, Unlock: params.Unlock,
		RemoteJob: runner.remoteJob(), DryRun: runner.dryRun,
	})
	return pipeline, output, err
}

// resumable tells the user, when it is so, that a failed run's work is kept.
func resumable(ctx context.Context, err error, dir string) error {
	if finished, _ := output.FinishedParts(context.WithoutCancel(ctx), dir); len(finished) > 0 {
		return fmt.Errorf("%w. The finished parts are kept, and the same command resumes from them", err)
	}
	return err
}

func conclude(ctx context.Context, dir string, log io.Writer, took time.Duration) (Result, error) {
	ctx = context.WithoutCancel(ctx)
	folder, err := output.Open(ctx, dir)
	if err != nil {
		return Result{}, err
	}
	progress.Summarize(ctx, log, folder, took)
	return Result{Finished: true, Documents: folder.Manifest.Counts.Documents, Rejects: folder.Manifest.Counts.Rejects}, nil
}
