package grammar

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// german is an Analyser of a few German words.
type german struct {
	forms []morph.Form
	text  *ngram.OpenVocabulary
}

// Each line has a lemma, its UPOS, and its forms with their values of Case, Gender, Number, Person and Tense.
const germanForms = `der DET der:Nom,Masc,Sing der:Dat,Fem,Sing dem:Dat,Masc,Sing die:Nom,Fem,Sing die:Nom,Plur den:Dat,Plur
Hund NOUN Hund:Nom,Masc,Sing Hund:Dat,Masc,Sing Hunde:Nom,Masc,Plur Hunden:Dat,Masc,Plur
Katze NOUN Katze:Nom,Fem,Sing Katze:Dat,Fem,Sing Katzen:Nom,Fem,Plur Katzen:Dat,Fem,Plur
Spiel NOUN Spiel:Nom,Sing Spiele:Nom,Plur
Hundespiel NOUN Hundespiel:Nom,Sing
spielen VERB spielt:Sing,3,Pres spielen:Plur,3,Pres spielte:Sing,3,Past
klein ADJ kleine:Nom,Sing kleinen:Dat,Sing kleinen:Plur
er PRON er:Nom,Sing,Prs
mit ADP mit:
zu ADP zu:
nicht PART nicht:Neg
heute ADV heute:
café NOUN Café:Nom,Sing Café:Dat,Sing
cafe NOUN Cafe:Nom,Sing Cafe:Dat,Sing`

var featureOf = map[string]string{
	"Nom": "Case=Nom", "Dat": "Case=Dat", "Masc": "Gender=Masc", "Fem": "Gender=Fem", "Sing": "Number=Sing",
	"Plur": "Number=Plur", "Prs": "PronType=Prs",
	"3": "Person=3|VerbForm=Fin", "Pres": "Tense=Pres", "Past": "Tense=Past", "Neg": "Polarity=Neg",
}

var fused = map[string][]string{"zum": {"zu", "dem"}, "zur": {"zu", "der"}}

func newGerman(native [][]string) *german {
	g := &german{}
	for line := range strings.Lines(germanForms) {
		fields := strings.Fields(line)
		for _, form := range fields[2:] {
			text, values, _ := strings.Cut(form, ":")
			var feats []string
			for value := range strings.SplitSeq(values, ",") {
				feats = append(feats, featureOf[value])
			}
			g.forms = append(g.forms,
				morph.Form{Text: text, Lemma: fields[0], Tag: morph.Tag{UPOS: fields[1], Feats: strings.Join(feats, "|")}})
		}
	}
	var text ngram.OpenTrainer
	for _, sentence := range native {
		for _, word := range sentence {
			text.Add(strings.ToLower(word), "word")
		}
		text.End()
	}
	g.text = text.Train(100, 0)
	return g
}

func (g *german) Ngrams() *ngram.OpenVocabulary { return g.text }
func (*german) Rules() *tokenize.Rules          { return &tokenize.Rules{} }

func (g *german) Describe(word string) Word {
	w := Word{Parts: fused[strings.ToLower(word)], Likeliest: morph.Tag{UPOS: "PUNCT"}}
	w.Readings = slices.DeleteFunc(slices.Clone(g.forms), func(f morph.Form) bool { return !strings.EqualFold(f.Text, word) })
	if len(w.Readings) > 0 {
		w.Likeliest = w.Readings[0].Tag
	}
	w.IsReal = len(w.Readings) > 0 || w.Parts != nil || letters.CaseOf(word) == letters.NoLetters
	w.Item, _ = g.text.ID(strings.ToLower(word), "word")
	return w
}

func (g *german) Inflect(reading morph.Form) ([]morph.Form, bool) {
	return slices.DeleteFunc(slices.Clone(g.forms), func(f morph.Form) bool { return f.Lemma != reading.Lemma }), true
}

