package cli

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/study/evaluate"
)

func evalCommand() *cobra.Command {
	var request evaluate.Request
	var asJSON, spellingInput bool
	command := &cobra.Command{
		Use:   "eval RUN... [--gold FILE]",
		Short: "Score a run against your own gold annotations",
		Long: `Score a run against the corrections that came with its corpus, or against a gold file.
For a gold file, first annotate that file itself: the model does not see its annotations.

  .m2      corrections, by MaxMatch
  .conllu  tags, lemmas and trees
  .jsonl   spelling, in the format of the FCE corpus

RUN is one or more output folders, or a file from another tool: a corrected sentence a line, CoNLL-U, or JSON lines.`,
		Example: `  emend annotate gold.m2 -o out
  emend eval out --gold gold.m2
  emend annotate corpus-with-error-tags/ -o out
  emend eval out`,
		RunE: func(command *cobra.Command, args []string) error {
			out := command.OutOrStdout()
			switch {
			case request.Gold == "" && spellingInput:
				return usererr.Errorf("name the gold file with --gold")
			case spellingInput && len(args) == 0:
				return evaluate.WriteSpellingInput(out, request.Gold)
			case spellingInput || len(args) == 0:
				return usererr.Errorf("name either the run to score, or --spelling-input")
			}
			if request.Run = args[0]; len(args) > 1 {
				var err error
				if request.Joined, err = openRuns(command, args); err != nil {
					return err
				}
			}
			result, err := evaluate.Score(command.Context(), request)
			if err != nil {
				return err
			}
			if asJSON {
				encoder := json.NewEncoder(out)
				encoder.SetIndent("", "  ")
				return encoder.Encode(result)
			}
			_, err = fmt.Fprint(out, result)
			return err
		},
	}
	flags := command.Flags()
	flags.StringVar(&request.Gold, "gold", "", "the gold `FILE`: .m2, .conllu or .jsonl")
	flags.StringVar(&request.Measure, "measure", "",
		"the measure's `NAME`, when the files do not tell: "+strings.Join(evaluate.Measures, ", "))
	flags.BoolVar(&asJSON, "json", false, "print one JSON object in place of the tables")
	flags.BoolVar(&spellingInput, "spelling-input", false,
		"print the gold's texts with all but their spelling errors corrected, to annotate for the spelling measure")
	return command
}
