package sirts

import (
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// maxTuned is the most non-words that tuning looks at.
const maxTuned = 1500

// nonWord is a tuning case.
type nonWord struct {
	words      []*respell.Word
	at         int
	candidates []respell.Candidate
	meant      *respell.Word
}

// Tune sets the parameters from corrected sentences: the slip rate by counting, and each scale
// to the value that gives most non-words the right lemma.
func (m *Models) Tune(sentences []respell.Corrected) {
	var cases []nonWord
	slips, words := 1.0, 50.0 // with no sentences, one word in fifty is taken to be misspelt
	for _, corrected := range sentences {
		sentence := m.Speller.Read(corrected.Written)
		for i, verdict := range corrected.Verdicts() {
			w := sentence.Words[i]
			if words++; !w.NonWord() || sentence.Named[i] || verdict.Lost {
				continue
			}
			meant := w
			if verdict.Meant != "" {
				slips, meant = slips+1, m.Speller.Word(verdict.Meant)
			}
			if len(cases) < maxTuned {
				candidates := m.Speller.Within(w, 2*morph.PlainEdit)
				cases = append(cases, nonWord{words: sentence.Words, at: i, candidates: candidates, meant: meant})
			}
		}
	}
	m.SlipRate = slips / words
	m.tuneScale(&m.WordScale, Pipeline, cases)
	m.tuneScale(&m.LemmaScale, HMM, cases)
}

func (m *Models) tuneScale(scale *float32, model Spelling, cases []nonWord) {
	best, mostRight := float32(1), -1
	for _, *scale = range []float32{1, 0.85, 1.2, 0.7, 1.5, 0.55} {
		right := 0
		for _, c := range cases {
			chosen := c.words[c.at]
			if correction := m.decide(c.words, c.at, c.candidates, model); correction.Accepted {
				chosen = correction.Options[0].Words[0]
			}
			if chosen.Lower == c.meant.Lower || chosen.HasLemma(c.meant.Likeliest().Lemma) {
				right++
			}
		}
		if right > mostRight {
			best, mostRight = *scale, right
		}
	}
	*scale = best
}
