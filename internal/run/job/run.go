package job

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/core/version"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/progress"
	"github.com/emend-nlp/emend/schemas"
)

// Run is a run that has found its inputs.
type Run struct {
	// Manifest lacks only the counts and checksums.
	Manifest output.Manifest
	// Complete is set when the folder already holds this run's results.
	Complete bool

	source *Source
	target *Target
	files  []find.File
	ledger output.Ledger
	claim  *output.Claim
}

// Mode says what a run may do to the work that its folder holds.
type Mode struct {
	// Overwrite replaces it, and Add extends it.
	Overwrite, Add bool
}

// Describe finds the inputs of a run that will write to the target's folder. It changes nothing there.
func Describe(ctx context.Context, source *Source, model *Model, target *Target) (*Run, error) {
	if target.Dir == "" {
		return nil, usererr.Errorf("no output folder was named; give one with -o")
	}
	source.Query.Output = target.Dir
	options := map[string]string{}
	source.describe(options, model)
	model.describe(options)
	maps.DeleteFunc(options, func(_, value string) bool { return value == "" })
	r := &Run{source: source, target: target, Manifest: output.Manifest{
		FormatVersion: schemas.FormatVersion, EmendVersion: version.String(), Options: options, Model: model.Model,
	}}
	if source.Unlisted {
		r.Manifest.Inputs.Paths = source.Query.Paths
		return r, nil
	}
	found, err := source.findSummed(ctx, source.Query.Paths)
	if err == nil {
		r.adopt(found, output.Ledger{})
	}
	return r, err
}

// adopt makes the run read some inputs, after the files and parts that are carried over from a ledger.
func (r *Run) adopt(found inputs, carried output.Ledger) {
	r.files, r.ledger, r.source.FirstPart = found.files, carried, carried.Carried.Parts
	r.ledger.Files = slices.Concat(carried.Files, listed(found.files))
	r.ledger.Skipped, r.ledger.Metadata = found.skipped, r.source.Reader.Options.MetadataFile
	if !slices.ContainsFunc(found.paths, func(path string) bool { return slices.Contains(carried.Carried.Paths, path) }) {
		r.ledger.Skipped.Add(carried.Carried.Skipped)
	}
	inputs := output.Inputs{Paths: union(carried.Carried.Paths, found.paths), Files: len(r.ledger.Files)}
	var ordered []string
	for _, file := range r.ledger.Files {
		inputs.Bytes += file.Bytes
		ordered = append(ordered, file.Path, file.Name, file.State)
	}
	for i := range found.files {
		ordered = append(ordered, fmt.Sprint(found.files[i].Found))
	}
	inputs.Fingerprint = checksum(ordered)
	r.Manifest.Inputs = inputs
}

func listed(files []find.File) []output.InputFile {
	list := make([]output.InputFile, len(files))
	for i, file := range files {
		state := fmt.Sprintf("%d:%s", file.Size, file.Checksum)
		for _, companion := range file.Companions {
			state += fmt.Sprintf(" %q %d:%s", path.Base(companion.Name), companion.Size, companion.Checksum)
		}
		list[i] = output.InputFile{
			Path: strings.ToValidUTF8(file.Path, "\uFFFD"), Name: file.Name, Bytes: file.Size, State: state, Stream: file.Stream,
		}
	}
	return list
}

// union appends the paths that first does not have.
func union(first, second []string) []string {
	seen := map[string]bool{}
	for _, path := range first {
		seen[path] = true
	}
	return slices.Concat(first, slices.DeleteFunc(slices.Clone(second), func(path string) bool { return seen[path] }))
}

// Rehearse readies a run for a pipeline that will be looked at and not run.
func (r *Run) Rehearse(ctx context.Context) error {
	return r.source.stageDetails(ctx, r.target.Dir, true)
}

// Begin takes the output folder, and settles what becomes of the work that it holds.
// After a success the caller must End the run.
func (r *Run) Begin(ctx context.Context, mode Mode, lock storage.LockOptions) (err error) {
	dir := r.target.Dir
	lock.Lost = func() { _ = progress.Fail(ctx, fmt.Errorf("another run has taken over %s; let that one finish", dir)) }
	if r.claim, err = output.Take(ctx, dir, lock); err != nil {
		return err
	}
	if err = r.settle(ctx, mode); err == nil && !r.Complete {
		err = r.start(ctx, lock.Job != "")
	}
	if err != nil {
		r.End(ctx)
		return err
	}
	progress.Report(ctx, progress.Progress{TotalBytes: totalSize(r.files)})
	r.files, r.ledger = nil, output.Ledger{}
	return nil
}

func (r *Run) start(ctx context.Context, remote bool) (err error) {
	keepParts := r.claim.Begun != nil && len(r.annotationChanges(r.claim.Begun)) == 0
	// A slip in the flags should not cost an unfinished run's parts, or the minutes that a cluster takes to start.
	if r.claim.HasParts() && !keepParts {
		err = r.source.scan(ctx, r.files, func(batch.Batch) error { return nil })
	} else if remote {
		err = r.source.Reader.Try(ctx, r.files)
	}
	if err == nil {
		err = r.claim.Start(ctx, r.Manifest, &r.ledger, keepParts)
	}
	if err != nil {
		return err
	}
	r.target.Attempt, r.target.Staged = rand.Text(), r.claim.Done != nil
	return r.source.stage(ctx, r.files)
}

// End gives up the output folder. A run that finished no part leaves nothing of its own there.
func (r *Run) End(ctx context.Context) {
	if r.claim == nil {
		return
	}
	ctx = context.WithoutCancel(ctx)
	if r.target.Attempt != "" && !output.IsFinished(ctx, r.target.Dir) {
		_ = r.claim.Abandon(ctx) // what it cannot remove, the next run will
	}
	r.claim.Release(ctx)
	r.claim = nil
}

// Finish adds up the receipts and writes the manifest. It refuses if any part is missing. A runner may call it twice.
func Finish(ctx context.Context, dir string, manifest output.Manifest, receipts []output.Receipt) error {
	if err := output.FinishCommitted(ctx, dir); err != nil || output.IsFinished(ctx, dir) {
		return err
	}
	ledger, err := output.ReadLedger(ctx, dir, false)
	if err != nil {
		return err
	}
	receipts = append(receipts, ledger.Receipts...)
	slices.SortFunc(receipts, func(a, b output.Receipt) int { return a.Part - b.Part })
	receipts = slices.CompactFunc(receipts, func(a, b output.Receipt) bool { return a.Part == b.Part })
	if n := len(receipts); n <= len(ledger.Receipts) || !receipts[n-1].Last || receipts[n-1].Part != n-1 {
		return errors.New("the runner ended without writing every part; give the same command again")
	}
	duplicates, err := output.NoteDuplicates(ctx, dir, receipts)
	if err != nil {
		return err
	}
	manifest.Counts.Add(output.Counts{Notes: duplicates})
	for _, receipt := range receipts {
		manifest.Counts.Add(receipt.Counts)
	}
	manifest.Counts.Add(ledger.Skipped)
	if counts := manifest.Counts; counts.Records == 0 && counts.SkippedFiles > 0 {
		return noEssays(manifest.Inputs.Paths, counts)
	}
	return output.Finish(ctx, dir, manifest, ledger, receipts)
}

func noEssays(paths []string, skipped output.Counts) error {
	return usererr.Errorf("no essays were found in %s, where every file was skipped (%s)",
		progress.Inputs(paths), skipped.SkippedExamples[0])
}
