package disambig

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// Model is a trained prior and tagger. It is safe for concurrent use, through a Chooser for each goroutine.
type Model struct {
	prior                         linear.Scorer
	wordTemplates, placeTemplates *linear.Templates
	tagger                        *tagger.Tagger
	// coarse gives the tagger's tag for each full one.
	coarse []uint16
	facets []facets // by the tagger's tag
}

// facets are bits that stand for a tag's part of speech, and for the form by which it agrees or governs.
type facets struct{ class, form uint32 }

type scratch struct {
	atoms    linear.Atoms
	features []uint32
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func facetsOf(tags []tagger.Tag) []facets {
	var classes, forms []string
	bit := func(list *[]string, value string) uint32 {
		if !slices.Contains(*list, value) {
			*list = append(*list, value)
		}
		return 1 << (slices.Index(*list, value) % 32)
	}
	all := make([]facets, len(tags))
	for i, t := range tags {
		tag := morph.Tag(t)
		form := tag.Feature("VerbForm")
		if tag.UPOS != "VERB" && tag.UPOS != "AUX" {
			if form = tag.Feature("Case"); form == "" {
				form = tag.Feature("Gender") + tag.Feature("Number")
			}
		}
		all[i] = facets{bit(&classes, tag.UPOS), bit(&forms, form)}
	}
	return all
}

// Put stores a trained model in a component of its own.
func (m *Model) Put(w *modelfile.Writer) {
	m.prior.(*linear.Table).Put(w, "prior")
	m.wordTemplates.Put(w, "prior.word_templates")
	m.placeTemplates.Put(w, "prior.place_templates")
	modelfile.Put(w, "coarse", m.coarse)
	m.tagger.Put(w)
}

// Get returns a model stored by Put, which must have been trained for the same tags.
func Get(r *modelfile.Reader, tags *morph.Tagset) (*Model, error) {
	m := &Model{
		prior:          linear.Get(r, "prior"),
		wordTemplates:  linear.GetTemplates(r, "prior.word_templates", atomNames),
		placeTemplates: linear.GetTemplates(r, "prior.place_templates", atomNames),
		coarse:         modelfile.Get[uint16](r, "coarse"),
	}
	if len(m.coarse) != len(tags.List) {
		r.Fail(errors.New("it was trained for other tags than the model's words"))
	}
	var err error
	if m.tagger, err = tagger.Get(r); err != nil {
		return nil, err
	}
	m.facets = facetsOf(m.tagger.Tags())
	return m, nil
}

// Choice is the reading chosen for a word.
type Choice struct {
	*morph.Reading
	// Confidence is the probability of its lemma.
	Confidence float32
}

// Chooser holds one goroutine's working memory. What it returns is valid until its next call.
type Chooser struct {
	model   *Model
	decoder *tagger.Decoder
	scratch
	priors    [][]float32
	numbers   []float32
	presented []tagger.Word
	// rooms holds the memory of the capitalised words in presented.
	rooms   []tagger.Word
	shares  []float32
	choices []Choice
}

// NewChooser returns a chooser. It is worth keeping: it allocates only while it grows.
func (m *Model) NewChooser() *Chooser { return &Chooser{model: m, decoder: m.tagger.NewDecoder()} }

// Choose picks a reading for each word of a sentence, given the names of its essay.
func (c *Chooser) Choose(words []*Word, names Names) []Choice {
	c.prepare(words, names)
	c.choices = c.choices[:0]
	for i, tagged := range c.decoder.Tag(c.presented) {
		c.choices = append(c.choices, c.pick(words[i], c.priors[i], tagged.Marginals))
	}
	return c.choices
}

func (c *Chooser) prepare(words []*Word, names Names) {
	c.priors, c.numbers, c.presented = c.priors[:0], c.numbers[:0], c.presented[:0]
	used := 0
	for at, w := range words {
		if !w.isCapitalised() {
			c.priors, c.presented = append(c.priors, w.Prior), append(c.presented, w.forTags)
			continue
		}
		c.numbers = append(c.numbers, w.scores...)
		prior := c.numbers[len(c.numbers)-len(w.scores):]
		c.model.describePlace(&c.scratch, words, at, names, func(i int, features []uint32) {
			c.model.prior.Score(features, oneClass, prior[i:i+1])
			prior[i] += w.scores[i]
		})
		linear.Softmax(prior)
		if used == len(c.rooms) {
			c.rooms = append(c.rooms, tagger.Word{})
		}
		c.model.present(w, prior, &c.rooms[used])
		c.priors, c.presented, used = append(c.priors, prior), append(c.presented, c.rooms[used]), used+1
	}
}

// pick shares each tag's probability among its readings, and returns the one that is likeliest
// to have the right lemma, part of speech and features, each counted by itself.
func (c *Chooser) pick(w *Word, prior []float32, marginals []tagger.Scored) Choice {
	if len(w.Readings) == 1 {
		return Choice{&w.Readings[0], trust(w)}
	}
	coarse := c.model.coarse
	c.shares = append(c.shares[:0], make([]float32, len(prior))...)
	for _, tag := range marginals {
		var total float32
		for i := range w.Readings {
			if coarse[w.Readings[i].Tag] == tag.Tag {
				total += prior[i]
			}
		}
		for i := range w.Readings {
			if coarse[w.Readings[i].Tag] == tag.Tag {
				c.shares[i] = tag.Probability * prior[i] / total
			}
		}
	}
	best, bestWorth, floor := Choice{Reading: &w.Readings[0]}, float32(0), c.shares[linear.Best(c.shares)]/4
	for i := range w.Readings {
		if c.shares[i] < floor {
			continue
		}
		r := &w.Readings[i]
		var ofLemma, ofClass float32
		for j := range w.Readings {
			if other := &w.Readings[j]; c.shares[j] > 0 {
				if other.Lemma == r.Lemma {
					ofLemma += c.shares[j]
				}
				if c.model.facets[coarse[other.Tag]].class == c.model.facets[coarse[r.Tag]].class {
					ofClass += c.shares[j]
				}
			}
		}
		if worth := ofLemma + ofClass + c.shares[i]/2; worth > bestWorth {
			best, bestWorth = Choice{r, min(ofLemma, 1) * trust(w)}, worth
		}
	}
	return best
}

// trust is the chance that a word's right lemma is among its readings at all, as found on held-out text.
func trust(w *Word) float32 {
	switch {
	case w.Case == letters.NoLetters || w.Origin <= morph.Treebank:
		return 0.997
	case w.Known():
		return 0.97
	}
	return 0.9
}

// lexical lists the features that belong to a lemma and not to its place, so that the prior can choose them.
var lexical = []string{"PronType", "NumType", "NumForm", "Poss", "Reflex", "Foreign", "Abbr", "Hyph", "Degree"}

func coarsen(tag morph.Tag) tagger.Tag {
	feats := slices.DeleteFunc(strings.Split(tag.Feats, "|"), func(feature string) bool {
		name, _, _ := strings.Cut(feature, "=")
		return slices.Contains(lexical, name)
	})
	return tagger.Tag{UPOS: tag.UPOS, Feats: strings.Join(feats, "|")}
}

// Choice takes one of a word's readings, with the probability that its lemma has out of context.
func (w *Word) Choice(reading int) Choice {
	choice := Choice{Reading: &w.Readings[reading]}
	for i, r := range w.Readings {
		if r.Lemma == choice.Lemma {
			choice.Confidence += w.Prior[i]
		}
	}
	choice.Confidence = min(choice.Confidence, 1) * trust(w)
	return choice
}
