package cli

import (
	"fmt"
	"path"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/study/gold"
	"github.com/emend-nlp/emend/internal/study/report"
)

func reportCommand() *cobra.Command {
	var options report.Options
	var target string
	command := &cobra.Command{
		Use:   "report DIR... -o FILE.html",
		Short: "Write a web page of error rates, common errors and marked essays",
		Example: `  emend report out -o report.html
  emend report out -o report.html --by level --examples reference/*.txt
  emend report out -o report.html --gold sample.xlsx`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			ctx := command.Context()
			if len(options.Examples) > 0 { // the shell turns a pattern after --examples into more arguments
				var examples []string
				args, examples = splitRuns(ctx, args)
				options.Examples = append(options.Examples, examples...)
			}
			// The ending keeps a slip from putting a page in the place of the user's essays.
			if ending := strings.ToLower(path.Ext(target)); target != "-" && ending != ".html" && ending != ".htm" {
				return usererr.Errorf("name the page with -o FILE.html, or give -o - for standard output")
			}
			folder, err := openRuns(command, args)
			if err != nil {
				return err
			}
			page, err := report.Build(ctx, folder, options)
			if err != nil {
				return err
			}
			if target == "-" {
				_, err := command.OutOrStdout().Write(page)
				return err
			}
			if err := storage.WriteFile(ctx, target, page); err != nil {
				return err
			}
			fmt.Fprintf(command.ErrOrStderr(), "Wrote %s (%s). Open it in a web browser.\n",
				target, humanize.Bytes(uint64(len(page))))
			return nil
		},
	}
	flags := command.Flags()
	flags.StringVarP(&target, "output", "o", "", "the `FILE` to write")
	flags.StringArrayVar(&options.By, "by", nil, "a metadata `COLUMN` to compare groups by; "+
		"the page also offers those that look like groups")
	flags.StringVar(&options.Gold, "gold", "", "correct the rates by this random `SAMPLE` of the essays, "+
		"which a person has corrected; or "+gold.Own+", for the corpus's own corrections")
	flags.StringVar(&options.Learner, "learner", "",
		"the `COLUMN` that tells whose essay each is, or source_id, or none (default: guessed from the columns' names)")
	flags.StringArrayVar(&options.Examples, "examples", nil,
		"take examples of use from these `FILE`s or folders, and not from the run's own sentences")
	flags.IntVar(&options.Essays, "essays", report.DefaultEssays, "show at most `N` essays in full")
	flags.StringVar(&options.Accuracy, "accuracy", "",
		"show the precision and recall in this `FILE` from emend eval --json, and not the model's own")
	flags.StringVar(&options.Title, "title", "", "the page's `TITLE`; the input's name by default")
	return command
}
