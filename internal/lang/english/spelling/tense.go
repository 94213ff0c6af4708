package spelling

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// helperReach is how many tokens before a participle its auxiliary may stand.
const helperReach = 4

var helpers = orthography.Set("have has had having 've 'd 's be am is are was were been being 'm 're get gets got to " +
	"do does did can could will would should must may might n't not")

// keepTense reads a regular past of an irregular verb as a past: "singed" for "sang", not for "sung".
// Only an auxiliary before it makes another form possible.
func (p *page) keepTense(tokens []token, s *site) {
	isHelper := func(t token) bool { return t.id >= 0 && helpers[p.words.Word(t.id)] }
	if !strings.HasSuffix(s.written, "ed") || slices.ContainsFunc(tokens[max(0, s.first-helperReach):s.first], isHelper) {
		return
	}
	for i := range s.choices {
		past := &s.choices[i]
		if past.kind != reinflected || !p.words.Entry(past.ids[0]).Is(lexicon.Past) {
			continue
		}
		for j := range s.choices {
			other := &s.choices[j]
			_, related := p.words.Related(past.ids[0], other.ids[0])
			if related && !p.words.Entry(other.ids[0]).Is(lexicon.Past) {
				past.probability, other.probability = past.probability+other.probability, 0
			}
		}
	}
}
