package fullform

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// train reads a lexicon whose lines have spaces for tabs, and passes the result through a stored component.
func train(t *testing.T, lexicon string, material Material) (*Words, error) {
	t.Helper()
	material.Files = []string{filepath.Join(t.TempDir(), "forms.tsv")}
	if err := os.WriteFile(material.Files[0], []byte(strings.ReplaceAll(lexicon, " ", "\t")), 0o644); err != nil {
		t.Fatal(err)
	}
	trained, err := Train(material, t.Logf)
	if err != nil {
		return nil, err
	}
	w := modelfile.NewWriter(1)
	trained.Put(w)
	r, err := modelfile.Parse("forms.bin", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return Get(r), r.Err()
}

func check(t *testing.T, w *Words, cases map[string]string) {
	t.Helper()
	for word, want := range cases {
		var listed []morph.Reading
		for entry := range w.Lexicon.Entries(word) {
			listed = append(listed, morph.Reading{Lemma: entry.Lemma, Tag: entry.Tag})
		}
		var got []string
		for _, r := range w.Extend(word, listed) {
			if isVouchedFor(r) {
				got = append(got, strings.TrimSpace(r.Lemma+" "+w.Tags[r.Tag].UPOS+" "+w.Tags[r.Tag].Feats))
			}
		}
		if slices.Sort(got); strings.Join(got, "; ") != want {
			t.Errorf("%s\n got %s\nwant %s", word, strings.Join(got, "; "), want)
		}
	}
}

func german(t *testing.T) *Words {
	t.Helper()
	w, err := train(t, `# a comment
Haus Haus SUB NOM:SIN|AKK:SIN
Häuser Haus SUB NOM:PLU
Arbeit Arbeit SUB NOM:SIN
Zimmer Zimmer SUB NOM:SIN
Garten Garten SUB NOM:SIN
Fluß Fluß SUB NOM:SIN
Fluss Fluss SUB NOM:SIN
Flüsse Fluß SUB NOM:PLU
Fuß Fuß SUB NOM:SIN
arbeit arbeiten VER IMP
paßte passen VER PRT
Gute Gute SUB NOM:SIN:ADJ
Guten Gute SUB NOM:PLU:ADJ
Müde Müde SUB NOM:SIN:ADJ
usw usw ABK _
`, Material{
		Rules: Rules{CapitalNouns: true, CompoundLinks: []string{"s"}, OldSpellings: map[string]string{"ß": "ss"}},
		Tagset: Tagset{
			Classes: []Class{
				{Tag: "ADJ$", UPOS: "NOUN", IfUsed: true}, {Tag: "^SUB", UPOS: "NOUN"}, {Tag: "^VER", UPOS: "VERB"},
				{Tag: "^ABK"},
			},
			Features: [][]string{{"NOM", "Case=Nom"}, {"AKK", "Case=Acc"}, {"PLU", "Number=Plur|Case="}},
			Entries:  "uns wir PRON Person=1|Case=Acc/Dat\n",
		},
		Text: map[string]float64{"Gute": 1, "Arbeit": 9, "Arbeitszimmer": 1, "Arbeitshaus": 1, "Gartenzimmer": 1},
	})
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestTagsAreConvertedByTheTable(t *testing.T) {
	check(t, german(t), map[string]string{
		"Haus":   "Haus NOUN Case=Acc; Haus NOUN Case=Nom",
		"Häuser": "Haus NOUN Number=Plur",
		"uns":    "wir PRON Case=Acc|Person=1; wir PRON Case=Dat|Person=1",
		"Guten":  "Gute NOUN Number=Plur",
		"Müde":   "",
		"usw":    "",
	})
}

func TestOldSpellingsAreNoWords(t *testing.T) {
	w := german(t)
	check(t, w, map[string]string{
		"Fluß": "", "Flüsse": "Fluss NOUN Number=Plur", "Fuß": "Fuß NOUN Case=Nom", "paßte": "", "passte": "passen VERB",
	})
	for word, want := range map[string]string{"Fluß": "Fluss", "Fuss": "Fuß", "Fuß": "Fuß", "Gruß": "Gruß"} {
		if got := w.Modernize(word); got != want {
			t.Errorf("%s became %s, want %s", word, got, want)
		}
	}
}

func TestCompoundsAndNounsWithASmallLetter(t *testing.T) {
	check(t, german(t), map[string]string{
		"Arbeitshäuser":       "Arbeitshaus NOUN Number=Plur",
		"Hausarbeit":          "Hausarbeit NOUN Case=Nom",
		"Arbeitsgartenzimmer": "Arbeitsgartenzimmer NOUN Case=Nom",
		"EU-Häuser":           "EU-Haus NOUN Number=Plur",
		"Xyzzyzimmer":         "",
		"häuser":              "Haus NOUN Number=Plur",
		"arbeit":              "Arbeit NOUN Case=Nom; arbeiten VERB",
	})
}

func TestOnePartOfACompoundIsMended(t *testing.T) {
	for _, word := range []string{"arbeitszimer", "arbeitzimmer"} {
		var got []string
		Suggester{Words: german(t)}.Suggest(word, morph.PlainEdit, func(form string, _ respell.Source) {
			got = append(got, strings.ToLower(form))
		})
		if got = slices.Compact(got); !slices.Equal(got, []string{"arbeitszimmer"}) {
			t.Errorf("%s: got %q", word, got)
		}
	}
}

func TestEncliticsAndCitedLemmas(t *testing.T) {
	w, err := train(t, "dar dar VN\ndando dar VG\nniño niño NMS\nniña niño NFS\nniñas niño NFP\n", Material{
		Rules: Rules{Enclitics: []Enclitic{{"(.+r)(le|lo)", "VerbForm=Inf"}, {"(.*ándo)(se)?(le|lo)", "VerbForm=Ger"}}},
		Tagset: Tagset{
			Classes:  []Class{{Tag: "^V", UPOS: "VERB"}, {Tag: "^NF", UPOS: "NOUN", Cite: "S$"}, {Tag: "^N", UPOS: "NOUN"}},
			Features: [][]string{{"VN", "VerbForm=Inf"}, {"VG", "VerbForm=Ger"}},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	check(t, w, map[string]string{"niñas": "niña NOUN", "niño": "niño NOUN", "dándole": "dar VERB VerbForm=Ger", "dandole": ""})
	for token, want := range map[string]string{
		"darle": "dar le", "dándoselo": "dando se lo", "dándole": "dando le", "parlo": "",
	} {
		if got := strings.Join(w.Split(token), " "); got != want {
			t.Errorf("%s is split as %q, want %q", token, got, want)
		}
	}
	var got []string
	Suggester{w, morph.NewConfusions([]string{"aá", "eé"})}.Suggest("dandole", 1, func(form string, _ respell.Source) {
		got = append(got, form)
	})
	if !slices.Equal(got, []string{"dándole"}) {
		t.Errorf("dandole may be %q", got)
	}
}

func TestMistakesNameTheirCure(t *testing.T) {
	nouns := []Class{{Tag: "^N", UPOS: "NOUN"}}
	for _, c := range []struct {
		lexicon, want string
		material      Material
	}{
		{"a a N\nb b V\n", `line 2: no class of the recipe's tagset takes the tag "V"`, Material{Tagset: Tagset{Classes: nouns}}},
		{"a a\n", "line 1: write a form, its lemma and its tag", Material{Tagset: Tagset{Classes: nouns}}},
		{"a a N\n", "leaves no form", Material{Tagset: Tagset{Classes: []Class{{Tag: "N"}}}}},
		{"", `"Noun" is not a UPOS`, Material{Tagset: Tagset{Classes: []Class{{UPOS: "Noun"}}}}},
		{"", "missing closing )", Material{Tagset: Tagset{Classes: []Class{{Tag: "("}}}}},
		{"", "not a list of features", Material{Tagset: Tagset{Features: [][]string{{"N", "nominative"}}}}},
		{"", "not a pattern and its features", Material{Tagset: Tagset{Features: [][]string{{"N"}}}}},
		{"", `the entry "a a"`, Material{Tagset: Tagset{Entries: "a a"}}},
		{"", "needs a group for the host", Material{Rules: Rules{Enclitics: []Enclitic{{Token: ".+lo"}}}}},
	} {
		if _, err := train(t, c.lexicon, c.material); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
