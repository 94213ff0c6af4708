package estonian

import (
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// codedCases gives the cases that an ending marks on an abbreviation, a number or a foreign name.
var codedCases = []struct{ ending, formTags string }{
	{"", "g p"}, {"d", "p"}, {"t", "p"}, {"sse", "ill"}, {"s", "in"}, {"st", "el"}, {"le", "all"}, {"l", "ad"},
	{"lt", "abl"}, {"ks", "tr"}, {"ni", "ter"}, {"na", "es"}, {"ta", "ab"}, {"ga", "kom"},
}

// codedTags are the tags that one case gives to each kind of stem.
type codedTags struct{ shortName, shortNoun, number, name morph.TagID }

// indexCoded numbers the tags of coded words. They are all new only while training.
func (f *formation) indexCoded() {
	f.coded = map[string][]codedTags{}
	add := func(ending, formTag string) {
		id := func(upos, xpos, feats string) morph.TagID {
			return f.tags.Add(with(morph.Tag{UPOS: upos, XPOS: xpos, Feats: feats}, inflection(formTag)))
		}
		f.coded[ending] = append(f.coded[ending], codedTags{
			shortName: id("PROPN", "Y", "Abbr=Yes"), shortNoun: id("NOUN", "Y", "Abbr=Yes"),
			number: id("NUM", "N", "NumForm=Digit|NumType=Card"), name: id("PROPN", "S", ""),
		})
	}
	add("d", "pl n")
	add("id", "pl n")
	for _, c := range codedCases {
		for formTag := range strings.FieldsSeq(c.formTags) {
			add("i"+c.ending, formTag)
			if c.ending != "" {
				add(c.ending, formTag)
			}
			if c.ending != "d" && c.ending != "t" && formTag != "p" {
				add("de"+c.ending, "pl "+formTag)
				add("ide"+c.ending, "pl "+formTag)
			}
		}
	}
}

// readCoded reads a word whose ending is set off by a mark or by letter case: "RMK-le", "USAs", "700ga", "Moore'i".
func (f *formation) readCoded(word string, readings []morph.Reading) []morph.Reading {
	marked := strings.TrimRightFunc(word, unicode.IsLower)
	stem := strings.TrimRight(marked, "-'")
	if stem == "" || stem == marked && letters.CaseOf(stem) == letters.Title && !strings.ContainsFunc(stem, unicode.IsDigit) {
		return readings
	}
	add := func(tag morph.TagID) {
		readings = morph.Merge(readings, morph.Reading{Lemma: stem, Tag: tag, Origin: morph.Coded})
	}
	for _, tags := range f.coded[word[len(marked):]] {
		switch letters.CaseOf(stem) {
		case letters.NoLetters:
			add(tags.number)
		case letters.Title, letters.Mixed:
			add(tags.name)
		default:
			add(tags.shortName)
			add(tags.shortNoun)
		}
	}
	return readings
}
