package correct

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
)

const (
	// A label is proposed from these log-odds against no edit. Below them, hardly any would pass the screen.
	minProposedOdds = -2.3
	// A label is counted in the doubt from minCountedOdds. noRivalOdds stands for a rival where there is none.
	minCountedOdds, noRivalOdds = -5.1, -3.1
	// minLabelDoubt is the probability of an edit below which a place's labels are not looked at.
	minLabelDoubt = 0.02
	maxLogOdds    = 20
)

// network is the recurrent network as an EditScorer.
type network struct {
	tagger  edittagger.Tagger
	reading lstm.Reading
	inputs  [][]lstm.Input
	// These labels' doubts are tallied, since they tell writers apart.
	articles, numbers []int16
	comma             int16
}

func newNetwork(model *edittagger.Model, language Language) *network {
	n := &network{tagger: edittagger.Tagger{Model: model, Lexicon: language}, comma: model.InsertionLabel(language.ID(","))}
	articles, forms := language.Telltales()
	for _, id := range articles {
		n.articles = append(n.articles, model.InsertionLabel(id))
	}
	for _, form := range forms {
		n.numbers = append(n.numbers, edittagger.FirstForm+int16(form))
	}
	return n
}

// read runs the network, and notes its doubts in the sentences.
func (n *network) read(sentences []Sentence) {
	for len(n.inputs) < len(sentences) {
		n.inputs = append(n.inputs, nil)
	}
	for row := range sentences {
		s := &sentences[row]
		s.row, n.inputs[row] = row, n.inputs[row][:0]
		for i, id := range s.Tokens {
			n.inputs[row] = append(n.inputs[row], n.tagger.Input(edittagger.Word{Token: id, Case: s.usualCase(i)}))
		}
	}
	n.reading.Read(n.tagger.Network, n.inputs[:len(sentences)])
	for row := range sentences {
		n.noteDoubts(&sentences[row])
	}
}

func (n *network) noteDoubts(s *Sentence) {
	for i := range s.Places {
		p := &s.Places[i]
		replacements, insertions := n.reading.Labels(s.row, i)
		p.Doubt, p.GapDoubt = doubt(replacements), doubt(insertions)
		s.Tally.doubt += p.Doubt + p.GapDoubt
		if p.GapDoubt > 0 {
			s.Tally.articleDoubt += (1 - p.GapDoubt) * odds(insertions, n.articles...)
			s.Tally.commaDoubt += (1 - p.GapDoubt) * odds(insertions, n.comma)
		}
		if p.Doubt > 0 {
			s.Tally.numberDoubt += (1 - p.Doubt) * odds(replacements, n.numbers...)
		}
		if p.Class == Article {
			s.Tally.articleDoubt += p.Doubt
		}
	}
}

func boundedExp(logOdds float32) float32 { return lstm.Exp(min(max(logOdds, -maxLogOdds), maxLogOdds)) }

// odds sums those of some labels against no edit.
func odds(scores []float32, labels ...int16) (sum float32) {
	for _, label := range labels {
		sum += boundedExp(scores[label] - scores[edittagger.Keep])
	}
	return sum
}

// doubt returns the probability of all the labels that edit, leaving out the negligible ones.
func doubt(scores []float32) float32 {
	sum := float32(0)
	for label := range matrix.Above(scores, scores[edittagger.Keep]+minCountedOdds) {
		if int16(label) != edittagger.Keep {
			sum += odds(scores, int16(label))
		}
	}
	return sum / (1 + sum)
}

// Likely never asks the tagger whether a word is a noun or a verb, so its changes survive the tagger's mistakes.
func (n *network) Likely(changes []Change, s *Sentence, i int) []Change {
	replacements, insertions := n.reading.Labels(s.row, i)
	if s.Places[i].GapDoubt > minLabelDoubt {
		for label := range matrix.Above(insertions, insertions[edittagger.Keep]+minProposedOdds) {
			if id := n.tagger.Inserting(label); id >= 0 {
				changes = append(changes, Replace(i, i, id))
			}
		}
	}
	if s.Places[i].Doubt > minLabelDoubt && !s.Places[i].Locked {
		for label := range matrix.Above(replacements, replacements[edittagger.Keep]+minProposedOdds) {
			changes = n.changesOf(changes, s, i, int16(label))
		}
	}
	return changes
}

func (n *network) changesOf(changes []Change, s *Sentence, i int, label int16) []Change {
	move, moves := n.tagger.Moving(label)
	switch form, end := int(label-edittagger.FirstForm), i+int(move.Span); {
	case moves && end <= len(s.Words):
		return append(changes, Replace(i, end, edittagger.Made(move, s.Tokens[i:end])...))
	case label == edittagger.Delete:
		return append(changes, Replace(i, i+1))
	case label == edittagger.Capitalize:
		return s.capitalizing(changes, i)
	case label == edittagger.Uncapitalize:
		return s.uncapitalizing(changes, i)
	case n.tagger.Replacing(int(label)) >= 0:
		return append(changes, Replace(i, i+1, n.tagger.Replacing(int(label))))
	case 0 <= form && form < s.Sizes().Forms:
		return s.Inflect(changes, s, i, form)
	}
	return changes
}

func (n *network) LogOdds(s *Sentence, c *Change) (low, high float32) {
	low, high = -NoScore, NoScore
	note := func(scores []float32, label int16) {
		low, high = min(low, scores[label]-scores[edittagger.Keep]), max(high, scores[label]-scores[edittagger.Keep])
	}
	if c.Size > 1 && s.Sizes().Moves {
		if move, found := edittagger.MoveBetween(s.Tokens[c.From:c.To], c.With()); found {
			replacements, _ := n.reading.Labels(s.row, c.From)
			note(replacements, n.tagger.MoveLabel(move))
			return low, high
		}
	}
	// The last words are paired, since a phrase usually ends with its head.
	extra := c.Size - (c.To - c.From)
	_, insertions := n.reading.Labels(s.row, c.From)
	if extra == 1 {
		note(insertions, n.tagger.InsertionLabel(c.IDs[0]))
	} else if extra > 1 {
		note(insertions, edittagger.Other)
	}
	for i := c.From; i < c.To; i++ {
		label := edittagger.Delete
		if paired := i - c.From + extra; paired >= 0 {
			from := edittagger.Word{Token: s.Tokens[i], Case: s.Places[i].Capitals}
			to := edittagger.Word{Token: s.Token("", c.IDs[paired]), Case: from.Case}
			if c.Recase != letters.NoLetters {
				to.Case = c.Recase
			}
			label = n.tagger.ReplacementLabel(from, to)
		}
		if replacements, _ := n.reading.Labels(s.row, i); label != edittagger.Keep {
			note(replacements, label)
		}
	}
	return low, high
}
