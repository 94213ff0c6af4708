package correct

import (
	"slices"

	"github.com/emend-nlp/emend/internal/ml/boost"
)

// Proposer offers candidates for a sentence, cheaply and with high recall.
type Proposer interface{ Propose(s *Slate) }

// Witness gives its own features of each candidate.
type Witness interface {
	// Prepare is called once for each sentence that has candidates to describe.
	Prepare(s *Slate)
	Describe(row *boost.Row, s *Slate, c *Candidate)
}

// Unprepared is embedded by the witnesses that need no preparing.
type Unprepared struct{}

// Prepare does nothing.
func (Unprepared) Prepare(*Slate) {}

// minScreenOdds drops candidates that have under a 9% chance on the quick evidence.
const minScreenOdds = -2.3

// examiner finds a sentence's candidates and gathers the evidence on them. One belongs to one goroutine.
type examiner struct {
	Slate
	model     *Model
	network   *network
	language  Language
	proposers []Proposer
	// The slow witnesses are asked only about the candidates that pass the screen on the quick ones' evidence.
	quick, slow []Witness
	rows        []boost.Row // of the candidates that pass
	// These serve the detector and the estimator, for one passage.
	placeRows []boost.Row
	placeOdds []float32
}

func (m *Model) newExaminer() *examiner {
	language := m.NewLanguage()
	n := newNetwork(m.Reader, language)
	x := &examiner{
		Slate: Slate{Native: &Fluency{}}, model: m, network: n, language: language,
		proposers: slices.Concat(
			[]Proposer{&labelProposer{scorer: n, source: FromLabels}}, language.Proposers(n),
			[]Proposer{m.patterns, &orderProposer{}}),
		quick: []Witness{changeWitness{}, &networkWitness{network: n}, writerWitness{}},
		slow:  append([]Witness{&fluencyWitness{parts: m.Parts}, &syntaxWitness{}, placeWitness{}}, language.Witnesses()...),
	}
	if m.encoder != nil {
		x.proposers = append(x.proposers, &labelProposer{scorer: m.encoder, source: FromEncoder})
		x.slow = append(x.slow, encoderWitness{scorer: *m.encoder})
	}
	return x
}

// examine fills the slate, and calls visit with the features of each candidate that passes the screen, but for FMemory.
func (x *examiner) examine(s *Sentence, visit func(c *Candidate, row *boost.Row)) {
	x.Sentence, x.Candidates = s, x.Candidates[:0]
	x.Native.Score(x.model.Native, s)
	s.Links = s.LinksOf(s.Words)
	for _, p := range x.proposers {
		p.Propose(&x.Slate)
	}
	if len(x.Candidates) == 0 {
		return
	}
	for i := range x.Candidates {
		x.Candidates[i].Kind = s.Classify(s, &x.Candidates[i].Change)
	}
	if x.screen(); len(x.passed) == 0 {
		return
	}
	x.prepare(x.slow)
	for i, at := range x.passed {
		x.ask(x.slow, &x.rows[i], &x.Candidates[at])
		visit(&x.Candidates[at], &x.rows[i])
	}
}

func (x *examiner) screen() {
	x.passed, x.rows = x.passed[:0], x.rows[:0]
	x.prepare(x.quick)
	for at := range x.Candidates {
		c := &x.Candidates[at]
		if x.Rejects(x.Sentence, c) {
			continue
		}
		x.rows = append(x.rows[:len(x.passed)], boost.Row{})
		row := &x.rows[len(x.passed)]
		if x.ask(x.quick, row, c); x.model.passes(c.Sources, row) {
			x.passed = append(x.passed, at)
		}
	}
}

func (x *examiner) prepare(witnesses []Witness) {
	for _, w := range witnesses {
		w.Prepare(&x.Slate)
	}
}

func (x *examiner) ask(witnesses []Witness, row *boost.Row, c *Candidate) {
	for _, w := range witnesses {
		w.Describe(row, &x.Slate, c)
	}
}

// passes tells whether a candidate is worth the slow evidence. All are while the screen is yet to be trained.
func (m *Model) passes(sources Source, row *boost.Row) bool {
	return m.screen == nil || sources&unscreened != 0 || m.screen.LogOdds(row) > minScreenOdds
}
