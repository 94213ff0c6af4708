package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// maxSpan is the most words that an edit takes out, or puts in.
const maxSpan = 3

// source is a bit for each proposer.
type source uint8

const (
	fromLabels source = 1 << iota
	fromPairs
	fromPatterns
	fromFamilies
	fromOrder
	fromRules
	fromSound
)

// proposers offer candidates for the sentence in hand, cheaply and with high recall.
var proposers = [...]func(*workspace){
	(*workspace).proposeFromLabels,
	(*workspace).proposePairs,
	(*workspace).proposeFromPatterns,
	(*workspace).proposeDerivations,
	(*workspace).proposeOrders,
	(*workspace).proposeByRule,
}

// change replaces words[from:to].
type change struct {
	from, to int
	ids      [maxSpan]int32
	size     int
	// recase, when not NoLetters, makes this a change of the first letter only.
	recase letters.Case
}

// candidate is a change with what is known of it.
type candidate struct {
	change
	sources source
	// hits and rate come from the most telling pattern that offers the change.
	hits, rate float32
	kind       errorKind
	// low and high are from labelOdds, and gap is the candidate's place in workspace.gaps.
	low, high float32
	gap       int
	// evidence is kept only for explanations.
	evidence    []essay.Evidence
	probability float32
}

func replace(from, to int, ids ...int32) change {
	c := change{from: from, to: to, size: len(ids)}
	copy(c.ids[:], ids)
	return c
}

func (c *change) with() []int32 { return c.ids[:c.size] }

// first returns the first word that the change puts in, or lexicon.Absent.
func (c *change) first() int32 {
	if c.size == 0 {
		return lexicon.Absent
	}
	return c.ids[0]
}

// propose finds the candidates of a sentence that has been read.
func (w *workspace) propose(s *sentence) {
	w.sentence, w.candidates = s, w.candidates[:0]
	w.native.Score(w.Fluency.Native, s.tokens)
	for _, proposer := range proposers {
		proposer(w)
	}
	for i := range w.candidates {
		w.candidates[i].kind = w.classify(&w.candidates[i].change)
	}
}

// offer adds a change unless it is unsafe. It returns the candidate, or nil.
func (w *workspace) offer(c change, by source) *candidate {
	if !w.agreeArticles(&c) || !w.isSafe(&c) {
		return nil
	}
	// The proposers go through the sentence in order, so a twin is usually near the end.
	for i := len(w.candidates) - 1; i >= 0; i-- {
		if known := &w.candidates[i]; known.from == c.from && known.change == c {
			known.sources |= by
			return known
		}
	}
	w.candidates = append(w.candidates, candidate{change: c, sources: by})
	return &w.candidates[len(w.candidates)-1]
}

// agreeArticles chooses between "a" and "an" by the word that would follow.
// It reports false when the change would leave the wrong one before it.
func (w *workspace) agreeArticles(c *change) bool {
	following := func(i int) string {
		if i < c.size {
			return w.Lexicon.Cased(c.ids[i])
		}
		if c.to < len(w.words) {
			return w.spoken(c.to)
		}
		return ""
	}
	for i, id := range c.with() {
		if isIndefinite(w.word(id)) && c.recase == letters.NoLetters {
			if right := w.Lexicon.Article(following(i + 1)); right != "" {
				c.ids[i] = w.Lexicon.Find(right)
			}
		}
	}
	if c.from > 0 && c.recase == letters.NoLetters {
		if before := w.word(w.places[c.from-1].id); isIndefinite(before) {
			right := w.Lexicon.Article(following(0))
			return right == before || right == ""
		}
	}
	return true
}

// spoken returns a word without the capitals that would make it look like an abbreviation.
func (w *workspace) spoken(i int) string {
	if w.shouted && w.places[i].id >= 0 {
		return w.Lexicon.Cased(w.places[i].id)
	}
	return w.words[i].Norm
}

func isIndefinite(word string) bool { return word == "a" || word == "an" }

