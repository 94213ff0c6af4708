package grammar

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

const (
	// maxMetWords is how many spellings one vocabulary remembers before it is thrown away.
	maxMetWords = 80_000
	// A word has a capital as a rule when it has one in this share of its uses inside a sentence.
	usualCapital = 0.75
	// A word with fewer uses in the native text is one that a beginner is unlikely to know.
	rareCount = 40
)

// entry is a word in any letter case.
type entry struct {
	Word
	text  string
	class correct.Class
	// isName is set for a word that has a capital, and no reading but as a name.
	isName bool
	// The rest is for the network.
	input    lstm.Input
	kind     int32
	filler   int32
	logShare float32
	// cells has what the word can agree in, for each role that it can have.
	cells [roles]essay.Cells
	// relatives are found on first use, from so many Readings. Those with a capital count only if the word is seen with one.
	inflected    int
	relatives    []relative
	hasRelatives bool
	// toTry is the formProposer's choice of them.
	toTry []int32
}

// vocabulary gives the stored words their ids, and other real words the ids after those, as it meets them.
// No result depends on the latter. One belongs to one goroutine.
type vocabulary struct {
	*tables
	ids     map[string]int32 // by spelling
	entries []*entry
	bundles map[string]bundle // by FEATS
	// paradigms holds those of the listed lemmas that were met.
	paradigms map[lexeme]*paradigm
	// twins lists the stored words by their letters without accents. It is made on first use.
	twins map[string][]string
}

func newVocabulary(t *tables) *vocabulary {
	return &vocabulary{
		tables: t, ids: map[string]int32{}, entries: make([]*entry, t.words.Len()), bundles: map[string]bundle{},
		paradigms: map[lexeme]*paradigm{},
	}
}

func (v *vocabulary) IsSpent() bool { return len(v.ids) > maxMetWords }

func (v *vocabulary) ID(text string) int32 {
	id, met := v.ids[text]
	if met {
		return id
	}
	if folded := letters.Fold(text); folded != text {
		id = v.ID(folded)
	} else if id = v.words.Find(text); id < token.FirstWord {
		id = token.Absent
		if e := v.analyse(strings.Clone(text)); e.IsReal && e.isWritten() {
			id, v.entries = int32(len(v.entries)), append(v.entries, e)
		}
	}
	v.ids[strings.Clone(text)] = id
	return id
}

// isWritten tells words from numbers, codes and symbols.
func (e *entry) isWritten() bool {
	return letters.CaseOf(e.text) != letters.NoLetters && !strings.ContainsFunc(e.text, unicode.IsDigit)
}

var noEntry entry

func (v *vocabulary) entry(id int32) *entry {
	if id < 0 {
		return &noEntry
	}
	if v.entries[id] == nil {
		if id < token.FirstWord {
			v.entries[id] = v.standIn(id)
		} else {
			v.entries[id] = v.analyse(v.words.At(id))
		}
	}
	return v.entries[id]
}

// describe joins what is known of a word with and without a capital, since learners' capitals are no guide.
func describe(analyser Analyser, folded string) *entry {
	small, capital := analyser.Describe(folded), Word{}
	if !small.IsPlain || !small.IsReal || small.CapitalShare >= usualCapital {
		capital = analyser.Describe(letters.Capitalize(folded))
	}
	e := &entry{Word: small, text: folded}
	if small.CapitalShare >= usualCapital || !small.IsReal || small.Count == 0 && capital.isCapitalised() {
		e.Word = capital
	}
	isName := func(r morph.Form) bool { return r.Tag.UPOS == "PROPN" }
	e.IsReal, e.Readings = small.IsReal || capital.IsReal, slices.DeleteFunc(slices.Clone(small.Readings), isName)
	e.inflected = len(e.Readings)
	e.Readings = slices.DeleteFunc(append(e.Readings, capital.Readings...), isName)
	if e.Count == 0 && e.isCapitalised() {
		e.CapitalShare = 1
	}
	if len(small.Readings) == 0 || e.CapitalShare > 0 {
		e.inflected = len(e.Readings)
	}
	e.isName = len(e.Readings) == 0 && e.Parts == nil && (e.CapitalShare >= usualCapital || !small.IsReal)
	return e
}

