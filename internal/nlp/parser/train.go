package parser

import (
	"cmp"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/linear"
)

// Sentence is a training tree.
type Sentence struct {
	Words []Word
	// Guessed, if set, holds the same words as a tagger that never saw them tags them.
	// Most steps learn from these, since parsing will have no better.
	Guessed []Word
	// Domain tells treebanks with different conventions apart. Parsing follows those of domain 0.
	Domain uint32
}

// Settings tune training. A zero field takes its default.
type Settings struct {
	Epochs int
	// Bits sets the size of the tables: 1.25 × 2^Bits bytes.
	Bits int
	// Rate is the learning rate.
	Rate float32
	// Dropout is the share of features hidden from each training step.
	Dropout float32
	// Moves and Labels replace the feature templates: see defaultMoves and defaultNaming.
	Moves, Labels string
	// Log, if set, takes a line of progress for each epoch.
	Log func(format string, args ...any)
}

const guessedShare = 0.7

type trainer struct {
	*Parser
	mover, namer *linear.AdaGrad
	ids          map[string]uint16
	dropout      float32
	source       *rand.PCG
	random       *rand.Rand
	// heads holds each node's right head, with one past the last word for the root.
	heads []int32
	// waiting counts each node's right dependents that are still to be shifted; stacked those on the stack.
	waiting, stacked []int32
	onStack          []bool
	right, seen      int
}

// Train learns a parser, with a dynamic oracle so that it also learns to go on well after a mistake.
// Sentences with a word that has no Deprel are skipped.
func Train(sentences []Sentence, s Settings) (*Model, error) {
	sentences = slices.DeleteFunc(slices.Clone(sentences), func(s Sentence) bool {
		return slices.ContainsFunc(s.Words, func(w Word) bool { return w.Deprel == "" })
	})
	m := &Model{
		moves:  linear.MustCompile(cmp.Or(s.Moves, defaultMoves), moveAtoms),
		naming: linear.MustCompile(cmp.Or(s.Labels, defaultNaming), labelAtoms),
	}
	ids := m.setLabels(sentences)
	if len(ids) == 0 {
		return nil, errors.New("there are no trees to learn from; name a treebank with HEAD and DEPREL")
	}
	rate, epochs, bits := cmp.Or(s.Rate, 0.06), cmp.Or(s.Epochs, 10), cmp.Or(s.Bits, 22)
	t := &trainer{
		Parser: m.NewParser(), mover: linear.NewAdaGrad(bits, rate), namer: linear.NewAdaGrad(bits-2, rate),
		ids: ids, dropout: cmp.Or(s.Dropout, 0.25), source: rand.NewPCG(1, 2),
	}
	t.random = rand.New(t.source)
	for epoch := range epochs {
		t.mover.Rate = rate * min(1, 2*float32(epochs-epoch)/float32(epochs+1))
		t.namer.Rate, t.right, t.seen = 1.5*t.mover.Rate, 0, 0
		for _, i := range t.random.Perm(len(sentences)) {
			t.learn(&sentences[i], epoch > 0)
		}
		if s.Log != nil {
			s.Log("parser: epoch %d of %d, %.1f%% of the training moves right",
				epoch+1, epochs, 100*float64(t.right)/float64(max(t.seen, 1)))
		}
	}
	m.moveTable, m.labelTable = t.mover.Table(1), t.namer.Table(1)
	return m, nil
}

// setLabels numbers the labels by frequency, and lists those that each tag has on each side of its head.
func (m *Model) setLabels(sentences []Sentence) map[string]uint16 {
	const minUses, minShare = 20, 0.001
	counts, byTag, totals := map[string]int{}, map[uint64]map[string]int{}, map[uint64]int{}
	for _, s := range sentences {
		for _, words := range [][]Word{s.Words, s.Guessed} {
			for i, tagged := range words {
				if w := s.Words[i]; w.Head != 0 && w.Deprel != rootLabel {
					key := listKey(tagged.Tag, int(w.Head) <= i)
					if byTag[key] == nil {
						byTag[key] = map[string]int{}
					}
					counts[w.Deprel]++
					byTag[key][w.Deprel]++
					totals[key]++
				}
			}
		}
	}
	m.labels = slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})
	ids, index := map[string]uint16{}, map[uint64]uint32{}
	m.lists = [][]uint16{nil}
	for id, label := range m.labels {
		ids[label], m.lists[0] = uint16(id), append(m.lists[0], uint16(id))
	}
	for _, key := range slices.Sorted(maps.Keys(byTag)) {
		list := slices.DeleteFunc(slices.Clone(m.lists[0]), func(id uint16) bool {
			return float64(byTag[key][m.labels[id]]) < minShare*float64(totals[key])
		})
		if totals[key] >= minUses && len(list) > 0 {
			index[key], m.lists = uint32(len(m.lists)), append(m.lists, list)
		}
	}
	m.byTag = linear.NewIndex(index)
	return ids
}

