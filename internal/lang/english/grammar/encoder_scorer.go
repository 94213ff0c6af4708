package grammar

import (
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// minProposed is the encoder's probability from which a change is ranked.
const minProposed = 0.03

// opinion is what the encoder thinks of a sentence. Each slice has an entry for each place.
type opinion struct {
	places  []encoder.Place
	options []optionsAt
	// first and again are the doubts of the two readings. They are the same unless reread is set.
	first, again []doubts
	reread       bool
	// meanWrong is the share of the sentence's places that the encoder expects a corrector to edit.
	meanWrong float32
	// passageWrong is the same for the whole passage, which tells an editor's text from a learner's.
	passageWrong float32
}

// doubts are the probabilities of an edit of a word, and of an insertion before it.
type doubts struct{ word, gap float32 }

// sentenceEncoder is encoder.Model's reading.
type sentenceEncoder interface {
	Read(sentences [][]string, withSyntax bool) []encoder.Sentence
}

// encoderScorer is the pretrained encoder as an editScorer.
type encoderScorer struct {
	*translator
	encoder sentenceEncoder
}

// read gives each sentence of a passage its opinion. readings holds the first reading of the whole essay.
func (x encoderScorer) read(passage []sentence, readings []encoder.Sentence) {
	var drafts []*draft
	var texts [][]string
	// A text too short to judge is taken for an average learner's.
	const priorPlaces, usualWrong = 20, 0.11
	var wrong, places float32 = priorPlaces * usualWrong, priorPlaces
	for i := range passage {
		s := &passage[i]
		s.opinion = x.firstOpinion(s, readings[s.number].Places)
		wrong, places = wrong+float32(s.opinion.meanWrong*float32(len(s.places))), places+float32(len(s.places))
		if d := newDraft(s); d != nil {
			drafts, texts = append(drafts, d), append(texts, d.text())
		}
	}
	for i, reading := range x.encoder.Read(texts, false) {
		drafts[i].learnFrom(x.translator, reading.Places)
	}
	for i := range passage {
		passage[i].opinion.passageWrong = wrong / places
		joinSteps(&passage[i])
	}
}

func (t *translator) firstOpinion(s *sentence, places []encoder.Place) *opinion {
	o := &opinion{places: places, options: make([]optionsAt, len(places)), first: make([]doubts, len(places))}
	for i := range places {
		add := func(c change, probability float32) {
			if probability >= minOption {
				found := o.options[i].get(s, c)
				found.first += probability
				found.again = found.first
			}
		}
		t.insertions(&places[i], func(id int32, probability float32) { add(replace(i, i, id), probability) })
		t.wordChanges(s, i, &places[i], add)
		o.first[i] = doubts{places[i].Doubt(), places[i].Missing}
		o.meanWrong += places[i].Wrong[0] / float32(len(places))
	}
	o.again = o.first
	return o
}

func (encoderScorer) likely(changes []change, s *sentence, at int) []change {
	for _, o := range s.opinion.options[at] {
		if o.likeliest() >= minProposed {
			changes = append(changes, o.change)
		}
	}
	return changes
}

func (encoderScorer) logOdds(s *sentence, c *change) (low, high float32) {
	var o option
	if found := s.opinion.options[c.from].find(c); found != nil {
		o = *found
	}
	return logit(o.again), logit(max(o.again, o.surest))
}

func logit(probability float32) float32 { return boost.Logit(probability, minOption/2) }
