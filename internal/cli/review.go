package cli

import (
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/study/review"
)

func reviewCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "review",
		Short: "Check the least certain lemmas and edits in a spreadsheet",
		Example: `  emend review export out -o review.xlsx
  emend review apply out review.xlsx -o reviewed`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return usererr.Errorf("give `emend review export` or `emend review apply`; see `emend review --help`")
		},
	}
	command.AddCommand(reviewExportCommand(), reviewApplyCommand())
	return command
}

func reviewExportCommand() *cobra.Command {
	lemmas, edits := review.Amount{Number: 5, Percent: true}, review.Amount{Number: 10, Percent: true}
	var target string
	var overwrite bool
	command := &cobra.Command{
		Use:   "export DIR... -o SHEET",
		Short: "Write the least certain lemmas and edits to a spreadsheet",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			ctx := command.Context()
			write := map[string]func(*review.Sheet, io.Writer) error{
				".xlsx": (*review.Sheet).WriteXLSX, ".csv": (*review.Sheet).WriteCSV,
			}[strings.ToLower(path.Ext(target))]
			if write == nil {
				return usererr.Errorf("name the sheet with -o FILE.xlsx or -o FILE.csv")
			}
			if _, err := storage.Stat(ctx, target); err == nil && !overwrite {
				return usererr.Errorf("%s exists, and may hold somebody's decisions; name another file, or give --overwrite",
					target)
			}
			folder, err := openRuns(command, args)
			if err != nil {
				return err
			}
			sheet, err := review.Choose(ctx, folder, lemmas, edits)
			if err != nil {
				return err
			}
			file, err := storage.Create(ctx, target)
			if err != nil {
				return err
			}
			defer file.Discard()
			if err := write(sheet, file); err != nil {
				return fmt.Errorf("%s: %w", target, err)
			}
			if err := file.Commit(); err != nil {
				return err
			}
			fmt.Fprintf(command.ErrOrStderr(), "Wrote %s and %s to %s.\n"+
				"Write accept or reject under decision, or your own wording under correction. Then:\n"+
				"  emend review apply %s %[3]s -o NEW_DIR\n",
				english.Plural(sheet.Edits, "edit", ""), english.Plural(sheet.Lemmas, "lemma", ""), target, folder.Dir)
			return nil
		},
	}
	flags := command.Flags()
	flags.StringVarP(&target, "output", "o", "", "the `SHEET` to write: .xlsx or .csv")
	flags.Var(&lemmas, "lemmas", "how many words to ask about: a number or a share")
	flags.Var(&edits, "edits", "how many edits to ask about: a number or a share")
	flags.BoolVar(&overwrite, "overwrite", false, "replace the sheet if it exists")
	return command
}

func reviewApplyCommand() *cobra.Command {
	var request review.Request
	command := &cobra.Command{
		Use:   "apply DIR... SHEET... -o NEW_DIR",
		Short: "Write new tables with a spreadsheet's decisions made",
		Args:  cobra.MinimumNArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			if args, request.Sheets = splitRuns(command.Context(), args); len(request.Sheets) == 0 {
				return usererr.Errorf("name the sheet with the decisions, after the folders")
			} else if request.Output == "" {
				return usererr.Errorf("name a folder for the reviewed tables with -o")
			}
			folder, err := openRuns(command, args)
			if err != nil {
				return err
			}
			done, err := review.Apply(command.Context(), folder, request)
			if err != nil {
				return err
			}
			out := command.ErrOrStderr()
			fmt.Fprintf(out, "Accepted %d, rejected %d and retyped %d; %d had no decision.\n",
				done.Accepted, done.Rejected, done.Retyped, done.Undecided)
			if done.Displaced > 0 {
				fmt.Fprintf(out, "Withdrew %s that overlapped an accepted one.\n", english.Plural(done.Displaced, "edit", ""))
			}
			if done.Reanalysed > 0 {
				fmt.Fprintf(out, "Gave %s a new lemma to go with the new spelling. "+
					"The next export asks about the uncertain ones.\n", english.Plural(done.Reanalysed, "word", ""))
			}
			if folder.Manifest.Counts.CorrectedTokens > 0 {
				fmt.Fprintln(out, "Left corrected_tokens empty, since its rows describe the text before the decisions.")
			}
			fmt.Fprintf(out, "The reviewed tables are in %s.\n", request.Output)
			return nil
		},
	}
	command.Flags().StringVarP(&request.Output, "output", "o", "", "the `NEW_DIR` to write")
	command.Flags().BoolVar(&request.Overwrite, "overwrite", false, "replace the tables in NEW_DIR")
	return command
}
