package cli

import (
	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english"
	"github.com/emend-nlp/emend/internal/lang/english/training"
	"github.com/emend-nlp/emend/internal/lang/estonian"
	"github.com/emend-nlp/emend/internal/lang/generic"
)

// trainers holds the training of each model family.
var trainers = map[string]func(recipe.Job) error{
	english.Family:  training.Train,
	estonian.Family: estonian.Train,
	generic.Family:  generic.Train,
}

func trainCommand() *cobra.Command {
	var job recipe.Job
	command := &cobra.Command{
		Use:   "train RECIPE -o DIR",
		Short: "Train a model from a recipe",
		Long: `Train a model from a recipe: a short TOML file that names a treebank and other data.
Give the folder to annotate with --model. See docs/new-language.md and docs/training.md.`,
		Example: "  emend train italian.toml -o italian",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			job.File, job.Log = args[0], command.ErrOrStderr()
			family, err := job.Family()
			if err != nil {
				return usererr.Errorf("%w", err)
			}
			train, found := trainers[family]
			if !found {
				return usererr.Errorf("%s: there is no family %q; leave that line out to train from a treebank", job.File, family)
			}
			return train(job)
		},
	}
	command.Flags().StringVarP(&job.Out, "output", "o", "", "folder to write the model into")
	command.Flags().StringVar(&job.Data, "data", "", "folder that the recipe's paths start from (default: the recipe's own)")
	command.Flags().StringSliceVar(&job.Only, "only", nil,
		"components to train again; the others are read from the output folder")
	_ = command.MarkFlagRequired("output") // it fails only for a flag that does not exist
	return command
}
