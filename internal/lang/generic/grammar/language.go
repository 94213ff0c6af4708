package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// language implements correct.Language.
type language struct{ *vocabulary }

func newLanguage(t *tables) language { return language{newVocabulary(t)} }

// Units joins the words of each fused token, which can only be changed whole. The unit has the first word's tags.
func (language) Units(text string, s *essay.Sentence) []essay.Word {
	if !sharesTokens(s.Words) {
		return s.Words
	}
	var units []essay.Word
	unitOf := make([]int32, len(s.Words)+1) // both counted from 1
	for i, word := range s.Words {
		meant := meantToken(text, s, word.First)
		if i > 0 && word.First == s.Words[i-1].First && !strings.Contains(meant, " ") {
			units[len(units)-1].Norm = meant
		} else {
			units = append(units, word)
		}
		unitOf[i+1] = int32(len(units))
	}
	for i := range units {
		units[i].Head = unitOf[units[i].Head]
	}
	return units
}

func sharesTokens(words []essay.Word) bool {
	for i := 1; i < len(words); i++ {
		if words[i].First == words[i-1].First {
			return true
		}
	}
	return false
}

func meantToken(text string, s *essay.Sentence, i int32) string {
	if at := slices.IndexFunc(s.Respellings, func(e essay.Edit) bool { return e.Span == s.Tokens[i] }); at >= 0 {
		return s.Respellings[at].Replacement
	}
	return s.Tokens[i].In(text)
}

// tagOrder puts like tags side by side. Stored rankers depend on it.
var tagOrder = strings.Fields("PUNCT CCONJ SCONJ ADP PART PRON PROPN NOUN NUM ADJ DET ADV AUX VERB INTJ")

func (language) Describe(s *correct.Sentence) {
	for i := range s.Words {
		word, p := &s.Words[i], &s.Places[i]
		p.Tag, p.TagOrder, p.IsVerb = word.UPOS, float32(slices.Index(tagOrder, word.UPOS)+1), isVerb(word)
		switch {
		case word.UPOS == "NOUN":
			s.Mention(word.Lemma)
		case isFinite(word):
			p.Tag, p.TagOrder = "finite "+word.UPOS, p.TagOrder+0.5
			isPast := strings.Contains(word.Feats, "Tense=Past") || strings.Contains(word.Feats, "Tense=Imp")
			s.Tally.Past, s.Tally.Present = s.Tally.Past+boost.Flag(isPast), s.Tally.Present+boost.Flag(!isPast)
		}
	}
}

// Reanalyse keeps the tags and the parse. Agreement goes by what each word can be, and not by its tag's features.
func (language) Reanalyse([]essay.Word) {}

func (language) Head(s *correct.Sentence, c *correct.Change) int {
	if c.To > c.From && s.Words[c.To-1].UPOS == "NOUN" {
		return c.To - 1
	}
	if s.TagAt(c.To) == "DET" {
		return nounFrom(s.Words, c.To+1)
	}
	return nounFrom(s.Words, c.To)
}

// Spell keeps the letter case of a word that is only moved or inflected. "Essen" and "essen" share an id.
func (l language) Spell(s *correct.Sentence, c *correct.Change, id int32) string {
	for i := c.From; i < c.To; i++ {
		switch p := &s.Places[i]; {
		case i == 0 && s.Words[i].UPOS != "NOUN":
		case p.ID == id && i > 0:
			return s.Words[i].Norm
		case l.relation(p.ID, id) == nil:
		case p.Capitals == letters.Lower && !l.entry(id).isCapitalised():
			return l.Word(id)
		case i > 0 && p.Capitals == letters.Title && l.entry(id).CapitalShare > 0:
			return letters.Capitalize(l.Word(id))
		}
	}
	return l.Cased(id)
}

func (l language) LeansBack(word string) bool {
	return slices.Contains(l.analyser.Rules().Clitics, word)
}

func (l language) LeansForward(word string) bool {
	return l.analyser.Rules().Elisions && len(word) > 1 && strings.HasSuffix(word, "'")
}

func (l language) Spaced(words []string) []string {
	spaced := make([]string, len(words))
	for i, word := range words {
		clings := strings.Contains(".,;:!?)]", word) || l.LeansBack(word)
		if spaced[i] = " " + word; clings || i > 0 && (strings.Contains("([¿¡", words[i-1]) || l.LeansForward(words[i-1])) {
			spaced[i] = word
		}
	}
	return spaced
}

func (l language) Inflect(changes []correct.Change, s *correct.Sentence, at, form int) []correct.Change {
	for _, r := range l.relativesOf(s.Places[at].ID) {
		if r.form == form {
			changes = append(changes, correct.Replace(at, at+1, l.ID(r.text)))
		}
	}
	return changes
}

// Amend fuses a new word with its neighbour where the language demands it: "a" before "el" makes "al".
// A new word that is the old one joined to a neighbour takes the place of both.
func (l language) Amend(s *correct.Sentence, c *correct.Change) bool {
	if c.Size != 1 || c.Recase != letters.NoLetters {
		return true
	}
	if c.To == c.From+1 {
		if c.From > 0 && l.joins(s, c.From-1, c.First()) {
			c.From--
		} else if l.joins(s, c.From, c.First()) {
			c.To++
		}
	}
	if len(l.Fusing) == 0 {
		return true
	}
	opensAName := c.To > 0 && s.Places[c.To].Capitals != letters.Lower // "a El Salvador"
	if fused := l.Fusing[l.Word(c.First())+" "+s.WordAt(c.To)]; fused != "" && !opensAName {
		*c = correct.Replace(c.From, c.To+1, l.ID(fused))
	} else if c.From > 0 && l.Fusing[s.WordAt(c.From-1)+" "+l.Word(c.First())] != "" {
		*c = correct.Replace(c.From-1, c.To, l.ID(l.Fusing[s.WordAt(c.From-1)+" "+l.Word(c.First())]))
	}
	return true
}

// joins tells whether a word is word i and the next, written as one or with a hyphen.
func (l language) joins(s *correct.Sentence, i int, id int32) bool {
	rest, starts := strings.CutPrefix(l.Word(id), s.WordAt(i))
	return starts && i+1 < len(s.Words) && rest != "" && rest != l.Word(id) && strings.TrimPrefix(rest, "-") == s.WordAt(i+1)
}

func (language) Redirect(_ *correct.Slate, c *correct.Change) (correct.Change, bool) {
	return *c, false
}

func (l language) Proposers(correct.EditScorer) []correct.Proposer {
	return []correct.Proposer{ruleProposer(l), &formProposer{vocabulary: l.vocabulary}}
}

func (l language) Witnesses() []correct.Witness {
	return []correct.Witness{formWitness{vocabulary: l.vocabulary}}
}
