package sirts

import (
	"cmp"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// Params are the few numbers that the models tune.
type Params struct {
	// WordScale and LemmaScale are the paper's λ: the powers to which the two language models are raised.
	WordScale  float32 `json:"word_scale"`
	LemmaScale float32 `json:"lemma_scale"`
	// SlipRate is the chance that a word is misspelt.
	SlipRate float64 `json:"slip_rate"`
}

// Models runs the paper's models. It is safe for concurrent use.
type Models struct {
	Params
	Speller *respell.Speller
	// Lemmas is the trigram model over lemmas with their parts of speech.
	Lemmas *ngram.OpenVocabulary
}

// Pair is a lemma with its part of speech.
type Pair struct{ Lemma, UPOS string }

// Item is the pair's name in the model of lemmas, where its class is the part of speech.
func (p Pair) Item() string { return p.Lemma + " " + p.UPOS }

// Correction is a proposal, with the lemma that the model chose if it chooses one.
type Correction struct {
	respell.Proposal
	Pair
	// gain is the odds of the correction against all else.
	gain float32
}

// Correct returns the words that a decoder changes, in order.
//
// Non-words come first, each among words up to two edits away. Then, in the real-word setting,
// the one other word that gains most from a single edit is changed too.
func (m *Models) Correct(sentence *respell.Sentence, d Decoder) []Correction {
	var corrections []Correction
	written, corrected := sentence.Words, slices.Clone(sentence.Words)
	open := func(i int) bool { return sentence.Free(i) && !sentence.Named[i] }
	for i, w := range written {
		if !open(i) || !w.NonWord() {
			continue
		}
		// Only the pipeline has one best word for an earlier non-word; the others see it as written.
		context := written
		if d.Spelling == Pipeline {
			context = corrected
		}
		if c := m.decide(context, i, m.Speller.Within(w, 2*morph.PlainEdit), d.Spelling); c.Accepted {
			corrections, corrected[i] = append(corrections, c), c.Options[0].Words[0]
		}
	}
	if !d.RealWord {
		return corrections
	}
	var best Correction
	for i, w := range written {
		if open(i) && !w.NonWord() {
			if c := m.decide(corrected, i, m.Speller.Within(w, morph.PlainEdit), d.Spelling); c.Accepted && c.gain > best.gain {
				best = c
			}
		}
	}
	if best.Accepted {
		corrections = append(corrections, best)
		slices.SortFunc(corrections, func(a, b Correction) int { return cmp.Compare(a.First, b.First) })
	}
	return corrections
}

// term is one word with one of its pairs: a term of the sums in the paper's equations 2 and 3.
type term struct {
	candidate int // 0 is the written word
	pair      Pair
}

// decide weighs word i against its candidates.
func (m *Models) decide(words []*respell.Word, i int, others []respell.Candidate, model Spelling) Correction {
	candidates := append([]respell.Candidate{{Words: words[i : i+1]}}, others...)
	var terms []term
	var shares []float32
	around, at := m.around(words, i, model)
	for n, c := range candidates {
		w, slip := c.Words[0], float32(math.Log(1-m.SlipRate)) // log P(S|W)
		if n > 0 {
			slip = float32(math.Log(m.SlipRate)) - c.Cost
		}
		var fit float32 // log P(W)
		if model != HMM {
			fit = m.WordScale * m.Speller.Fit(words, i, i, w)
		}
		if model == Pipeline {
			terms, shares = append(terms, term{candidate: n}), append(shares, slip+fit)
			continue
		}
		for _, s := range m.states(w) {
			score := slip + fit + s.prior
			if model == HMM {
				around[at] = s.id
				score = slip + m.LemmaScale*(m.Lemmas.Window(around, at)+s.emission)
			}
			terms, shares = append(terms, term{n, s.Pair}), append(shares, score)
		}
	}
	linear.Softmax(shares)
	return conclude(i, candidates, terms, shares)
}

// conclude picks the pair with the greatest sum, and ranks the words that have it.
func conclude(i int, candidates []respell.Candidate, terms []term, shares []float32) Correction {
	sums := make([]float32, len(terms))
	for n, t := range terms {
		sums[slices.IndexFunc(terms, func(other term) bool { return other.pair == t.pair })] += shares[n]
	}
	c := Correction{Proposal: respell.Proposal{First: i, Last: i}, Pair: terms[linear.Best(sums)].pair}
	var kept float32
	for n, t := range terms {
		if t.pair == c.Pair && t.candidate > 0 {
			c.Options = append(c.Options, respell.Option{Candidate: &candidates[t.candidate], Probability: shares[n]})
		} else if t.pair == c.Pair {
			kept = shares[n]
		}
	}
	slices.SortStableFunc(c.Options, func(a, b respell.Option) int { return cmp.Compare(b.Probability, a.Probability) })
	if c.Accepted = len(c.Options) > 0 && c.Options[0].Probability > kept; c.Accepted {
		c.gain = c.Options[0].Probability / (1.0001 - c.Options[0].Probability)
	}
	return c
}

// around returns the ids of the likeliest pairs near word i, and the place of its own among them.
func (m *Models) around(words []*respell.Word, i int, model Spelling) (ids []int32, at int) {
	for n := max(i-2, -1); n <= min(i+2, len(words)) && model == HMM; n++ {
		id := ngram.Boundary
		if n >= 0 && n < len(words) {
			id = m.states(words[n])[0].id
		}
		if ids = append(ids, id); n == i {
			at = len(ids) - 1
		}
	}
	return ids, at
}
