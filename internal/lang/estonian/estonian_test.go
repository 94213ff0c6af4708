package estonian

import (
	"io/fs"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/lang/generic"
	"github.com/emend-nlp/emend/models"
	"github.com/emend-nlp/emend/schemas"
)

func load(t testing.TB, decoder string) *generic.Model {
	t.Helper()
	folder, err := fs.Sub(models.Files, "et")
	if err != nil {
		t.Fatal(err)
	}
	m, err := Load(folder, essay.Options{MinConfidence: essay.DefaultMinConfidence, Decoder: decoder})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func annotate(m *generic.Model, e *essay.Essay) (rows tabulate.Rows) {
	if !e.Given {
		m.Tokenize(e)
	}
	m.Lemmatize(e)
	m.DetectErrors(e)
	m.Infer(e)
	rows.Add(schemas.Document{}, e)
	return rows
}

func lemmas(rows tabulate.Rows) string {
	var all []string
	for _, token := range rows.Tokens {
		all = append(all, token.Lemma)
	}
	return strings.Join(all, " ")
}

func TestLemmasOfRightText(t *testing.T) {
	m := load(t, "")
	for text, want := range map[string]string{
		"Mul pole jäätisemasinatki.":                 "mina olema jäätisemasin .", // a new compound with a clitic
		"Kass tegeles kardinate kraapimisega.":       "kass tegelema kardin kraapimine .",
		"Käisime 5. mail Hayekiga NATOs.":            "käima 5. mai Hayek NATO .",
		"Saatsin RMK-le kaks e-kirja.":               "saatma RMK kaks e-kiri .",
		"Ta joob kuuma teed.":                        "tema jooma kuum tee .",
		"Mida sa teed?":                              "mis sina tegema ?",
		"„Tere,“ ütlesid Mariina ja Tiina Kuusikule": "„ tere , “ ütlema Mariina ja Tiina Kuusik",
	} {
		rows := annotate(m, &essay.Essay{Text: text})
		if got := lemmas(rows); got != want || rows.Documents[0].NormalizedText != text {
			t.Errorf("%s\n got %s (%s)\nwant %s", text, got, rows.Documents[0].NormalizedText, want)
		}
	}
}

func TestCompoundsAndDerivativesAreInflected(t *testing.T) {
	m := load(t, "")
	for word, want := range map[string]string{
		"majas": "majadega", "mänguväljakul": "mänguväljakutega", "robotikoeras": "robotikoertega",
		"guugeldamise": "guugeldamistega",
	} {
		var got []string
		for _, reading := range m.Readings(word) {
			forms, _ := m.Inflect(reading)
			for _, form := range forms {
				if form.Tag.Feats == "Case=Com|Number=Plur" {
					got = append(got, form.Text)
				}
			}
		}
		if !slices.Contains(got, want) {
			t.Errorf("%s: the plural comitatives are %q, want %s", word, got, want)
		}
	}
}

func TestLearnersMisspellings(t *testing.T) {
	m := load(t, "")
	knownMisses := []string{"Viimanekord oli tore."} // the split is found, but with too little confidence
	for text, want := range map[string]string{
		"Ma lähen laupaeval ujuma.":            "Ma lähen laupäeval ujuma.",
		"Meil on suur ja ilus raamatukoggu.":   "Meil on suur ja ilus raamatukogu.",
		"Õpetajja rääkis väga kiiresti.":       "Õpetaja rääkis väga kiiresti.",
		"Ma õppin ülikoolis.":                  "Ma õpin ülikoolis.",
		"Kõik sõprad tulid külla.":             "Kõik sõbrad tulid külla.",
		"Ta töötas suvel praaktikandina.":      "Ta töötas suvel praktikandina.", // not praak + tikandina
		"Me läksime raamatu kogusse.":          "Me läksime raamatukogusse.",
		"Viimanekord oli tore.":                "Viimane kord oli tore.",
		"Meil on järgminekord test.":           "Meil on järgmine kord test.",
		"Me läksime raamatu\nkogusse.":         "Me läksime raamatu\nkogusse.",
		"Eile helistas mulle Kaatrin Tammsalo": "Eile helistas mulle Kaatrin Tammsalo",
	} {
		if slices.Contains(knownMisses, text) {
			want = text
		}
		if got := annotate(m, &essay.Essay{Text: text}).Documents[0].CorrectedText; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestEveryDecoderMendsANonWordAndSparesNames(t *testing.T) {
	for _, model := range []string{"pipeline", "marginalised", "hmm"} {
		for _, rest := range []string{"non-word,none", "real-word,trigram"} {
			rows := annotate(load(t, model+","+rest), &essay.Essay{Text: "Eile ostis Kaatrin uue arvuttti."})
			if got := lemmas(rows); got != "eile ostma Kaatrin uus arvuti ." {
				t.Errorf("%s,%s: got %s", model, rest, got)
			}
		}
	}
	if rows := annotate(load(t, "baseline"), &essay.Essay{Text: "Eile ostis ta uue arvuttti."}); len(rows.Edits) > 0 {
		t.Errorf("the baseline made %+v", rows.Edits)
	}
}

func TestOtherLanguagesAreLeftAlone(t *testing.T) {
	m := load(t, "")
	const english = "Last winter my brother and I built a small boat in the garage, and it sank on the first warm day."
	for _, text := range []string{
		english,
		"Viime talvena rakensimme veljeni kanssa pienen veneen, ja se upposi heti ensimmäisenä lämpimänä päivänä.",
		"Прошлой зимой мы с братом построили маленькую лодку, и она утонула в первый тёплый день.",
	} {
		e := &essay.Essay{Text: text}
		if rows := annotate(m, e); !e.Foreign || len(rows.Edits) > 0 || rows.Documents[0].NormalizedText != text {
			t.Errorf("%s: foreign is %v, with edits %+v", text, e.Foreign, rows.Edits)
		}
	}
	e := &essay.Essay{Text: strings.Repeat("Ma õppin koolis inglise keelt ja see meeldib mulle väga. ", 4) + english}
	const ending = "õpin koolis inglise keelt ja see meeldib mulle väga. " + english
	if rows := annotate(m, e); e.Foreign || !strings.HasSuffix(rows.Documents[0].NormalizedText, ending) {
		t.Errorf("an essay with a quotation: foreign is %v, and it became %s", e.Foreign, rows.Documents[0].NormalizedText)
	}
}

func randomText(random *rand.Rand) string {
	words := strings.Fields(`ma on ja ei Seeon viimanekord Viimanekord VIIMANEKORD õppin raamatu kogusse SÕPRAD Tallinas
		e-kirju ilu- -gi gi ki 5. 700ga USAs a'la İi ǅ ẞ õ̃ po` + "\u00ad" + `le 🙂 . , ? " - --
		kasski-kasski ` + strings.Repeat("maja", 20))
	spaces := []string{" ", " ", " ", " ", "", "\n", "\r\n\r\n", "\u00a0"}
	var text strings.Builder
	for range random.IntN(30) {
		text.WriteString(words[random.IntN(len(words))] + spaces[random.IntN(len(spaces))])
	}
	return text.String()
}

func TestAnyTextKeepsItsLayersTogether(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, m := range []*generic.Model{load(t, ""), load(t, "hmm,real-word,trigram")} {
		for n := range 400 {
			e := &essay.Essay{Text: randomText(random)}
			if n%4 == 0 {
				e = essay.FromWords([][]string{strings.Fields(e.Text)})
			}
			rows := annotate(m, e)
			var forms, norms string
			for _, token := range rows.Tokens {
				forms, norms = forms+token.Form, norms+token.Norm
				hasGap := token.UPOS == "" || token.Deprel == "" || token.Norm != "" && token.Lemma == ""
				if hasGap || token.LemmaConfidence < 0 || token.LemmaConfidence > 1 {
					t.Fatalf("%q: bad row %+v", e.Text, token)
				}
			}
			unspaced := func(text string) string { return strings.Join(strings.Fields(text), "") }
			if forms != unspaced(e.Text) || unspaced(norms) != unspaced(rows.Documents[0].NormalizedText) {
				t.Fatalf("%q: the forms are %q and the norms %q, of %q", e.Text, forms, norms, rows.Documents[0].NormalizedText)
			}
		}
	}
}

func TestRowsDoNotDependOnWhatCameBefore(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	texts := make([]string, 60)
	for i := range texts {
		texts[i] = randomText(random)
	}
	shared, got := load(t, ""), make([]tabulate.Rows, len(texts))
	var workers sync.WaitGroup
	for i, text := range texts {
		workers.Go(func() { got[i] = annotate(shared, &essay.Essay{Text: text}) })
	}
	workers.Wait()
	fresh := load(t, "")
	for i, text := range slices.Backward(texts) {
		if want := annotate(fresh, &essay.Essay{Text: text}); !reflect.DeepEqual(got[i], want) {
			t.Fatalf("%q:\n got %+v\nwant %+v", text, got[i], want)
		}
	}
}

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		load(b, "")
	}
}
