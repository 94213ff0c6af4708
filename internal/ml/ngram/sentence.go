package ngram

import "slices"

// Sentence is a sentence scored once, so that changes to it can be scored cheaply.
type Sentence struct {
	model  *Model
	words  []int32
	states []State   // before each word
	totals []float32 // of the words before each word
}

// Score prepares s for a sentence of language-model tokens, which must end with Boundary.
func (s *Sentence) Score(model *Model, words []int32) {
	s.model, s.words = model, words
	state, total := model.Start(), float32(0)
	s.states = append(slices.Grow(s.states[:0], len(words)+1), state)
	s.totals = append(slices.Grow(s.totals[:0], len(words)+1), 0)
	model.fetch(&state, words)
	for _, word := range words {
		total += model.Advance(&state, word)
		s.states, s.totals = append(s.states, state), append(s.totals, total)
	}
}

// LogProb returns the log-probability of words[from:to] after those before them.
func (s *Sentence) LogProb(from, to int) float32 {
	return s.totals[min(to, len(s.words))] - s.totals[max(from, 0)]
}

// Matched returns the length, up to three, of the longest known n-gram that ends with word i.
func (s *Sentence) Matched(i int) int { return s.states[i+1].Matched() }

// Change is the effect of replacing some words.
type Change struct {
	// Inside is the log-probability of the new words. After is what the words that follow them gain.
	Inside, After float32
	// Gain is what the whole sentence gains.
	Gain float32
	// Matched is Sentence.Matched for the first word after the change.
	Matched int
}

// Expect starts to fetch what Replace will read, which pays when other work or other calls come between the two.
func (s *Sentence) Expect(from, to int, with []int32) {
	const following = 2 // a third is seldom reached
	var ahead [8]int32
	words := append(append(ahead[:0], with...), s.words[min(to, len(s.words)):min(to+following, len(s.words))]...)
	s.model.fetch(&s.states[from], words)
}

// Replace scores the sentence with other words in place of words[from:to].
func (s *Sentence) Replace(from, to int, with []int32) Change {
	var c Change
	state := s.states[from]
	for _, word := range with {
		c.Inside += s.model.Advance(&state, word)
	}
	end := to
	for end < len(s.words) && (end == to || state != s.states[end]) {
		c.After += s.model.Advance(&state, s.words[end])
		if end == to {
			c.Matched = state.Matched()
		}
		end++
	}
	c.After -= s.LogProb(to, end)
	c.Gain = c.Inside + c.After - s.LogProb(from, to)
	return c
}
