package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/run/job"
)

func downloadCommand() *cobra.Command {
	var language, modelPath string
	command := &cobra.Command{
		Use:   "download",
		Short: "Fetch the encoder of --quality best ahead of time",
		Long: `Fetch the pretrained encoder of --quality best from Hugging Face, and print the folder that holds it.
For a machine with no network, copy the files in that folder to it, and name them there with --encoder.
HF_HOME moves the folder, and HF_ENDPOINT names a mirror.`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			model, err := job.FindModel(command.Context(), language, modelPath)
			if err != nil {
				return err
			}
			dir, err := model.Download(command.Context(), command.ErrOrStderr())
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(command.OutOrStdout(), dir)
			return err
		},
	}
	modelFlags(command.Flags(), &language, &modelPath)
	return command
}
