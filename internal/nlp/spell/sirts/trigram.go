package sirts

import (
	"cmp"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

const (
	maxStates = 6
	beam      = 16
)

// state is one pair that a word can have.
type state struct {
	Pair
	id int32
	// reading is the word's likeliest with this pair.
	reading int
	// prior is log P(L,T|W), and emission is log P(W|L,T), by Bayes' rule from the counts.
	prior, emission float32
}

// states returns a word's likeliest pairs, best first.
func (m *Models) states(w *respell.Word) []state { return m.statesOf(w.Word, respell.LogCount(w)) }

func (m *Models) statesOf(w *disambig.Word, logCount float32) []state {
	var states []state
	for i, r := range w.Readings {
		pair := Pair{r.Lemma, m.Speller.Reader.Tags.List[r.Tag].UPOS}
		at := slices.IndexFunc(states, func(s state) bool { return s.Pair == pair })
		if at < 0 {
			at, states = len(states), append(states, state{Pair: pair, reading: i})
		}
		if states[at].prior += w.Prior[i]; w.Prior[i] > w.Prior[states[at].reading] {
			states[at].reading = i
		}
	}
	slices.SortStableFunc(states, func(a, b state) int { return cmp.Compare(b.prior, a.prior) })
	states = states[:min(len(states), maxStates)]
	for i := range states {
		s := &states[i]
		s.id, _ = m.Lemmas.ID(s.Item(), s.UPOS)
		s.prior = float32(math.Log(float64(s.prior)))
		s.emission = s.prior + logCount - m.Lemmas.LogCount(s.id)
	}
	return states
}

type path struct {
	history  ngram.State
	score    float32
	previous *path
	state    *state
}

// Disambiguate chooses the readings of a sentence by the paper's equation 4: the greatest P(L,T) P(W|L,T).
func (m *Models) Disambiguate(words []*disambig.Word) []disambig.Choice {
	paths := []*path{{history: m.Lemmas.Start()}}
	for _, w := range words {
		var next []*path
		states := m.statesOf(w, 0) // the word's own count is the same on every path
		for _, before := range paths {
			for i := range states {
				p := &path{history: before.history, previous: before, state: &states[i]}
				p.score = before.score + m.Lemmas.Advance(&p.history, states[i].id) + states[i].emission
				if same := slices.IndexFunc(next, func(q *path) bool { return q.history == p.history }); same < 0 {
					next = append(next, p)
				} else if p.score > next[same].score {
					next[same] = p
				}
			}
		}
		slices.SortStableFunc(next, func(a, b *path) int { return cmp.Compare(b.score, a.score) })
		paths = next[:min(len(next), beam)]
	}
	ends := make([]float32, len(paths))
	for i, p := range paths {
		ends[i] = p.score + m.Lemmas.Advance(&p.history, ngram.Boundary)
	}
	choices := make([]disambig.Choice, len(words))
	for i, p := len(words)-1, paths[linear.Best(ends)]; i >= 0; i, p = i-1, p.previous {
		choices[i] = words[i].Choice(p.state.reading)
	}
	return choices
}

// Likeliest chooses each word's reading out of context: that of its likeliest pair.
func (m *Models) Likeliest(words []*disambig.Word) []disambig.Choice {
	choices := make([]disambig.Choice, len(words))
	for i, w := range words {
		choices[i] = w.Choice(m.statesOf(w, 0)[0].reading)
	}
	return choices
}
