package estonian

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// tinyFormation is built from a few forms, laid out as in Vabamorf's list.
func tinyFormation(t *testing.T) *formation {
	t.Helper()
	var rows []row
	for line := range strings.SplitSeq(`auto,auto,S,sg g;autod,auto,S,pl n;park,park,S,sg n;parki,park,S,sg p;`+
		`pargid,park,S,pl n;linna,linn,S,sg g;tegemine,tegemine,S,sg n;tegemise,tegemine,S,sg g;`+
		`ujuma,ujuma,V,ma;ujunud,ujuma,V,nud;Elva,Elva,H,sg n`, ";") {
		r, err := parseRow(strings.ReplaceAll(line, ",", "\t") + "\t_")
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, r)
	}
	f, _ := buildFormation(rows, newConverter(morph.NewTagset(nil), rows, nil), nil)
	return f
}

func TestRulesReadUnlistedWords(t *testing.T) {
	f := tinyFormation(t)
	for word, want := range map[string]string{
		"linnapargidki": "linnapark NOUN Case=Nom|Number=Plur",
		"ujumise":       "ujumine NOUN Case=Gen|Number=Sing",
		"ujumispark":    "ujumispark NOUN Case=Nom|Number=Sing",
		"ujunud":        "ujunud ADJ Degree=Pos|Tense=Past|VerbForm=Part|Voice=Act",
		"e-autod":       "e-auto NOUN Case=Nom|Number=Plur",
		"Park":          "Park PROPN Case=Nom|Number=Sing",
		"TV-st":         "TV NOUN Abbr=Yes|Case=Ela|Number=Sing",
	} {
		var got []string
		for _, r := range f.Extend(word, f.listed(strings.ToLower(word), nil)) {
			got = append(got, r.Lemma+" "+f.tags.List[r.Tag].UPOS+" "+f.tags.List[r.Tag].Feats)
		}
		if !slices.Contains(got, want) {
			t.Errorf("%s: got %q, want %s", word, got, want)
		}
	}
	for _, wrongClitic := range []string{"parkgi", "autogigi"} {
		if got := f.Extend(wrongClitic, nil); len(got) > 0 {
			t.Errorf("%s: got %+v", wrongClitic, got)
		}
	}
}

func TestWrongGradeIsReinflected(t *testing.T) {
	var got []string
	tinyFormation(t).Suggest("parkid", morph.PlainEdit, func(form string, source respell.Source) {
		if source == respell.Reinflected {
			got = append(got, form)
		}
	})
	if !slices.Contains(got, "pargid") {
		t.Errorf("got %v", got)
	}
}

func TestUnmarked(t *testing.T) {
	for marked, want := range map[string]string{
		"kooli_maja": "koolimaja", "jäe=tud": "jäetud", "huvi+de_ring": "huvidering", "_": "_", "a_b@c.ee": "a_b@c.ee",
	} {
		if got := unmarked(marked); got != want {
			t.Errorf("%s: got %s", marked, got)
		}
	}
}
