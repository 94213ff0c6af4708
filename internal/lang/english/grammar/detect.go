package grammar

import (
	"cmp"
	"slices"
	"sync"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

const (
	// minStored is the confidence below which an edit is not worth a row, unless the user would apply it.
	minStored = 0.1
	// minRanked is the confidence below which it is dropped even then.
	minRanked = 0.02
)

// Checker finds errors with one set of options. It is safe for concurrent use.
type Checker struct {
	model     *Model
	options   essay.Options
	shifts    profile.Shifts
	examiners sync.Pool
}

// NewChecker takes the shifts of the user's profile, which may be nil.
func NewChecker(m *Model, options essay.Options, shifts profile.Shifts) *Checker {
	return &Checker{model: m, options: options, shifts: shifts, examiners: sync.Pool{New: func() any { return m.newExaminer() }}}
}

// Detect adds candidate edits, error probabilities and estimates to an essay that has been tagged and parsed.
// readings holds the encoder's reading of each sentence, if the model uses one.
func (k *Checker) Detect(e *essay.Essay, readings []encoder.Sentence) {
	d := inspection{k.examiners.Get().(*examiner), &k.options, k.shifts}
	// A profile already holds the habits of its writers, whatever their first language.
	if d.shifts == nil && e.L1 != "" {
		d.shifts = k.model.ByLanguage[profile.LanguageCode(e.L1)]
	}
	var carried float32
	var expected *estimate
	if k.model.estimator != nil && k.decodesAsFitted() {
		expected = k.model.estimator.start()
		defer expected.finish(e)
	}
	for passage := range d.passages(e, readings) {
		var again []secondLook
		var ranked []surveyed
		for i := range passage {
			d.rank(&passage[i])
			if k.model.detector != nil {
				carried = d.noteWrongness(k.model.detector, carried)
			}
			if expected != nil {
				ranked = append(ranked, d.survey(slices.Clone(d.candidates)))
			}
			d.prune()
			d.Edits = d.appendEdits(d.Edits)
			if k.model.encoder != nil {
				continue // it has had a second reading of its own
			}
			if look, needed := d.planSecondLook(); needed {
				again = append(again, look)
			}
		}
		if expected != nil {
			expected.add(d.examiner, ranked)
		}
		d.lookAgain(again)
	}
	k.examiners.Put(d.examiner)
}

// decodesAsFitted is false for the decoders that respell in another way than the estimator learned from.
func (k *Checker) decodesAsFitted() bool {
	return !slices.Contains([]string{spelling.NoCorrection, spelling.NoContext, spelling.Pipeline}, k.options.Decoder)
}

// inspection is an examiner with the user's choices for one essay.
type inspection struct {
	*examiner
	options *essay.Options
	shifts  profile.Shifts
}

// rank fills the slate with a sentence's candidates and their probabilities.
func (d *inspection) rank(s *sentence) {
	d.examine(s, func(c *candidate, row *boost.Row) {
		logOdds := d.model.logOdds(s, c, row)
		c.general = d.model.probability(c, logOdds)
		if c.probability = c.general; d.shifts != nil {
			c.probability = d.model.probability(c, logOdds+d.shifts.For(s.priorOf(c)))
		}
		if d.options.Explain {
			c.evidence = evidenceOf(row)
		}
	})
}

// prune drops the candidates that are hopeless or not wanted, and puts the likeliest first.
func (d *inspection) prune() {
	floor := float32(max(min(minStored, d.options.MinConfidence), minRanked))
	d.candidates = slices.DeleteFunc(d.candidates, func(c candidate) bool { return c.probability < floor })
	d.redirect(d.native)
	slices.SortStableFunc(d.candidates, likeliestFirst)
	d.candidates = slices.DeleteFunc(d.candidates, func(c candidate) bool { return c.probability == 0 || !d.isAllowed(&c) })
}

func likeliestFirst(a, b candidate) int { return cmp.Compare(b.probability, a.probability) }

func (d *inspection) isAllowed(c *candidate) bool {
	// A new form of a respelt word would mend its spelling too.
	from, to := renderer{d.sentence}.wholeWords(c.from, c.to)
	respells := slices.ContainsFunc(d.places[from:to], func(p place) bool { return p.respelt })
	return d.options.Allows(c.kind.module()) && (!respells || d.options.Allows(essay.ModuleSpelling))
}

// priorOf names what a profile can say about a candidate.
func (s *sentence) priorOf(c *candidate) profile.Key {
	key := profile.Key{Type: c.kind.String()}
	old := s.old(&c.change)
	isLittle := func(id int32) bool { return id < 0 || s.classOf(id) != content }
	if c.recase == letters.NoLetters && c.to-c.from <= 1 && c.size <= 1 && isLittle(old) && isLittle(c.first()) {
		key.From, key.To = s.word(old), s.word(c.first())
	}
	return key
}

func (s *slate) appendEdits(edits []essay.Edit) []essay.Edit {
	first := len(edits)
	edits = slices.Grow(edits, len(s.candidates))
	for i := range s.candidates {
		c := &s.candidates[i]
		span, replacement, ok := renderer{s.sentence}.render(renderer{s.sentence}.phraseOf(&c.change))
		if !ok {
			continue
		}
		edit := essay.Edit{Span: span, Replacement: replacement, Type: c.kind.String(), Module: c.kind.module(),
			Confidence: c.probability, Evidence: c.evidence, Alternatives: []string{replacement}}
		if number, sets := s.numbersOf(c); sets {
			edit.Numbers = []essay.Number{number}
		}
		for j := first; j < len(edits); j++ {
			if edits[j].Span == span {
				edit.Alternatives = append(edit.Alternatives, edits[j].Replacement)
				edits[j].Alternatives = append(edits[j].Alternatives, replacement)
			}
		}
		edits = append(edits, edit)
	}
	return edits
}
