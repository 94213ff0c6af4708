// Package cli is emend's command line: flags in, one call out.
//
// The annotate command has a package of its own, so that the others build and test without Beam.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/core/version"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/schemas"
)

// The exit statuses.
const (
	StatusOK        = 0
	StatusFailed    = 1
	StatusWrongCall = 2
	StatusRejects   = 3
)

// ErrRejects ends a command that finished, and has already told the user about its rejects.
var ErrRejects = errors.New("some records were rejected")

// commands lists the subcommands in the order of the help page.
func commands() []*cobra.Command {
	return []*cobra.Command{
		exportCommand(),
		reportCommand(),
		measureCommand(),
		frequenciesCommand(),
		sampleCommand(),
		reviewCommand(),
		explainCommand(),
		evalCommand(),
		adaptCommand(),
		downloadCommand(),
		trainCommand(),
		licensesCommand(),
	}
}

// Run carries out a command line and returns its exit status. The first commands go before this package's own.
//
// A command does its work in RunE, with cmd.Context(), cmd.OutOrStdout() and cmd.ErrOrStderr().
// It reports a wrong call with usererr.Errorf.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer, first ...*cobra.Command) int {
	root := newRoot(append(first, commands()...))
	root.SetArgs(append([]string{}, args...)) // cobra reads os.Args when given nil
	root.SetOut(stdout)
	root.SetErr(stderr)
	started := false
	noteStart(root, &started)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return StatusOK
	case errors.Is(err, ErrRejects):
		return StatusRejects
	case !started:
		_, _ = fmt.Fprintf(stderr, "emend: %v; see `%s --help`\n", err, command.CommandPath())
		return StatusWrongCall
	}
	_, _ = fmt.Fprintf(stderr, "emend: %v\n", err)
	if usererr.Is(err) {
		return StatusWrongCall
	}
	return StatusFailed
}

func newRoot(commands []*cobra.Command) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "emend",
		Short: "Correct, lemmatise and tag whole learner corpora",
		Long: `emend reads learners' essays and writes Parquet tables: the corrected text and, for every
word, what was written, what was meant, its lemma, its tags and its error.

Exit status: 0 done, 1 failed, 2 wrong call, 3 done but some records were rejected.`,
		Example: `  emend annotate essays.csv -o out
  emend export out --format text`,
		Version: fmt.Sprintf("%s (tables format %d, model format %d)",
			version.String(), schemas.FormatVersion, modelfile.FormatVersion),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("emend {{.Version}}\n")
	root.CompletionOptions.HiddenDefaultCmd = true
	root.AddCommand(commands...)
	return root
}

// noteStart tells a command's own errors from cobra's, which all come before RunE and are all wrong calls.
func noteStart(command *cobra.Command, started *bool) {
	if run := command.RunE; run != nil {
		command.RunE = func(command *cobra.Command, args []string) error {
			*started = true
			return run(command, args)
		}
	}
	for _, child := range command.Commands() {
		noteStart(child, started)
	}
}
