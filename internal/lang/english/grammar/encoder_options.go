package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/wording"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// minOption is the probability below which the encoder's opinion of a change is not kept.
const minOption = 0.002

// option is a change with the encoder's probabilities for it.
type option struct {
	change
	// first is from the first reading, and again allows for the second. For a change of several steps they are the lowest.
	first, again float32
	// surest is the highest among the steps, and partner the probability of the likeliest longer change that holds this one.
	surest, partner float32
	steps           int
	// assumed marks a change that was made for the second reading.
	assumed bool
}

func (o *option) isGap() bool        { return o.from == o.to }
func (o *option) likeliest() float32 { return max(o.first, o.again) }

// translator turns the encoder's steps into changes of English words.
type translator struct {
	*encoder.Description
	// ids gives the lexicon's id for each of the encoder's words.
	ids []int32
}

func newTranslator(d *encoder.Description, v *vocabulary) *translator {
	t := &translator{Description: d}
	for _, word := range d.Words {
		t.ids = append(t.ids, v.Lexicon.ID(strings.TrimSpace(word)))
	}
	return t
}

// insertions yields each word that may be missing before a place.
func (t *translator) insertions(p *encoder.Place, visit func(id int32, probability float32)) {
	for _, word := range p.Insertions {
		visit(t.ids[word.Index], p.Missing*word.Probability)
	}
}

// wordChanges yields what may be done to word i.
func (t *translator) wordChanges(s *sentence, i int, p *encoder.Place, visit func(c change, probability float32)) {
	for step, probability := range p.Steps {
		if probability < minOption {
			continue
		}
		if t.Steps[step] == labels.Replace {
			for _, word := range p.Replacements {
				visit(replace(i, i+1, t.ids[word.Index]), probability*word.Probability)
			}
		} else if c, possible := changeOfStep(s, i, t.Steps[step]); possible {
			visit(c, probability)
		}
	}
}

// changeOfStep leaves joins to the speller.
func changeOfStep(s *sentence, i int, step string) (c change, possible bool) {
	switch step {
	case labels.Delete:
		return replace(i, i+1), true
	case labels.Capitalize:
		return s.capitalizing(i)
	case labels.Uncapitalize:
		return s.uncapitalizing(i)
	case labels.Swap:
		return replace(i, i+2, s.tokens[i+1], s.tokens[i]), i+1 < len(s.words)
	}
	if form, inflects := wording.FormOfStep(step); inflects {
		return s.inflecting(i, form)
	}
	return c, false
}

// optionsAt holds the options that start at one place.
type optionsAt []option

func (o optionsAt) find(c *change) *option {
	if at := slices.IndexFunc(o, func(known option) bool { return known.change == *c }); at >= 0 {
		return &o[at]
	}
	return nil
}

// get adds the change if it is new. Steps that make the same words, as those for "a" and "an" do, share an option.
func (o *optionsAt) get(s *sentence, c change) *option {
	if c.recase == letters.NoLetters {
		guard{s}.agreeArticles(&c)
	}
	if known := o.find(&c); known != nil {
		return known
	}
	*o = append(*o, option{change: c, steps: 1})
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
