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

// Observed is what a treebank showed about words.
type Observed struct {
	// Seen keeps a name under its written form, and any other word in lower case.
	Seen *Lexicon
	// Counts has the forms, and the lemmas by part of speech.
	Counts  Counts
	guesser *Guesser
}

// Observe learns from the words of a treebank. There must be at least one.
func Observe(words []Example, tags *Tagset) *Observed {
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
	return &Observed{Seen: seen.Build(), Counts: NewCounts(counts), guesser: trainGuesser(rare.list)}
}

// Put stores what was observed in a component of its own.
func (o *Observed) Put(w *modelfile.Writer) {
	o.Seen.Put(w, "seen")
	modelfile.Put(w, "counts", o.Counts)
	w.PutStrings("guesser.keys", o.guesser.keys)
	modelfile.Put(w, "guesser.ends", o.guesser.ends)
	modelfile.Put(w, "guesser.guesses", o.guesser.guesses)
	w.PutStrings("guesser.endings", o.guesser.endings)
}

// ReadObserved returns what Put stored.
func ReadObserved(r *modelfile.Reader) *Observed {
	return &Observed{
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

// GuessingOnly keeps the guesser, and forgets every word.
func (o *Observed) GuessingOnly() *Observed {
	return &Observed{Seen: new(Builder).Build(), guesser: o.guesser}
}
