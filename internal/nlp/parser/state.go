package parser

import "github.com/emend-nlp/emend/internal/ml/linear"

// The moves, which are also classes of the weight table.
const (
	// shift puts the next word on the stack.
	shift uint16 = iota
	// left makes the top of the stack a dependent of the next word.
	left
	// right makes the top of the stack a dependent of the word under it.
	right
)

var allMoves = []uint16{shift, left, right}

// node is a word with what has been built under it. Node 0 stands for "no word".
type node struct {
	form, tag, upos, fine, coarse uint32
	// label is the word's own, from 1, once it has a head.
	label uint32
	// outer and inner are the last and last but one dependents attached on each side: left [0], right [1].
	outer, inner [2]int32
	// labels is the set of the dependents' labels on each side.
	labels [2]uint32
	// marker is the form of the first preposition, conjunction or particle under the word.
	marker uint32
	// nextVerb is the nearest verb at or after the word, and afterPhrase the first word that is not nominal.
	nextVerb, afterPhrase int32
	// marks and verbs count those up to and including the word.
	marks, verbs int32
	// start is the first word of the subtree.
	start int32
	// filled holds the sole roles that its dependents have taken.
	filled Role
}

// lookahead is how many empty nodes follow the sentence, so that features need no bounds checks.
const lookahead = 4

type state struct {
	nodes       []node
	stack       []int32
	next, words int32
}

var (
	verb, auxiliary, punctuation       = linear.Hash("VERB"), linear.Hash("AUX"), linear.Hash("PUNCT")
	adposition, subordinator, particle = linear.Hash("ADP"), linear.Hash("SCONJ"), linear.Hash("PART")
	noun, name, adjective              = linear.Hash("NOUN"), linear.Hash("PROPN"), linear.Hash("ADJ")
	numeral, some                      = linear.Hash("NUM"), linear.Hash("DET")
)

func (s *state) start(words []Word) {
	s.nodes, s.stack, s.next, s.words = append(s.nodes[:0], node{}), s.stack[:0], 1, int32(len(words))
	var marks, verbs int32
	for i := range words {
		w := &words[i]
		switch w.UPOS {
		case punctuation:
			marks++
		case verb, auxiliary:
			verbs++
		}
		s.nodes = append(s.nodes, node{
			form: w.Form, tag: w.Tag, upos: w.UPOS, fine: w.Classes.Fine, coarse: w.Classes.Coarse,
			marks: marks, verbs: verbs, start: int32(i + 1),
		})
	}
	s.nodes = append(s.nodes, make([]node, lookahead)...)
	for i := s.words; i > 0; i-- {
		n := &s.nodes[i]
		n.nextVerb, n.afterPhrase = s.nodes[i+1].nextVerb, i
		switch n.upos {
		case verb, auxiliary:
			n.nextVerb = i
		case noun, name, adjective, numeral, some:
			n.afterPhrase = s.nodes[i+1].afterPhrase
		}
	}
}

// done tells whether only the root is left.
func (s *state) done() bool { return s.next > s.words && len(s.stack) <= 1 }

func (s *state) allowed() []uint16 {
	if s.next > s.words {
		return allMoves[right:]
	}
	return allMoves[:min(len(s.stack)+1, len(allMoves))]
}

// top returns the word at a depth of the stack, or 0.
func (s *state) top(depth int) int32 {
	if depth >= len(s.stack) {
		return 0
	}
	return s.stack[len(s.stack)-1-depth]
}

func (s *state) shift() {
	s.stack = append(s.stack, s.next)
	s.next++
}

// arc returns the words that a left or right move would join.
func (s *state) arc(move uint16) (head, dependent int32) {
	if move == left {
		return s.next, s.top(0)
	}
	return s.top(1), s.top(0)
}

func (s *state) attach(head, dependent int32, label uint16) {
	h, d, side := &s.nodes[head], &s.nodes[dependent], 1
	if dependent < head {
		side, h.start = 0, d.start
		if d.upos == adposition || d.upos == subordinator || d.upos == particle && h.marker == 0 {
			h.marker = d.form
		}
	}
	d.label = uint32(label) + 1
	h.inner[side], h.outer[side] = h.outer[side], dependent
	// Labels are numbered by frequency, so only rare ones share a bit.
	h.labels[side] |= 1 << min(label, 31)
	s.stack = s.stack[:len(s.stack)-1]
}
