package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// guard refuses the changes that could damage a sentence, whatever a model thinks of them.
type guard struct{ *sentence }

// negatable are the words that "n't" can be joined to.
var negatable = orthography.Set("do does did is are was were have has had could would should must")

// agreeArticles chooses between "a" and "an" by the word that would follow.
// It reports false when the change would leave the wrong one before it.
func (g guard) agreeArticles(c *change) bool {
	following := func(i int) string {
		if i < c.size {
			return g.Lexicon.Cased(c.ids[i])
		}
		if c.to < len(g.words) {
			return g.spoken(c.to)
		}
		return ""
	}
	for i, id := range c.with() {
		if isIndefinite(g.word(id)) && c.recase == letters.NoLetters {
			if right := g.Lexicon.Article(following(i + 1)); right != "" {
				c.ids[i] = g.Lexicon.Find(right)
			}
		}
	}
	if c.from > 0 && c.recase == letters.NoLetters {
		if before := g.wordAt(c.from - 1); isIndefinite(before) {
			right := g.Lexicon.Article(following(0))
			return right == before || right == ""
		}
	}
	return true
}

// isSafe refuses changes that change nothing, touch what must be left alone, or break a contraction.
func (g guard) isSafe(c *change) bool {
	if c.recase != letters.NoLetters {
		p := g.places[c.from]
		return !p.locked && !g.shouted && (c.recase != letters.Lower || !g.isInATitle(c.from)) &&
			(p.id >= 0 || c.from == 0 && isPlainWord(g.words[c.from].Norm))
	}
	if c.from == c.to && renderer(g).runsOn(c.from) && g.places[c.from].locked {
		return false
	}
	if slices.Equal(c.with(), g.tokens[c.from:c.to]) || c.to-c.from == len(g.words) && c.size == 0 {
		return false
	}
	for i := c.from; i < c.to; i++ {
		p := g.places[i]
		named := i > 0 && p.capitals != letters.Lower && !g.shouted && g.words[i].UPOS == "PROPN" || g.tokens[i] == lexicon.Name
		if p.locked || p.id < 0 || named || g.isRegional(p.id, c) || isDigit(g.words[i].Norm[0]) {
			return false
		}
	}
	for i, id := range c.with() {
		clingsToNothing := c.from+i == 0 && (g.classOf(id).isMark() || orthography.IsClitic(g.word(id)))
		if id <= lexicon.Number || g.classOf(id) == bracket || clingsToNothing {
			return false
		}
	}
	return g.keepsContractions(c) && g.fitsBetween(c) && !g.breaksAPair(c) && !g.hyphenatesAStranger(c) && !g.reverses(c)
}

var negatives = orthography.Set("not n't no never nothing nobody nowhere none neither nor without hardly")

// negativeReach is how many words away another negative makes a double negation.
const negativeReach = 4

// reverses finds a change that would add a negation, or take away the only one.
func (g guard) reverses(c *change) bool {
	hasNegative := func(ids []int32) bool {
		return slices.ContainsFunc(ids, func(id int32) bool { return negatives[g.word(id)] })
	}
	was := hasNegative(g.tokens[c.from:c.to])
	if was == hasNegative(c.with()) {
		return false
	}
	before, after := g.tokens[max(0, c.from-negativeReach):c.from], g.tokens[c.to:min(len(g.tokens), c.to+negativeReach)]
	return !hasNegative(before) && !hasNegative(after)
}

// breaksAPair finds an article put into "door to door" or "day after day", whose nouns take none.
func (g guard) breaksAPair(c *change) bool {
	isPair := func(first int) bool {
		return first >= 0 && first+2 < len(g.words) && g.classAt(first+1) == preposition &&
			g.classAt(first) == content && g.places[first].id >= 0 && g.places[first].id == g.places[first+2].id
	}
	return c.from == c.to && g.classOf(c.first()) == article && (isPair(c.from) || isPair(c.from-2))
}

