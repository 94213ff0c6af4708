package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/study/adapt"
)

const smallSampleWords = 2000

func adaptCommand() *cobra.Command {
	var options adapt.Options
	command := &cobra.Command{
		Use:   "adapt SAMPLE... -o PROFILE.json",
		Short: "Learn your learners' error rates from a small corrected sample",
		Long: `Learn which errors your learners make, and how you correct them, from a small corrected sample.
Give the profile to annotate with --profile. Nothing is retrained.

A sample is any input of annotate that has corrections of its own (M2, inline marks, brat, error
tags, corrected copies), or a column of corrected text beside the learner's.
About 5,000 words are enough to start with.`,
		Example: `  emend adapt corrected.xlsx -o profile.json
  emend annotate essays.csv -o out --profile profile.json`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			written, err := adapt.Run(command.Context(), args, options)
			if err == nil {
				fmt.Fprintf(command.ErrOrStderr(), "Wrote %s (words: %d, corrections: %d). Give it to annotate with --profile.\n",
					options.Output, written.Words, written.Edits)
				if written.Words < smallSampleWords {
					fmt.Fprintln(command.ErrOrStderr(), "So small a sample changes little. Aim at 5,000 words or more.")
				}
			}
			return err
		},
	}
	flags := command.Flags()
	flags.StringVarP(&options.Output, "output", "o", "", "the profile `file` to write")
	modelFlags(flags, &options.Language, &options.Model)
	flags.StringVar(&options.TextField, "text-field", "", "the `column` of the learner's text (default: found by name)")
	flags.StringVar(&options.CorrectedField, "corrected-field", "", "the `column` of the corrected text (default: found by name)")
	_ = command.MarkFlagRequired("output") // it fails only for a flag that does not exist
	return command
}
