package edittagger

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
	"github.com/emend-nlp/emend/internal/nlp/encoder/teacher"
)

// sentence reads words in which "go>goes" is a replacement, ">the" an insertion, "the>" a deletion and "go>?" an unmended error.
func sentence(text string) (s corrected.Sentence) {
	for item := range strings.FieldsSeq(text) {
		written, meant, changed := strings.Cut(item, ">")
		edit := corrected.Edit{Start: len(s.Tokens), To: strings.Fields(meant)}
		s.Tokens = append(s.Tokens, strings.Fields(written)...)
		if edit.End = len(s.Tokens); meant == "?" {
			edit.To, edit.Type = []string{written}, essay.TypeUnknown
		}
		if changed {
			s.Edits = append(s.Edits, edit)
		}
	}
	return s
}

func (m Tagger) aligned(texts ...string) [][]pair {
	var e corrected.Essay
	for _, text := range texts {
		e.Sentences = append(e.Sentences, sentence(text))
	}
	return m.align([]corrected.Essay{e})
}

// plurals is a Lexicon whose forms are a word with an s, and without.
type plurals []string

const plural, toWord = FirstForm + 1, FirstForm + 2

func (p plurals) Sizes() Sizes {
	return Sizes{Inputs: len(p), Fillers: len(p) + 1, OwnFillers: len(p), Forms: 2}
}
func (p plurals) id(text string) int32 {
	return max(int32(slices.Index(p, strings.ToLower(text))), token.Unknown)
}
func (p plurals) NewWord(text string) Word         { return Word{p.id(text), letters.CaseOf(text)} }
func (plurals) UsualCase(int32) letters.Case       { return letters.Lower }
func (plurals) IsName(int32) bool                  { return false }
func (plurals) Key(id int32) int32                 { return id }
func (plurals) Input(w Word) lstm.Input            { return lstm.Input{w.Token} }
func (plurals) Filler(id int32) (int32, float32)   { return id, 0 }
func (plurals) FormOfStep(step string) (int, bool) { return 1, step == "form:s" }
func (plurals) Kind(int32) int32                   { return 0 }
func (plurals) Slip(_, _ int32) (int32, bool)      { return 0, false }
func (plurals) Misinflect(_, _ int32) int32        { return token.Absent }

func (p plurals) FormBetween(from, to int32) (int, bool) {
	if p[to] == p[from]+"s" {
		return 1, true
	}
	return 0, p[from] == p[to]+"s"
}

// tiny has labels that put in "on" and then "are" for another word, and one that inserts "the".
func tiny() (Tagger, func(string) int32) {
	words := plurals(strings.Fields("<end> <unknown> <name> <number> the a in on at he cat cats walk walks is are was . ,"))
	m := Tagger{&Model{}, words}
	m.chooseLabels(m.aligned("in>on >the cat", "at>on cats is>are", "he walk>walks"))
	return m, words.id
}

// A stored network has one output for each label.
func TestLabelsKeepTheirStoredPlaces(t *testing.T) {
	stored := []int16{Keep, Other, Delete, Capitalize, Uncapitalize, FirstForm, insertWord}
	if !slices.Equal(stored, []int16{0, 1, 2, 3, 4, 5, 2}) {
		t.Errorf("the labels are now %v", stored)
	}
}

func TestReplacementLabels(t *testing.T) {
	m, id := tiny()
	for change, want := range map[string]int16{
		"cat cat": Keep, "cat Cat": Capitalize, "CAT cat": Uncapitalize, "CAT Cat": Other,
		"cat cats": plural, "walk walks": plural, "walks walk": FirstForm,
		"a on": toWord, "was are": toWord + 1, "are is": Other, "on in": Other,
	} {
		from, to, _ := strings.Cut(change, " ")
		if got := m.ReplacementLabel(m.NewWord(from), m.NewWord(to)); got != want {
			t.Errorf("%s to %s has the label %d, want %d", from, to, got, want)
		}
	}
	if m.Replacing(int(toWord)) != id("on") || m.Inserting(int(insertWord)) != id("the") {
		t.Errorf("the labels stand for %v and %v", m.replacing, m.inserting)
	}
}

