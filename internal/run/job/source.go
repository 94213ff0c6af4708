package job

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/run/batch"
)

// Source says what to read, and how.
type Source struct {
	Query find.Query
	Reading
	// Planned is set once the list of files waits in the output folder. Until then a worker would have to find them.
	Planned bool
	// Unlisted marks essays that come from no files. The Query's one path only names them.
	Unlisted bool

	flags map[string]string
}

// NewSource checks the choices about reading. flags maps the name of a reader's flag to its value.
func NewSource(paths []string, flags map[string]string, batchBytes int64) (*Source, error) {
	s := &Source{Query: find.Query{Paths: paths}, Reading: Reading{BatchBytes: batchBytes}, flags: flags}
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

// isReadingOption tells the options that change which records are read from those that change how one is annotated.
func isReadingOption(name string) bool {
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	AddReaderFlags(set, new(batch.Reader))
	return name == "batch-bytes" || set.Lookup(name) != nil
}

// inputs is what some paths lead to.
type inputs struct {
	paths   []string
	files   []find.File
	skipped output.Counts
}

func (s *Source) find(ctx context.Context, paths []string) (found inputs, err error) {
	query := s.Query
	query.Paths, found.paths = paths, paths
	found.files, err = find.Find(ctx, query)
	found.files, found.skipped = s.Reader.Sift(ctx, found.files)
	return found, err
}

func (s *Source) findSummed(ctx context.Context, paths []string) (inputs, error) {
	found, err := s.find(ctx, paths)
	if err != nil {
		return found, err
	} else if len(found.files) == 0 {
		return found, noEssays(paths, found.skipped)
	}
	return found, find.FillChecksums(ctx, found.files)
}

// stage leaves in the output folder what is too large to travel with the job.
// The workers so read the very files, with the very checksums, that the manifest will describe.
func (s *Source) stage(ctx context.Context, files []find.File) error {
	plan, err := batch.Encode(files)
	if err == nil {
		err = storage.WriteFile(ctx, storage.Join(s.Query.Output, output.PlanFile), plan)
	}
	if err != nil {
		return err
	}
	s.Planned, s.Query.Paths = true, nil
	return s.stageDetails(ctx, s.Query.Output, false)
}

// Segments divides the inputs among the workers that cut them.
func (s *Source) Segments(ctx context.Context) ([]batch.Segment, error) {
	if !s.Planned {
		found, err := s.find(ctx, s.Query.Paths)
		return batch.Segments(found.files, s.BatchBytes), err
	}
	if err := (&Target{Dir: s.Query.Output}).Check(ctx); err != nil {
		return nil, err
	}
	plan, err := storage.ReadFile(ctx, storage.Join(s.Query.Output, output.PlanFile))
	if err != nil {
		return nil, err
	}
	files, err := batch.Decode[[]find.File](plan)
	return batch.Segments(files, s.BatchBytes), err
}

func totalSize(files []find.File) (size int64) {
	for i := range files {
		size += files[i].Size
	}
	return size
}
