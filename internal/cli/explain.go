package cli

import (
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/run/job"
	"github.com/emend-nlp/emend/internal/run/progress"
	"github.com/emend-nlp/emend/internal/study/examples"
	"github.com/emend-nlp/emend/internal/study/explain"
)

func explainCommand() *cobra.Command {
	var language, modelPath, words, overrides, profile, l1 string
	var corpusPaths []string
	options := essay.Options{Explain: true}
	command := &cobra.Command{
		Use:   "explain TEXT",
		Short: "Show one text's words, its edits and the evidence for them",
		Long: `Show one text's words, its edits and the evidence for them. Put the text in quotation marks.
Gains, margins and log-odds are natural logarithms: above zero they speak for the edit.`,
		Example: `  emend explain "He go to the libary every days."
  emend explain "I am teacher." --examples reference.txt`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			ctx := command.Context()
			if strings.TrimSpace(strings.Join(args, "")) == "" {
				return usererr.Errorf("the text is empty; give it in quotation marks")
			}
			var corpus examples.Corpus
			model, err := job.FindModel(ctx, language, modelPath)
			if err != nil {
				return err
			}
			if len(corpusPaths) > 0 { // the shell turns a pattern after --examples into more arguments
				if corpus, err = examples.FindCorpus(ctx, append(corpusPaths, args[1:]...)); err != nil {
					return err
				}
				args = args[:1]
			}
			model.Options = options
			if err := model.ReadFiles(ctx, words, overrides, profile); err != nil {
				return err
			}
			engine, err := model.Engine(progress.With(ctx, progress.Watcher{Log: command.ErrOrStderr()}))
			if err != nil {
				return err
			}
			if err := engine.CheckFirstLanguage(l1); err != nil {
				return err
			}
			e := &essay.Essay{Text: strings.ToValidUTF8(strings.Join(args, " "), "\uFFFD"), L1: l1}
			engine.Annotate(e)
			text, err := explain.Text(ctx, e, options.MinConfidence, corpus)
			if err != nil {
				return err
			}
			_, err = io.WriteString(command.OutOrStdout(), text)
			return err
		},
	}
	flags := command.Flags()
	modelFlags(flags, &language, &modelPath)
	flags.StringVar(&options.Quality, "quality", essay.QualityStandard, "the `level`: standard or best")
	flags.StringVar(&options.Encoder, "encoder", "", "a `folder` with the encoder's files, in place of downloading them")
	flags.StringSliceVar(&options.Correct, "correct", nil, "the `modules` that may edit (default all)")
	flags.Float64Var(&options.MinConfidence, "min-confidence", essay.DefaultMinConfidence, "apply edits from this `probability`")
	flags.StringVar(&words, "words", "", "a `file` of words to leave alone")
	flags.StringVar(&overrides, "overrides", "", "a `spreadsheet` that fixes the analysis of chosen words")
	flags.StringVar(&profile, "profile", "", "a `file` from emend adapt")
	flags.StringVar(&l1, "l1", "", "the writer's first `language`")
	flags.StringArrayVar(&corpusPaths, "examples", nil, "show examples of use from these `files` or folders")
	return command
}
