package cli

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/study/frequency"
	"github.com/emend-nlp/emend/internal/study/gold"
	"github.com/emend-nlp/emend/internal/study/measure"
	"github.com/emend-nlp/emend/internal/study/sheet"
)

// tableMaker turns a run into a table.
type tableMaker func(*output.Folder) ([]sheet.Column, sheet.Rows, error)

func addTargetFlags(command *cobra.Command, target *sheet.Target) {
	command.Flags().StringVarP(&target.Path, "output", "o", "", "the `FILE` to write: .csv, .tsv, .xlsx or .parquet")
	command.Flags().StringVar(&target.Delimiter, "delimiter", "",
		"the `CHARACTER` between csv cells: ',' (the default), ';' with decimal commas, or tab")
}

func writeTable(command *cobra.Command, dirs []string, target sheet.Target, table tableMaker) error {
	folder, err := openRuns(command, dirs)
	if err != nil {
		return err
	}
	if err := target.Check(command.Context(), folder); err != nil {
		return err
	}
	columns, rows, err := table(folder)
	if err != nil {
		return err
	}
	target.Stdout = command.OutOrStdout()
	count, err := target.Write(command.Context(), columns, rows)
	if err == nil && target.Path != "-" {
		fmt.Fprintf(command.ErrOrStderr(), "Wrote %s %s to %s.\n",
			humanize.Comma(int64(count)), english.PluralWord(count, "row", ""), target.Path)
	}
	return err
}

func measureCommand() *cobra.Command {
	var target sheet.Target
	var options measure.Options
	command := &cobra.Command{
		Use:   "measure DIR... -o FILE",
		Short: "Write a row for each essay, with its accuracy, vocabulary and syntax",
		Long: `Write a row for each essay, in input order and with its metadata, for R, SPSS or Excel.

errors_found counts the applied edits, and errors_estimated the edits that a corrector would make.
A measure that an essay is too short for, or that the model cannot give, is empty.`,
		Example: "  emend measure out -o measures.xlsx",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			options.Warnings = command.ErrOrStderr()
			return writeTable(command, args, target, func(run *output.Folder) ([]sheet.Column, sheet.Rows, error) {
				return measure.Table(command.Context(), run, options)
			})
		},
	}
	addTargetFlags(command, &target)
	command.Flags().StringVar(&options.WordList, "word-list", "",
		"take the frequency bands from this `FILE` of a word a line, the commonest first")
	return command
}

func frequenciesCommand() *cobra.Command {
	var target sheet.Target
	var options frequency.Options
	command := &cobra.Command{
		Use:   "frequencies DIR... [--by COLUMN] -o FILE",
		Short: "Write a frequency list of lemmas, forms or n-grams, or each group's key words",
		Example: `  emend frequencies out -o lemmas.csv
  emend frequencies out --layer normalized --ngram 3 --by level -o bundles.xlsx`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			options.Warnings = command.ErrOrStderr()
			return writeTable(command, args, target, func(run *output.Folder) ([]sheet.Column, sheet.Rows, error) {
				return frequency.Table(command.Context(), run, options)
			})
		},
	}
	addTargetFlags(command, &target)
	flags := command.Flags()
	flags.StringVar(&options.By, "by", "", "compare each group of this metadata `COLUMN` with all the others")
	flags.StringVar(&options.Layer, "layer", frequency.Layers[0], "the `LAYER` to count: "+strings.Join(frequency.Layers, ", "))
	flags.IntVar(&options.Length, "ngram", 1, "count runs of `N` words")
	flags.Int64Var(&options.MinCount, "min-count", 0,
		"list only what the run has at least `N` times (default 1 for words, and 2 for n-grams)")
	return command
}

func sampleCommand() *cobra.Command {
	var target sheet.Target
	var size int
	var seed int64
	var overwrite bool
	command := &cobra.Command{
		Use:   "sample DIR... -o SHEET",
		Short: "Draw essays at random for a person to correct, for report --gold",
		Example: `  emend sample out -o sample.xlsx
  emend report out --gold sample.xlsx -o report.html`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if _, err := storage.Stat(command.Context(), target.Path); err == nil && target.Path != "" && !overwrite {
				return usererr.Errorf("%s exists, and may hold somebody's corrections; name another file, or give --overwrite",
					target.Path)
			}
			err := writeTable(command, args, target, func(run *output.Folder) ([]sheet.Column, sheet.Rows, error) {
				return gold.Draw(command.Context(), run, size, seed)
			})
			if err == nil && target.Path != "-" {
				fmt.Fprintf(command.ErrOrStderr(),
					"Copy each essay into corrected_text and correct it there, from the top. Then:\n"+
						"  emend report %s --gold %s -o report.html\n", strings.Join(args, " "), target.Path)
			}
			return err
		},
	}
	addTargetFlags(command, &target)
	flags := command.Flags()
	flags.IntVar(&size, "essays", gold.DefaultSize, "draw `N` essays")
	flags.Int64Var(&seed, "seed", 1, "the `NUMBER` that fixes the draw")
	flags.BoolVar(&overwrite, "overwrite", false, "replace the sheet if it exists")
	return command
}
