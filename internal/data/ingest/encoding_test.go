package ingest

import (
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func encode(t *testing.T, name, text string) string {
	t.Helper()
	encoded, err := namedEncoding(name).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestEncodingsAreDetected(t *testing.T) {
	const english, estonian = "I don’t like the “café” – it cost £5… ¡Olé! São João, 20°C.\r\n",
		"Šokolaad ja žürii, jäääär on õige."
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(english)
	examples := map[string]example{
		"Baltic, by õ": {content: encode(t, "baltic", estonian), want: []string{"a=" + estonian}, says: "windows-1257"},
		"Baltic, by language": {content: encode(t, "baltic", "Ta on šokis."), options: Options{Language: "et"},
			want: []string{"a=Ta on šokis."}},
		"Estonian in Western": {content: encode(t, "cp1252", estonian), options: Options{Language: "et"},
			want: []string{"a=" + estonian}},
		"decomposed accents": {content: "cafe\u0301\rbar", want: []string{"a=cafe\u0301\rbar"}},
		"named, but UTF-8":   {content: english, options: Options{Encoding: "windows-1251"}, want: []string{"a=" + english}},
		"named UTF-8": {content: "caf\xe9", options: Options{Encoding: "utf-8"}, want: []string{"!whole file"},
			says: "meant to be UTF-8"},
		"empty": {want: []string{"a="}},
	}
	for title, content := range map[string]string{
		"UTF-8 mark": "\uFEFF" + english, "UTF-16 big": wide, "UTF-16 little": "\xFF\xFE" + encode(t, "utf-16le", english),
		"UTF-16 unmarked": encode(t, "utf-16le", english), "Western": encode(t, "cp1252", english),
	} {
		examples[title] = example{content: content, want: []string{"a=" + english}}
	}
	for name, text := range map[string]string{
		"windows-1251": "We say Привет to friends.", "windows-1250": "It cost ten złoty.", "windows-1254": "I live in Beşiktaş.",
		"macintosh": "I don’t know.", "gbk": "Well，I don’t know。", "shift_jis": "I like 寿司 very much.",
		"euc-kr": "I like 김치 very much.",
	} {
		examples[name+" is not guessed"] = example{content: encode(t, name, text), want: []string{"!whole file"},
			says: "--encoding"}
		examples[name+" when named"] = example{content: encode(t, name, text), options: Options{Encoding: name},
			want: []string{"a=" + text}}
	}
	for title, e := range examples {
		e.name = "a.txt"
		examples[title] = e
	}
	runExamples(t, examples)
}
