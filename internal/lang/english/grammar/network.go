package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/edittagger"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/matrix"
)

const (
	// Labels whose log-odds against no edit are lower than this are not proposed. Lower by negligibleOdds, they are not counted.
	minLabelOdds, negligibleOdds = -3.1, 2
	// minLabelDoubt is the probability of an edit below which a place's labels are not looked at.
	minLabelDoubt = 0.02
	maxLogOdds    = 20
)

// network is the recurrent network as an editScorer.
type network struct {
	model   *edittagger.Model
	reading lstm.Reading
	inputs  [][]lstm.Input
}

// read runs the network, and notes its doubts in the sentences.
func (n *network) read(sentences []sentence) {
	for len(n.inputs) < len(sentences) {
		n.inputs = append(n.inputs, nil)
	}
	for row := range sentences {
		s := &sentences[row]
		s.row, n.inputs[row] = row, n.inputs[row][:0]
		for i, token := range s.tokens {
			n.inputs[row] = append(n.inputs[row], n.model.Input(edittagger.Word{Token: token, Case: s.usualCase(i)}))
		}
	}
	n.reading.Read(n.model.Network, n.inputs[:len(sentences)])
	for row := range sentences {
		n.noteDoubts(&sentences[row])
	}
}

func (n *network) noteDoubts(s *sentence) {
	label := func(word string) int16 { return n.model.InsertionLabel(s.Lexicon.Find(word)) }
	the, a, comma := label("the"), label("a"), label(",")
	singular, plural := edittagger.FormLabel(lexicon.Singular), edittagger.FormLabel(lexicon.Plural)
	for i := range s.places {
		p := &s.places[i]
		replacements, insertions := n.reading.Labels(s.row, i)
		p.doubt, p.gapDoubt = doubt(replacements), doubt(insertions)
		s.tally.doubt += p.doubt + p.gapDoubt
		if p.gapDoubt > 0 {
			s.tally.articleDoubt += (1 - p.gapDoubt) * (odds(insertions, the) + odds(insertions, a))
			s.tally.commaDoubt += (1 - p.gapDoubt) * odds(insertions, comma)
		}
		if p.doubt > 0 {
			s.tally.numberDoubt += (1 - p.doubt) * (odds(replacements, singular) + odds(replacements, plural))
		}
		if s.classOf(p.id) == article {
			s.tally.articleDoubt += p.doubt
		}
	}
}

func boundedExp(logOdds float32) float32 { return lstm.Exp(min(max(logOdds, -maxLogOdds), maxLogOdds)) }

func odds(scores []float32, label int16) float32 {
	return boundedExp(scores[label] - scores[edittagger.Keep])
}

// doubt returns the probability of all the labels that edit, leaving out the negligible ones.
func doubt(scores []float32) float32 {
	sum := float32(0)
	for label := range matrix.Above(scores, scores[edittagger.Keep]+minLabelOdds-negligibleOdds) {
		if int16(label) != edittagger.Keep {
			sum += odds(scores, int16(label))
		}
	}
	return sum / (1 + sum)
}

// likely never asks the tagger whether a word is a noun or a verb, so its changes survive the tagger's mistakes.
func (n *network) likely(changes []change, s *sentence, i int) []change {
	replacements, insertions := n.reading.Labels(s.row, i)
	if s.places[i].gapDoubt > minLabelDoubt {
		for label := range matrix.Above(insertions, insertions[edittagger.Keep]+minLabelOdds) {
			if id := n.model.Inserting(label); id >= 0 {
				changes = append(changes, replace(i, i, id))
			}
		}
	}
	if s.places[i].doubt > minLabelDoubt && !s.places[i].locked {
		for label := range matrix.Above(replacements, replacements[edittagger.Keep]+minLabelOdds) {
			if c, possible := n.changeOf(s, i, int16(label)); possible {
				changes = append(changes, c)
			}
		}
	}
	return changes
}

func (n *network) changeOf(s *sentence, i int, label int16) (c change, possible bool) {
	switch firstForm := edittagger.FormLabel(lexicon.Singular); {
	case label == edittagger.Delete:
		return replace(i, i+1), true
	case label == edittagger.Capitalize:
		return s.capitalizing(i)
	case label == edittagger.Uncapitalize:
		return s.uncapitalizing(i)
	case n.model.Replacing(int(label)) >= 0:
		return replace(i, i+1, n.model.Replacing(int(label))), true
	case firstForm <= label && label <= edittagger.FormLabel(lexicon.Superlative):
		return s.inflecting(i, lexicon.Form(label-firstForm))
	}
	return c, false
}

func (n *network) logOdds(s *sentence, c *change) (low, high float32) {
	low, high = -absent, absent
	note := func(scores []float32, label int16) {
		low, high = min(low, scores[label]-scores[edittagger.Keep]), max(high, scores[label]-scores[edittagger.Keep])
	}
	// The last words are paired, since a phrase usually ends with its head.
	extra := c.size - (c.to - c.from)
	_, insertions := n.reading.Labels(s.row, c.from)
	if extra == 1 {
		note(insertions, n.model.InsertionLabel(c.ids[0]))
	} else if extra > 1 {
		note(insertions, edittagger.Other)
	}
	for i := c.from; i < c.to; i++ {
		label := edittagger.Delete
		if paired := i - c.from + extra; paired >= 0 {
			from := edittagger.Word{Token: s.tokens[i], Case: s.places[i].capitals}
			to := edittagger.Word{Token: s.Lexicon.Token("", c.ids[paired]), Case: from.Case}
			if c.recase != letters.NoLetters {
				to.Case = c.recase
			}
			label = n.model.ReplacementLabel(from, to)
		}
		if replacements, _ := n.reading.Labels(s.row, i); label != edittagger.Keep {
			note(replacements, label)
		}
	}
	return low, high
}
