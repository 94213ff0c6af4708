package job

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/run/batch"
)

// Source says what to read, and how.
type Source struct {
	Query      find.Query
	Reader     batch.Reader
	BatchBytes int64
	// Expected, when set, is what the run found at its start.
	Expected *output.Inputs
	// Resume skips the batches that the output folder has.
	Resume bool

	flags map[string]string
}

// NewSource checks the choices about reading. flags maps the name of a reader's flag to its value.
func NewSource(paths []string, flags map[string]string, batchBytes int64) (*Source, error) {
	s := &Source{Query: find.Query{Paths: paths}, BatchBytes: batchBytes, flags: flags}
	if batchBytes < 0 {
		return nil, usererr.Errorf("--batch-bytes is %d; give a positive number", batchBytes)
	}
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	AddReaderFlags(set, &s.Reader)
	for _, name := range slices.Sorted(maps.Keys(flags)) {
		if err := set.Set(name, flags[name]); err != nil {
			return nil, usererr.Errorf("the reading option %q: %w", name, err)
		}
	}
	return s, nil
}

// AddReaderFlags registers a flag for each choice about reading.
func AddReaderFlags(flags *pflag.FlagSet, reader *batch.Reader) {
	reader.Options.AddFlags(flags)
	flags.StringVar(&reader.L1, "l1", "", "the first `language` of all the writers")
	flags.StringVar(&reader.L1Field, "l1-field", "", "the `column` that holds each writer's first language")
}

// Prepare loads the metadata spreadsheet, and keeps the run's own files from being read as essays.
func (s *Source) Prepare(ctx context.Context, model *Model) error {
	s.BatchBytes = cmp.Or(s.BatchBytes, model.batchBytes())
	options := &s.Reader.Options
	options.Language = model.Language
	// The devices lead to the run's own log, when that is redirected into the input folder.
	own := append([]string{model.Path, model.Options.Encoder, options.MetadataFile, "/dev/stdout", "/dev/stderr"}, model.Files...)
	s.Query.Except = slices.DeleteFunc(own, func(path string) bool { return path == "" })
	err := options.Prepare(opener(ctx))
	if err != nil && !usererr.Is(err) {
		return fileError("metadata", options.MetadataFile, err)
	}
	return err
}

// describe adds the choices about reading to a manifest's options.
func (s *Source) describe(options map[string]string, model *Model) {
	maps.Copy(options, s.flags)
	if details := s.Reader.Options.Metadata; details != nil {
		options["metadata"] = checksum(details)
	}
	if s.BatchBytes != model.batchBytes() {
		options["batch-bytes"] = strconv.FormatInt(s.BatchBytes, 10)
	}
}

func (s *Source) find(ctx context.Context) (files []find.File, skipped output.Counts, err error) {
	files, err = find.Find(ctx, s.Query)
	files, skipped = s.Reader.Sift(ctx, files)
	return files, skipped, err
}

// Batches finds the inputs and passes their batches to yield, in order. It reads one batch ahead, while yield works.
func (s *Source) Batches(ctx context.Context, yield func(batch.Batch)) error {
	files, skipped, err := s.find(ctx)
	if err != nil {
		return err
	}
	if e := s.Expected; e != nil && (e.Files != len(files) || e.Bytes != totalSize(files)) {
		return errors.New("the inputs changed just after the run began; start it again once they are complete")
	}
	var finished map[int]bool
	if s.Resume {
		if finished, err = output.FinishedParts(ctx, s.Query.Output); err != nil {
			return err
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel() // Beam panics out of yield when a later step fails
	ahead := make(chan batch.Batch)
	go func() {
		defer close(ahead)
		err = s.Reader.Cut(ctx, files, s.BatchBytes, func(b batch.Batch) error {
			if b.Last {
				b.Items = append(b.Items, batch.Item{Remarks: &skipped})
			}
			if finished[b.Number] {
				b.Finished, b.Items = true, nil
			}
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

func totalSize(files []find.File) (size int64) {
	for i := range files {
		size += files[i].Size
	}
	return size
}
