package correct

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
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
	estimates bool
	examiners sync.Pool
}

// ShiftsOf reads the text of the user's profile, which may be empty.
func ShiftsOf(text, language string) (profile.Shifts, error) {
	if text == "" {
		return nil, nil
	}
	shifts, err := profile.Parse(text, language)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", usererr.ErrOption, err)
	}
	return shifts, nil
}

// NewChecker takes the shifts of the user's profile, which may be nil. It makes no estimates unless the speller is the usual one.
func NewChecker(m *Model, options essay.Options, shifts profile.Shifts, usualSpeller bool) *Checker {
	return &Checker{
		model: m, options: options, shifts: shifts, estimates: m.estimator != nil && usualSpeller,
		examiners: sync.Pool{New: func() any { return m.newExaminer() }},
	}
}

// Detect adds candidate edits, error probabilities and estimates to an essay that has been tagged and parsed.
// readings holds the encoder's reading of each sentence, if the language has needed one already.
func (k *Checker) Detect(e *essay.Essay, readings []encoder.Sentence) {
	d := inspection{k.examiners.Get().(*examiner), &k.options, k.shifts}
	// A profile already holds the habits of its writers, whatever their first language.
	if d.shifts == nil && e.L1 != "" {
		d.shifts = k.model.ByLanguage[profile.LanguageCode(e.L1)]
	}
	var carried float32
	var expected *estimate
	if k.estimates {
		expected = k.model.estimator.start()
		defer expected.finish(e)
	}
	for passage := range d.passages(e, readings) {
		var again []secondLook
		ranked := make([]surveyed, 0, len(passage))
		for i := range passage {
			d.rank(&passage[i])
			ranked = append(ranked, d.survey(slices.Clone(d.Candidates)))
			d.prune()
			d.Layers.Edits = d.AppendEdits(d.Layers.Edits)
			if k.model.encoder != nil {
				continue // it has had a second reading of its own
			}
			if look, needed := d.planSecondLook(); needed {
				again = append(again, look)
			}
		}
		// Groups of learners can be compared only by one standard, so the estimates leave the shifts aside.
		if d.placeRows = describePassage(ranked, generalChance, d.placeRows); expected != nil {
			expected.add(d.examiner, ranked)
		}
		if k.model.detector != nil {
			if d.shifts != nil {
				d.placeRows = describePassage(ranked, ownChance, d.placeRows)
			}
			carried = d.noteWrongPlaces(ranked, carried)
		}
		d.lookAgain(again)
	}
	k.release(d.examiner)
}

func (k *Checker) release(x *examiner) {
	if !x.language.IsSpent() {
		k.examiners.Put(x)
	}
}

// LinksOf returns the pairs of words that must agree in a sentence, as its edits' concords name them.
func (k *Checker) LinksOf(text string, s *essay.Sentence) []infer.Link {
	x := k.examiners.Get().(*examiner)
	defer k.release(x)
	return x.language.LinksOf(x.language.Units(text, s))
}

// inspection is an examiner with the user's choices for one essay.
type inspection struct {
	*examiner
	options *essay.Options
	shifts  profile.Shifts
}

// rank fills the slate with a sentence's candidates and their probabilities.
func (d *inspection) rank(s *Sentence) {
	d.examine(s, func(c *Candidate, row *boost.Row) {
		logOdds := d.model.logOdds(s, c, row)
		c.general = d.model.probability(c, logOdds)
		if c.Probability = c.general; d.shifts != nil {
			c.Probability = d.model.probability(c, logOdds+d.shifts.For(s.priorOf(c)))
		}
		if d.options.Explain {
			c.evidence = evidenceOf(row)
		}
	})
}

// prune drops the candidates that are hopeless or not wanted, and puts the likeliest first.
func (d *inspection) prune() {
	floor := float32(max(min(minStored, d.options.MinConfidence), minRanked))
	d.Candidates = slices.DeleteFunc(d.Candidates, func(c Candidate) bool { return c.Probability < floor })
	d.redirect()
	slices.SortStableFunc(d.Candidates, likeliestFirst)
	d.Candidates = slices.DeleteFunc(d.Candidates, func(c Candidate) bool { return c.Probability == 0 || !d.isAllowed(&c) })
}

func likeliestFirst(a, b Candidate) int { return cmp.Compare(b.Probability, a.Probability) }

func (d *inspection) isAllowed(c *Candidate) bool {
	// A new form of a respelt word would mend its spelling too.
	from, to := d.wholeWords(c.From, c.To)
	respells := slices.ContainsFunc(d.Places[from:to], func(p Place) bool { return p.Respelt })
	return d.options.Allows(c.Kind.ModuleName()) && (!respells || d.options.Allows(essay.ModuleSpelling))
}

// priorOf names what a profile can say about a candidate.
func (s *Sentence) priorOf(c *Candidate) profile.Key {
	key := profile.Key{Type: c.Kind.String()}
	old := s.Old(&c.Change)
	isLittle := func(id int32) bool { return id < 0 || s.ClassOf(id) != Content }
	if c.Recase == letters.NoLetters && c.To-c.From <= 1 && c.Size <= 1 && isLittle(old) && isLittle(c.First()) {
		key.From, key.To = s.Word(old), s.Word(c.First())
	}
	return key
}

// AppendEdits writes the candidates as edits of the text.
func (s *Slate) AppendEdits(edits []essay.Edit) []essay.Edit {
	first := len(edits)
	edits = slices.Grow(edits, len(s.Candidates))
	for i := range s.Candidates {
		c := &s.Candidates[i]
		span, replacement, ok := s.Render(&c.Change)
		if !ok {
			continue
		}
		edit := essay.Edit{Span: span, Replacement: replacement, Type: c.Kind.String(), Module: c.Kind.ModuleName(),
			Confidence: c.Probability, Evidence: c.evidence, Alternatives: []string{replacement},
			Concords: s.Concords(nil, s.Sentence, c)}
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
