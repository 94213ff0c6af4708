package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// betterCure finds a cure that would hide what the learner meant, and returns the one that would not.
func (s sentence) betterCure(c *correct.Change, native *correct.Fluency) (better correct.Change, found bool) {
	if c.Size != 1 || c.Recase != letters.NoLetters {
		return better, false
	}
	if better, found = s.asPossessive(c, native); !found {
		better, found = s.asTheyAre(c)
	}
	if !found {
		return s.asOneComparison(c)
	}
	return better, true
}

// asPossessive reads the s that a change takes off as a possessive without its apostrophe: "peoples lives".
func (s sentence) asPossessive(c *correct.Change, native *correct.Fluency) (correct.Change, bool) {
	if c.To-c.From != 1 || s.WordAt(c.From) != s.Word(c.First())+"s" || isVerb(&s.Words[c.From]) || !s.opensNounPhrase(c.To) {
		return correct.Change{}, false
	}
	possessive := correct.Replace(c.From, c.To, c.First(), s.Lexicon.Find("'s"))
	if possessive.IDs[1] < 0 {
		return correct.Change{}, false
	}
	// A word that is plural without its s, as "people" is, has no other use for one.
	isPlural := slices.ContainsFunc(s.Lexicon.Analyses(c.First()), func(a lexicon.Analysis) bool {
		return a.Form() == lexicon.Plural && s.Lexicon.Inflect(a, lexicon.Singular) != c.First()
	})
	return possessive, isPlural || native.Of(&possessive).Gain > native.Of(c).Gain
}

func (s sentence) opensNounPhrase(i int) bool {
	if i == len(s.Words) || s.ClassAt(i) != correct.Content {
		return false
	}
	// After what looks like a subject, the tagger takes "lives" for a verb.
	return headFrom(s.Words, i) >= 0 || s.TagAt(i) == "VBZ" && s.Lexicon.Entry(s.Places[i].ID).Is(lexicon.Plural)
}

// asTheyAre reads "there" as "they're" where a change would put a form of be between it and a quality: "if there sick".
func (s sentence) asTheyAre(c *correct.Change) (correct.Change, bool) {
	if c.From != c.To || c.From == 0 || s.WordAt(c.From-1) != "there" || s.Word(c.First()) != "are" && s.Word(c.First()) != "is" {
		return correct.Change{}, false
	}
	next := c.To
	for s.TagAt(next) == "RB" {
		next++
	}
	isQuality := s.TagAt(next) == "JJ" && headFrom(s.Words, next) < 0 && s.TagAt(next+1) != "IN" || s.TagAt(next) == "VBG" ||
		next > c.To && s.TagAt(next) == "NN" // "really fun"
	return correct.Replace(c.From-1, c.To, s.Lexicon.Find("they"), s.Lexicon.Find("'re")), isQuality
}

// asOneComparison takes out the "more" before an adjective that a change inflects, or "more big" would become "more bigger".
func (s sentence) asOneComparison(c *correct.Change) (correct.Change, bool) {
	if c.To-c.From != 1 || c.From == 0 || s.WordAt(c.From-1) != "more" && s.WordAt(c.From-1) != "most" {
		return correct.Change{}, false
	}
	form, related := s.Lexicon.Related(s.Places[c.From].ID, c.First())
	return correct.Replace(c.From-1, c.To, c.First()), related && (form == lexicon.Comparative || form == lexicon.Superlative)
}

// forMassNouns gives the word that takes the place of a determiner or verb, when its noun turns out not to be counted.
var forMassNouns = map[string]string{
	"many": "much", "few": "little", "fewer": "less", "several": "some", "these": "this", "those": "that",
	"are": "is", "were": "was", "have": "has", "do": "does",
}

// massProposer offers what follows when the speller takes the plural off a mass noun: "much" in "many informations".
type massProposer struct{ *vocabulary }

func (p massProposer) Propose(s *correct.Slate) {
	for _, respelling := range s.Layers.Respellings {
		noun := slices.IndexFunc(s.Words, func(w essay.Word) bool { return s.Layers.Tokens[w.First] == respelling.Span })
		if noun < 0 || s.TagAt(noun) != "NN" || letters.Fold(respelling.In(s.Essay.Text)) != s.WordAt(noun)+"s" {
			continue
		}
		_, determiner := quantifierOf(s.Words, noun)
		dependents := []int{determiner}
		if strings.HasPrefix(s.Words[noun].Deprel, "nsubj") && numberOfSubject(s.Words, noun) == singular {
			dependents = append(dependents, finiteVerbOf(s.Words, noun))
		}
		for _, i := range dependents {
			if i < 0 || forMassNouns[s.WordAt(i)] == "" {
				continue
			}
			if c := s.Offer(correct.Replace(i, i+1, p.ID(forMassNouns[s.WordAt(i)])), correct.FromRules); c != nil {
				c.Entailed = respelling.Confidence
			}
		}
	}
}
