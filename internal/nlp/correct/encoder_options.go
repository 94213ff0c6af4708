package correct

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// minOption is the probability below which the encoder's opinion of a change is not kept.
const minOption = 0.002

// option is a change with the encoder's probabilities for it.
type option struct {
	Change
	// first is from the first reading, and again allows for the second. For a change of several steps they are the lowest.
	first, again float32
	// surest is the highest among the steps, and partner the probability of the likeliest longer change that holds this one.
	surest, partner float32
	steps           int
	// assumed marks a change that was made for the second reading.
	assumed bool
}

func (o *option) isGap() bool        { return o.From == o.To }
func (o *option) likeliest() float32 { return max(o.first, o.again) }

// translator turns the encoder's steps into changes.
type translator struct{ *encoder.Description }

func (t translator) id(s *Sentence, word encoder.Choice) int32 {
	return s.ID(strings.TrimSpace(t.Words[word.Index]))
}

// insertions yields each word that may be missing before a place.
func (t translator) insertions(s *Sentence, p *encoder.Place, visit func(id int32, probability float32)) {
	for _, word := range p.Insertions {
		visit(t.id(s, word), p.Missing*word.Probability)
	}
}

// wordChanges yields what may be done to word i.
func (t translator) wordChanges(s *Sentence, i int, p *encoder.Place, visit func(c Change, probability float32)) {
	for step, probability := range p.Steps {
		if probability < minOption {
			continue
		}
		if t.Steps[step] == labels.Replace {
			for _, word := range p.Replacements {
				visit(Replace(i, i+1, t.id(s, word)), probability*word.Probability)
			}
		}
		for _, c := range changesOfStep(s, i, t.Steps[step]) {
			visit(c, probability)
		}
	}
}

// changesOfStep leaves joins to the speller.
func changesOfStep(s *Sentence, i int, step string) []Change {
	move, moves := edittagger.MoveOfStep(step)
	switch form, inflects := s.FormOfStep(step); {
	case inflects:
		return s.Inflect(nil, s, i, form)
	case step == labels.Delete:
		return []Change{Replace(i, i+1)}
	case step == labels.Capitalize:
		return s.capitalizing(nil, i)
	case step == labels.Uncapitalize:
		return s.uncapitalizing(nil, i)
	case moves && i+int(move.Span) <= len(s.Words):
		return []Change{Replace(i, i+int(move.Span), edittagger.Made(move, s.Tokens[i:][:move.Span])...)}
	}
	return nil
}

// optionsAt holds the options that start at one place.
type optionsAt []option

func (o optionsAt) find(c *Change) *option {
	if at := slices.IndexFunc(o, func(known option) bool { return known.Change == *c }); at >= 0 {
		return &o[at]
	}
	return nil
}

// get adds the change if it is new. Steps that make the same words, as those for "a" and "an" do, share an option.
func (o *optionsAt) get(s *Sentence, c Change) *option {
	if c.Recase == letters.NoLetters {
		s.Amend(s, &c)
	}
	if known := o.find(&c); known != nil {
		return known
	}
	*o = append(*o, option{Change: c, steps: 1})
	return &(*o)[len(*o)-1]
}

// top returns the likeliest one-step option for the gap or for the word, or nil.
func (o optionsAt) top(gap bool) (best *option) {
	for i := range o {
		if o[i].steps == 1 && o[i].isGap() == gap && (best == nil || o[i].likeliest() > best.likeliest()) {
			best = &o[i]
		}
	}
	return best
}
