package langcheck

import (
	"strings"
	"unicode"
)

// Language is one that Identify can name.
type Language struct {
	Code, Name string
	// markers are common words that the other languages here do not write.
	markers string
}

// The first four have built-in models. The others are here so that they are not taken for one of those.
var languages = []Language{
	{"en", "English", `the and of to is that it for with you my are this have be they we but not at from she his her were would
		because very when there like`},
	{"de", "German", `der die und ich das ist nicht zu den ein eine mit sie auf für von dem sich auch wir aber dass sind habe
		mein meine sehr wie oder wenn bin mir nach`},
	{"es", "Spanish", `el y los las una por para es muy pero su sus yo está más como tiene fue soy cuando también hay ella
		porque tengo gusta con del voy`},
	{"et", "Estonian", `ja ei ning oli kui aga mul minu väga ka ta see oma olen kes siis sest või mulle nad seda kus meil
		olid nii veel kõik`},
	{"it", "Italian", `il di che è per non sono gli della ho anche molto questo nel più ti perché mio alla ci sei`},
	{"fr", "French", `et je est pas une dans pour nous avec au ce vous très suis elle sur ai mon qui`},
	{"pt", "Portuguese", `não uma com os do em muito eu é são meu minha você também na ao mas foi`},
	{"nl", "Dutch", `het een van ik niet zijn op voor dat met maar ook heb naar mijn`},
	{"fi", "Finnish", `että ovat mutta minä hän kanssa myös kun ole niin minun koska paljon tämä`},
}

var languageOf = func() map[string]int {
	places := map[string]int{}
	for i, language := range languages {
		for word := range strings.FieldsSeq(language.markers) {
			places[word] = i
		}
	}
	return places
}()

const (
	// A language is named when it has so many markers, this share of the text's words, and this many times the next one's.
	minMarkers     = 2
	minMarkerShare = 0.08
	minLead        = 2
	// maxIdentified is the most words that are read.
	maxIdentified = 2000
)

// Identify names the language of a text, if its function words plainly show one.
func Identify(text string) (language Language, found bool) {
	counts, words := make([]int, len(languages)), 0
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if place, marks := languageOf[strings.ToLower(word)]; marks {
			counts[place]++
		}
		if words++; words == maxIdentified {
			break
		}
	}
	most, next := 0, 0
	for i, count := range counts {
		if count > most {
			language, most, next = languages[i], count, most
		} else {
			next = max(next, count)
		}
	}
	return language, most >= minMarkers && float64(most) >= minMarkerShare*float64(words) && most >= minLead*next
}
