package tagger

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/ml/lattice"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

// Sentence is a training sentence.
type Sentence struct {
	Words []Word
	// Tags holds each word's right tag. A word that does not allow it teaches only its neighbours.
	Tags []uint16
	// Domain tells treebanks with different conventions apart. Tagging follows those of domain 0.
	Domain uint32
	// Copy marks a variant of another sentence, whose words are not to be counted again.
	Copy bool
}

// Settings tune training. A zero field takes its default.
type Settings struct {
	Epochs int
	// Bits sets the size of the weight table: 2^Bits bytes.
	Bits int
	// Rate is the learning rate.
	Rate float32
	// Dropout is the share of features hidden from each training step.
	Dropout float32
	// Margin, if set, makes tagging faster: a tag is ruled out when the word's own features
	// put it this far, in natural logs, behind the best. For English, 6 costs almost no accuracy.
	Margin float32
	// Templates replaces the feature templates: see defaultTemplates.
	Templates string
	// Log, if set, takes a line of progress for each epoch.
	Log func(format string, args ...any)
}

type trainer struct {
	*Decoder
	learner *linear.AdaGrad
	links   *linkLearner
	dropout float32
	random  *rand.PCG
	kept    [][]uint32 // each word's features
	byClass []float32
	// right and seen count the words of an epoch, each judged before it is learned from.
	right, seen int
}

// Train learns a tagger for a tag set, which Inventory can make.
func Train(tags []Tag, sentences []Sentence, s Settings) (*Tagger, error) {
	if len(tags) == 0 || len(sentences) == 0 {
		return nil, errors.New("there are no tagged sentences to learn from; name a treebank with UPOS tags")
	}
	parts, classes := split(tags)
	if classes > linear.MaxClasses {
		return nil, fmt.Errorf("%d distinct tags are too many to learn; remove the rarest features from the treebank", len(tags))
	}
	rate, epochs := cmp.Or(s.Rate, 0.07), cmp.Or(s.Epochs, 8)
	r := &trainer{
		learner: linear.NewAdaGrad(cmp.Or(s.Bits, 22), rate),
		links:   newLinkLearner(tags, sentences, rate/2),
		dropout: cmp.Or(s.Dropout, 0.25),
		random:  rand.NewPCG(1, 2),
	}
	t := &Tagger{
		margin: s.Margin, tags: tags, parts: parts, scorer: r.learner, bias: make([]float32, len(tags)), shares: r.links.shares,
		templates: linear.MustCompile(cmp.Or(s.Templates, defaultTemplates), atomNames()),
		links:     r.links.Links,
	}
	t.own, t.contextual = t.templates.Split(isOwnAtom)
	r.Decoder = t.NewDecoder()
	t.dictionary = newDictionary(r.countTags(sentences), len(tags))
	for epoch := range epochs {
		r.learner.Rate = rate * min(1, 2*float32(epochs-epoch)/float32(epochs+1))
		r.right, r.seen = 0, 0
		for _, i := range rand.New(r.random).Perm(len(sentences)) {
			r.learn(&sentences[i])
		}
		if s.Log != nil {
			s.Log("tagger: epoch %d of %d, %.1f%% of the training tags right",
				epoch+1, epochs, 100*float64(r.right)/float64(max(r.seen, 1)))
		}
	}
	t.table = r.learner.Table(1 - r.dropout)
	t.scorer, t.bias = t.table, r.links.balance()
	return t, nil
}

// split gives each tag the classes of its parts. Parts that belong to the same tags are merged.
func split(tags []Tag) (parts [][]uint16, classes int) {
	var names []string
	owners := map[string][]int{}
	own := func(name string, tag int) {
		if owners[name] == nil {
			names = append(names, name)
		}
		owners[name] = append(owners[name], tag)
	}
	for i, tag := range tags {
		own("upos "+tag.UPOS, i)
		if tag.XPOS != "" {
			own("xpos "+tag.XPOS, i)
		}
		for feature := range strings.SplitSeq(tag.Feats, "|") {
			if feature != "" {
				own(feature, i)
			}
		}
		own(fmt.Sprint(i), i)
	}
	parts = make([][]uint16, len(tags))
	merged := map[string]bool{}
	for _, name := range names {
		if key := fmt.Sprint(owners[name]); !merged[key] {
			merged[key] = true
			for _, tag := range owners[name] {
				parts[tag] = append(parts[tag], uint16(classes))
			}
			classes++
		}
	}
	return parts, classes
}

