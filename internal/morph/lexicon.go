package morph

import (
	"iter"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/modelfile"
)

// Lexicon maps word forms to lemmas and tags.
//
// It is a minimal automaton over letters. A word's last state holds rules ("cut two bytes, add ma")
// in place of lemmas, so words that inflect alike share their endings, and millions of forms take
// a few megabytes.
type Lexicon struct {
	firstArc []uint32 // by state; the root is the last state
	ruleSet  []uint32 // by state; 0 where no word ends
	letters  []uint16 // by arc, ascending within a state
	targets  []uint32 // by arc
	setEnds  []uint32 // by rule set, into members
	members  []uint32 // rule ids
	rules    []uint64 // packed by rule.pack
	endings  *modelfile.Strings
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
	modelfile.Put(w, name+".first_arc", x.firstArc)
	modelfile.Put(w, name+".rule_set", x.ruleSet)
	modelfile.Put(w, name+".letters", x.letters)
	modelfile.Put(w, name+".targets", x.targets)
	modelfile.Put(w, name+".set_ends", x.setEnds)
	modelfile.Put(w, name+".members", x.members)
	modelfile.Put(w, name+".rules", x.rules)
	w.PutStrings(name+".endings", x.endings)
}

// ReadLexicon returns a lexicon stored by Put.
func ReadLexicon(r *modelfile.Reader, name string) *Lexicon {
	return &Lexicon{
		firstArc: modelfile.Get[uint32](r, name+".first_arc"),
		ruleSet:  modelfile.Get[uint32](r, name+".rule_set"),
		letters:  modelfile.Get[uint16](r, name+".letters"),
		targets:  modelfile.Get[uint32](r, name+".targets"),
		setEnds:  modelfile.Get[uint32](r, name+".set_ends"),
		members:  modelfile.Get[uint32](r, name+".members"),
		rules:    modelfile.Get[uint64](r, name+".rules"),
		endings:  r.Strings(name + ".endings"),
	}
}

func (x *Lexicon) root() uint32 { return uint32(len(x.ruleSet) - 1) }

func (x *Lexicon) step(state uint32, letter rune) (uint32, bool) {
	low, high := x.firstArc[state], x.firstArc[state+1]
	for high-low > 8 {
		if middle := (low + high) / 2; rune(x.letters[middle]) <= letter {
			low = middle
		} else {
			high = middle
		}
	}
	for ; low < high; low++ {
		if rune(x.letters[low]) == letter {
			return x.targets[low], true
		}
	}
	return 0, false
}

func (x *Lexicon) find(form string) uint32 {
	state, found := x.root(), true
	for _, letter := range form {
		if state, found = x.step(state, letter); !found {
			return 0
		}
	}
	return x.ruleSet[state]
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
		state, found := x.root(), true
		for at, letter := range text {
			if state, found = x.step(state, letter); !found {
				return
			}
			if x.ruleSet[state] != 0 && !yield(at+utf8.RuneLen(letter)) {
				return
			}
		}
	}
}
