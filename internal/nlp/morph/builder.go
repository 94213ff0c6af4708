package morph

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// maxFormBytes keeps a rule's cut within a byte.
const maxFormBytes = math.MaxUint8

// Builder collects the entries of a Lexicon, in any order. The zero value is ready.
type Builder struct {
	// Counted keeps how often each entry was added. It makes the lexicon larger.
	Counted bool
	lines   []line
	endings numbering[string]
}

type line struct {
	form string
	rule uint64
}

// numbering gives values consecutive ids in the order first seen.
type numbering[T comparable] struct {
	list []T
	ids  map[T]uint32
}

func (n *numbering[T]) id(value T) (id uint32, isNew bool) {
	id, found := n.ids[value]
	if !found {
		if n.ids == nil {
			n.ids = map[T]uint32{}
		}
		id = uint32(len(n.list))
		n.ids[value], n.list = id, append(n.list, value)
	}
	return id, !found
}

// Add lists a form. Forms that are no words of any spelling (very long, or with emoji) are left out.
func (b *Builder) Add(form, lemma string, tag TagID) {
	if form == "" || len(form) > maxFormBytes || strings.ContainsFunc(form, func(r rune) bool { return r >= utf8.RuneError }) {
		return
	}
	shared := sharedPrefix(form, lemma)
	ending, _ := b.endings.id(lemma[shared:])
	b.lines = append(b.lines, line{form, rule{ending: int32(ending), tag: tag, cut: uint8(len(form) - shared)}.pack()})
}

// sharedPrefix counts the bytes of the whole letters that two words start with.
func sharedPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	for n > 0 && n < len(a) && !utf8.RuneStart(a[n]) {
		n--
	}
	return n
}

// Build makes the lexicon, by the incremental method of Daciuk et al. (2000) for sorted words.
func (b *Builder) Build() *Lexicon {
	slices.SortFunc(b.lines, func(p, q line) int {
		return cmp.Or(strings.Compare(p.form, q.form), cmp.Compare(p.rule, q.rule))
	})
	m := minimizer{
		lexicon: &Lexicon{setEnds: []uint32{0}, endings: modelfile.NewStrings(b.endings.list)},
		states:  map[string]uint32{}, sets: map[string]uint32{}, path: make([]openState, 1, maxFormBytes+1),
	}
	var rules numbering[uint64]
	var set []uint32
	for i := 0; i < len(b.lines); {
		form := b.lines[i].form
		for set = set[:0]; i < len(b.lines) && b.lines[i].form == form; {
			first := i
			for i < len(b.lines) && b.lines[i] == b.lines[first] {
				i++
			}
			r := unpack(b.lines[first].rule)
			if b.Counted {
				r.level = Level(float64(i - first))
			}
			id, _ := rules.id(r.pack())
			set = append(set, id)
		}
		m.add(form, set)
	}
	m.closeDownTo(0)
	root := m.store(&m.path[0])
	m.lexicon.states, m.lexicon.rules = appendWide(m.lexicon.states, root), rules.list
	return m.lexicon
}

// openState is a state on the path of the last word added. Its last arc has no target yet.
type openState struct {
	ruleSet uint32
	letters []uint16
	targets []uint32
}

type minimizer struct {
	lexicon      *Lexicon
	states, sets map[string]uint32
	path         []openState
	last         string
	key          []byte
}

func (m *minimizer) add(form string, rules []uint32) {
	shared := sharedPrefix(form, m.last)
	m.closeDownTo(utf8.RuneCountInString(form[:shared]))
	for _, letter := range form[shared:] {
		from := &m.path[len(m.path)-1]
		from.letters = append(from.letters, uint16(letter))
		m.path = m.path[:len(m.path)+1]
		to := &m.path[len(m.path)-1]
		*to = openState{letters: to.letters[:0], targets: to.targets[:0]}
	}
	m.path[len(m.path)-1].ruleSet, m.last = m.setID(rules), form
}

func (m *minimizer) setID(rules []uint32) uint32 {
	m.key = m.key[:0]
	for _, id := range rules {
		m.key = binary.LittleEndian.AppendUint32(m.key, id)
	}
	id, found := m.sets[string(m.key)]
	if !found {
		x := m.lexicon
		id, x.members = uint32(len(x.setEnds)), append(x.members, rules...)
		m.sets[string(m.key)], x.setEnds = id, append(x.setEnds, uint32(len(x.members)))
	}
	return id
}

// closeDownTo replaces each open state deeper than depth by its equal among the stored ones.
func (m *minimizer) closeDownTo(depth int) {
	for top := len(m.path) - 1; top > depth; top-- {
		state := &m.path[top]
		m.key = binary.LittleEndian.AppendUint32(m.key[:0], state.ruleSet)
		for i, letter := range state.letters {
			m.key = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint16(m.key, letter), state.targets[i])
		}
		id, found := m.states[string(m.key)]
		if !found {
			id = m.store(state)
			m.states[string(m.key)] = id
		}
		m.path[top-1].targets = append(m.path[top-1].targets, id)
	}
	m.path = m.path[:depth+1]
}

func (m *minimizer) store(state *openState) uint32 {
	x := m.lexicon
	id := uint32(len(x.states))
	x.states = append(appendWide(append(x.states, uint16(len(state.letters))), state.ruleSet), state.letters...)
	for _, target := range state.targets {
		x.states = appendWide(x.states, target)
	}
	return id
}

func appendWide(states []uint16, value uint32) []uint16 {
	return append(states, uint16(value), uint16(value>>16))
}
