// Package examples finds real sentences that show a suggested correction in use, after the
// Example Provider of Gamon et al. (2008), with a corpus in the place of a web search.
//
// Ask about every edit first, then offer the corpus once: memory does not grow with its size.
package examples

import (
	"cmp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

const (
	// PerEdit is the most examples that an edit gets.
	PerEdit = 3
	// poolSize is how many of the shortest sentences with a phrase are kept to choose from.
	poolSize = 32
	// A sentence outside these lengths, in tokens, is a fragment or too long to help.
	minTokens, maxTokens = 4, 50
)

// Example is a sentence, cut around the phrase that it shows.
type Example struct{ Before, Phrase, After string }

// Finder matches sentences against the phrases of many edits at once. The zero value is ready.
type Finder struct {
	// phrases has an entry for every start of a wanted phrase, and a pool for the whole ones.
	phrases map[uint64]*pool
	scratch []token
}

// Query is one edit's request for examples.
type Query struct {
	// tiers holds the phrases to look for, the widest first.
	tiers [][]*pool
	// words are those of the learner's sentence.
	words []token
}

// pool holds the shortest sentences that contain one phrase.
type pool struct {
	// exact is text that the phrase must hold as it is, when its capitals are the point.
	exact   string
	matches []match
	// next is another pool for the same words, with other capitals.
	next *pool
}

type match struct {
	sentence   *sentence
	start, end int32
}

type sentence struct {
	text   string
	length int
	// key is the same for sentences that differ only in case and spacing.
	key uint64
}

// Ask registers edits[index], one of a sentence's edits. Its phrase is the replacement with a word on
// either side, after the sentence's other corrections. Where that is rare, one side will do.
func (f *Finder) Ask(s *schemas.Sentence, edits []schemas.Edit, index int) *Query {
	edit := &edits[index]
	if edit.Type == essay.TypeUnknown {
		return &Query{}
	}
	before, after := surroundings(s, edits, index)
	text := before + edit.Replacement + after
	words := appendTokens(nil, text)
	from, to := 0, 0
	for _, word := range words {
		if int(word.end) <= len(before) {
			from++
		}
		if int(word.start) < len(text)-len(after) {
			to++
		}
	}
	exact := ""
	written, meant := strings.TrimSpace(edit.Original), strings.TrimSpace(edit.Replacement)
	if strings.EqualFold(written, meant) {
		exact = meant
	}
	q := &Query{words: words}
	for _, tier := range windows(words, from, to, edit.Type) {
		var pools []*pool
		for _, phrase := range tier {
			pools = append(pools, f.poolOf(phrase, exact))
		}
		q.tiers = append(q.tiers, pools)
	}
	return q
}

// surroundings returns the corrected sentence on either side of an edit.
func surroundings(s *schemas.Sentence, edits []schemas.Edit, index int) (before, after string) {
	text, edit := []rune(s.Text), &edits[index]
	corrected := func(from, to int32, others []schemas.Edit) string {
		var out strings.Builder
		for _, e := range others {
			rival := e.CharStart == edit.CharStart && e.CharEnd == edit.CharEnd && !edit.Applied
			if e.Applied && from <= e.CharStart && e.CharEnd <= to && !rival {
				out.WriteString(string(text[from-s.CharStart:e.CharStart-s.CharStart]) + e.Replacement)
				from = e.CharEnd
			}
		}
		return out.String() + string(text[from-s.CharStart:to-s.CharStart])
	}
	return corrected(s.CharStart, edit.CharStart, edits[:index]), corrected(edit.CharEnd, s.CharEnd, edits[index+1:])
}

// windows lists the phrases that would show words[from:to] in use, in tiers from the most telling.
func windows(words []token, from, to int, errorType string) [][][]token {
	whole := words[max(from-1, 0):min(to+1, len(words))]
	if from == to { // a deletion shows only in the words that it brings together
		if len(whole) < 2 {
			return nil
		}
		return [][][]token{{whole}}
	}
	var halves [][]token
	// An article belongs to the noun after it: "to the" says nothing about "to the school".
	if from > 0 && words[from-1].isWord && !strings.HasSuffix(errorType, ":DET") {
		halves = append(halves, words[from-1:to])
	}
	if to < len(words) && words[to].isWord {
		halves = append(halves, words[from:to+1])
	}
	tiers := [][][]token{{whole}, halves}
	if errorType == essay.TypeSpelling || errorType == essay.TypeOrthography || strings.HasSuffix(errorType, ":INFL") {
		tiers = append(tiers, [][]token{words[from:to]})
	}
	return tiers
}

func (f *Finder) poolOf(phrase []token, exact string) *pool {
	if f.phrases == nil {
		f.phrases = map[uint64]*pool{}
	}
	var key uint64
	for _, word := range phrase {
		key = extend(key, word)
		if _, known := f.phrases[key]; !known {
			f.phrases[key] = nil
		}
	}
	for p := f.phrases[key]; p != nil; p = p.next {
		if p.exact == exact {
			return p
		}
	}
	f.phrases[key] = &pool{exact: exact, next: f.phrases[key]}
	return f.phrases[key]
}

// Offer considers one sentence as an example.
func (f *Finder) Offer(text string) {
	f.scratch = appendTokens(f.scratch[:0], text)
	words := f.scratch
	if len(words) < minTokens || len(words) > maxTokens {
		return
	}
	var s *sentence
	for from := range words {
		var key uint64
		for _, last := range words[from:] {
			key = extend(key, last)
			p, known := f.phrases[key]
			if !known {
				break
			}
			for ; p != nil; p = p.next {
				full := len(p.matches) == poolSize && p.matches[poolSize-1].sentence.length <= len(words)
				if full || !strings.Contains(text[words[from].start:last.end], p.exact) {
					continue
				}
				if s == nil {
					s = newSentence(text, words)
				}
				p.add(match{s, words[from].start, last.end})
			}
		}
	}
}

func newSentence(text string, words []token) *sentence {
	s := &sentence{text: strings.Clone(text), length: len(words)} // a slice would keep its whole essay alive
	for _, word := range words {
		if word.isWord {
			s.key = extend(s.key, word)
		}
	}
	return s
}

func (p *pool) add(m match) {
	at := 0
	for _, other := range p.matches {
		if other.sentence.key == m.sentence.key {
			return
		}
		if other.sentence.length <= m.sentence.length {
			at++
		}
	}
	p.matches = slices.Insert(p.matches[:min(len(p.matches), poolSize-1)], at, m)
}

// Examples returns the best of the sentences offered: those with the widest phrase first,
// and among them the shorter ones and those that share more of the learner's words.
func (q *Query) Examples() []Example {
	type candidate struct {
		match
		merit int
	}
	var found []Example
	var used []uint64
	var scratch []token
	for _, tier := range q.tiers {
		var candidates []candidate
		for _, p := range tier {
			for _, m := range p.matches {
				scratch = appendTokens(scratch[:0], m.sentence.text)
				candidates = append(candidates, candidate{m, q.overlap(scratch) - len(scratch)})
			}
		}
		slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.merit, a.merit) })
		for _, c := range candidates {
			if text := c.sentence.text; !slices.Contains(used, c.sentence.key) {
				used = append(used, c.sentence.key)
				found = append(found, Example{oneLine(text[:c.start]), oneLine(text[c.start:c.end]), oneLine(text[c.end:])})
				if len(found) == PerEdit {
					return found
				}
			}
		}
	}
	return found
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ").Replace

// overlap weighs the words shared with the learner's sentence against a sentence's length in tokens.
// Short words are mostly grammatical ones, which any sentence shares.
func (q *Query) overlap(words []token) int {
	const shortWord, shortWordWorth, longWordWorth = 3, 2, 4
	worth := 0
	for i, word := range words {
		same := func(other token) bool { return other.hash == word.hash }
		switch {
		case !word.isWord || !slices.ContainsFunc(q.words, same) || slices.ContainsFunc(words[:i], same):
		case word.end-word.start <= shortWord:
			worth += shortWordWorth
		default:
			worth += longWordWorth
		}
	}
	return worth
}
