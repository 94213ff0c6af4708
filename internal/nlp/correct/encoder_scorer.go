package correct

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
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

// encoderScorer is the pretrained encoder as an EditScorer.
type encoderScorer struct {
	translator
	encoder sentenceEncoder
}

// read gives each sentence of a passage its opinion. readings holds the first reading of the whole essay, or is nil.
func (x encoderScorer) read(passage []Sentence, readings []encoder.Sentence) {
	readings = x.firstReadings(passage, readings)
	var drafts []*draft
	var texts [][]string
	// A text too short to judge is taken for an average learner's.
	const priorPlaces, usualWrong = 20, 0.11
	var wrong, places float32 = priorPlaces * usualWrong, priorPlaces
	for i := range passage {
		s := &passage[i]
		s.opinion = x.firstOpinion(s, readings[i].Places)
		wrong, places = wrong+float32(s.opinion.meanWrong*float32(len(s.Places))), places+float32(len(s.Places))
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

// firstReadings returns a reading for each sentence of the passage. It makes them, unless the language has.
func (x encoderScorer) firstReadings(passage []Sentence, ofEssay []encoder.Sentence) []encoder.Sentence {
	if ofEssay != nil {
		return ofEssay[passage[0].Number:]
	}
	texts := make([][]string, len(passage))
	for i := range passage {
		texts[i] = Spaced(passage[i].Language, passage[i].Words)
	}
	return x.encoder.Read(texts, false)
}

func (t translator) firstOpinion(s *Sentence, places []encoder.Place) *opinion {
	o := &opinion{places: places, options: make([]optionsAt, len(places)), first: make([]doubts, len(places))}
	for i := range places {
		add := func(c Change, probability float32) {
			if probability >= minOption {
				found := o.options[i].get(s, c)
				found.first += probability
				found.again = found.first
			}
		}
		t.insertions(s, &places[i], func(id int32, probability float32) { add(Replace(i, i, id), probability) })
		t.wordChanges(s, i, &places[i], add)
		o.first[i] = doubts{places[i].Doubt(), places[i].Missing}
		o.meanWrong += places[i].Wrong[0] / float32(len(places))
	}
	o.again = o.first
	return o
}

func (encoderScorer) Likely(changes []Change, s *Sentence, at int) []Change {
	for _, o := range s.opinion.options[at] {
		if o.likeliest() >= minProposed {
			changes = append(changes, o.Change)
		}
	}
	return changes
}

func (encoderScorer) LogOdds(s *Sentence, c *Change) (low, high float32) {
	var o option
	if found := s.opinion.options[c.From].find(c); found != nil {
		o = *found
	}
	return logit(o.again), logit(max(o.again, o.surest))
}

func logit(probability float32) float32 { return boost.Logit(probability, minOption/2) }

// Spaced returns normalized words as the encoder reads them.
func Spaced(language interface{ Spaced(words []string) []string }, words []essay.Word) []string {
	plain := make([]string, len(words))
	for i := range words {
		plain[i] = letters.Plain(words[i].Norm)
	}
	return language.Spaced(plain)
}
