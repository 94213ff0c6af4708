package tagger

import (
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/lattice"
)

// Option is one reading of the tokens from First to Last, inclusive.
type Option struct {
	First, Last int32
	// Words holds at least one word.
	Words []Word
	// LogProb is the speller's natural log-probability. Only differences between paths matter.
	LogProb float32
}

// Result is a decoded sentence.
type Result struct {
	// Path lists the chosen options in order. It is empty when no options cover the sentence end to end.
	Path []int32
	// Posteriors holds each option's probability, given the speller and the tags.
	Posteriors []float32
	// Words holds the tags of the path's words, given that path.
	Words []Tagged
}

// minLogProb keeps a hopeless option's weight above zero.
const minLogProb = -200

// joint is the working memory of Decode.
type joint struct {
	Result
	firstItem []int32 // of each option
	before    []int32 // for each token, the number of words of d.path that end before it
	after     []int32 // for each token, the first word of d.path that starts after it
	weighed   []*item // the path that gave weigh its context
	left      []*item
	right     []*item
	paths     lattice.Lattice
}

var untagged = lattice.Links{Tags: 1, Weights: []float32{1}}

// Decode chooses among options, which are sorted by First, and tags the chosen words.
//
// tagWeight is the power to which the evidence of the tags is raised: at 0 the speller
// decides alone, and at 1 the tags count in full. Keep to one value, as each is prepared once.
// Each option is scored between the words that the speller likes best.
func (d *Decoder) Decode(options []Option, tagWeight float32) *Result {
	j := &d.joint
	j.Path, j.Posteriors, j.Words, j.firstItem = j.Path[:0], j.Posteriors[:0], nil, j.firstItem[:0]
	d.items = d.items[:0]
	tokens, rivals := int32(0), false
	for i := range options {
		o := &options[i]
		rivals = rivals || o.First != tokens
		tokens = max(tokens, o.Last+1)
		j.Path, j.Posteriors = append(j.Path, int32(i)), append(j.Posteriors, 1)
		j.firstItem = append(j.firstItem, int32(len(d.items)))
		for w := range o.Words {
			d.items = append(d.items, d.recall(&o.Words[w]))
		}
	}
	if rivals {
		d.choose(options, tokens, func(i int) float64 { return prior(&options[i]) })
		if len(j.Path) == 0 {
			clear(j.Posteriors)
			return &j.Result
		}
		d.follow(options)
		d.weigh(options, tokens, tagWeight)
		// Summing over tags first keeps Viterbi from favouring the word whose tag is the surest.
		d.choose(options, tokens, func(i int) float64 {
			posterior := max(float64(j.Posteriors[i]), 1e-20)
			if length := options[i].Last - options[i].First + 1; length > 1 {
				return math.Pow(posterior, float64(min(length, 8)))
			}
			return posterior
		})
	}
	d.follow(options)
	if rivals && d.unchanged() {
		d.rebuild(options)
	} else {
		d.build()
	}
	j.Words = d.read()
	return &j.Result
}

func prior(o *Option) float64 {
	if o.LogProb == 0 {
		return 1
	}
	if !(o.LogProb > minLogProb) {
		return math.Exp(minLogProb)
	}
	return math.Exp(float64(min(o.LogProb, -minLogProb)))
}

// choose sets Path to the options with the greatest product of weights.
func (d *Decoder) choose(options []Option, tokens int32, weight func(option int) float64) {
	j := &d.joint
	j.paths.Reset(untagged, tokens)
	for i := range options {
		j.paths.Arc(options[i].First, options[i].Last+1)
		j.paths.Node(0, weight(i))
	}
	d.steps = j.paths.Viterbi(d.steps[:0])
	j.Path = j.Path[:0]
	for _, step := range d.steps {
		j.Path = append(j.Path, step.Arc)
	}
}

// follow sets d.path to the words of Path.
func (d *Decoder) follow(options []Option) {
	j := &d.joint
	d.path, j.before, j.after = d.path[:0], j.before[:0], j.after[:0]
	for _, i := range j.Path {
		start := int32(len(d.path))
		for w := range options[i].Words {
			d.path = append(d.path, &d.items[int(j.firstItem[i])+w])
		}
		for range options[i].Last - options[i].First + 1 {
			j.before, j.after = append(j.before, start), append(j.after, int32(len(d.path)))
		}
	}
	d.setSentenceAtoms()
}

// weigh sets Posteriors from the lattice of every option's words and tags.
func (d *Decoder) weigh(options []Option, tokens int32, tagWeight float32) {
	j := &d.joint
	d.lattice.Reset(d.tagger.temper(tagWeight), tokens)
	for i := range options {
		o := &options[i]
		from, weight := o.First, prior(o)
		for w := range o.Words {
			to := o.Last + 1
			if w < len(o.Words)-1 {
				to = d.lattice.State()
			}
			d.lattice.Arc(from, to)
			before, after := d.neighbours(o, int(j.firstItem[i]), w)
			d.addNodes(before, &d.items[int(j.firstItem[i])+w], after, weight)
			from, weight = to, 1
		}
	}
	d.lattice.Sum()
	for i := range options {
		var posterior float64
		for _, node := range d.lattice.Nodes(int(j.firstItem[i])) {
			posterior += node.Posterior
		}
		j.Posteriors[i] = min(1, float32(posterior))
	}
	j.weighed = append(j.weighed[:0], d.path...)
}

// neighbours returns the words around word w of an option: its own, then those of d.path.
func (d *Decoder) neighbours(o *Option, firstItem, w int) (before, after []*item) {
	j := &d.joint
	before, after = d.path[:j.before[o.First]], d.path[j.after[o.Last]:]
	if len(o.Words) == 1 {
		return before, after
	}
	// Features see the sentence's first word, and beyond that only as far as the horizon.
	j.left = append(j.left[:0], before[:min(1, len(before))]...)
	j.left = append(j.left, before[max(len(j.left), len(before)-horizon):]...)
	j.right = j.right[:0]
	for other := range o.Words {
		if other < w {
			j.left = append(j.left, &d.items[firstItem+other])
		} else if other > w {
			j.right = append(j.right, &d.items[firstItem+other])
		}
	}
	j.right = append(j.right, after[:min(len(after), horizon)]...)
	return j.left, j.right
}

// unchanged tells whether the tags left the speller's favourite path as it was.
func (d *Decoder) unchanged() bool { return slices.Equal(d.path, d.joint.weighed) }

// rebuild is build for a path whose emissions weigh has already computed.
func (d *Decoder) rebuild(options []Option) {
	j := &d.joint
	d.lattice, j.paths = j.paths, d.lattice
	d.lattice.Reset(d.tagger.links, int32(len(d.path)))
	state := int32(0)
	for _, i := range j.Path {
		for w := range options[i].Words {
			d.lattice.Arc(state, state+1)
			for _, node := range j.paths.Nodes(int(j.firstItem[i]) + w) {
				d.lattice.Node(node.Tag, node.Weight)
			}
			state++
		}
	}
}
