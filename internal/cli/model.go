package cli

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/emend-nlp/emend/internal/run/job"
)

// modelFlags adds the two ways to choose a model.
func modelFlags(flags *pflag.FlagSet, language, path *string) {
	flags.StringVar(language, "lang", "",
		"the built-in model's `language`: "+strings.Join(job.Languages(), ", ")+" (default "+job.DefaultLanguage+")")
	flags.StringVar(path, "model", "", "a model `folder` from emend train")
}
