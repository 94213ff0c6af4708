// Package respell finds the words that a learner meant, in a language with too many word forms to list by frequency.
//
// Candidates come from a search of the lexicon and from the language's own rules. A learned
// ranker weighs each against the written word, and gives the probability that it was meant.
package respell

import (
	"math"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
)

// Word is a word with what the speller knows of it.
type Word struct {
	*disambig.Word
	// ID is the word's id in the language model, or its class's, and then Rarity is its log-share of the class.
	ID     int32
	Rarity float32
	// Familiar is set when the word is good evidence of the model's language.
	Familiar bool
	// Spelled is set for a word of letters, which alone can be misspelt.
	Spelled bool

	attested   bool
	twinned    bool  // another word differs from it by one accent
	budget     uint8 // of edits to search with; 0 for a word that is not suspected
	candidates atomic.Pointer[[]Candidate]
}

// NonWord tells whether nothing vouches for a word of letters.
func (w *Word) NonWord() bool { return w.Spelled && !w.Known() && !w.attested }

// isName tells whether a word is mostly a name, going by text or else by its likeliest lemma.
func (s *Speller) isName(w *Word) bool {
	if s.CapitalNouns {
		return s.Reader.Tags.List[w.Likeliest().Tag].UPOS == "PROPN"
	}
	if w.InText > 0 {
		return w.AsName+1 >= w.InText
	}
	return letters.StartsUpper(w.Likeliest().Lemma) && w.Likeliest().Origin == morph.Listed
}

// Suggester is a language's own source of candidates.
type Suggester interface {
	// Suggest calls visit with what a lower-case word that no lexicon lists may stand for.
	// Budget is as for morph.Lexicon.Near.
	Suggest(word string, budget int, visit func(form string, source Source))
}

// Sources are all that a Speller draws on, besides what it learned from misspellings.
type Sources struct {
	Reader *disambig.Reader
	Text   *ngram.OpenVocabulary
	// Attested lists the words that text or word lists vouch for, and that the reader's lexicon lacks.
	Attested *morph.Lexicon
	// Confusions are letters that writers mistake for each other.
	Confusions morph.Confusions
	// Suggester may be nil.
	Suggester Suggester
	// CapitalNouns is set for a language in which a capital is no sign of a name.
	CapitalNouns bool
}

// Speller describes and checks words. It is safe for concurrent use.
type Speller struct {
	Sources
	*Model
	// cache holds recent words, each at one place that its hash picks. It changes no result.
	cache []atomic.Pointer[Word]
}

const cacheSize = 1 << 17

// New joins a trained model to its sources.
func New(model *Model, sources Sources) *Speller {
	return &Speller{sources, model, make([]atomic.Pointer[Word], cacheSize)}
}

// Word describes a word that has been through letters.Plain.
func (s *Speller) Word(form string) *Word {
	slot := &s.cache[modelfile.Hash(form)%cacheSize]
	if w := slot.Load(); w != nil && w.Form == form {
		return w
	}
	w := &Word{Word: s.Reader.Read(strings.Clone(form))}
	w.Spelled = isSpelled(w.Word)
	w.attested = w.Origin != morph.Listed && (s.Attested.Has(w.Lower) || s.Attested.Has(w.Form))
	w.Familiar = w.Origin <= morph.Treebank || w.attested || w.Known() && w.Support >= familiarSupport
	var listed bool
	if w.ID, listed = s.Text.ID(w.Lower, Class(form)); !listed {
		w.Rarity = min(LogCount(w)-s.Text.LogCount(w.ID), 0)
	}
	if w.budget = s.budget(w); s.accents != nil && w.Spelled {
		s.twins(w, func(string) { w.twinned = true })
	}
	slot.Store(w)
	return w
}

// Class names the kind of word that stands for a rare one in the language model.
func Class(form string) string {
	switch letters.CaseOf(form) {
	case letters.NoLetters:
		return "number"
	case letters.Lower:
		return "word"
	}
	return "name"
}

// LogCount estimates the logarithm of the times that a word would occur in the training text.
// A form that never did still has a share of its lemma's count.
func LogCount(w *Word) float32 {
	// All in uses: for a form of a listed lemma, for each step of a built word's Support, and for a non-word.
	const unseenForm, shareOfLemma, perSupport, nonWord = 0.05, 0.005, 0.003, 1e-4
	count := morph.Count(max(w.InText, w.InTreebank))
	switch {
	case count > 0:
	case w.Origin <= morph.Derived || w.attested:
		count = min(unseenForm+shareOfLemma*morph.Count(w.OfLemma), 1)
	case w.Known():
		count = perSupport * float64(w.Support+1)
	default:
		count = nonWord
	}
	return float32(math.Log(count))
}

func isSpelled(w *disambig.Word) bool {
	length := utf8.RuneCountInString(w.Form)
	shortCapitals := w.Case == letters.Upper && length <= maxAbbreviation
	isAbbreviation := shortCapitals || w.Case == letters.Mixed && !strings.Contains(w.Form, "-")
	hasOtherSigns := strings.ContainsFunc(w.Form, func(r rune) bool { return !unicode.IsLetter(r) && r != '-' })
	ofLetters := w.Case != letters.NoLetters && !hasOtherSigns && !strings.HasSuffix(w.Form, "-")
	return ofLetters && length >= 2 && length < maxLetters && !isAbbreviation && w.Origin != morph.Coded
}

const (
	maxLetters = 36
	// A word in capitals of up to so many letters is taken for an abbreviation.
	maxAbbreviation = 5
	// The Support from which a compound is not suspected like a non-word, and from which a built word is Familiar.
	soundSupport, familiarSupport = 2, 3
)

// The Levels of count from which a word is taken as it is.
const (
	commonForm  = 6
	commonBuilt = 4
	commonLemma = 12
)

// budget says how far from a word to search: the less there is to vouch for it, the farther.
func (s *Speller) budget(w *Word) uint8 {
	switch {
	case !w.Spelled:
		return 0
	case s.ranker == nil:
		if s.pairs.Has(w.Lower) && w.NonWord() {
			return morph.LightEdit
		}
		return 0
	case w.NonWord() || w.Origin == morph.Compound && w.Support < soundSupport && w.InText == 0 && !w.Headword:
		return morph.PlainEdit + morph.LightEdit
	case s.pairs.Has(w.Lower):
		return morph.PlainEdit
	case w.InText >= commonForm || w.InTreebank >= commonBuilt:
		return 0
	case w.Origin == morph.Listed && w.OfLemma >= commonLemma && w.InText > 0:
		return 0
	case w.Origin != morph.Listed && w.InText >= commonBuilt:
		return 0
	case w.InText > 0 || w.Headword && w.Origin != morph.Listed:
		return morph.LightEdit
	}
	return morph.PlainEdit
}
