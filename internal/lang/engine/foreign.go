package engine

import (
	"fmt"

	"github.com/emend-nlp/emend/internal/nlp/langcheck"
	"github.com/emend-nlp/emend/models"
)

// LanguageAdvice says which language a foreign essay seems to be in, and how to annotate it. It is empty when that is unclear.
func LanguageAdvice(text string) string {
	language, found := langcheck.Identify(text)
	switch {
	case !found:
		return ""
	case models.Has(language.Code):
		return fmt.Sprintf("an essay seems to be in %s; annotate it with --lang %s", language.Name, language.Code)
	}
	return fmt.Sprintf("an essay seems to be in %s, which has no built-in model; train one, and name it with --model",
		language.Name)
}
