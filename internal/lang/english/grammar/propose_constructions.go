package grammar

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/construction"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// ConstructionsComponent holds the record of each rule of package construction. A model may lack it.
const ConstructionsComponent = "constructions"

const recordsVersion = 1

// Records holds each rule's record, by its name.
type Records map[string]record

// record counts a rule's cures in the training essays, and those that the corrector made too.
type record struct {
	Offered int `json:"offered"`
	Made    int `json:"made"`
}

// share is Laplace's estimate, which keeps a short record from looking certain.
func (r record) share() float32 { return float32(r.Made+1) / float32(r.Offered+2) }

// constructionProposer offers the cures of the rules.
type constructionProposer struct{ *language }

func (p constructionProposer) Propose(s *correct.Slate) {
	p.offerCures(s, func(rule string, c *correct.Candidate) { c.Confirmed = max(c.Confirmed, p.confirmed[rule].share()) })
}

// offerCures calls visit with each cure that is safe.
func (l *language) offerCures(s *correct.Slate, visit func(rule string, c *correct.Candidate)) {
	words := parsed.Sentence{Lexicon: l.Lexicon, Words: s.Words, IDs: make([]int32, len(s.Words))}
	words.IsInAStory = s.Near.Past > s.Near.Present
	for i := range s.Words {
		words.IDs[i] = s.Places[i].ID
	}
	construction.Find(words, l.parts.Fluency, func(cure *construction.Cure) {
		if len(cure.Words) > correct.MaxPhrase {
			return
		}
		c := correct.Change{From: cure.From, To: cure.To, Size: len(cure.Words)}
		for i, word := range cure.Words {
			c.IDs[i] = l.Lexicon.Find(word)
		}
		if offered := s.Offer(c, correct.FromConstructions); offered != nil {
			visit(cure.Rule, offered)
		}
	})
}

// LoadRecords returns nil for a model that was trained without the component.
func LoadRecords(model fs.FS) (records Records, err error) {
	if !modelfile.Exists(model, ConstructionsComponent) {
		return nil, nil
	}
	r, err := modelfile.Open(model, ConstructionsComponent, recordsVersion)
	if err != nil {
		return nil, err
	}
	r.JSON("records", &records)
	return records, r.Err()
}

// TrainConstructions writes the component. Of the parts it needs the lexicon, the language models and the syntax.
func TrainConstructions(dir string, parts Parts, speller *spelling.Speller, essays []corrected.Essay) error {
	l, fold, records := newLanguage(parts), NewFold(parts, speller, nil, nil), Records{}
	for _, e := range essays {
		written := e.AsWritten()
		fold.Normalize(written)
		fold.Parse(written)
		for i := range e.Sentences {
			s := &correct.Slate{Sentence: new(correct.NewSentence(l, written, i, written.Sentences[i].Words, map[string]int{}))}
			l.offerCures(s, func(rule string, c *correct.Candidate) {
				known := records[rule]
				if known.Offered++; s.IsConfirmed(c, &e.Sentences[i]) {
					known.Made++
				}
				records[rule] = known
			})
		}
	}
	w := modelfile.NewWriter(recordsVersion)
	w.PutJSON("records", records)
	return w.Save(dir, ConstructionsComponent)
}
