package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/wording"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// classLists gives each ambiguous word its commonest class in learners' edits.
var classLists = [...]string{
	correct.Article:    "a an the",
	correct.Determiner: "this these those my your his her its our their some any no each every another all both",
	correct.Preposition: "about above across after against along among around as at before behind below beside between by " +
		"despite down during except for from in inside into like near of off on onto out outside over since than " +
		"through throughout to toward towards under until up upon via with within without because if while whether " +
		"although though",
	correct.Pronoun: "i me you he him she it we us they them who whom whose which what that there " +
		"myself yourself himself herself itself ourselves themselves " +
		"something anything everything nothing someone anyone everyone",
	correct.Conjunction: "and or but nor",
	correct.Modal:       "can could may might must shall should will would 'll 'd ca wo",
	correct.Auxiliary:   "be am is are was were been being 'm 're have has had having 've do does did",
	correct.Negation:    "not n't",
	correct.Stop:        ". ! ?",
	correct.Pause:       ", ; :",
	correct.Hyphen:      "-",
	correct.Bracket:     `" ' ( ) [ ] ''`,
}

// vocabulary is the lexicon, with the class of each function word.
type vocabulary struct {
	wording.English
	classes []correct.Class // by id
}

func newVocabulary(words *lexicon.Lexicon) *vocabulary {
	var classes []correct.Class
	for c, list := range classLists {
		for word := range strings.FieldsSeq(list) {
			if id := int(words.ID(word)); id >= 0 {
				classes = append(classes, make([]correct.Class, max(0, id+1-len(classes)))...)
				classes[id] = correct.Class(c)
			}
		}
	}
	return &vocabulary{wording.English{Lexicon: words}, classes}
}

func (v *vocabulary) ID(text string) int32              { return v.Lexicon.ID(text) }
func (v *vocabulary) Token(text string, id int32) int32 { return v.Lexicon.Token(text, id) }
func (v *vocabulary) Cased(id int32) string             { return v.Lexicon.Cased(id) }
func (*vocabulary) Item(token int32) (int32, float32)   { return token, 0 }
func (*vocabulary) IsSpent() bool                       { return false }
func (*vocabulary) LeansBack(word string) bool          { return orthography.IsClitic(word) }
func (*vocabulary) LeansForward(string) bool            { return false }

func (v *vocabulary) Telltales() (articles []int32, forms []int) {
	return []int32{v.ID("the"), v.ID("a")}, []int{int(lexicon.Singular), int(lexicon.Plural)}
}

func (v *vocabulary) Entry(id int32) correct.Entry {
	const inflected = 1<<lexicon.Past | 1<<lexicon.Gerund | 1<<lexicon.Third | 1<<lexicon.Plural
	entry := v.Lexicon.Entry(id)
	return correct.Entry{
		IsWord: entry.IsWord(), IsRare: entry.IsRareWord(), IsName: entry.IsName(),
		Capital: entry.Capital, Count: entry.Count, Inflection: entry.Forms & inflected,
	}
}

func (v *vocabulary) ClassOf(id int32) correct.Class {
	if id < 0 || int(id) >= len(v.classes) {
		return correct.Content
	}
	return v.classes[id]
}

func (v *vocabulary) Word(id int32) string {
	if id <= lexicon.Number {
		return ""
	}
	return v.Lexicon.Word(id)
}

func (v *vocabulary) allOfClass(ids []int32, classes ...correct.Class) bool {
	return !slices.ContainsFunc(ids, func(id int32) bool { return !slices.Contains(classes, v.ClassOf(id)) })
}

// canBe tells whether a content word can belong to a category.
func (v *vocabulary) canBe(id int32, c correct.Category) bool {
	const nouns, verbs, adjectives = 3 << lexicon.Singular, 31 << lexicon.Base, 7 << lexicon.Positive
	forms := v.Lexicon.Entry(id).Forms
	return c == correct.OfNoun && forms&nouns != 0 || c == correct.OfVerb && forms&verbs != 0 ||
		c == correct.OfAdjective && forms&adjectives != 0 || c == correct.OfAdverb && forms&(1<<lexicon.Adverb) != 0
}

func isIndefinite(word string) bool { return word == "a" || word == "an" }
