package grammar

import (
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// class is a kind of function word. Other words have the class content.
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
	article:     "a an the",
	determiner:  "this these those my your his her its our their some any no each every another all both",
	preposition: "about above across after against along among around as at before behind below beside between by despite down during except for from in inside into like near of off on onto out outside over since than through throughout to toward towards under until up upon via with within without because if while whether although though",
	pronoun:     "i me you he him she it we us they them who whom whose which what that there myself yourself himself herself itself ourselves themselves something anything everything nothing someone anyone everyone",
	conjunction: "and or but nor",
	modal:       "can could may might must shall should will would 'll 'd ca wo",
	auxiliary:   "be am is are was were been being 'm 're have has had having 've do does did",
	negation:    "not n't",
	stop:        ". ! ?",
	pause:       ", ; :",
	hyphen:      "-",
	bracket:     `" ' ( ) [ ] ''`,
}

func functionWords(words *lexicon.Lexicon) (classes []class) {
	for c, list := range classLists {
		for word := range strings.FieldsSeq(list) {
			if id := int(words.ID(word)); id >= 0 {
				classes = append(classes, make([]class, max(0, id+1-len(classes)))...)
				classes[id] = class(c)
			}
		}
	}
	return classes
}

func (m *Model) classOf(id int32) class {
	if id < 0 || int(id) >= len(m.classes) {
		return content
	}
	return m.classes[id]
}

func (c class) isMark() bool { return c >= stop }

// word returns the folded word for an id, or "" for none.
func (m *Model) word(id int32) string {
	if id <= lexicon.Number {
		return ""
	}
	return m.Lexicon.Word(id)
}
