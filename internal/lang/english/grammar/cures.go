package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// The models are good at finding a fault, and then take the commonest cure for it. That can hide what the
// learner meant. The functions here give such a candidate another cure, and leave it its probability.

// redirect replaces the cures that would hide the real error.
func (s *slate) redirect(native *fluency.Sentence) {
	for i := range s.candidates {
		c := &s.candidates[i]
		if c.size != 1 || c.recase != letters.NoLetters {
			continue
		}
		better, found := s.asPossessive(&c.change, native)
		if !found {
			better, found = s.asTheyAre(&c.change)
		}
		if !found {
			better, found = s.asOneComparison(&c.change)
		}
		if found && (guard{s.sentence}).isSafe(&better) {
			for j := range s.candidates { // another proposer may have offered that cure too
				if twin := &s.candidates[j]; twin.change == better {
					c.probability, twin.probability = max(c.probability, twin.probability), 0
				}
			}
			c.change, c.kind = better, typer{s.sentence}.classify(&better)
		}
	}
}

// asPossessive reads the s that a change takes off as a possessive without its apostrophe: "peoples lives".
func (s *sentence) asPossessive(c *change, native *fluency.Sentence) (change, bool) {
	if c.to-c.from != 1 || s.wordAt(c.from) != s.word(c.first())+"s" || isVerb(&s.words[c.from]) || !s.opensNounPhrase(c.to) {
		return change{}, false
	}
	possessive := replace(c.from, c.to, c.first(), s.Lexicon.Find("'s"))
	if possessive.ids[1] < 0 {
		return change{}, false
	}
	// A word that is plural without its s, as "people" is, has no other use for one.
	isPlural := slices.ContainsFunc(s.Lexicon.Analyses(c.first()), func(a lexicon.Analysis) bool {
		return a.Form() == lexicon.Plural && s.Lexicon.Inflect(a, lexicon.Singular) != c.first()
	})
	return possessive, isPlural ||
		native.Replace(c.from, c.to, possessive.with()).Gain > native.Replace(c.from, c.to, c.with()).Gain
}

func (s *sentence) opensNounPhrase(i int) bool {
	if i == len(s.words) || s.classAt(i) != content {
		return false
	}
	// After what looks like a subject, the tagger takes "lives" for a verb.
	return headFrom(s.words, i) >= 0 || s.xpos(i) == "VBZ" && s.Lexicon.Entry(s.places[i].id).Is(lexicon.Plural)
}

// asTheyAre reads "there" as "they're" where a change would put a form of be between it and a quality: "if there sick".
func (s *sentence) asTheyAre(c *change) (change, bool) {
	if c.from != c.to || c.from == 0 || s.wordAt(c.from-1) != "there" || s.word(c.first()) != "are" && s.word(c.first()) != "is" {
		return change{}, false
	}
	next := c.to
	for s.xpos(next) == "RB" {
		next++
	}
	isQuality := s.xpos(next) == "JJ" && headFrom(s.words, next) < 0 && s.xpos(next+1) != "IN" || s.xpos(next) == "VBG" ||
		next > c.to && s.xpos(next) == "NN" // "really fun"
	return replace(c.from-1, c.to, s.Lexicon.Find("they"), s.Lexicon.Find("'re")), isQuality
}

// asOneComparison takes out the "more" before an adjective that a change inflects, or "more big" would become "more bigger".
func (s *sentence) asOneComparison(c *change) (change, bool) {
	if c.to-c.from != 1 || c.from == 0 || s.wordAt(c.from-1) != "more" && s.wordAt(c.from-1) != "most" {
		return change{}, false
	}
	form, related := s.Lexicon.Related(s.places[c.from].id, c.first())
	return replace(c.from-1, c.to, c.first()), related && (form == lexicon.Comparative || form == lexicon.Superlative)
}

// forMassNouns gives the word that takes the place of a determiner or verb, when its noun turns out not to be counted.
var forMassNouns = map[string]string{
	"many": "much", "few": "little", "fewer": "less", "several": "some", "these": "this", "those": "that",
	"are": "is", "were": "was", "have": "has", "do": "does",
}

// massProposer offers what follows when the speller takes the plural off a mass noun: "much" in "many informations".
type massProposer struct{}

func (massProposer) propose(s *slate) {
	for _, respelling := range s.Respellings {
		noun := slices.IndexFunc(s.words, func(w essay.Word) bool { return s.Tokens[w.First] == respelling.Span })
		if noun < 0 || s.xpos(noun) != "NN" || letters.Fold(respelling.In(s.essay.Text)) != s.wordAt(noun)+"s" {
			continue
		}
		_, determiner := quantifierOf(s.words, noun)
		dependents := []int{determiner}
		if strings.HasPrefix(s.words[noun].Deprel, "nsubj") && numberOfSubject(s.words, noun) == essay.Singular {
			dependents = append(dependents, finiteVerbOf(s.words, noun))
		}
		for _, i := range dependents {
			if i < 0 || forMassNouns[s.wordAt(i)] == "" {
				continue
			}
			if c := s.offer(replace(i, i+1, s.Lexicon.Find(forMassNouns[s.wordAt(i)])), fromRules); c != nil {
				c.entailed = respelling.Confidence
			}
		}
	}
}
