package tagger

import (
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/lattice"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

// A tag enters the lattice when it is among a word's maxNodes likeliest and not below minEmission.
const (
	maxNodes    = 10
	minEmission = 3e-4
)

// Scored is a tag and its probability.
type Scored struct {
	Tag         uint16
	Probability float32
}

// Tagged is the tag chosen for a word, with its marginal probability.
type Tagged struct {
	Scored
	// Marginals lists every tag that was not ruled out, the chosen one included.
	Marginals []Scored
}

// Decoder holds one goroutine's working memory. What it returns is valid until its next call.
type Decoder struct {
	tagger *Tagger
	verbs  []bool

	lower   []byte
	known   []remembered
	items   []item
	path    []*item
	lattice lattice.Lattice
	steps   []lattice.Step

	atoms    linear.Atoms
	features []uint32
	classes  []uint16
	places   [linear.MaxClasses]uint16 // of each class in classes, from 1
	sums     [linear.MaxClasses]float32
	single   [1]float32
	scores   []float32
	sorted   []float32

	tagged    []Tagged
	marginals []Scored
	joint     joint
}

// NewDecoder returns a decoder. It is worth keeping: it allocates only while it grows.
func (t *Tagger) NewDecoder() *Decoder {
	d := &Decoder{tagger: t, verbs: make([]bool, len(t.tags))}
	for i, tag := range t.tags {
		d.verbs[i] = tag.UPOS == "VERB" || tag.UPOS == "AUX"
	}
	return d
}

// Tag tags a sentence whose words are settled.
func (d *Decoder) Tag(words []Word) []Tagged {
	d.start(words, d.recall)
	d.build()
	return d.read()
}

func (d *Decoder) start(words []Word, prepare func(*Word) item) {
	d.items, d.path = d.items[:0], d.path[:0]
	for i := range words {
		d.items = append(d.items, prepare(&words[i]))
	}
	for i := range d.items {
		d.path = append(d.path, &d.items[i])
	}
	d.setSentenceAtoms()
}

func (d *Decoder) setSentenceAtoms() {
	d.atoms[styleAtom] = style(d.path)
	if len(d.path) > 0 {
		d.atoms[closerAtom] = d.path[len(d.path)-1].profile[shapeAtom]
	}
}

// build makes the lattice of the words in d.path.
func (d *Decoder) build() {
	d.lattice.Reset(d.tagger.links, int32(len(d.path)))
	for i, it := range d.path {
		d.lattice.Arc(int32(i), int32(i+1))
		d.addNodes(d.path[:i], it, d.path[i+1:], 1)
	}
}

func (d *Decoder) addNodes(before []*item, it *item, after []*item, weight float64) {
	if len(it.allowed) == 1 {
		d.lattice.Node(it.allowed[0], weight)
		return
	}
	emissions := d.emit(it, d.extract(before, it, after))
	floor, room := d.floor(emissions), 2*maxNodes // ties at the floor are cut off too
	for i, emission := range emissions {
		if emission >= floor && room > 0 {
			d.lattice.Node(it.allowed[i], weight*float64(emission))
			room--
		}
	}
}

// floor returns the least emission that enters the lattice.
func (d *Decoder) floor(emissions []float32) float32 {
	least := min(minEmission, 0.5/float32(len(emissions)))
	if len(emissions) <= maxNodes {
		return least
	}
	d.sorted = d.sorted[:0]
	for _, emission := range emissions {
		if emission >= least {
			d.sorted = append(d.sorted, emission)
		}
	}
	if len(d.sorted) <= maxNodes {
		return least
	}
	slices.Sort(d.sorted)
	return d.sorted[len(d.sorted)-maxNodes]
}

// read decodes the lattice that build made.
func (d *Decoder) read() []Tagged {
	d.lattice.Sum()
	d.steps = d.lattice.Viterbi(d.steps[:0])
	d.tagged, d.marginals = d.tagged[:0], d.marginals[:0]
	for _, step := range d.steps {
		start := len(d.marginals)
		for _, node := range d.lattice.Nodes(int(step.Arc)) {
			d.marginals = append(d.marginals, Scored{node.Tag, min(1, float32(node.Posterior))})
		}
		d.tagged = append(d.tagged, Tagged{d.marginals[start+int(step.Node)], d.marginals[start:]})
	}
	return d.tagged
}

type temperedLinks struct {
	weight float32
	links  lattice.Links
}

// temper returns the links raised to a power, and scaled so that one more link favours no path on average.
func (t *Tagger) temper(weight float32) lattice.Links {
	if known := t.tempered.Load(); known != nil && known.weight == weight {
		return known.links
	}
	links := lattice.Links{Tags: t.links.Tags, Weights: make([]float32, len(t.links.Weights))}
	var mean float64
	for i, link := range t.links.Weights {
		links.Weights[i] = float32(max(1e-20, min(1e20, math.Pow(float64(link), float64(weight)))))
		mean += float64(t.shares[i/links.Tags] * t.shares[i%links.Tags] * links.Weights[i])
	}
	for i := range links.Weights {
		links.Weights[i] /= float32(mean)
	}
	t.tempered.Store(&temperedLinks{weight, links})
	return links
}
