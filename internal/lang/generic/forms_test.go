package generic

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

const lexiconKeys = `
text = "text.txt"
corrected = "learners.csv"
confused_letters = ["oò"]
forms = "forms.tsv"
compound_links = ["e"]
fused = { col = "con il" }
enclitics = [{ token = '(.+ar)(lo|la)', host = "VerbForm=Inf" }]
[tagset]
classes = [{ tag = '^N', upos = "NOUN", feats = "Gender=Masc" }, { tag = '^V', upos = "VERB" }]
features = [['S$', "Number=Sing"], ['P$', "Number=Plur"], ['I$', "VerbForm=Inf"], ['^V.?T', "Tense=Past"]]
entries = """
il il DET Number=Sing
i il DET Number=Plur
con con ADP
ieri ieri ADV
io io PRON
"""
`

// trainWithLexicon adds to the made-up treebank a lexicon, sentences with no trees, and learners who drop an accent.
func trainWithLexicon(t *testing.T) (m *Model, job recipe.Job, log string) {
	t.Helper()
	dir := t.TempDir()
	writeTreebank(t, dir)
	var forms, learners strings.Builder
	for stem := range strings.FieldsSeq("gatt ragazz maestr cavall nonn cuoc medic soldat giardin prat palazz mercat lup") {
		fmt.Fprintf(&forms, "%[1]so\t%[1]so\tNS\n%[1]si\t%[1]so\tNP\n", stem)
	}
	learners.WriteString("id,text,corrected\n")
	for stem := range strings.FieldsSeq("cant parl lavor ball mangi cammin guard chiam aiut port salut") {
		for _, form := range []string{"a VS", "ano VP", "ar VI", "o VS", "ò VTS"} {
			ending, tag, _ := strings.Cut(form, " ")
			fmt.Fprintf(&forms, "%s%s\t%sare\t%s\n", stem, ending, stem, tag)
		}
		for i := range 12 {
			fmt.Fprintf(&learners, "%[1]s%[2]d,Ieri il gato %[1]so. Io %[1]so nel prato.,", stem, i)
			fmt.Fprintf(&learners, "Ieri il gatto %[1]sò. Io %[1]so nel prato.\n", stem)
		}
	}
	write(t, dir, "forms.tsv", forms.String())
	write(t, dir, "learners.csv", learners.String())
	write(t, dir, "text.txt", strings.Repeat("Il gatto canta con il cuoco, e il gatto balla con Marco.\n", 4))
	write(t, dir, "flat.conllu",
		strings.Repeat("1\tI\til\tDET\t_\t_\t_\t_\t_\t_\n2\tlupi\tlupo\tNOUN\t_\t_\t_\t_\t_\t_\n\n", 200))
	var progress bytes.Buffer
	keys := "language = 'it'\ntreebank = ['train.conllu', 'flat.conllu']\n" + lexiconKeys
	job = recipe.Job{File: write(t, dir, "recipe.toml", keys), Out: filepath.Join(dir, "model"), Log: &progress}
	if err := Train(job); err != nil {
		t.Fatal(err)
	}
	m, err := Load(os.DirFS(job.Out), Knowledge{}, essay.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m, job, progress.String()
}

func show(forms []morph.Form) (shown string) {
	for _, f := range forms {
		shown += fmt.Sprintf("%s/%s/%s ", f.Text, f.Lemma, f.Tag.Feats)
	}
	return strings.TrimSpace(shown)
}

func paradigm(m *Model, word string) (shown string) {
	for _, reading := range m.Readings(word) {
		forms, _ := m.Inflect(reading)
		shown += show(forms)
	}
	return shown
}

func TestALexiconAndCorrectedText(t *testing.T) {
	m, job, log := trainWithLexicon(t)
	equal := func(got, want any) {
		t.Helper()
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("\n got %v\nwant %v", got, want)
		}
	}
	t.Run("sentences with no tree are not scored", func(*testing.T) {
		equal(strings.Contains(log, "heads 100.00, heads and relations 100.00"), true)
	})
	t.Run("paradigms", func(*testing.T) {
		equal(show(m.Readings("Lupi")), "lupi/lupo/Gender=Masc|Number=Plur")
		equal(paradigm(m, "lupi"), "lupi/lupo/Gender=Masc|Number=Plur lupo/lupo/Gender=Masc|Number=Sing")
		equal(paradigm(m, "Il"), "i/il/Number=Plur il/il/Number=Sing")
		equal(paradigm(m, "pratolupi"),
			"pratolupi/pratolupo/Gender=Masc|Number=Plur pratolupo/pratolupo/Gender=Masc|Number=Sing")
		equal(paradigm(m, "xyzzy")+show(m.Readings("cantarlo")), "")
	})
	t.Run("usage", func(*testing.T) {
		equal([]any{m.IsWord("lupi"), m.IsWord("luppi"), m.Count("Gatto"), m.CapitalShare("marco"), m.CapitalShare("gatto")},
			[]any{true, false, 8, 1, 0})
		equal([][]string{m.Parts("Col"), m.Parts("cantarla"), m.Parts("gatto")}, "[[Con il] [cantar la] []]")
		common := m.CommonWords(100)
		equal([]any{common[0], slices.Contains(common, "marco"), slices.Contains(common, ".")}, "[i false false]")
	})
	t.Run("words are tagged and parsed again", func(*testing.T) {
		words := []essay.Word{{Norm: "I"}, {Norm: "lupi"}, {Norm: "cantano"}, {Norm: "con"}, {Norm: "il"}, {Norm: "*CITY*"}}
		m.Tag(words)
		m.Parse(words)
		equal([]any{words[1].Feats, words[1].Deprel, words[5].Lemma, words[5].UPOS},
			"[Gender=Masc|Number=Plur nsubj *CITY* PROPN]")
	})
	t.Run("an accent is judged by its context, and half a compound is left", func(*testing.T) {
		e := &essay.Essay{Text: "Ieri il gato parlo. Io parlo nel prato. Il gato- e il lupo."}
		annotate(t, job.Out, essay.Options{MinConfidence: essay.DefaultMinConfidence}, e)
		var applied []string
		for _, s := range e.Sentences {
			for _, edit := range s.Edits {
				if edit.Applied {
					applied = append(applied, fmt.Sprint(edit.Start, edit.Replacement))
				}
			}
		}
		equal(applied, "[8gatto 13parlò]")
	})
	t.Run("a later recipe with no lexicon leaves none behind", func(*testing.T) {
		write(t, filepath.Dir(job.File), "recipe.toml", shortRecipe)
		equal(Train(job), nil)
		checkItalian(t, job.Out)
	})
}

func TestATreebankAloneGivesTheFormsThatItHad(t *testing.T) {
	m, err := Load(os.DirFS("testdata/format-1"), Knowledge{}, essay.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := paradigm(m, "Gatti"), "gatti/gatto/Number=Plur gatto/gatto/Number=Sing"; got != want {
		t.Errorf("got %s", got)
	}
}
