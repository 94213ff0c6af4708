package tokenize

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
)

// A placeholder stands where a corpus took out a name: @PERSON1, <name>, [name], *FIRST_NAME*, Generic_Name.

// StandIn is the name that a model reads in the place of a placeholder, so that it tags the words around it as it
// would around a name. It is a name in many languages, and no longer than the shortest placeholder.
const StandIn = "Eva"

// maxPlaceholder is the length of the longest placeholder, in bytes.
const maxPlaceholder = 48

var (
	// plainPlaceholder needs no known word: ASAP's @CAPS1, and ICLE's marks for a quotation, a reference and an illegible word.
	plainPlaceholder = regexp.MustCompile(`\A(?:@[A-Z]{2,}\d+\b|<[*R?]>)`)
	// enclosedLabel may also be a learner's own [word] or *STRESS*, so it must name a kind of thing that gets masked.
	enclosedLabel = regexp.MustCompile(`\A(?:<[\pL\d_-]+/?>|\[[\pL\d_-]+\]|\{[\pL\d_-]+\}|\*\p{Lu}[\p{Lu}\d_]+\*|@[A-Z_]+\b)`)
	joinedLabel   = regexp.MustCompile(`\A\p{Lu}\pL*(?:_[\pL\d]+)+\z`)
	labelWord     = regexp.MustCompile(`\pL+`)
)

// maskedKinds has the words of labels, in English, Estonian, German, Spanish and Italian.
var maskedKinds = func() map[string]bool {
	kinds := map[string]bool{}
	for _, kind := range strings.Fields(`
		generic anon anonymized anonymised redacted masked name names firstname lastname surname fullname username nickname
		person student teacher place location loc city town village state country region street address postcode zip
		school university institution company organization organisation org email phone telephone url number num
		age date birthday month year id
		nimi eesnimi perenimi perekonnanimi koht kohanimi linn aadress kool telefon
		vorname nachname ort stadt adresse schule nombre apellido ciudad lugar universidad dirección edad
		nome cognome città luogo indirizzo`) {
		kinds[kind] = true
	}
	return kinds
}()

// IsPlaceholder tells whether a token stands for something that was taken out of an essay.
func IsPlaceholder(token string) bool {
	if len(token) < len("<R>") || len(token) > maxPlaceholder {
		return false
	}
	return placeholderSize(token) == len(token) ||
		strings.Contains(token, "_") && joinedLabel.MatchString(token) && namesKind(token)
}

// placeholderSize measures the placeholder that s starts with, if that starts with a mark. The others are words already.
func placeholderSize(s string) int {
	if strings.IndexByte("@<[{*", s[0]) < 0 {
		return 0
	}
	s = s[:min(len(s), maxPlaceholder)]
	if plain := plainPlaceholder.FindString(s); plain != "" {
		return len(plain)
	}
	label := enclosedLabel.FindString(s)
	if namesKind(label) || strings.Contains(label, "_") && label == strings.ToUpper(label) {
		return len(label)
	}
	return 0
}

func namesKind(label string) bool {
	for _, word := range labelWord.FindAllString(strings.ToLower(label), -1) {
		if maskedKinds[word] {
			return true
		}
	}
	return false
}

// cliticSize measures the clitic that s starts with, as after the placeholder of "@PERSON1's,".
func (r *Rules) cliticSize(s string) int {
	apostrophe, size := utf8.DecodeRuneInString(s)
	if !letters.IsApostrophe(apostrophe) {
		return 0
	}
	size = len(s) - len(strings.TrimLeftFunc(s[size:], isWordRune))
	if size > maxRuleWord || !slices.Contains(r.Clitics, letters.Fold(s[:size])) {
		return 0
	}
	return size
}
