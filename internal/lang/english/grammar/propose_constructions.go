package grammar

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/construction"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// ConstructionsComponent holds the record of each rule of package construction. A model may lack it.
const ConstructionsComponent = "constructions"

// record counts a rule's cures in the training essays, and those that the corrector made too.
type record struct {
	Offered int `json:"offered"`
	Made    int `json:"made"`
}

// share is Laplace's estimate, which keeps a short record from looking certain.
func (r record) share() float32 { return float32(r.Made+1) / float32(r.Offered+2) }

// constructionProposer offers the cures of the rules.
type constructionProposer struct {
	records map[string]record
	fluency *fluency.Model
}

func (p constructionProposer) propose(s *slate) {
	s.offerCures(p.fluency, func(rule string, c *candidate) { c.confirmed = max(c.confirmed, p.records[rule].share()) })
}

// offerCures calls visit with each cure that is safe.
func (s *slate) offerCures(counts *fluency.Model, visit func(rule string, c *candidate)) {
	words := parsed.Sentence{Lexicon: s.Lexicon, Words: s.words, IDs: make([]int32, len(s.words))}
	for i := range s.words {
		words.IDs[i] = s.places[i].id
	}
	construction.Find(words, counts, func(cure *construction.Cure) {
		if len(cure.Words) > maxPhrase {
			return
		}
		c := change{from: cure.From, to: cure.To, size: len(cure.Words)}
		for i, word := range cure.Words {
			c.ids[i] = s.Lexicon.Find(word)
		}
		if offered := s.offer(c, fromConstructions); offered != nil {
			visit(cure.Rule, offered)
		}
	})
}

// atLeastConfirmed keeps a ranker from doubting a rule's cure. It has seen too few of them to know better than their record.
func (c *candidate) atLeastConfirmed(logOdds float32) float32 {
	if c.confirmed == 0 {
		return logOdds
	}
	return max(logOdds, boost.Logit(c.confirmed, minRanked))
}

func (m *Model) loadConstructions(model fs.FS) error {
	if !modelfile.Exists(model, ConstructionsComponent) {
		return nil
	}
	r, err := modelfile.Open(model, ConstructionsComponent, version)
	if err != nil {
		return err
	}
	r.JSON("records", &m.confirmed)
	return r.Err()
}

// TrainConstructions writes the component. Of the parts it needs the lexicon, the language models and the syntax.
func TrainConstructions(dir string, parts Parts, speller *spelling.Speller, essays []corrected.Essay) error {
	m, records := &Model{Parts: parts, vocabulary: newVocabulary(parts.Lexicon)}, map[string]record{}
	for _, e := range essays {
		written := m.normalize(&e, speller)
		m.Syntax.ParseEssay(written)
		for i := range e.Sentences {
			s := slate{sentence: new(newSentence(m.vocabulary, written, i, written.Sentences[i].Words, map[string]int{}))}
			s.offerCures(m.Fluency, func(rule string, c *candidate) {
				known := records[rule]
				if known.Offered++; goldEffects(&e.Sentences[i], true)[s.effectOfCandidate(c, e.Sentences[i].Tokens)] {
					known.Made++
				}
				records[rule] = known
			})
		}
	}
	w := modelfile.NewWriter(version)
	w.PutJSON("records", records)
	return w.Save(dir, ConstructionsComponent)
}
