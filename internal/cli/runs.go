package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/data/output"
)

// openRuns opens the finished folders that a command was given, as one.
func openRuns(command *cobra.Command, dirs []string) (*output.Folder, error) {
	return output.OpenAll(command.Context(), dirs, command.ErrOrStderr())
}

// splitRuns parts the output folders among a command's arguments from its other files. The first is always a folder.
func splitRuns(ctx context.Context, args []string) (dirs, others []string) {
	for i, arg := range args {
		if i == 0 || output.IsFolder(ctx, arg) {
			dirs = append(dirs, arg)
		} else {
			others = append(others, arg)
		}
	}
	return dirs, others
}
