package job

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/core/version"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/run/progress"
)

// Run is a run that has found its inputs.
type Run struct {
	// Manifest lacks only the counts.
	Manifest output.Manifest
	// Complete is set when the folder already holds this run's results, and Resumed when it holds some of them.
	Complete, Resumed bool

	source  *Source
	files   []find.File
	listing output.Listing
	claim   *output.Claim
}

// Describe finds the inputs of a run that will write to dir. It changes nothing there.
func Describe(ctx context.Context, source *Source, model *Model, dir string) (*Run, error) {
	if dir == "" {
		return nil, usererr.Errorf("no output folder was named; give one with -o")
	}
	source.Query.Output = dir
	files, skipped, err := source.find(ctx)
	if err != nil {
		return nil, err
	} else if len(files) == 0 {
		return nil, noEssays(source.Query.Paths, skipped)
	}
	if err := find.FillChecksums(ctx, files); err != nil {
		return nil, err
	}
	r := &Run{source: source, files: files, listing: make(output.Listing, len(files))}
	ordered := make([]string, len(files))
	for i, file := range files {
		state := fmt.Sprintf("%d:%s", file.Size, file.Checksum)
		for _, companion := range file.Companions {
			state += fmt.Sprintf(" %q %d:%s", companion.Name, companion.Size, companion.Checksum)
		}
		r.listing[strings.ToValidUTF8(file.Path, "\uFFFD")] = state
		ordered[i] = fmt.Sprintf("%q %q %t %s", file.Path, file.Name, file.Found, state)
	}
	found := output.Inputs{Paths: source.Query.Paths, Files: len(files), Bytes: totalSize(files), Fingerprint: checksum(ordered)}
	source.Expected = &output.Inputs{Files: found.Files, Bytes: found.Bytes}
	options := map[string]string{}
	source.describe(options, model)
	model.describe(options)
	maps.DeleteFunc(options, func(_, value string) bool { return value == "" })
	r.Manifest = output.Manifest{EmendVersion: version.String(), Inputs: found, Options: options, Model: model.Model}
	return r, nil
}

// Begin takes the output folder. It resumes the same run there, and replaces any other only if overwrite is set.
// After a success the caller must End the run.
func (r *Run) Begin(ctx context.Context, overwrite bool, lock storage.LockOptions) (err error) {
	dir := r.source.Query.Output
	lock.Lost = func() { _ = progress.Fail(ctx, fmt.Errorf("another run has taken over %s; let that one finish", dir)) }
	if r.claim, err = output.Take(ctx, dir, lock); err != nil {
		return err
	}
	if err = r.settle(ctx, overwrite, lock.Job != ""); err != nil {
		r.claim.Release(context.WithoutCancel(ctx))
		return err
	}
	r.files, r.listing = nil, nil
	progress.Report(ctx, progress.Progress{TotalBytes: r.Manifest.Inputs.Bytes})
	return nil
}

func (r *Run) settle(ctx context.Context, overwrite, remote bool) error {
	if r.claim.Earlier != nil && !overwrite {
		if changes := r.changes(ctx); len(changes) > 0 {
			state, cure := "an unfinished run", "undo that to resume it, choose another folder, or add --overwrite to start again"
			if r.claim.Finished {
				state, cure = "the results of another run", "choose another folder, or add --overwrite to replace them"
			}
			return usererr.Errorf("the output folder %s already holds %s, and %s; %s",
				r.source.Query.Output, state, strings.Join(changes, ", and "), cure)
		}
		if r.claim.HasWork() {
			r.Complete, r.Resumed = r.claim.Finished, !r.claim.Finished
			return r.claim.Resume(ctx)
		}
	}
	// A slip in the flags should not cost the earlier results, or the minutes that a cluster takes to start.
	if remote || r.claim.HasWork() {
		if err := r.source.Reader.Try(ctx, r.files); err != nil {
			return err
		}
	}
	return r.claim.Start(ctx, r.Manifest, r.listing, overwrite)
}

// End gives up the output folder. A run that finished no part leaves nothing there.
func (r *Run) End(ctx context.Context) {
	if r.claim == nil {
		return
	}
	ctx = context.WithoutCancel(ctx)
	if _, err := output.Open(ctx, r.source.Query.Output); err != nil {
		_ = r.claim.Abandon(ctx) // what it cannot remove, the next run will
	}
	r.claim.Release(ctx)
	r.claim = nil
}

// Finish adds up the receipts and writes the manifest. It refuses if any part is missing.
func Finish(ctx context.Context, dir string, manifest output.Manifest, receipts []output.Receipt) error {
	slices.SortFunc(receipts, func(a, b output.Receipt) int { return a.Part - b.Part })
	receipts = slices.CompactFunc(receipts, func(a, b output.Receipt) bool { return a.Part == b.Part })
	if n := len(receipts); n == 0 || !receipts[n-1].Last || receipts[n-1].Part != n-1 {
		return errors.New("the runner ended without writing every part; give the same command again")
	}
	manifest.Parts = len(receipts)
	duplicates, err := output.NoteDuplicates(ctx, dir, receipts)
	if err != nil {
		return err
	}
	manifest.Counts.Add(output.Counts{Notes: duplicates})
	for _, receipt := range receipts {
		manifest.Counts.Add(receipt.Counts)
	}
	if counts := manifest.Counts; counts.Records == 0 && counts.SkippedFiles > 0 {
		return noEssays(manifest.Inputs.Paths, counts)
	}
	return output.Finish(ctx, dir, manifest)
}

func noEssays(paths []string, skipped output.Counts) error {
	return usererr.Errorf("no essays were found in %s, where every file was skipped (%s)",
		progress.Inputs(paths), skipped.SkippedExamples[0])
}
