package morph

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	// rareCount is the most times that a form may occur and still teach the guesser.
	rareCount = 5
	// A treebank of fewer words than this has too few rare ones, so all teach.
	smallTreebank = 5000
)

// Memory is what a treebank showed about words.
type Memory struct {
	// Seen keeps a name under its written form, and any other word in lower case.
	Seen *Lexicon
	// Counts has the forms, and the lemmas by part of speech.
	Counts  Counts
	guesser *Guesser
}

// Remember learns from the words of a treebank. There must be at least one.
func Remember(words []Example, tags *Tagset) *Memory {
	seen, counts := Builder{Counted: true}, map[uint64]float64{}
	for _, word := range words {
		lower := strings.ToLower(word.Form)
		if letters.CaseOf(word.Lemma) > letters.Lower {
			seen.Add(word.Form, word.Lemma, word.Tag)
		} else {
			seen.Add(lower, word.Lemma, word.Tag)
		}
		counts[OfForm.Key(lower)]++
		counts[LemmaKey(word.Lemma, tags.List[word.Tag].UPOS)]++
	}
	var rare numbering[Example]
	for _, word := range words {
		if counts[OfForm.Key(strings.ToLower(word.Form))] <= rareCount || len(words) < smallTreebank {
			rare.id(word)
		}
	}
	if len(rare.list) == 0 {
		rare.list = words
	}
	return &Memory{Seen: seen.Build(), Counts: NewCounts(counts), guesser: trainGuesser(rare.list)}
}

// Put stores the memory in a component of its own.
func (m *Memory) Put(w *modelfile.Writer) {
	m.Seen.Put(w, "seen")
	modelfile.Put(w, "counts", m.Counts)
	w.PutStrings("guesser.keys", m.guesser.keys)
	modelfile.Put(w, "guesser.ends", m.guesser.ends)
	modelfile.Put(w, "guesser.guesses", m.guesser.guesses)
	w.PutStrings("guesser.endings", m.guesser.endings)
}

// ReadMemory returns a memory stored by Put.
func ReadMemory(r *modelfile.Reader) *Memory {
	return &Memory{
		Seen:   ReadLexicon(r, "seen"),
		Counts: modelfile.Get[uint32](r, "counts"),
		guesser: &Guesser{
			keys:    r.Strings("guesser.keys"),
			ends:    modelfile.Get[uint32](r, "guesser.ends"),
			guesses: modelfile.Get[uint64](r, "guesser.guesses"),
			endings: r.Strings("guesser.endings"),
		},
	}
}

// GuessingOnly returns a memory of no words, with the same guesser.
func (m *Memory) GuessingOnly() *Memory {
	return &Memory{Seen: new(Builder).Build(), guesser: m.guesser}
}
