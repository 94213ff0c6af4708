package fluency

import "github.com/emend-nlp/emend/internal/lang/english/lexicon"

// Collocation returns the highest Pair among the forms of a verb and of its object, given their lemmas. The bare
// plural stands in for a noun that takes an article: "make mistakes" speaks for "made a mistake".
func (m *Model) Collocation(words *lexicon.Lexicon, verb, noun int32) (strength float32) {
	nouns := [...]int32{noun, words.Reinflect(noun, lexicon.Plural)}
	for _, form := range [...]lexicon.Form{lexicon.Base, lexicon.Past, lexicon.Gerund} {
		if form != lexicon.Gerund && verb == words.Find("do") {
			continue // in "do wish" it helps a verb
		}
		first := words.Reinflect(verb, form)
		for _, second := range nouns {
			if first >= 0 && second >= 0 {
				strength = max(strength, m.Pair(first, second))
			}
		}
	}
	return strength
}