// hyphenatesAStranger finds a hyphen put beside a word of which the models know nothing.
func (g guard) hyphenatesAStranger(c *change) bool {
	isStranger := func(i int) bool { return g.tokens[i] != lexicon.Number && !g.Lexicon.Entry(g.places[i].id).IsWord() }
	return g.classOf(c.first()) == hyphen && c.from > 0 && (isStranger(c.from-1) || isStranger(c.to))
}

// minTitleCapitals is how many capitals inside a sentence make a title of a run of words that also has a small one.
const minTitleCapitals = 3

// isInATitle finds a word among others with capitals, between which only little words are small: "Of Mice and Men".
// Learners who capitalise at random leave other words small between them.
func (g guard) isInATitle(at int) bool {
	belongs := func(i int) bool {
		class := g.classAt(i)
		return g.places[i].capitals == letters.Title || class == article || class == preposition || class == conjunction
	}
	from, to := at, at
	for from > 1 && belongs(from-1) {
		from--
	}
	for to < len(g.words) && belongs(to) {
		to++
	}
	capitals, linked := 0, false
	for i := from; i < to; i++ {
		if g.places[i].capitals == letters.Title && g.wordAt(i) != "i" {
			capitals, linked = capitals+1, linked || capitals > 0 && g.places[i-1].capitals == letters.Lower
		}
	}
	return capitals >= minTitleCapitals && linked
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isPlainWord(word string) bool {
	for i := range len(word) {
		if word[i] < 'a' || word[i] > 'z' {
			return false
		}
	}
	return true
}

// isRegional tells whether a change swaps a British spelling for an American one, or the reverse.
func (g guard) isRegional(id int32, c *change) bool {
	const regional = lexicon.British | lexicon.American
	if c.size != 1 || c.to-c.from != 1 {
		return false
	}
	from, to := g.Lexicon.Entry(id).Flags&regional, g.Lexicon.Entry(c.ids[0]).Flags&regional
	if from == to {
		return false
	}
	_, related := g.Lexicon.Related(id, c.ids[0])
	a, b := g.word(id), g.word(c.ids[0])
	sameEnding := a[len(a)-1] == b[len(b)-1] || g.Lexicon.Entry(id).Forms&g.Lexicon.Entry(c.ids[0]).Forms != 0
	return from|to == regional || a[0] == b[0] && (!related || sameEnding)
}

func (g guard) keepsContractions(c *change) bool {
	before := ""
	if c.from > 0 {
		before = g.wordAt(c.from - 1)
	}
	if c.to > c.from && c.from > 0 && g.wordAt(c.from) == "n't" && !negatable[before] {
		return false // it would strand the "ca" of "can't"
	}
	for _, id := range c.with() {
		if g.word(id) == "n't" && !negatable[before] && before != "ca" && before != "wo" {
			return false
		}
		before = g.word(id)
	}
	switch after := g.wordAt(c.to); {
	case after == "n't":
		return c.size > 0 && c.to > c.from && (negatable[before] || before == "ca" || before == "wo")
	case orthography.IsClitic(after):
		return c.size > 0 && c.to > c.from && after == "'s" &&
			!strings.HasSuffix(before, "s") && !g.classOf(c.ids[c.size-1]).isMark()
	}
	return before != "ca" && before != "wo" || c.size == 0
}

// fitsBetween refuses to put a mark beside another, or anything inside a hyphenated word or after the last stop.
func (g guard) fitsBetween(c *change) bool {
	before, after := content, g.classAt(c.to)
	if c.from > 0 {
		before = g.classAt(c.from - 1)
	}
	switch {
	case c.from == c.to && (before == hyphen || after == hyphen || c.to == len(g.words) && (before == stop || before == bracket)):
		return false
	case c.from == c.to && c.from > 0 && c.to < len(g.words) && g.words[c.from-1].Last == g.words[c.to].First:
		return false
	case c.size == 0:
		return !after.isPunctuation() || c.from > 0 && !before.isPunctuation()
	}
	first, last := g.classOf(c.ids[0]), g.classOf(c.ids[c.size-1])
	return (!first.isMark() || !before.isPunctuation()) && (!last.isMark() || !after.isPunctuation()) &&
		(last != hyphen || c.to < len(g.words))
}
