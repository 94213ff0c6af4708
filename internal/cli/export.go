package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/emend-nlp/emend/internal/study/export"
)

func exportCommand() *cobra.Command {
	var request export.Request
	command := &cobra.Command{
		Use:   "export DIR... --format FORMAT [-o FILE]",
		Short: "Write a run as text, CSV, CoNLL-U or another tool's format",
		Long: `Write the output folders of finished runs in another format, with the essays in input order.

  text    the corrected text; for .m2 and .conllu input, a sentence a line
  files   a folder of .txt files, one an essay, for AntConc and lexical-diversity tools
  csv     one table, for Excel
  jsonl   an object an essay, with its tokens and edits
  conllu  lemmas, tags and trees, as Universal Dependencies writes them
  m2      typed edits, for ERRANT and the M2 scorer
  vrt     vertical text, for CWB and Sketch Engine`,
		Example: `  emend export out --format text
  emend export out --format csv --table edits -o edits.csv
  emend export out --format files --layer lemma -o lemmas`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			request.Dirs = args
			return export.Run(command.Context(), request, command.OutOrStdout(), command.ErrOrStderr())
		},
	}
	choices := func(names []string) string { return names[0] + " (the default), " + strings.Join(names[1:], ", ") }
	flags := command.Flags()
	flags.StringVar(&request.Format, "format", "", "the `FORMAT`, from the list above (default: by the ending of -o)")
	flags.StringVarP(&request.Output, "output", "o", "",
		"the `FILE` to write, or the new folder for files (default: standard output)")
	flags.StringVar(&request.Layer, "layer", "", "the `LAYER` for text and files: "+choices(export.Layers)+
		"; for conllu: written (the default), corrected")
	flags.StringVar(&request.Table, "table", "", "the `TABLE` for csv: "+choices(export.Tables))
	flags.StringVar(&request.Delimiter, "delimiter", "",
		"the `CHARACTER` between csv cells: ',' (the default), ';' with decimal commas, or tab")
	return command
}
