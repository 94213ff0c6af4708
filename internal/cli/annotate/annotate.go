// Package annotate is the annotate command. It is apart from the others because it alone links Beam.
package annotate

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/emend-nlp/emend/internal/cli"
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/job"
	"github.com/emend-nlp/emend/pipelines"
)

// Command returns the annotate command.
func Command() *cobra.Command {
	var params pipelines.AnnotateParams
	reading := newGroup()
	job.AddReaderFlags(reading, new(batch.Reader))
	command := &cobra.Command{
		Use:   "annotate INPUT... -o DIR",
		Short: "Annotate essays, and write the tables",
		Long: `Annotate essays, and write Parquet tables and a manifest to DIR.

An INPUT is a file, a folder, a glob, a gs:// path, or - for standard input.
If a run is stopped, the same command resumes it.`,
		Example: `  emend annotate essays.csv -o out
  emend annotate essays/ --metadata learners.xlsx --lang et -o out
  emend annotate 'gs://my-bucket/essays/**/*.txt' -o gs://my-bucket/out`,
		DisableFlagsInUseLine: true,
		RunE: func(command *cobra.Command, args []string) error {
			params.Read.Inputs, params.Read.Options, params.Log = args, map[string]string{}, command.ErrOrStderr()
			reading.VisitAll(func(flag *pflag.Flag) {
				if flag.Changed {
					params.Read.Options[flag.Name] = flag.Value.String()
				}
			})
			if err := tidy(command.Flags(), &params); err != nil {
				return err
			}
			return run(command.Context(), params)
		},
	}
	addGroups(command, []group{
		{"Output", outputFlags(&params)},
		{"Annotation", annotationFlags(&params)},
		{"Reading", reading},
		{"Running", runningFlags(&params)},
		{"Beam's flags for other runners (the rest of them work too)", beamFlags()},
	})
	return command
}

func outputFlags(params *pipelines.AnnotateParams) *pflag.FlagSet {
	flags := newGroup()
	flags.StringVarP(&params.Output, "output", "o", "", "the `folder` to write")
	flags.BoolVar(&params.Overwrite, "overwrite", false, "replace that folder's results, once the new ones are whole")
	flags.BoolVar(&params.Add, "add", false, "keep that folder's results, and annotate only what it does not hold")
	return flags
}

func annotationFlags(params *pipelines.AnnotateParams) *pflag.FlagSet {
	flags, p := newGroup(), &params.Params
	flags.StringVar(&p.Language, "lang", "",
		"the `code` of a built-in model: "+strings.Join(job.Languages(), ", ")+" (default "+job.DefaultLanguage+")")
	flags.StringVar(&p.Model, "model", "", "a model `folder` to use in place of a built-in one")
	flags.StringVar(&p.Quality, "quality", essay.QualityStandard,
		"the `level`: standard, or best, which finds more errors, is far slower, and downloads an encoder once")
	flags.StringVar(&p.Encoder, "encoder", "", "a `folder` with the encoder's files, in place of downloading them")
	flags.StringSliceVar(&p.Correct, "correct", nil,
		"the modules that may edit: all (the default), none, or a `list` from "+strings.Join(essay.Modules, ", "))
	p.MinConfidence = flags.Float64("min-confidence", essay.DefaultMinConfidence,
		"edits below this `probability` are stored but not applied")
	flags.BoolVar(&p.NoParse, "no-parse", false, "leave head and deprel empty: faster, for spelling and lemmas alone")
	flags.BoolVar(&p.TagCorrected, "tag-corrected", false,
		"also lemmatise, tag and parse the corrected text, in corrected_tokens")
	flags.StringVar(&p.Words, "words", "", "a `file` of words that are never corrected, one a line")
	flags.StringVar(&p.Overrides, "overrides", "", "a spreadsheet `file` that fixes the analysis of chosen words")
	flags.StringVar(&p.Profile, "profile", "", "a `file` from \"emend adapt\", with the errors typical of your learners")
	flags.StringVar(&p.Decoder, "decoder", "", "the `name` of another way to decode, for comparisons (default: the best)")
	return flags
}

func runningFlags(params *pipelines.AnnotateParams) *pflag.FlagSet {
	flags := newGroup()
	flags.IntVar(&params.Params.Workers, "workers", 0, "the `number` of cores to use (default: all)")
	flags.Int64Var(&params.Read.BatchBytes, "batch-bytes", 0,
		"the `number` of bytes of text in one part file (default 524288, and 65536 with --quality best)")
	flags.StringVar(&params.Runner, "runner", "direct", "the Beam runner's `name`: direct, prism, dataflow, flink or spark")
	flags.BoolVar(&params.Unlock, "unlock", false, "take the output folder from a remote job that has stopped")
	return flags
}

// tidy settles the values that mean one thing on a command line and another in the parameters.
func tidy(flags *pflag.FlagSet, params *pipelines.AnnotateParams) error {
	p := &params.Params
	for i := range p.Correct {
		p.Correct[i] = strings.ToLower(strings.TrimSpace(p.Correct[i]))
	}
	switch {
	case len(params.Read.Inputs) == 0:
		return usererr.Errorf("no input was named; for example: emend annotate essays.csv -o out")
	case params.Output == "":
		return usererr.Errorf("no output folder was named; give one with -o")
	case flags.Changed("workers") && p.Workers < 1:
		return usererr.Errorf("--workers is %d; give 1 or more", p.Workers)
	case flags.Changed("correct") && len(p.Correct) == 0:
		return usererr.Errorf("--correct is empty; give all, none or a list of modules")
	case slices.Equal(p.Correct, []string{"all"}):
		p.Correct = nil
	}
	return nil
}

func run(ctx context.Context, params pipelines.AnnotateParams) error {
	// Reading, writing and garbage collection must fit in the same cores as annotating.
	if workers := params.Params.Workers; workers > 0 && workers < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(workers)
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	result, err := pipelines.Annotate(ctx, params)
	if err == nil && result.Rejects > 0 {
		return cli.ErrRejects
	}
	return err
}
