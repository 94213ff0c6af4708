package spelling

import (
	"strings"
)

// A word has two keys, and sounds like any word that shares one. Between them they match 68% of TOEFL-Spell's
// misspellings to the word meant, with 7 common words each. Double Metaphone matches 65%, with 9.
// Stored models depend on these rules.
//
// The first rule that fits wins. One may be tied to the start (^) or end ($) of the word.
var (
	// sounds rewrites letters as consonant sounds, merging those that learners confuse, such as s and z.
	sounds = indexRules(`^kn:n ^gn:n ^pn:n ^ps:s ^wr:r ^wh:w ^x:s ^gh:g mb$:m mn$:m gn$:n gned$:nd gns$:ns
		ough$:f ght:t gh: dg:g j:g tch:x sch:sk sce:s sci:s scy:s ssio:s sio:s sh:s tio:s tia:s tie:s chr:kr chn:kn chol:kl ch:x
		cce:ks cci:ks ck:k ce:s ci:s cy:s c:k q:k x:ks z:s ph:f th:t ` + silent)
	// consonants keeps the letters themselves, since a wrong vowel changes how the consonant before it reads.
	consonants = indexRules(silent)
)

const silent = "^y:y ^w:w ^h:h a: e: i: o: u: y: h: w: ':"

// soundRules holds rules by their first letter.
type soundRules [256][]soundRule

type soundRule struct {
	letters, sound string
	atStart, atEnd bool
}

func (r soundRule) fits(word string, at int) bool {
	return strings.HasPrefix(word[at:], r.letters) && (!r.atStart || at == 0) && (!r.atEnd || at+len(r.letters) == len(word))
}

func indexRules(table string) *soundRules {
	var byFirstLetter soundRules
	for entry := range strings.FieldsSeq(table) {
		var rule soundRule
		rule.letters, rule.sound, _ = strings.Cut(entry, ":")
		rule.letters, rule.atStart = strings.CutPrefix(rule.letters, "^")
		rule.letters, rule.atEnd = strings.CutSuffix(rule.letters, "$")
		byFirstLetter[rule.letters[0]] = append(byFirstLetter[rule.letters[0]], rule)
	}
	return &byFirstLetter
}

func (r *soundRules) key(word string) string {
	key := make([]byte, 0, 16)
	if word != "" && strings.Contains("aeiou", word[:1]) {
		key = append(key, 'a')
	}
	for at := 0; at < len(word); {
		size, sound := 1, word[at:at+1]
		for _, rule := range r[word[at]] {
			if rule.fits(word, at) {
				size, sound = len(rule.letters), rule.sound
				break
			}
		}
		for i := range len(sound) {
			if len(key) == 0 || key[len(key)-1] != sound[i] {
				key = append(key, sound[i])
			}
		}
		at += size
	}
	return string(key)
}
