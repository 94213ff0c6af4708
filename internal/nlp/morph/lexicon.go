package morph

import (
	"iter"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Lexicon maps word forms to lemmas and tags.
//
// It is a minimal automaton over letters. A word's last state holds rules ("cut two bytes, add ma")
// in place of lemmas, so words that inflect alike share their endings, and millions of forms take
// a few megabytes.
type Lexicon struct {
	// states holds each state in one place, so that a step reads one cache line: its number of arcs,
	// its rule set (0 where no word ends), its letters in order, and their targets. A state's id is its
	// offset. Rule sets and targets take two elements, and so does the root's id, which comes last.
	states  []uint16
	setEnds []uint32 // by rule set, into members
	members []uint32 // rule ids
	rules   []uint64 // packed by rule.pack
	endings *modelfile.Strings
}

// Entry is one line of a lexicon.
type Entry struct {
	Lemma string
	Tag   TagID
	// Level is the Level of the number of times that the entry was added.
	Level uint8
}

type rule struct {
	ending     int32
	tag        TagID
	cut, level uint8
}

func (r rule) pack() uint64 {
	return uint64(r.ending)<<32 | uint64(r.tag)<<16 | uint64(r.cut)<<8 | uint64(r.level)
}

func unpack(p uint64) rule {
	return rule{ending: int32(p >> 32), tag: TagID(p >> 16), cut: uint8(p >> 8), level: uint8(p)}
}

// Put stores the lexicon under a name.
func (x *Lexicon) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".states", x.states)
	modelfile.Put(w, name+".set_ends", x.setEnds)
	modelfile.Put(w, name+".members", x.members)
	modelfile.Put(w, name+".rules", x.rules)
	w.PutStrings(name+".endings", x.endings)
}

// ReadLexicon returns a lexicon stored by Put.
func ReadLexicon(r *modelfile.Reader, name string) *Lexicon {
	return &Lexicon{
		states:  modelfile.Get[uint16](r, name+".states"),
		setEnds: modelfile.Get[uint32](r, name+".set_ends"),
		members: modelfile.Get[uint32](r, name+".members"),
		rules:   modelfile.Get[uint64](r, name+".rules"),
		endings: r.Strings(name + ".endings"),
	}
}

const stateHeader = 3

func (x *Lexicon) wide(at uint32) uint32 { return uint32(x.states[at]) | uint32(x.states[at+1])<<16 }

func (x *Lexicon) root() uint32                { return x.wide(uint32(len(x.states) - 2)) }
func (x *Lexicon) ruleSet(state uint32) uint32 { return x.wide(state + 1) }

func (x *Lexicon) letters(state uint32) []uint16 {
	return x.states[state+stateHeader:][:x.states[state]]
}

func (x *Lexicon) target(state uint32, arc int) uint32 {
	return x.wide(state + stateHeader + uint32(x.states[state]) + 2*uint32(arc))
}

func (x *Lexicon) step(state uint32, letter rune) (uint32, bool) {
	for arc, have := range x.letters(state) {
		if rune(have) == letter {
			return x.target(state, arc), true
		}
	}
	return 0, false
}

func (x *Lexicon) find(form string) uint32 {
	var found bool
	state := x.root()
	for _, letter := range form {
		if state, found = x.step(state, letter); !found {
			return 0
		}
	}
	return x.ruleSet(state)
}

// Has tells whether a form is listed, in exactly that letter case.
func (x *Lexicon) Has(form string) bool { return x.find(form) != 0 }

// Entries yields what is listed for a form, in exactly that letter case.
func (x *Lexicon) Entries(form string) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		set := x.find(form)
		if set == 0 {
			return
		}
		last, lemma := rule{ending: -1}, ""
		for _, id := range x.members[x.setEnds[set-1]:x.setEnds[set]] {
			r := unpack(x.rules[id])
			if r.ending != last.ending || r.cut != last.cut {
				last, lemma = r, form[:len(form)-int(r.cut)]+x.endings.At(r.ending)
			}
			if !yield(Entry{lemma, r.tag, r.level}) {
				return
			}
		}
	}
}

// Prefixes yields the length in bytes of each listed form that text starts with, shortest first.
func (x *Lexicon) Prefixes(text string) iter.Seq[int] {
	return func(yield func(int) bool) {
		var found bool
		state := x.root()
		for at, letter := range text {
			if state, found = x.step(state, letter); !found {
				return
			}
			if x.ruleSet(state) != 0 && !yield(at+utf8.RuneLen(letter)) {
				return
			}
		}
	}
}

// Forms yields every listed form, in order.
func (x *Lexicon) Forms() iter.Seq[string] {
	return func(yield func(string) bool) { x.walk(x.root(), nil, yield) }
}

func (x *Lexicon) walk(state uint32, form []byte, yield func(string) bool) bool {
	if x.ruleSet(state) != 0 && !yield(string(form)) {
		return false
	}
	for arc, letter := range x.letters(state) {
		if !x.walk(x.target(state, arc), utf8.AppendRune(form, rune(letter)), yield) {
			return false
		}
	}
	return true
}
