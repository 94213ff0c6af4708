package lexicon

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Recipe names the word lists.
type Recipe struct {
	Words          string   `toml:"words"`
	Names          string   `toml:"names"`
	Books          string   `toml:"books"`
	Pronunciations string   `toml:"pronunciations"`
	WordNet        string   `toml:"wordnet"`
	Inflections    []string `toml:"inflections"`
}

const (
	// A word in no list needs this many occurrences in the native text.
	minUnlistedCount = 5
	// Numbers rarer than this share the id Number.
	minNumberCount = 4000
	// The NameLevel of a word that only the lists of names hold.
	listedNameLevel = 70
	// A word that only Google Books has needs this many occurrences there.
	minBooksCount = 3000
	maxWordBytes  = 30
	// The share of capitals that the books or the lists suggest counts as this many uses in the native text.
	priorUses = 2
)

type draft struct {
	Entry
	word                          string
	count, weighted               float64
	inside, capitals, allCapitals float64
	books, booksCapital           float64
	anyVariety, british, american bool
}

type drafts map[string]*draft

func (d drafts) at(word string) *draft {
	word = letters.Fold(word)
	found := d[word]
	if found == nil {
		found = &draft{word: strings.Clone(word)}
		d[found.word] = found
	}
	return found
}

// Train builds the lexicon from word lists and native text.
func Train(job recipe.Job, r Recipe, text []edited.Source) (*Lexicon, error) {
	d := drafts{}
	err := errors.Join(
		table(job.Path(r.Words), 4, d.addListedWord), table(job.Path(r.Names), 2, d.addName),
		table(job.Path(r.Books), 2, d.addBookCount), table(job.Path(r.WordNet), 3, d.addWordClass),
		recipe.Lines(job.Path(r.Pronunciations), d.addPronunciation))
	if err != nil {
		return nil, err
	}
	for _, source := range text {
		add := func(words []string) { d.addSentence(words, source.Weight) }
		if err := edited.Sentences(job.Path(source.File), edited.Train, 1, orthography.Rules, add); err != nil {
			return nil, err
		}
	}
	l := d.finish()
	var paths []string
	for _, file := range r.Inflections {
		paths = append(paths, job.Path(file))
	}
	job.Logf("lexicon: %d words", l.Len())
	return l, l.addInflections(paths)
}

// table reads a tab-separated file.
func table(path string, columns int, visit func(fields []string)) error {
	return recipe.Lines(path, func(line string) error {
		fields := strings.Split(line, "\t")
		if len(fields) < columns {
			return fmt.Errorf("found %d columns; give %d, separated by tabs", len(fields), columns)
		}
		visit(fields)
		return nil
	})
}

func lowerLevel(level *uint8, to int) {
	if *level == 0 || uint8(to) < *level {
		*level = uint8(to)
	}
}

func (d drafts) addListedWord(fields []string) {
	level, err := strconv.Atoi(fields[1])
	if err != nil || strings.HasSuffix(fields[0], "'s") {
		return // the header, or a possessive
	}
	word := d.at(fields[0])
	if letters.CaseOf(fields[0]) != letters.Lower {
		lowerLevel(&word.NameLevel, level)
		return
	}
	lowerLevel(&word.Level, level)
	switch variety := fields[2]; {
	case level > dictionaryLevel:
	case strings.HasPrefix(variety, "british"):
		word.british = true
	case variety == "american":
		word.american = true
	case variety == "english":
		word.anyVariety = true
	}
}

func (d drafts) addName(fields []string) {
	for part := range strings.FieldsSeq(fields[0]) {
		if letters.CaseOf(part) == letters.Title {
			word := d.at(part)
			lowerLevel(&word.NameLevel, listedNameLevel)
			if fields[1] != "city" {
				word.Flags |= Person
			}
		}
	}
}

func (d drafts) addBookCount(fields []string) {
	count, _ := strconv.ParseFloat(fields[1], 64) // a header counts as nothing
	word := d.at(fields[0])
	word.books += count
	if letters.StartsUpper(fields[0]) {
		word.booksCapital += count
	}
}

func (d drafts) addWordClass(fields []string) {
	if form, found := map[string]Form{"adj": Positive, "adv": Adverb}[fields[2]]; found && fields[0] == fields[1] {
		d.at(fields[0]).Forms |= 1 << form
	}
}

func (d drafts) addPronunciation(line string) error {
	if fields := strings.Fields(line); len(fields) > 1 {
		word, _, _ := strings.Cut(fields[0], "(")
		if strings.ContainsAny(fields[1][:1], "AEIOU") {
			d.at(word).Flags |= VowelSound
		} else {
			d.at(word).Flags |= ConsonantSound
		}
	}
	return nil
}

func (d drafts) addSentence(words []string, weight float64) {
	for i, written := range words {
		word := d.at(written)
		word.count, word.weighted = word.count+1, word.weighted+weight
		if i == 0 || words[i-1] == `"` || words[i-1] == "'" || words[i-1] == ":" {
			continue
		}
		word.inside += weight
		switch letters.CaseOf(written) {
		case letters.Upper:
			word.allCapitals += weight
			word.capitals += weight
		case letters.Title, letters.Mixed:
			word.capitals += weight
		case letters.NoLetters, letters.Lower:
		}
	}
}

func (w *draft) isWorthKeeping() bool {
	switch {
	case w.word == "" || len(w.word) > maxWordBytes || w.Level == 0 && w.count == 0 && strings.Contains(w.word, "'"):
		return false
	case strings.ContainsFunc(w.word, unicode.IsDigit):
		return w.count >= minNumberCount
	}
	wellListed := w.Level != 0 && w.Level <= obscureLevel || w.NameLevel != 0 && w.NameLevel <= listedNameLevel
	listedAndUsed := w.IsListed() && w.books > 0 || w.Level != 0 && w.count > 0
	return wellListed || listedAndUsed || w.count >= minUnlistedCount || w.books >= minBooksCount
}

func (w *draft) entry() Entry {
	e := w.Entry
	logCount := func(n float64) uint8 { return uint8(math.Round(Doubling * math.Log2(1+n))) }
	e.Count, e.Books = logCount(w.count), logCount(w.books/1000)
	prior := 0.0
	if w.books > 0 {
		prior = w.booksCapital / w.books
	} else if w.Level == 0 && w.NameLevel != 0 {
		prior = 1
	}
	e.Capital = uint8(fullCapital * (w.capitals + priorUses*prior) / (w.inside + priorUses))
	for flag, set := range map[Flags]bool{
		AllCapitals: 2*w.allCapitals > w.inside && len(w.word) > 1,
		British:     w.british && !w.american && !w.anyVariety,
		American:    w.american && !w.british && !w.anyVariety,
	} {
		if set {
			e.Flags |= flag
		}
	}
	return e
}

func (d drafts) finish() *Lexicon {
	var kept []*draft
	for _, word := range d {
		if word.isWorthKeeping() {
			kept = append(kept, word)
		}
	}
	slices.SortFunc(kept, func(a, b *draft) int {
		return cmp.Or(cmp.Compare(b.weighted, a.weighted), cmp.Compare(b.books, a.books), cmp.Compare(a.word, b.word))
	})
	// No token holds a space, so none can collide with these.
	words, entries := []string{" boundary", " unknown", " name", " number"}, make([]Entry, firstWord)
	for _, word := range kept {
		words, entries = append(words, word.word), append(entries, word.entry())
	}
	return &Lexicon{words: modelfile.NewStrings(words), entries: entries}
}
