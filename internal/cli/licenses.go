package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend"
)

func licensesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "licenses",
		Aliases: []string{"licences"},
		Short:   "Print the terms of the models, the code and its libraries",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			_, err := fmt.Fprintf(command.OutOrStdout(), "%s\n%s\n%s", emend.Notice, emend.License, emend.LibraryNotices)
			return err
		},
	}
}
