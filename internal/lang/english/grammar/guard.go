package grammar

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// guard refuses the changes that could damage a sentence, whatever a model thinks of them.
type guard struct{ sentence }

// negatable are the words that "n't" can be joined to.
var negatable = orthography.Set("do does did is are was were have has had could would should must")

// agreeArticles chooses between "a" and "an" by the word that would follow.
// It reports false when the change would leave the wrong one before it.
func (g guard) agreeArticles(c *correct.Change) bool {
	following := func(i int) string {
		if i < c.Size {
			return g.Lexicon.Cased(c.IDs[i])
		}
		if c.To < len(g.Words) {
			return g.spoken(c.To)
		}
		return ""
	}
	for i, id := range c.With() {
		if isIndefinite(g.Word(id)) && c.Recase == letters.NoLetters {
			if right := g.Lexicon.Article(following(i + 1)); right != "" {
				c.IDs[i] = g.Lexicon.Find(right)
			}
		}
	}
	if c.From > 0 && c.Recase == letters.NoLetters {
		if before := g.WordAt(c.From - 1); isIndefinite(before) {
			right := g.Lexicon.Article(following(0))
			return right == before || right == ""
		}
	}
	return true
}

// isSafe refuses changes that break a contraction or a title, or that swap one country's spelling for another's.
func (g guard) isSafe(c *correct.Change) bool {
	if c.Recase != letters.NoLetters {
		return c.Recase != letters.Lower || !g.isInATitle(c.From)
	}
	for _, p := range g.Places[c.From:c.To] {
		if g.isRegional(p.ID, c) {
			return false
		}
	}
	return g.keepsContractions(c) && !g.breaksAPair(c) && !g.replacesARightThat(c) && !g.replacesARightSemicolon(c) &&
		!g.Reverses(c, func(id int32) bool { return negatives[g.Word(id)] })
}

// replacesARightSemicolon finds a full stop for a semicolon before a small letter. Where the one can stand, so can the other.
func (g guard) replacesARightSemicolon(c *correct.Change) bool {
	return c.To == c.From+1 && c.To < len(g.Words) && c.Size == 1 && g.WordAt(c.From) == ";" && g.Word(c.First()) == "." &&
		g.Places[c.To].Capitals == letters.Lower
}

// replacesARightThat finds "people who" for "people that", which some correctors prefer. Only after a comma is "that" wrong.
func (g guard) replacesARightThat(c *correct.Change) bool {
	return c.From > 0 && c.To == c.From+1 && c.Size == 1 && g.WordAt(c.From) == "that" && g.Word(c.First()) == "who" &&
		!g.ClassAt(c.From-1).IsMark()
}

var negatives = orthography.Set("not n't no never nothing nobody nowhere none neither nor without hardly")

// breaksAPair finds an article put into "door to door" or "day after day", whose nouns take none.
func (g guard) breaksAPair(c *correct.Change) bool {
	isPair := func(first int) bool {
		return first >= 0 && first+2 < len(g.Words) && g.ClassAt(first+1) == correct.Preposition &&
			g.ClassAt(first) == correct.Content && g.Places[first].ID >= 0 && g.Places[first].ID == g.Places[first+2].ID
	}
	return c.From == c.To && g.ClassOf(c.First()) == correct.Article && (isPair(c.From) || isPair(c.From-2))
}

// minTitleCapitals is how many capitals inside a sentence make a title of a run of words that also has a small one.
const minTitleCapitals = 3

// isInATitle finds a word among others with capitals, between which only little words are small: "Of Mice and Men".
// Learners who capitalise at random leave other words small between them.
func (g guard) isInATitle(at int) bool {
	belongs := func(i int) bool {
		class := g.ClassAt(i)
		return g.Places[i].Capitals == letters.Title || class == correct.Article || class == correct.Preposition ||
			class == correct.Conjunction
	}
	from, to := at, at
	for from > 1 && belongs(from-1) {
		from--
	}
	for to < len(g.Words) && belongs(to) {
		to++
	}
	capitals, linked := 0, false
	for i := from; i < to; i++ {
		if g.Places[i].Capitals == letters.Title && g.WordAt(i) != "i" {
			capitals, linked = capitals+1, linked || capitals > 0 && g.Places[i-1].Capitals == letters.Lower
		}
	}
	return capitals >= minTitleCapitals && linked
}

// isRegional tells whether a change swaps a British spelling for an American one, or the reverse.
func (g guard) isRegional(id int32, c *correct.Change) bool {
	const regional = lexicon.British | lexicon.American
	if c.Size != 1 || c.To-c.From != 1 {
		return false
	}
	from, to := g.Lexicon.Entry(id).Flags&regional, g.Lexicon.Entry(c.IDs[0]).Flags&regional
	if from == to {
		return false
	}
	_, related := g.Lexicon.Related(id, c.IDs[0])
	a, b := g.Word(id), g.Word(c.IDs[0])
	sameEnding := a[len(a)-1] == b[len(b)-1] || g.Lexicon.Entry(id).Forms&g.Lexicon.Entry(c.IDs[0]).Forms != 0
	return from|to == regional || a[0] == b[0] && (!related || sameEnding)
}

func (g guard) keepsContractions(c *correct.Change) bool {
	before := ""
	if c.From > 0 {
		before = g.WordAt(c.From - 1)
	}
	if c.To > c.From && c.From > 0 && g.WordAt(c.From) == "n't" && !negatable[before] {
		return false // it would strand the "ca" of "can't"
	}
	for _, id := range c.With() {
		if g.Word(id) == "n't" && !negatable[before] && before != "ca" && before != "wo" {
			return false
		}
		before = g.Word(id)
	}
	switch after := g.WordAt(c.To); {
	case after == "n't":
		return c.Size > 0 && c.To > c.From && (negatable[before] || before == "ca" || before == "wo")
	case orthography.IsClitic(after):
		return c.Size > 0 && c.To > c.From && after == "'s" && !strings.HasPrefix(g.TagAt(c.To-1), "VB") &&
			!strings.HasSuffix(before, "s") && !g.ClassOf(c.IDs[c.Size-1]).IsMark()
	}
	return before != "ca" && before != "wo" || c.Size == 0
}