// negatable are the words that "n't" can be joined to.
var negatable = orthography.Set("do does did is are was were have has had could would should must")

// isSafe refuses changes that change nothing, touch what must be left alone, or break a contraction.
func (w *workspace) isSafe(c *change) bool {
	if c.recase != letters.NoLetters {
		p := w.places[c.from]
		return !p.locked && !w.shouted && (p.id >= 0 || c.from == 0 && isPlainWord(w.words[c.from].Norm))
	}
	if slices.Equal(c.with(), w.tokens[c.from:c.to]) || c.to-c.from == len(w.words) && c.size == 0 {
		return false
	}
	for i := c.from; i < c.to; i++ {
		p := w.places[i]
		named := i > 0 && p.capitals != letters.Lower && !w.shouted && w.words[i].UPOS == "PROPN" || w.tokens[i] == lexicon.Name
		if p.locked || p.id < 0 || named || w.isRegional(p.id, c) || isDigit(w.words[i].Norm[0]) {
			return false
		}
	}
	for i, id := range c.with() {
		if id <= lexicon.Number || w.classOf(id) == bracket || c.from+i == 0 && (w.classOf(id).isMark() || orthography.IsClitic(w.word(id))) {
			return false
		}
	}
	return w.keepsContractions(c) && w.fitsBetween(c)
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
func (w *workspace) isRegional(id int32, c *change) bool {
	const regional = lexicon.British | lexicon.American
	if c.size != 1 || c.to-c.from != 1 {
		return false
	}
	from, to := w.Lexicon.Entry(id).Flags&regional, w.Lexicon.Entry(c.ids[0]).Flags&regional
	if from == to {
		return false
	}
	_, related := w.Lexicon.Related(id, c.ids[0])
	a, b := w.word(id), w.word(c.ids[0])
	sameEnding := a[len(a)-1] == b[len(b)-1] || w.Lexicon.Entry(id).Forms&w.Lexicon.Entry(c.ids[0]).Forms != 0
	return from|to == regional || a[0] == b[0] && (!related || sameEnding)
}

func (w *workspace) keepsContractions(c *change) bool {
	before := ""
	if c.from > 0 {
		before = w.word(w.places[c.from-1].id)
	}
	if c.to > c.from && c.from > 0 && w.word(w.places[c.from].id) == "n't" && !negatable[before] {
		return false // it would strand the "ca" of "can't"
	}
	for _, id := range c.with() {
		if w.word(id) == "n't" && !negatable[before] && before != "ca" && before != "wo" {
			return false
		}
		before = w.word(id)
	}
	switch after := w.word(w.places[c.to].id); {
	case after == "n't":
		return c.size > 0 && c.to > c.from && (negatable[before] || before == "ca" || before == "wo")
	case orthography.IsClitic(after):
		return c.size > 0 && c.to > c.from && after == "'s" && !strings.HasSuffix(before, "s") && !w.classOf(c.ids[c.size-1]).isMark()
	}
	return before != "ca" && before != "wo" || c.size == 0
}

// fitsBetween refuses to put a mark beside another, or anything inside a hyphenated word or after the last stop.
func (w *workspace) fitsBetween(c *change) bool {
	before, after := content, w.classOf(w.places[c.to].id)
	if c.from > 0 {
		before = w.classOf(w.places[c.from-1].id)
	}
	isPunctuation := func(c class) bool { return c.isMark() && c != bracket }
	switch {
	case c.from == c.to && (before == hyphen || after == hyphen || c.to == len(w.words) && (before == stop || before == bracket)):
		return false
	case c.from == c.to && c.from > 0 && c.to < len(w.words) && w.words[c.from-1].Last == w.words[c.to].First:
		return false
	case c.size == 0:
		return !isPunctuation(after) || c.from > 0 && !isPunctuation(before)
	}
	first, last := w.classOf(c.ids[0]), w.classOf(c.ids[c.size-1])
	return (!first.isMark() || !isPunctuation(before)) && (!last.isMark() || !isPunctuation(after)) && (last != hyphen || c.to < len(w.words))
}
