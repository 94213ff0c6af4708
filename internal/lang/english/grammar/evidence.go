package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/edittagger"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/lstm"
)

// absent is the value of a score that does not apply.
const absent = -30

// witness fills in its own features of a candidate.
type witness func(*workspace, *boost.Row, *candidate)

// The slow witnesses are asked only about the candidates that pass the screen on the quick ones' evidence.
var (
	quickWitnesses = [...]witness{(*workspace).describeChange, (*workspace).askNetwork, (*workspace).describeWriter}
	slowWitnesses  = [...]witness{
		(*workspace).askLanguageModels, (*workspace).askPerceptrons, (*workspace).describeSyntax, (*workspace).describeTense, (*workspace).describePlace,
	}
)

// minScreenOdds drops candidates that have under a 9% chance on the quick evidence.
const minScreenOdds = -2.3

// passes tells whether a candidate is worth the slow evidence. All are while the screen is yet to be trained.
func (m *Model) passes(row *boost.Row) bool {
	return m.screen == nil || row[fByRule] > 0 || m.screen.LogOdds(row) > minScreenOdds
}

// describeIf calls visit with the features of each wanted candidate that passes the screen, but for fMemory.
func (w *workspace) describeIf(wanted func(*candidate) bool, visit func(c *candidate, row *boost.Row)) {
	if len(w.candidates) == 0 {
		return
	}
	w.learner.Score(w.Fluency.Learner, w.tokens)
	w.choices.Reset(w.words)
	w.links, w.ranges = linksOf(w.words), w.ranges[:0]
	for i := range w.candidates {
		c := &w.candidates[i]
		c.low, c.high = w.labelOdds(&c.change)
		if c.gap = len(w.ranges) - 1; c.gap < 0 || w.ranges[c.gap] != [2]int{c.from, c.to} {
			c.gap, w.ranges = c.gap+1, append(w.ranges, [2]int{c.from, c.to})
		}
	}
	w.gaps = w.reading.Gaps(w.gaps[:0], w.row, w.ranges)
	for i := range w.candidates {
		if !wanted(&w.candidates[i]) || w.pastsAHabit(&w.candidates[i]) {
			continue
		}
		w.features = boost.Row{}
		for _, ask := range quickWitnesses {
			ask(w, &w.features, &w.candidates[i])
		}
		if !w.passes(&w.features) {
			continue
		}
		for _, ask := range slowWitnesses {
			ask(w, &w.features, &w.candidates[i])
		}
		visit(&w.candidates[i], &w.features)
	}
}

// old returns the first word that a change takes out, or lexicon.Absent.
func (w *workspace) old(c *change) int32 {
	if c.from == c.to {
		return lexicon.Absent
	}
	return w.tokens[c.from]
}

func (w *workspace) describeChange(row *boost.Row, c *candidate) {
	old := w.old(&c.change)
	row[fCategory], row[fOperation], row[fRecase] = float32(c.kind.category), float32(c.kind.operation), float32(c.recase)
	row[fTaken], row[fPut], row[fSources], row[fByRule] = float32(c.to-c.from), float32(c.size), float32(c.sources), float32(c.sources/fromRules)
	row[fOldWord], row[fNewWord], row[fOldClass], row[fNewClass] = float32(old), float32(c.first()), float32(w.classOf(old)), float32(w.classOf(c.first()))
	row[fCapitalShare] = float32(w.Lexicon.Entry(w.places[c.from].id).Capital)
	row[fPatternHits], row[fPatternRate] = c.hits, c.rate
}

// labelOdds returns the lowest and highest log-odds that the network gives to the one-word steps of a change.
func (w *workspace) labelOdds(c *change) (low, high float32) {
	low, high = -absent, absent
	note := func(scores []float32, label int16) {
		low, high = min(low, scores[label]-scores[edittagger.Keep]), max(high, scores[label]-scores[edittagger.Keep])
	}
	// The last words are paired, since a phrase usually ends with its head.
	extra := c.size - (c.to - c.from)
	_, insertions := w.reading.Labels(w.row, c.from)
	if extra == 1 {
		note(insertions, w.Reader.InsertionLabel(c.ids[0]))
	} else if extra > 1 {
		note(insertions, edittagger.Other)
	}
	for i := c.from; i < c.to; i++ {
		label := edittagger.Delete
		if paired := i - c.from + extra; paired >= 0 {
			from := edittagger.Word{Token: w.tokens[i], Case: w.places[i].capitals}
			to := edittagger.Word{Token: w.Lexicon.Token("", c.ids[paired]), Case: from.Case}
			if c.recase != letters.NoLetters {
				to.Case = c.recase
			}
			label = w.Reader.ReplacementLabel(from, to)
		}
		if replacements, _ := w.reading.Labels(w.row, i); label != edittagger.Keep {
			note(replacements, label)
		}
	}
	return low, high
}