func (r *trainer) countTags(sentences []Sentence) map[string]tagCounts {
	counts := map[string]tagCounts{}
	for _, s := range sentences {
		if s.Copy {
			continue
		}
		for i, word := range s.Words {
			r.prepare(&Word{Form: word.Form, Tags: s.Tags[i : i+1]})
			lower := string(r.lower)
			if counts[lower] == nil {
				counts[lower] = tagCounts{}
			}
			counts[lower][s.Tags[i]]++
		}
	}
	return counts
}

// learn takes one gradient step on a sentence's log-likelihood.
func (r *trainer) learn(s *Sentence) {
	r.start(s.Words, r.prepare)
	r.atoms[domainAtom] = s.Domain
	r.lattice.Reset(r.links.Links, int32(len(r.path)))
	for i := range r.path {
		r.addWord(i, s.Tags[i])
	}
	boundary := uint16(r.links.Tags - 1)
	ends := []lattice.Node{{Tag: boundary}}
	left := ends
	for i := range len(r.path) + 1 {
		right := ends
		if i < len(r.path) {
			right = r.lattice.Nodes(i)
		}
		for _, a := range left {
			for _, b := range right {
				r.links.refresh(int(a.Tag)*r.links.Tags + int(b.Tag))
			}
		}
		left = right
	}
	r.lattice.Sum()
	for i := range r.path {
		r.learnWord(i, s.Tags[i])
	}
	r.learnLinks(s.Tags)
}

// addWord adds the nodes of word i, among them the right one.
func (r *trainer) addWord(i int, right uint16) {
	it := r.path[i]
	r.lattice.Arc(int32(i), int32(i+1))
	place := slices.Index(it.allowed, right)
	if place < 0 || len(it.allowed) == 1 {
		r.lattice.Node(right, 1)
		return
	}
	for len(r.kept) <= i {
		r.kept = append(r.kept, nil)
	}
	contextual := r.extract(r.path[:i], it, r.path[i+1:])
	r.kept[i] = linear.Drop(r.ownFeatures(append(r.kept[i][:0], contextual...), it), r.dropout, r.random)
	emissions := r.emit(it, r.kept[i])
	floor, room := r.floor(emissions), 2*maxNodes
	for j, emission := range emissions {
		if j == place || emission >= floor && room > 0 {
			r.lattice.Node(it.allowed[j], float64(emission))
			room--
		}
	}
}

func (r *trainer) learnWord(i int, right uint16) {
	it, nodes := r.path[i], r.lattice.Nodes(i)
	r.seen++
	for _, class := range r.classes {
		r.places[class] = 0
	}
	r.classes, r.byClass = r.classes[:0], r.byClass[:0]
	for _, node := range nodes {
		gradient := float32(node.Posterior)
		if node.Tag == right {
			gradient--
			if node.Posterior > 0.5 {
				r.right++
			}
		}
		if len(nodes) == 1 {
			return
		}
		for _, class := range r.tagger.parts[node.Tag] {
			if r.places[class] == 0 {
				r.classes, r.byClass = append(r.classes, class), append(r.byClass, 0)
				r.places[class] = uint16(len(r.classes))
			}
			r.byClass[r.places[class]-1] += gradient
		}
		if len(it.TagFeatures) > 0 {
			place := slices.Index(it.allowed, node.Tag)
			r.single[0] = gradient
			r.learner.Step(it.TagFeatures[place:place+1], sharedWeight, r.single[:])
		}
	}
	r.learner.Step(r.kept[i], r.classes, r.byClass)
}

func (r *trainer) learnLinks(tags []uint16) {
	boundary := uint16(r.links.Tags - 1)
	r.lattice.Pairs(func(arc int, left, right uint16, posterior float64) {
		wantLeft, wantRight := boundary, boundary
		if arc > 0 {
			wantLeft = tags[arc-1]
		}
		if arc < len(tags) {
			wantRight = tags[arc]
		}
		if left == wantLeft && right == wantRight {
			posterior--
		}
		const minGradient = 0.004 // a probability; less is not worth a step
		if posterior > minGradient || posterior < -minGradient {
			r.links.step(left, right, float32(posterior))
		}
	})
}
