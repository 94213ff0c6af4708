package langcheck

import (
	"strings"
	"testing"
)

func TestIdentifyNamesOnlyAPlainLanguage(t *testing.T) {
	for text, want := range map[string]string{
		"I live in a small town and I go to school with my sister.":             "en",
		"Ich wohne in einer kleinen Stadt und gehe mit meiner Schwester hin.":   "de",
		"Vivo en un pueblo pequeño y voy a la escuela con mis hermanas.":        "es",
		"Ma elan väikeses linnas ja mulle meeldib väga raamatuid lugeda.":       "et",
		"Abito in una piccola città che è molto bella, e non ho la macchina.":   "it",
		"Eu moro em uma cidade pequena e não gosto muito de ir para a escola.":  "pt",
		"Я живу в маленьком городе и каждый день хожу в школу.":                 "",
		"The teacher and the pupils said: ich bin nicht hier, der Tag is over.": "",
	} {
		if got, found := Identify(text); found != (want != "") || found && got.Code != want {
			t.Errorf("%q: got %s, %v; want %q", text, got.Code, found, want)
		}
	}
}

func TestNoMarkerBelongsToTwoLanguages(t *testing.T) {
	for i, language := range languages {
		for word := range strings.FieldsSeq(language.markers) {
			if languageOf[word] != i {
				t.Errorf("%q marks %s and %s", word, language.Name, languages[languageOf[word]].Name)
			}
		}
	}
}
