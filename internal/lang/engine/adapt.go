package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
)

// adaptable is a Language whose grammar modules have priors.
type adaptable interface {
	Adapt(sample []corrected.Essay) profile.Shifts
	// FirstLanguages lists the codes that have built-in priors: none when the grammar modules are off.
	FirstLanguages() []string
}

// Adapt estimates a profile from corrected essays.
func (g *Engine) Adapt(sample []corrected.Essay) (profile.Shifts, error) {
	language, ok := g.language.(adaptable)
	if !ok {
		return nil, fmt.Errorf("%w: the %s model has no grammar modules to adapt; train it with corrected essays",
			usererr.ErrOption, g.Info.Language)
	}
	return language.Adapt(sample), nil
}

// CheckFirstLanguage refuses a --l1 that would change nothing.
func (g *Engine) CheckFirstLanguage(l1 string) error {
	if l1 == "" {
		return nil
	}
	language, ok := g.language.(adaptable)
	if !ok || g.options.ChecksGrammar() && len(language.FirstLanguages()) == 0 {
		return fmt.Errorf("%w: the %s model has no priors for first languages; leave --l1 out",
			usererr.ErrOption, g.Info.Language)
	}
	if known := language.FirstLanguages(); len(known) > 0 && !slices.Contains(known, profile.LanguageCode(l1)) {
		return fmt.Errorf("%w: there are no built-in priors for --l1 %s; give one of %s, or make a profile with `emend adapt`",
			usererr.ErrOption, l1, strings.Join(known, ", "))
	}
	return nil
}
