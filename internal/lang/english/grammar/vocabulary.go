package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// class is a kind of function word. Other words have the class content. Stored rankers depend on the order.
type class uint8

const (
	content class = iota
	article
	determiner
	preposition
	pronoun
	conjunction
	modal
	// auxiliary covers the forms of be, have and do.
	auxiliary
	negation
	// stop ends a sentence, and pause is any other mark that is written against the word before it.
	stop
	pause
	hyphen
	// bracket covers marks that come in pairs, which are never edited.
	bracket
)

// classLists gives each ambiguous word its commonest class in learners' edits.
var classLists = [...]string{
	article:    "a an the",
	determiner: "this these those my your his her its our their some any no each every another all both",
	preposition: "about above across after against along among around as at before behind below beside between by despite " +
		"down during except for from in inside into like near of off on onto out outside over since than through throughout " +
		"to toward towards under until up upon via with within without because if while whether although though",
	pronoun: "i me you he him she it we us they them who whom whose which what that there " +
		"myself yourself himself herself itself ourselves themselves " +
		"something anything everything nothing someone anyone everyone",
	conjunction: "and or but nor",
	modal:       "can could may might must shall should will would 'll 'd ca wo",
	auxiliary:   "be am is are was were been being 'm 're have has had having 've do does did",
	negation:    "not n't",
	stop:        ". ! ?",
	pause:       ", ; :",
	hyphen:      "-",
	bracket:     `" ' ( ) [ ] ''`,
}

// vocabulary is the lexicon, with the class of each function word.
type vocabulary struct {
	Lexicon *lexicon.Lexicon
	classes []class // by id
}

func newVocabulary(words *lexicon.Lexicon) *vocabulary {
	var classes []class
	for c, list := range classLists {
		for word := range strings.FieldsSeq(list) {
			if id := int(words.ID(word)); id >= 0 {
				classes = append(classes, make([]class, max(0, id+1-len(classes)))...)
				classes[id] = class(c)
			}
		}
	}
	return &vocabulary{words, classes}
}

func (v *vocabulary) classOf(id int32) class {
	if id < 0 || int(id) >= len(v.classes) {
		return content
	}
	return v.classes[id]
}

func (c class) isMark() bool { return c >= stop }

// word returns the folded word for an id, or "" for none.
func (v *vocabulary) word(id int32) string {
	if id <= lexicon.Number {
		return ""
	}
	return v.Lexicon.Word(id)
}

func (v *vocabulary) allOfClass(ids []int32, classes ...class) bool {
	return !slices.ContainsFunc(ids, func(id int32) bool { return !slices.Contains(classes, v.classOf(id)) })
}

// canBe tells whether a content word can belong to a category.
func (v *vocabulary) canBe(id int32, c category) bool {
	const nouns, verbs, adjectives = 3 << lexicon.Singular, 31 << lexicon.Base, 7 << lexicon.Positive
	forms := v.Lexicon.Entry(id).Forms
	return c == catNoun && forms&nouns != 0 || c == catVerb && forms&verbs != 0 ||
		c == catAdjective && forms&adjectives != 0 || c == catAdverb && forms&(1<<lexicon.Adverb) != 0
}

// isPunctuation leaves out the marks that come in pairs.
func (c class) isPunctuation() bool { return c.isMark() && c != bracket }

func isIndefinite(word string) bool { return word == "a" || word == "an" }
