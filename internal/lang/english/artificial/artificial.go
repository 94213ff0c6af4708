// Package artificial puts learners' errors into correct English, so that models can learn
// the kinds that corrected corpora have few of.
package artificial

import (
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
	"github.com/emend-nlp/emend/internal/ml/ngram"
)

const (
	// untouchedShare of the sentences that a kind of error fits stay right, or a model would doubt the construction itself.
	untouchedShare = 0.3
	// secondErrorShare of the sentences get a common error besides, since errors seldom come alone.
	secondErrorShare = 0.3
	// The kinds that cover many words get so many times the sentences of a construction.
	lexicalPortion = 6
	// No one exchange of words takes more than this share of a lexical kind's sentences.
	maxExchangeShare = 0.006
)

// slip writes something in place of words[from:to].
type slip struct {
	from, to int
	written  []string
}

func swap(at int, written ...string) *slip { return &slip{at, at + 1, written} }

func insert(at int, written ...string) *slip { return &slip{at, at, written} }

// sentence is a correct sentence that is about to be spoilt.
type sentence struct {
	parsed.Sentence
	random *rand.Rand
}

func (s *sentence) oneOf(words ...string) string { return words[s.random.IntN(len(words))] }

func (s *sentence) half() bool { return s.random.IntN(2) == 0 }

// spoiler returns an error of its kind at a word, or nil where it does not fit.
type spoiler func(s *sentence, at int) *slip

// Maker knows the errors. One belongs to one goroutine.
type Maker struct {
	words      *lexicon.Lexicon
	fluency    *fluency.Model
	lookalikes func(meant string) []string
	habits     habits
	scored     ngram.Sentence
}

// New learns exchanges of words from corrected essays.
// lookalikes lists the real words that a word is misspelt as, likeliest first.
func New(words *lexicon.Lexicon, counts *fluency.Model, lookalikes func(string) []string, essays []corrected.Essay) *Maker {
	return &Maker{words: words, fluency: counts, lookalikes: lookalikes, habits: learnHabits(words, essays)}
}

// Spoil makes about perKind one-sentence essays for each kind of error, from sentences that are correct and parsed.
func (m *Maker) Spoil(right [][]essay.Word, perKind int, random *rand.Rand) (essays []corrected.Essay) {
	pool := make([]sentence, len(right))
	for i, at := range random.Perm(len(right)) {
		pool[i] = sentence{parsed.New(m.words, right[at]), random}
	}
	used := make([]bool, len(pool))
	draw := func(spoil spoiler, wanted, mostAlike int) {
		alike := map[string]int{}
		for i := 0; i < len(pool) && wanted > 0; i++ {
			if used[i] {
				continue
			}
			s := &pool[i]
			if first := s.somewhere(spoil, func(found *slip) bool { return alike[s.nameOf(found)] < mostAlike }); first != nil {
				used[i], wanted = true, wanted-1
				alike[s.nameOf(first)]++
				essays = append(essays, corrected.Essay{Minimal: true, Sentences: []corrected.Sentence{m.finish(s, first)}})
			}
		}
	}
	for _, spoil := range constructions {
		draw(spoil, perKind, perKind)
	}
	for _, spoil := range []spoiler{m.wrongVerb, m.wrongWord, m.lookalike, m.habit} {
		draw(spoil, lexicalPortion*perKind, 1+int(maxExchangeShare*float64(lexicalPortion*perKind)))
	}
	return essays
}

// somewhere tries the words from a random one onwards.
func (s *sentence) somewhere(spoil spoiler, wanted func(*slip) bool) *slip {
	start := s.random.IntN(len(s.Words))
	for i := range s.Words {
		found := spoil(s, (start+i)%len(s.Words))
		if found != nil && !slices.Contains(found.written, "") && !s.splitsAWord(found) && wanted(found) {
			return found
		}
	}
	return nil
}

// splitsAWord finds a slip that would leave a clitic on another host.
func (s *sentence) splitsAWord(p *slip) bool { return orthography.IsClitic(s.Word(p.to)) }

func (s *sentence) nameOf(p *slip) (name string) {
	for i := p.from; i < p.to; i++ {
		name += s.Lemma(i) + " "
	}
	if p.from == p.to {
		return p.written[0]
	}
	if s.IsVerb(p.from) {
		name += s.Lemma(s.Dependent(p.from, "obj"))
	}
	return name
}

func (m *Maker) finish(s *sentence, first *slip) corrected.Sentence {
	var slips []*slip
	if s.random.Float64() >= untouchedShare {
		slips = append(slips, first)
	}
	if s.random.Float64() < secondErrorShare {
		if second := s.somewhere(m.habit, func(p *slip) bool { return p.to < first.from || p.from > first.to }); second != nil {
			slips = append(slips, second)
		}
	}
	slices.SortFunc(slips, func(a, b *slip) int { return a.from - b.from })
	return s.with(slips)
}

// with returns the sentence as the learner wrote it, and the edits that lead back.
func (s *sentence) with(slips []*slip) (out corrected.Sentence) {
	done := 0
	for _, p := range slips {
		if p.from == 0 {
			p = s.withCapital(p)
		}
		out.Tokens = append(out.Tokens, s.Text(done, p.from)...)
		edit := corrected.Edit{Start: len(out.Tokens), End: len(out.Tokens) + len(p.written), To: s.meant(p)}
		out.Tokens, out.Edits, done = append(out.Tokens, p.written...), append(out.Edits, edit), p.to
	}
	out.Tokens = append(out.Tokens, s.Text(done, len(s.Words))...)
	return out
}

var fullForms = map[string]string{"'m": "am", "'re": "are", "n't": "not"}

// meant writes out the contractions that the slip did away with, as a corrector would.
func (s *sentence) meant(p *slip) []string {
	words := s.Text(p.from, p.to)
	for i, word := range words {
		if fullForms[word] != "" && !slices.ContainsFunc(p.written, orthography.IsClitic) && (i > 0 || word != "n't") {
			words[i] = fullForms[word]
		}
	}
	return words
}

// withCapital gives the sentence's capital to the word that now opens it.
func (s *sentence) withCapital(p *slip) *slip {
	out := &slip{0, p.to, slices.Clone(p.written)}
	if p.to == 0 || len(p.written) == 0 {
		next := s.Words[p.to].Norm
		if p.to == 0 && !s.Entry(0).IsName() && s.Tag(0) != "NNP" {
			next = letters.Uncapitalize(next)
		}
		out.to, out.written = p.to+1, append(out.written, next)
	}
	out.written[0] = letters.Capitalize(out.written[0])
	return out
}
