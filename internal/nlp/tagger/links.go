package tagger

import (
	"math"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/ml/lattice"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

// countedShare is the power of the counted association that a link starts from. Training
// moves only the links that it needs, so the rest still tell likely tag pairs from unlikely ones.
const countedShare = 0.6

// linkLearner learns the links between neighbouring tags.
type linkLearner struct {
	lattice.Links
	tags     []Tag // with the boundary
	shares   []float32
	counted  []float32
	features [][]uint32
	learner  *linear.AdaGrad
	score    [1]float32
}

func newLinkLearner(tags []Tag, sentences []Sentence, rate float32) *linkLearner {
	n := len(tags) + 1
	l := &linkLearner{
		Links:    lattice.Links{Tags: n, Weights: make([]float32, n*n)},
		tags:     append(slices.Clone(tags), Tag{UPOS: "boundary"}),
		counted:  make([]float32, n*n),
		features: make([][]uint32, n*n),
		learner:  linear.NewAdaGrad(20, rate),
	}
	l.count(sentences)
	return l
}

// count sets each pair's pointwise mutual information, smoothed towards that of its UPOS pair.
func (l *linkLearner) count(sentences []Sentence) {
	n := l.Tags
	pairs, singles, total := make([]float64, n*n), make([]float64, n), 0.0
	for _, s := range sentences {
		left := n - 1
		for i := range len(s.Tags) + 1 {
			right := n - 1
			if i < len(s.Tags) {
				right = int(s.Tags[i])
			}
			pairs[left*n+right]++
			singles[right]++
			total++
			left = right
		}
	}
	for _, count := range singles {
		l.shares = append(l.shares, float32((count+0.1)/(total+0.1*float64(n))))
	}
	seen, expected := map[[2]string]float64{}, map[[2]string]float64{}
	for i, count := range pairs {
		coarse := [2]string{l.tags[i/n].UPOS, l.tags[i%n].UPOS}
		seen[coarse] += count
		expected[coarse] += singles[i/n] * singles[i%n] / total
	}
	for i, count := range pairs {
		coarse := [2]string{l.tags[i/n].UPOS, l.tags[i%n].UPOS}
		ratio := (count + (seen[coarse]+1)/(expected[coarse]+1)) / (singles[i/n]*singles[i%n]/total + 1)
		l.counted[i] = countedShare * float32(math.Log(max(ratio, 1e-3)))
	}
}

func (l *linkLearner) featuresOf(pair int) []uint32 {
	if l.features[pair] != nil {
		return l.features[pair]
	}
	a, b := l.tags[pair/l.Tags], l.tags[pair%l.Tags]
	coarse := a.UPOS + ">" + b.UPOS
	names := []string{
		coarse, "xpos " + coarse + a.XPOS + ">" + b.XPOS, "whole " + coarse + a.XPOS + a.Feats + ">" + b.XPOS + b.Feats,
	}
	if a.XPOS != "" {
		names = append(names, a.XPOS+">"+b.XPOS)
	}
	for left := range strings.SplitSeq(a.Feats, "|") {
		name, _, found := strings.Cut(left, "=")
		if found {
			names = append(names, coarse+" from "+left)
		}
		for right := range strings.SplitSeq(b.Feats, "|") {
			if found && strings.HasPrefix(right, name+"=") {
				agreement := " differs "
				if left == right {
					agreement = " agrees "
				}
				names = append(names, left+">"+right, coarse+agreement+name)
			}
		}
	}
	for right := range strings.SplitSeq(b.Feats, "|") {
		if right != "" {
			names = append(names, coarse+" to "+right)
		}
	}
	for _, name := range names {
		l.features[pair] = append(l.features[pair], linear.Hash(name))
	}
	return l.features[pair]
}

// refresh brings one link up to date with the weights.
func (l *linkLearner) refresh(pair int) {
	l.learner.Score(l.featuresOf(pair), sharedWeight, l.score[:])
	l.Weights[pair] = float32(math.Exp(float64(max(-15, min(15, l.counted[pair]+l.score[0])))))
}

func (l *linkLearner) step(left, right uint16, gradient float32) {
	l.score[0] = gradient
	l.learner.Step(l.featuresOf(int(left)*l.Tags+int(right)), sharedWeight, l.score[:])
}

// balance scales the links until each tag's average link, to either side, is 1. It returns
// the bias for each tag that leaves the probability of every tag sequence as it was.
// After this no tag, and so no word and no number of words, is favoured by the links alone.
func (l *linkLearner) balance() []float32 {
	n := l.Tags
	for pair := range l.Weights {
		l.refresh(pair)
	}
	bias := make([]float32, n)
	for round := range 40 {
		across, along := n, 1
		if round%2 == 1 {
			across, along = 1, n
		}
		for tag := range n {
			var mean float32
			for other, share := range l.shares {
				mean += share * l.Weights[tag*across+other*along]
			}
			for other := range n {
				l.Weights[tag*across+other*along] /= mean
			}
			bias[tag] += float32(math.Log(float64(mean)))
		}
	}
	return bias[:n-1]
}
