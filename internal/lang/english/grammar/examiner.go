package grammar

import (
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// proposer offers candidates for a sentence, cheaply and with high recall.
type proposer interface{ propose(s *slate) }

// witness gives its own features of each candidate.
type witness interface {
	// prepare is called once for each sentence that has candidates.
	prepare(s *slate)
	describe(row *boost.Row, s *slate, c *candidate)
}

// unprepared is embedded by the witnesses that need no preparing.
type unprepared struct{}

func (unprepared) prepare(*slate) {}

// minScreenOdds drops candidates that have under a 9% chance on the quick evidence.
const minScreenOdds = -2.3

// examiner finds a sentence's candidates and gathers the evidence on them. One belongs to one goroutine.
type examiner struct {
	slate
	model     *Model
	network   *network
	native    *fluency.Sentence
	proposers []proposer
	// The slow witnesses are asked only about the candidates that pass the screen on the quick ones' evidence.
	quick, slow []witness
	row         boost.Row
	// placeRows is the estimator's memory.
	placeRows []boost.Row
}

func (m *Model) newExaminer() *examiner {
	n, native := &network{model: m.Reader}, &fluency.Sentence{}
	x := &examiner{
		model: m, network: n, native: native,
		proposers: []proposer{
			&labelProposer{scorer: n, source: fromLabels},
			pairProposer{n},
			m.patterns,
			familyProposer{m.families, native},
			orderProposer{m.Fluency, native},
			ruleProposer{},
			massProposer{},
		},
		quick: []witness{changeWitness{}, &networkWitness{network: n}, writerWitness{}},
		slow: []witness{
			&fluencyWitness{model: m.Fluency, native: native},
			perceptronWitness{m.Choices, choice.NewSentence(m.Lexicon, m.Syntax.Clusters())},
			syntaxWitness{},
			tenseWitness{},
			placeWitness{},
		},
	}
	if m.confirmed != nil {
		x.proposers = append(x.proposers, constructionProposer{m.confirmed, m.Fluency})
	}
	if m.encoder != nil {
		x.proposers = append(x.proposers, &labelProposer{scorer: m.encoder, source: fromEncoder})
		x.slow = append(x.slow, encoderWitness{scorer: *m.encoder})
	}
	return x
}

// examine fills the slate, and calls visit with the features of each candidate that passes the screen, but for fMemory.
func (x *examiner) examine(s *sentence, visit func(c *candidate, row *boost.Row)) {
	x.sentence, x.candidates = s, x.candidates[:0]
	x.native.Score(x.model.Fluency.Native, s.tokens)
	for _, p := range x.proposers {
		p.propose(&x.slate)
	}
	if len(x.candidates) == 0 {
		return
	}
	s.links = linksOf(s.words)
	for i := range x.candidates {
		x.candidates[i].kind = typer{s}.classify(&x.candidates[i].change)
	}
	for _, witnesses := range [...][]witness{x.quick, x.slow} {
		for _, w := range witnesses {
			w.prepare(&x.slate)
		}
	}
	for i := range x.candidates {
		c := &x.candidates[i]
		if s.pastsAHabit(c) {
			continue
		}
		x.row = boost.Row{}
		if x.ask(x.quick, c); x.model.passes(c.sources, &x.row) {
			x.ask(x.slow, c)
			visit(c, &x.row)
		}
	}
}

func (x *examiner) ask(witnesses []witness, c *candidate) {
	for _, w := range witnesses {
		w.describe(&x.row, &x.slate, c)
	}
}

// passes tells whether a candidate is worth the slow evidence. All are while the screen is yet to be trained.
func (m *Model) passes(sources source, row *boost.Row) bool {
	return m.screen == nil || sources&unscreened != 0 || m.screen.LogOdds(row) > minScreenOdds
}
