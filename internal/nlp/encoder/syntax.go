package encoder

import (
	"cmp"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/spanning"
)

const (
	maxTags = 4
	// The relations of Universal Dependencies for a root, and for the later pieces of a very long sentence.
	rootRelation, pieceRelation = "root", "parataxis"
)

// soleRoles lists the relations of which Universal Dependencies allows a head only one.
var soleRoles = map[string]string{
	"nsubj": "subject", "nsubj:pass": "subject", "nsubj:cop": "subject",
	"csubj": "subject", "csubj:pass": "subject", "csubj:cop": "subject", "obj": "object",
}

// Analysis is a word's tag and its place in the tree.
type Analysis struct {
	// Tags is sorted, the likeliest first.
	Tags []Choice
	// Head counts words from 1, with 0 for the root.
	Head     int32
	Relation string
}

// syntaxScores are the parts of one place's row of scores.
type syntaxScores struct{ tags, distances, seeks, offers, asDependent, asHead []float32 }

func (r *reader) syntaxScores(place int) syntaxScores {
	row, pair := r.scores.Row(place), r.pairWidth()
	next := func(count int) (part []float32) {
		part, row = row[:count], row[count:]
		return part
	}
	return syntaxScores{
		tags: next(len(r.Tags)), distances: next(distances),
		seeks: next(pair), offers: next(pair), asDependent: next(pair), asHead: next(pair),
	}
}

// analyse tags and parses the pieces of the pass in hand.
func (r *reader) analyse() {
	r.inputs.Reshape(1, r.Config.Width)
	r.project(&r.hidden, r.heads.syntaxHidden, len(r.places), r.Config.Width, func(i int) []float32 {
		r.places[i].pool(r.inputs.Row(0), r.middle)
		return r.inputs.Row(0)
	})
	r.project(&r.scores, r.heads.syntaxScores, len(r.places), 2*r.HeadWidth, func(i int) []float32 {
		matrix.GELU(r.hidden.Row(i))
		return r.hidden.Row(i)
	})
	for _, p := range r.pieces {
		places := make([]syntaxScores, p.words+1)
		for i := range places {
			places[i] = r.syntaxScores(p.at + i)
		}
		heads := spanning.Tree(arcsOf(places))
		for i, relation := range r.relationsOf(places, heads) {
			matrix.Softmax(places[i].tags)
			a := Analysis{Tags: likeliest(places[i].tags, 1, maxTags), Head: int32(p.from + heads[i] + 1), Relation: relation}
			if heads[i] == p.words {
				a.Head, a.Relation = p.rootOfSentence()
			}
			p.sentence.Syntax[p.from+i] = a
		}
	}
}

// rootOfSentence returns what a piece's own root hangs from.
func (p piece) rootOfSentence() (head int32, relation string) {
	if p.from == 0 {
		return 0, rootRelation
	}
	root := slices.IndexFunc(p.sentence.Syntax, func(a Analysis) bool { return a.Relation == rootRelation })
	return int32(root + 1), pieceRelation
}

func arcsOf(places []syntaxScores) [][]float32 {
	root := len(places) - 1
	scale := float32(1 / math.Sqrt(float64(len(places[root].seeks))))
	arcs := make([][]float32, root)
	for word := range arcs {
		arcs[word] = make([]float32, len(places))
		for head := range places {
			fit, distance := float32(0), min(max(head-word, -maxDistance), maxDistance)+maxDistance
			for k, sought := range places[word].seeks {
				fit += float32(sought * places[head].offers[k])
			}
			if head == root {
				distance = distances - 1
			}
			arcs[word][head] = float32(fit*scale) + places[word].distances[distance]
		}
	}
	return arcs
}

// relationsOf names each arc. Where two words want the same sole role, the surer one gets it.
func (r *reader) relationsOf(places []syntaxScores, heads []int) []string {
	r.inputs.Reshape(1, r.pairWidth())
	r.project(&r.spare, r.heads.relations, len(heads), r.pairWidth(), func(i int) []float32 {
		row := r.inputs.Row(0)
		copy(row, places[i].asDependent)
		matrix.Add(row, places[heads[i]].asHead)
		matrix.GELU(row)
		return row
	})
	probabilities := make([][]float32, len(heads))
	for word := range heads {
		probabilities[word] = r.spare.Row(word)[:len(r.Relations)]
		matrix.Softmax(probabilities[word])
	}
	return chooseRelations(r.Relations, probabilities, heads)
}

func chooseRelations(names []string, probabilities [][]float32, heads []int) []string {
	type role struct {
		head int
		name string
	}
	order := make([]int, len(heads))
	for word := range order {
		order[word] = word
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(slices.Max(probabilities[b]), slices.Max(probabilities[a]))
	})
	relations, taken := make([]string, len(heads)), map[role]bool{}
	for _, word := range order {
		best := float32(-1)
		for i, name := range names {
			if p := probabilities[word][i]; p > best && name != rootRelation && !taken[role{heads[word], soleRoles[name]}] {
				best, relations[word] = p, name
			}
		}
		if sole := soleRoles[relations[word]]; sole != "" {
			taken[role{heads[word], sole}] = true
		}
	}
	return relations
}
