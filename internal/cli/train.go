package cli

import (
	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/engine"
)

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
			return engine.Train(job)
		},
	}
	command.Flags().StringVarP(&job.Out, "output", "o", "", "folder to write the model into")
	command.Flags().StringVar(&job.Data, "data", "", "folder that the recipe's paths start from (default: the recipe's own)")
	command.Flags().StringSliceVar(&job.Only, "only", nil,
		"components to train again; the others are read from the output folder")
	_ = command.MarkFlagRequired("output") // it fails only for a flag that does not exist
	return command
}
