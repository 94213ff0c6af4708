package lattice

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type testArc struct {
	from, to int32
	weights  []float64 // by tag
}

// enumerate visits every path with its weight.
func enumerate(
	links Links, arcs []testArc, state, last int32, left int, path []Step, weight float64, visit func([]Step, float64),
) {
	if state == last {
		visit(path, weight*float64(links.Weights[left*links.Tags+links.Tags-1]))
	}
	for i, a := range arcs {
		for tag, w := range a.weights {
			if a.from == state {
				link := float64(links.Weights[left*links.Tags+tag])
				enumerate(links, arcs, a.to, last, tag, append(path, Step{int32(i), int32(tag)}), weight*link*w, visit)
			}
		}
	}
}

func fill(l *Lattice, links Links, arcs []testArc, last int32) {
	l.Reset(links, last)
	for _, a := range arcs {
		l.Arc(a.from, a.to)
		for tag, weight := range a.weights {
			l.Node(uint16(tag), weight)
		}
	}
}

func TestDecodingAgreesWithEnumeration(t *testing.T) {
	const last = 4
	random := rand.New(rand.NewPCG(1, 2))
	var l Lattice
	for trial := range 200 {
		links := Links{Tags: 4, Weights: make([]float32, 16)}
		for i := range links.Weights {
			links.Weights[i] = 0.1 + random.Float32()
		}
		var arcs []testArc
		for from := range int32(last) {
			for to := from + 1; to <= min(from+2, last); to++ {
				// Tiny weights, equal for each token, make the exponents differ between arcs.
				scale := math.Pow(1e-25, float64((to-from)*int32(trial%2)))
				if random.IntN(4) > 0 {
					weights := []float64{scale * random.Float64(), scale * random.Float64(), scale}
					arcs = append(arcs, testArc{from, to, weights[:1+random.IntN(3)]})
				}
			}
		}
		var total, most float64
		var best []Step
		through := map[Step]float64{}
		enumerate(links, arcs, 0, last, 3, nil, 1, func(path []Step, weight float64) {
			total += weight
			for _, step := range path {
				through[step] += weight
			}
			if weight > most {
				best, most = slices.Clone(path), weight
			}
		})
		fill(&l, links, arcs, last)
		if l.Sum() != (total > 0) {
			t.Fatalf("trial %d: Sum is wrong about whether there is a path", trial)
		}
		if got := l.Viterbi(nil); !slices.Equal(got, best) {
			t.Fatalf("trial %d: path %v, want %v", trial, got, best)
		}
		for i := 0; i < len(arcs) && total > 0; i++ {
			for tag, node := range l.Nodes(i) {
				if want := through[Step{int32(i), int32(tag)}] / total; !(math.Abs(node.Posterior-want) < 1e-9) {
					t.Fatalf("trial %d, arc %d: posterior %v, want %v", trial, i, node.Posterior, want)
				}
			}
		}
	}
}

func TestLongSentenceDoesNotUnderflow(t *testing.T) {
	const words = 100000
	var arcs []testArc
	for i := range int32(words) {
		arcs = append(arcs, testArc{i, i + 1, []float64{1e-9, 3e-9}})
	}
	var l Lattice
	fill(&l, Links{Tags: 3, Weights: slices.Repeat([]float32{1}, 9)}, arcs, words)
	if !l.Sum() || !(math.Abs(l.Nodes(words / 2)[1].Posterior-0.75) < 1e-6) {
		t.Errorf("the middle word has %+v", l.Nodes(words/2))
	}
	var pairs float64
	if l.Pairs(func(_ int, _, _ uint16, posterior float64) { pairs += posterior }); !(math.Abs(pairs-words-1) < 0.01) {
		t.Errorf("the pairs' posteriors sum to %v", pairs)
	}
}