func (w *workspace) askNetwork(row *boost.Row, c *candidate) {
	p := w.places[c.from]
	scores, insertions := w.reading.Labels(w.row, c.from)
	doubt := p.doubt
	if c.from == c.to {
		scores, doubt = insertions, p.gapDoubt
	}
	row[fLabelLow], row[fLabelHigh], row[fDoubt], row[fGapDoubt] = c.low, c.high, p.doubt, p.gapDoubt
	row[fLabelShare] = lstm.Exp(min(max(c.low, -20), 20)) * (1 - doubt)
	row[fLabelMargin], row[fOtherShare] = row[fLabelShare]/(doubt+0.001), scores[edittagger.Other]-scores[edittagger.Keep]
	if c.from > 0 {
		row[fDoubtBefore] = w.places[c.from-1].doubt
	}
	if row[fDoubtAfter] = w.places[c.to].doubt; c.to > c.from {
		row[fDoubtAfter] += w.places[c.to].gapDoubt
	}
	for _, near := range w.places[max(0, c.from-3):min(len(w.places), c.to+3)] {
		row[fDoubtAround] += near.doubt + near.gapDoubt
	}
	row[fDoubtAround] -= doubt
	rival := float32(minLabelOdds)
	for i := range w.candidates {
		if other := &w.candidates[i]; other != c && other.from <= c.to+1 && c.from <= other.to+1 && other.sources&fromLabels != 0 {
			rival = max(rival, other.low)
		}
	}
	row[fRival] = c.low - rival

	row[fFitGain], row[fFitOld], row[fFitNew] = absent, absent, absent
	if c.to-c.from <= 1 && c.size <= 1 && c.recase == letters.NoLetters {
		fit := func(token int32) float32 {
			if token < 0 {
				return w.Reader.Fit(&w.gaps[c.gap], edittagger.Nothing)
			}
			return w.Reader.Fit(&w.gaps[c.gap], w.Reader.Filler(token))
		}
		row[fFitOld], row[fFitNew] = fit(w.old(&c.change)), fit(c.first())
		row[fFitGain], row[fFitKnown] = row[fFitNew]-row[fFitOld], boost.Flag(edittagger.HasOwnFiller(w.old(&c.change)))+boost.Flag(edittagger.HasOwnFiller(c.first()))
	}
}

func (w *workspace) askLanguageModels(row *boost.Row, c *candidate) {
	row[fOldFit], row[fMatchedOld] = w.native.LogProb(c.from, c.to+1), float32(w.native.Matched(c.to))
	for _, token := range w.tokens[c.from : c.to+1] {
		row[fOldFit] -= w.Fluency.Native.Unigram(token)
	}
	row[fBlend] = c.low
	if c.recase != letters.NoLetters {
		return // the language models do not see capitals
	}
	native := w.native.Replace(c.from, c.to, c.with())
	row[fGain], row[fGainAfter], row[fMatchedNew] = native.Gain, native.After, float32(native.Matched)
	row[fLearnerGain] = w.learner.Replace(c.from, c.to, c.with()).Gain
	// Each side has its weakest link scored, which does not favour the side with more words.
	weakest := func(ids []int32) float32 {
		before, least := lexicon.Boundary, float32(-absent*4)
		if c.from > 0 {
			before = w.tokens[c.from-1]
		}
		for _, id := range ids {
			before, least = id, min(least, w.Fluency.Pair(before, id))
		}
		return min(least, w.Fluency.Pair(before, w.tokens[c.to]))
	}
	row[fPairNew] = weakest(c.with())
	row[fPairGain] = row[fPairNew] - weakest(w.tokens[c.from:c.to])
	row[fBlend] = float32(0.7*c.low) + float32(0.15*row[fGain]) + float32(0.08*row[fLearnerGain])
}