func (t *trainer) learn(s *Sentence, explore bool) {
	if s.Guessed != nil && t.random.Float32() < guessedShare {
		t.start(s.Guessed)
	} else {
		t.start(s.Words)
	}
	t.domain = s.Domain
	t.setGoal(s.Words)
	for !t.done() {
		allowed := t.allowed()
		move := allowed[0]
		if len(allowed) > 1 {
			move = t.learnMove(allowed, explore)
		}
		if move == shift {
			t.waiting[t.heads[t.next]]--
			t.stacked[t.heads[t.next]]++
			t.onStack[t.next] = true
			t.shift()
			continue
		}
		head, dependent := t.arc(move)
		t.stacked[t.heads[dependent]]--
		t.onStack[dependent] = false
		t.attach(head, dependent, t.learnLabel(head, dependent, &s.Words[dependent-1]))
	}
}

func (t *trainer) setGoal(words []Word) {
	size := len(words) + 2
	t.heads, t.onStack = append(t.heads[:0], 0), append(t.onStack[:0], make([]bool, size)...)
	t.waiting, t.stacked = append(t.waiting[:0], make([]int32, size)...), append(t.stacked[:0], make([]int32, size)...)
	for _, w := range words {
		head := cmp.Or(w.Head, t.words+1)
		t.heads = append(t.heads, head)
		t.waiting[head]++
	}
}

// cost counts the right arcs that a move puts out of reach (Goldberg and Nivre's oracle).
func (t *trainer) cost(move uint16) int32 {
	top := t.top(0)
	lost, losesHead := t.waiting[top], t.heads[top] >= t.next
	switch move {
	case shift:
		lost, losesHead = t.stacked[t.next], t.heads[t.next] != top && t.onStack[t.heads[t.next]]
	case left:
		losesHead = t.heads[top] > t.next || t.heads[top] == t.top(1)
	}
	if losesHead {
		lost++
	}
	return lost
}

// learnMove raises the summed probability of the cheapest moves, and returns the move to make.
func (t *trainer) learnMove(allowed []uint16, explore bool) uint16 {
	features, scores := linear.Drop(t.moveFeatures(), t.dropout, t.source), t.scores[:len(allowed)]
	t.mover.Score(features, allowed, scores)
	guess := linear.Softmax(scores)
	var costs [3]int32
	for i, move := range allowed {
		costs[i] = t.cost(move)
	}
	least, best, good := slices.Min(costs[:len(allowed)]), -1, float32(0)
	for i, probability := range scores {
		if costs[i] == least {
			good += probability
			if best < 0 || probability > scores[best] {
				best = i
			}
		}
	}
	for i := range scores {
		if costs[i] == least {
			scores[i] -= scores[i] / good
		}
	}
	t.mover.Step(features, allowed, scores)
	t.seen++
	if costs[guess] == least {
		t.right++
	}
	if explore {
		return allowed[guess]
	}
	return allowed[best]
}

// learnLabel returns the label that parsing would give, and learns from the arc if it is right.
func (t *trainer) learnLabel(head, dependent int32, goal *Word) uint16 {
	choices := t.choices(head, dependent)
	if len(choices) == 1 {
		return choices[0]
	}
	features, scores := linear.Drop(t.labelFeatures(head, dependent), t.dropout/2, t.source), t.scores[:len(choices)]
	t.namer.Score(features, choices, scores)
	guess := linear.Softmax(scores)
	if right := slices.Index(choices, t.ids[goal.Deprel]); right >= 0 && goal.Head == head {
		scores[right]--
		t.namer.Step(features, choices, scores)
	}
	return choices[guess]
}
