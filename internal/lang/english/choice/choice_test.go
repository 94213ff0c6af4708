package choice

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

var builtIn = sync.OnceValues(func() (*Reader, error) {
	folder := os.DirFS("../../../../models/en")
	words, err := lexicon.Load(folder)
	if err != nil {
		return nil, err
	}
	model, err := syntax.Load(folder, words, true)
	if err != nil {
		return nil, err
	}
	return NewReader(words, model), nil
})

func newReader(t testing.TB) *Reader {
	t.Helper()
	r, err := builtIn()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSites(t *testing.T) {
	r := newReader(t)
	for _, c := range []struct {
		task       Task
		text, want string
	}{
		{Article, "I bought new bicycle from the old baker .", "new=0>bicycle the=2>baker"},
		{Article, "It is good idea for my sister .", "good=0>idea"},
		{Preposition, "We listen music at the weekend .", "music=0>music at=3>weekend"},
		{NounNumber, "Two child fed the geese .", "child=0 geese=1"},
		{Agreement, "The price of apples rise , and we were sad .", "rise=1>price were=1>we"},
		{Agreement, "I know people who likes to swim .", "know=1>I likes=0>people"},
		{VerbForm, "She has went home , so we can sleeping .", "went=4 sleeping=2"},
		{ArticleNoun, "It was a long days .", "a=3>days"},
		{SubjectVerb, "The car are red .", "car=1>are"},
	} {
		tokens := strings.Fields(c.text)
		var got []string
		for _, site := range r.Read(tokens) {
			if site.Task == c.task {
				name := fmt.Sprintf("%s=%d", tokens[site.At], site.Written)
				if site.Partner != absent {
					name += ">" + tokens[site.Partner]
				}
				got = append(got, name)
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s in %q: %v, want %s", c.task, c.text, got, c.want)
		}
	}
}

func TestFeaturesHideTheChoice(t *testing.T) {
	r := newReader(t)
	for _, c := range []struct {
		task        Task
		at          int
		one, andTwo string
	}{
		{task: Article, at: 2, one: "We saw the horses .", andTwo: "We saw horses ."},
		{task: Preposition, at: 2, one: "We sat on the bus .", andTwo: "We sat in the bus ."},
		{task: NounNumber, at: 3, one: "We saw the horse .", andTwo: "We saw the horses ."},
		{task: Agreement, at: 1, one: "She likes horses .", andTwo: "She like horses ."},
		{task: ArticleNoun, at: 2, one: "We saw a horse .", andTwo: "We saw horses ."},
		{task: SubjectVerb, at: 1, one: "The horse is here .", andTwo: "The horses are here ."},
	} {
		describe := func(text string) string {
			r.Read(strings.Fields(text))
			site, found := r.Site(c.task, c.at)
			if !found {
				t.Fatalf("%q has no %s site", text, c.task)
			}
			return fmt.Sprint(r.Features(site, c.task.Rich())) + fmt.Sprint(r.Features(site, Ngrams))
		}
		if describe(c.one) != describe(c.andTwo) {
			t.Errorf("%s: the features tell %q from %q", c.task, c.one, c.andTwo)
		}
	}
}

func TestEditsGiveTheRightClasses(t *testing.T) {
	r := newReader(t)
	s := corrected.Sentence{Tokens: strings.Fields("I is in library ."), Edits: []corrected.Edit{
		{Start: 1, End: 2, To: []string{"am"}}, {Start: 2, End: 3, To: []string{"at"}}, {Start: 3, End: 3, To: []string{"the"}},
	}}
	var got []string
	for _, site := range r.Read(s.Tokens) {
		if _, _, isPair := site.Task.Parts(); !isPair {
			word, _ := r.Word(site, r.Right(site, &s))
			got = append(got, word)
		}
	}
	if strings.Join(got, " ") != "am at the library" {
		t.Errorf("got %v", got)
	}
}

func trainToy(t testing.TB, r *Reader, inflation float64) *Model {
	t.Helper()
	dir := t.TempDir()
	text := strings.Repeat("He walks to the shop.\nThey walk to the park.\nShe sings well.\nWe sing well.\n", 300)
	if err := os.WriteFile(filepath.Join(dir, "toy.txt"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	sources := []edited.Source{{File: "toy.txt"}}
	trained, err := Train(recipe.Job{Data: dir}, Recipe{Thinning: 1, Inflation: inflation}, r, sources, nil)
	if err != nil {
		t.Fatal(err)
	}
	saveErr := trained.Save(dir)
	m, err := Load(os.DirFS(dir))
	if err := errors.Join(saveErr, err); err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTrainedModelMendsAgreement(t *testing.T) {
	r := newReader(t)
	for _, inflation := range []float64{0, 0.7} {
		m := trainToy(t, r, inflation)
		for text, want := range map[string]int{
			"He walk to the shop .": Singular, "They walks to the park .": Plural, "We sing well .": Plural,
		} {
			r.Read(strings.Fields(text))
			site, found := r.Site(Agreement, 1)
			var scores Scores
			if m.Score(r.Sentence, site, &scores); !found || linear.Best(scores[:2]) != want {
				t.Errorf("inflation %v, %q: %v", inflation, text, scores[:2])
			}
		}
	}
}

func BenchmarkScore(b *testing.B) {
	r := newReader(b)
	m := trainToy(b, r, 0)
	sites := r.Read(strings.Fields("Many student believe that working in the groups help them to learn ."))
	var scores Scores
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		m.Score(r.Sentence, sites[i%len(sites)], &scores)
	}
}