// normalize gives each word its first reading.
func (g *german) normalize(e *essay.Essay) {
	for i := range e.Sentences {
		s := &e.Sentences[i]
		for j, span := range s.Tokens {
			parts := g.Describe(span.In(e.Text)).Parts
			if parts == nil {
				parts = []string{span.In(e.Text)}
			}
			for _, part := range parts {
				tag := g.Describe(part).Likeliest
				s.Words = append(s.Words, essay.Word{First: int32(j), Last: int32(j), Norm: part, UPOS: tag.UPOS,
					Feats: tag.Feats})
			}
		}
	}
}

func (g *german) fold(int) correct.Fold {
	return correct.Fold{Normalize: g.normalize, Parse: func(*essay.Essay) {}}
}

// learner reads a sentence in which "die>der" is a replacement. An underscore stands for a space.
func learner(text string) (s corrected.Sentence) {
	for item := range strings.FieldsSeq(text) {
		written, meant, changed := strings.Cut(item, ">")
		edit := corrected.Edit{Start: len(s.Tokens), To: strings.Split(meant, "_")}
		s.Tokens = append(s.Tokens, strings.Split(written, "_")...)
		if edit.End = len(s.Tokens); changed {
			s.Edits = append(s.Edits, edit)
		}
	}
	return s
}

// tinyTrainer has native text, and learners who put the nominative after "mit" and the verb after its subject.
func tinyTrainer(t *testing.T) (*Trainer, *german) {
	t.Helper()
	random, trainer := rand.New(rand.NewPCG(1, 1)), &Trainer{Job: recipe.Job{Out: t.TempDir()}}
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for i := range 120 {
		e := corrected.Essay{Fold: i % corrected.Folds}
		for range 3 {
			start := pick("Der Hund spielt", "Die kleine Katze spielt", "Die Hunde spielen", "Die Hunde spielt>spielen",
				"Heute spielt Hund", "Heute Hund_spielt>spielt_Hund")
			end := pick("mit dem Hund", "mit der Katze", "mit der>dem Hund", "mit die>der Katze", "zum Café",
				"mit der katze>Katze")
			s := learner(start + " " + end + " .")
			e.Sentences, trainer.Native = append(e.Sentences, s), append(trainer.Native, s.Corrected())
		}
		trainer.Essays = append(trainer.Essays, e)
	}
	g := newGerman(trainer.Native)
	trainer.Analyser, trainer.Fold = g, g.fold
	return trainer, g
}

func tinyLanguage(t *testing.T) (language, func(text string) *correct.Sentence) {
	t.Helper()
	trainer, g := tinyTrainer(t)
	tables := countTables(g, trainer.Native, trainer.Essays)
	tables.Values = slices.Concat(tables.Values, []string{"Tense=Past", "Polarity=Neg"}) // which the text lacks
	tables.features, tables.Agreeing = newFeatures(tables.Values), findAgreement(tables, trainer.Essays, g.fold(0))
	l := newLanguage(tables)
	return l, func(text string) *correct.Sentence {
		e := &essay.Essay{Text: text, Sentences: g.Rules().Split(text)}
		g.normalize(e)
		s := correct.NewSentence(l, e, 0, l.Units(text, &e.Sentences[0]), map[string]int{})
		s.Links = l.LinksOf(s.Words)
		return &s
	}
}

// changing reads a change like "1 2 dem".
func changing(s *correct.Sentence, change string) correct.Change {
	fields := strings.Fields(change)
	from, _ := strconv.Atoi(fields[0])
	to, _ := strconv.Atoi(fields[1])
	var ids []int32
	for _, word := range fields[2:] {
		ids = append(ids, s.ID(word))
	}
	return correct.Replace(from, to, ids...)
}

func after(s *correct.Sentence, c correct.Change) string {
	span, replacement, _ := s.Render(&c)
	return s.Essay.Text[:span.Start] + replacement + s.Essay.Text[span.End:]
}

func expect[T comparable](t *testing.T, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