// isCapitalised tells whether every reading has a capital, as those of a German noun do.
func (w *Word) isCapitalised() bool {
	return len(w.Readings) > 0 && !slices.ContainsFunc(w.Readings,
		func(r morph.Form) bool { return !letters.StartsUpper(r.Text) })
}

func (v *vocabulary) analyse(folded string) *entry {
	e := describe(v.analyser, folded)
	if e.class = classOfMark(folded); e.class == correct.Content && e.Parts != nil {
		e.class = classOfTag(v.analyser.Describe(e.Parts[0]).Likeliest)
	} else if e.class == correct.Content && len(e.Readings) > 0 {
		e.class = classOfTag(e.Likeliest)
	}
	v.setInputs(e)
	v.setCells(e)
	return e
}

func classOfMark(text string) correct.Class {
	switch {
	case text == "." || text == "!" || text == "?":
		return correct.Stop
	case text == "," || text == ";" || text == ":":
		return correct.Pause
	case text == "-":
		return correct.Hyphen
	case letters.CaseOf(text) == letters.NoLetters:
		return correct.Bracket
	}
	return correct.Content
}

func classOfTag(tag morph.Tag) correct.Class {
	switch upos := tag.UPOS; {
	case (tag.Feature("Polarity") == "Neg" || tag.Feature("PronType") == "Neg") && upos != "VERB":
		return correct.Negation
	case upos == "DET" && tag.Feature("PronType") == "Art":
		return correct.Article
	case upos == "DET":
		return correct.Determiner
	case upos == "ADP" || upos == "PART":
		return correct.Preposition
	case upos == "PRON":
		return correct.Pronoun
	case upos == "CCONJ" || upos == "SCONJ":
		return correct.Conjunction
	case upos == "AUX":
		return correct.Auxiliary
	}
	return correct.Content
}

// Token reads all but the commonest names as one.
func (v *vocabulary) Token(text string, id int32) int32 {
	switch {
	case id >= ownWords && v.entry(id).isName:
		return token.Name
	case id >= 0:
		return id
	case text != "" && '0' <= text[0] && text[0] <= '9':
		return token.Number
	case strings.ContainsFunc(text, unicode.IsUpper):
		return token.Name
	}
	return token.Unknown
}

func (v *vocabulary) Key(id int32) int32 {
	if int(id) >= v.words.Len() {
		return token.Unknown
	}
	return id
}

func (v *vocabulary) Word(id int32) string           { return v.entry(id).text }
func (v *vocabulary) ClassOf(id int32) correct.Class { return v.entry(id).class }
func (v *vocabulary) IsName(id int32) bool           { return v.entry(id).CapitalShare >= usualCapital }

func (v *vocabulary) Cased(id int32) string {
	if v.IsName(id) {
		return letters.Capitalize(v.Word(id))
	}
	return v.Word(id)
}

func (v *vocabulary) Entry(id int32) correct.Entry {
	const doubling, whole = 8, math.MaxUint8
	e := v.entry(id)
	isWord := e.IsReal && !e.isName
	return correct.Entry{
		IsWord: isWord, IsRare: isWord && e.Count < rareCount, IsName: v.IsName(id), Inflection: uint16(e.kind),
		Capital: uint8(whole * e.CapitalShare), Count: uint8(min(doubling*math.Log2(1+e.Count), whole)),
	}
}

func (v *vocabulary) Item(id int32) (int32, float32) { return v.entry(id).Item, v.entry(id).LogShare }

// Pair is about the logarithm of how often the native text has the two words together.
func (v *vocabulary) Pair(first, second int32) float32 {
	const leastKnown = 0.1
	text, before := v.analyser.Ngrams(), v.entry(first).Item
	var state ngram.State
	text.Advance(&state, before)
	if logCount := text.LogCount(before) + text.Advance(&state, v.entry(second).Item); state.Matched() > 1 {
		return max(logCount, leastKnown)
	}
	return 0
}

// Telltales takes the two commonest inflections.
func (v *vocabulary) Telltales() (articles []int32, forms []int) {
	return v.Articles, []int{0, 1}[:min(2, len(v.Forms))]
}

func (v *vocabulary) bundle(tag morph.Tag) bundle {
	b, met := v.bundles[tag.Feats]
	if !met {
		b = v.bundleOf(tag.Feats)
		v.bundles[tag.Feats] = b
	}
	return b
}