func TestExampleLabelsEachWordAndGap(t *testing.T) {
	m, id := tiny()
	// "Catt" is a misspelling, which the network never sees.
	tokens := m.example(m.aligned("a> he walk>walks in>on >the catt>cat at>? >a >cat")[0], rand.New(rand.NewPCG(1, 1)))
	var replacements, insertions []int16
	var fillers []int32
	for _, read := range tokens {
		replacements, insertions = append(replacements, read.Replacement), append(insertions, read.Insertion)
		fillers = append(fillers, read.Filler)
	}
	if want := []int16{Delete, Keep, plural, toWord, Keep, Other, Keep}; !slices.Equal(replacements, want) {
		t.Errorf("the replacements are %v, want %v", replacements, want)
	}
	if want := []int16{Keep, Keep, Keep, Keep, insertWord, Keep, Other}; !slices.Equal(insertions, want) {
		t.Errorf("the insertions are %v, want %v", insertions, want)
	}
	want := []int32{m.Nothing(), id("he"), id("walks"), id("on"), id("cat"), lstm.Skip, token.Boundary}
	if !slices.Equal(fillers, want) {
		t.Errorf("the fillers are %v, want %v", fillers, want)
	}
	if cat := tokens[4]; cat.GapFiller != id("the") || cat.Input[0] != id("cat") {
		t.Errorf("the misspelt word gave %+v", cat)
	}
}

func TestNoiseRepeatsOnlyCommonSlipsAtTheirRate(t *testing.T) {
	m, id := tiny()
	texts := slices.Concat(slices.Repeat([]string{"cat in>on"}, 4), slices.Repeat([]string{"cat at>on"}, 2),
		slices.Repeat([]string{"cat on"}, 4))
	n, on, in := m.learnNoise(m.aligned(texts...)), id("on"), id("in")
	// Four slips in ten cases, with 30 cases added. Two slips are too few to repeat.
	if got := n.substitutes.slips[on]; !slices.Equal(got, []slip{{in, 0.1}}) {
		t.Fatalf("on has the slips %v", got)
	}
	const trials, meanInflation = 5000, 1.6
	random, slipped := rand.New(rand.NewPCG(1, 1)), 0.0
	words := []Word{m.NewWord("cat"), m.NewWord("on")}
	for range trials {
		pairs := n.corrupt(words, random)
		if !slices.Equal(meantWords(pairs), words) {
			t.Fatalf("the words meant became %v", pairs)
		}
		if pairs[1].written.Token == in {
			slipped++
		}
	}
	if got := slipped / trials; math.Abs(got-0.1*meanInflation) > 0.02 {
		t.Errorf("on became in %.3f of the time", got)
	}
}

func TestALessonKeepsTheEncodersProbabilities(t *testing.T) {
	m, id := tiny()
	tokens := m.taught(teacher.Lesson{Words: []string{" in", " cat"}, Labels: []teacher.Label{
		{At: 0, Step: labels.Replace, Word: " on", Probability: 1}, {At: 1, Step: labels.Insert, Word: " the", Probability: 0.25},
		{At: 1, Step: "form:s", Probability: 0.5}, {At: 2, Step: labels.Insert, Probability: 0.125},
	}}, rand.New(rand.NewPCG(1, 1)))
	got := slices.Concat(tokens[0].Doubts, tokens[1].Doubts, tokens[2].Doubts)
	want := []lstm.Doubt{
		{Label: toWord, Probability: 1}, {Label: insertWord, OfGap: true, Probability: 0.25},
		{Label: plural, Probability: 0.5}, {Label: Other, OfGap: true, Probability: 0.125},
	}
	if !slices.Equal(got, want) || tokens[0].Filler != id("on") {
		t.Errorf("got %+v, and the filler %d", got, tokens[0].Filler)
	}
}

func TestStudyTeachesTheLessonsOdds(t *testing.T) {
	m, _ := tiny()
	sentence := []Word{m.NewWord("he"), m.NewWord("walk")}
	m.Model = Train(recipe.Job{}, m.Lexicon, Material{Native: [][]Word{sentence}}, 0)
	lesson := teacher.Lesson{Words: []string{" he", " walk"}, Labels: []teacher.Label{{At: 1, Step: "form:s", Probability: 0.8}}}
	var reading lstm.Reading
	reading.Read(m.Study(recipe.Job{}, Material{Lessons: []teacher.Lesson{lesson}}, 60_000).Network,
		[][]lstm.Input{{m.Input(sentence[0]), m.Input(sentence[1]), m.Input(End)}})
	scores, _ := reading.Labels(0, 1)
	if odds := lstm.Exp(scores[plural] - scores[Keep]); odds < 3 || odds > 5.5 {
		t.Errorf("the odds are %v, want about 4", odds)
	}
}
