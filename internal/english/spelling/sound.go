package spelling

import (
	"strings"
)

// soundRules rewrite spellings as consonant sounds; the first that fits wins. A rule may be tied
// to the start (^) or end ($) of the word. Like Metaphone they drop vowels and merge
// sounds that learners confuse, such as s and z, or f and v.
var soundRules = indexRules(`
	^kn:n ^gn:n ^pn:n ^ps:s ^wr:r ^wh:w ^x:s ^gh:k ^y:y ^w:w ^h:h
	mb$:m mn$:m gn$:n gned$:nt gns$:ns ough$:f ght:t gh: gu:k dg:j ge:j gi:j gy:j g:k
	tch:x sch:sk sce:s sci:s scy:s ssio:x sio:x sh:x tio:x tia:x tie:x cia:x cio:x cie:x ture:xr
	chr:kr chn:kn chol:kl ch:x cce:ks cci:ks ck:k ce:s ci:s cy:s c:k q:k x:ks z:s
	ph:f v:f th:t d:t b:p oul:l alk:k alf:f stle:sl sten:sn
	a: e: i: o: u: y: h: w: ':`)

type soundRule struct {
	letters, sound string
	atStart, atEnd bool
}

func indexRules(table string) (byFirstLetter [256][]soundRule) {
	for entry := range strings.FieldsSeq(table) {
		var rule soundRule
		rule.letters, rule.sound, _ = strings.Cut(entry, ":")
		rule.letters, rule.atStart = strings.CutPrefix(rule.letters, "^")
		rule.letters, rule.atEnd = strings.CutSuffix(rule.letters, "$")
		byFirstLetter[rule.letters[0]] = append(byFirstLetter[rule.letters[0]], rule)
	}
	return byFirstLetter
}

// soundOf returns a key that words which sound alike share. Stored models depend on it.
func soundOf(word string) string {
	key := make([]byte, 0, 16)
	if word != "" && strings.Contains("aeiou", word[:1]) {
		key = append(key, 'a')
	}
	for at := 0; at < len(word); {
		size, sound := 1, word[at:at+1]
		for _, rule := range soundRules[word[at]] {
			if strings.HasPrefix(word[at:], rule.letters) && (!rule.atStart || at == 0) && (!rule.atEnd || at+len(rule.letters) == len(word)) {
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
