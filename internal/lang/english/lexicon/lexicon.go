// Package lexicon knows English words: how common they are, whether they are names, and how they inflect.
package lexicon

import (
	"io/fs"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// Component is the lexicon's name in a model folder.
const Component = "lexicon"

const version = 1

// The first ids stand for classes of words. Real words follow, the commonest first.
const (
	Boundary  = token.Boundary
	Unknown   = token.Unknown
	Name      = token.Name
	Number    = token.Number
	firstWord = token.FirstWord
)

// Absent is the id of a word that the lexicon lacks.
const Absent = token.Absent

// Lexicon is safe for concurrent use.
type Lexicon struct {
	words     *modelfile.Strings
	entries   []Entry
	starts    []uint32 // each word's range in analyses
	analyses  []Analysis
	paradigms []int32 // paradigmSize word ids each
}

// Load reads the lexicon of a model folder.
func Load(model fs.FS) (*Lexicon, error) {
	r, err := modelfile.Open(model, Component, version)
	if err != nil {
		return nil, err
	}
	packed := modelfile.Get[uint64](r, "entries")
	return &Lexicon{
		words:     r.Strings("words"),
		entries:   unsafe.Slice((*Entry)(unsafe.Pointer(unsafe.SliceData(packed))), len(packed)),
		starts:    modelfile.Get[uint32](r, "starts"),
		analyses:  modelfile.Get[Analysis](r, "analyses"),
		paradigms: modelfile.Get[int32](r, "paradigms"),
	}, r.Err()
}

// Save writes the lexicon into a model folder.
func (l *Lexicon) Save(dir string) error {
	w := modelfile.NewWriter(version)
	w.PutStrings("words", l.words)
	modelfile.Put(w, "entries", unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(l.entries))), len(l.entries)))
	modelfile.Put(w, "starts", l.starts)
	modelfile.Put(w, "analyses", l.analyses)
	modelfile.Put(w, "paradigms", l.paradigms)
	return w.Save(dir, Component)
}

// Len is one more than the greatest id.
func (l *Lexicon) Len() int { return len(l.entries) }

// Word returns the folded word that has an id.
func (l *Lexicon) Word(id int32) string { return l.words.At(id) }

// Entry returns the facts about a word: none for Absent.
func (l *Lexicon) Entry(id int32) Entry {
	if id < 0 {
		return Entry{}
	}
	return l.entries[id]
}

// Find returns the id of a word that is already folded, or Absent.
func (l *Lexicon) Find(folded string) int32 { return l.words.Find(folded) }

// ID returns the id of a word in any letter case, or Absent.
func (l *Lexicon) ID(word string) int32 {
	var lower [32]byte
	if len(word) > len(lower) {
		return l.words.Find(letters.Fold(word))
	}
	for i := range len(word) {
		c := word[i]
		if c >= utf8.RuneSelf || c == '`' {
			return l.words.Find(letters.Fold(word))
		}
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	return l.words.Find(string(lower[:len(word)]))
}

// Names rarer than this rank share one id in language models, since their contexts are alike.
const commonNames = 12000

// Token returns the id that language models use for a word, given its ID. It is never Absent.
func (l *Lexicon) Token(word string, id int32) int32 {
	switch {
	case id >= commonNames && l.entries[id].IsName():
		return Name
	case id >= 0:
		return id
	case word != "" && '0' <= word[0] && word[0] <= '9':
		return Number
	}
	if hyphen := strings.LastIndexByte(word, '-'); hyphen > 0 {
		if head := l.ID(word[hyphen+1:]); head >= 0 {
			return l.Token(word, head)
		}
	}
	if letters.StartsUpper(word) {
		return Name
	}
	return Unknown
}

// Cased returns a word as it is usually written inside a sentence.
func (l *Lexicon) Cased(id int32) string {
	switch entry, word := l.entries[id], l.Word(id); {
	case !entry.IsName() || entry.IsCommonWord() && entry.Capital < alwaysCapital:
		return word
	case entry.Has(AllCapitals):
		return strings.ToUpper(word)
	default:
		return letters.Capitalize(word)
	}
}

// A word of capitals this short, with no vowel after the first letter, is read letter by letter: "an MP".
const maxInitialismLetters = 3

// Article returns "a" or "an" by the sound that a word starts with, or "" when either may be right.
func (l *Lexicon) Article(word string) string {
	word, _, _ = strings.Cut(word, "-")
	if word == "" {
		return ""
	}
	entry, first := l.Entry(l.ID(word)), word[0]|0x20
	sounds := entry.Flags & (VowelSound | ConsonantSound)
	byLetterName := choose(strings.IndexByte("aefhilmnorsx", first) >= 0)
	switch {
	case first < 'a' || first > 'z':
		return ""
	case len(word) == 1:
		return byLetterName
	case letters.CaseOf(word) == letters.Upper && (!entry.IsWord() || entry.IsName()):
		unpronounceable := !strings.ContainsAny(word[1:], "AEIOU") && len(word) <= maxInitialismLetters
		if byLetterName == choose(sounds == VowelSound) || unpronounceable {
			return byLetterName
		}
		return "" // it may be read as a word or letter by letter
	case strings.HasPrefix(strings.ToLower(word), "herb"):
		return "" // British speakers sound the h, and Americans do not
	case sounds == VowelSound || sounds == ConsonantSound:
		return choose(sounds == VowelSound)
	case sounds != 0 || !entry.IsWord() || first == 'u' || first == 'h' || strings.HasPrefix(word, "eu"):
		return ""
	}
	return choose(strings.IndexByte("aeio", first) >= 0)
}

func choose(vowel bool) string {
	if vowel {
		return "an"
	}
	return "a"
}
