package edittagger

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
	"github.com/emend-nlp/emend/internal/ml/lstm"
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

func (m *Model) aligned(texts ...string) [][]pair {
	var e corrected.Essay
	for _, text := range texts {
		e.Sentences = append(e.Sentences, sentence(text))
	}
	return m.align([]corrected.Essay{e})
}

// tiny has labels that put in "on" and then "are" for another word, and one that inserts "the".
func tiny(t *testing.T) *Model {
	t.Helper()
	m := &Model{words: lexicontest.New(t, "the a in on at he cat cats walk walks walked walking be is are am was were been being",
		"cat N: cats", "walk V: walked  walking  walks", "be V: was  been  being  is")}
	m.chooseLabels(m.aligned("in>on >the cat", "at>on cats is>are", "he walk>walks"))
	return m
}

func TestReplacementLabels(t *testing.T) {
	m := tiny(t)
	for change, want := range map[string]int16{
		"cat cat": Keep, "cat Cat": Capitalize, "CAT cat": Uncapitalize, "CAT Cat": Other,
		"cat cats": FormLabel(lexicon.Plural), "walk walks": FormLabel(lexicon.Plural), "walks walk": FormLabel(lexicon.Singular),
		"walk walked": FormLabel(lexicon.Past), "is been": FormLabel(lexicon.Participle),
		"a on": toWord, "was are": toWord + 1, "are is": Other, "on in": Other,
	} {
		from, to, _ := strings.Cut(change, " ")
		if got := m.ReplacementLabel(m.NewWord(from), m.NewWord(to)); got != want {
			t.Errorf("%s to %s has the label %d, want %d", from, to, got, want)
		}
	}
	if m.Replacing(int(toWord)) != m.words.ID("on") || m.Inserting(int(insertWord)) != m.words.ID("the") {
		t.Errorf("the labels stand for %v and %v", m.replacing, m.inserting)
	}
}

func TestExampleLabelsEachWordAndGap(t *testing.T) {
	m := tiny(t)
	// "Catt" is a misspelling, which the network never sees.
	tokens := m.example(m.aligned("a> he walk>walks in>on >the catt>cat at>? >a >cat")[0], rand.New(rand.NewPCG(1, 1)))
	var replacements, insertions []int16
	var fillers []int32
	for _, token := range tokens {
		replacements, insertions = append(replacements, token.Replacement), append(insertions, token.Insertion)
		fillers = append(fillers, token.Filler)
	}
	id := m.words.ID
	if want := []int16{Delete, Keep, FormLabel(lexicon.Plural), toWord, Keep, Other, Keep}; !slices.Equal(replacements, want) {
		t.Errorf("the replacements are %v, want %v", replacements, want)
	}
	if want := []int16{Keep, Keep, Keep, Keep, insertWord, Keep, Other}; !slices.Equal(insertions, want) {
		t.Errorf("the insertions are %v, want %v", insertions, want)
	}
	want := []int32{Nothing, id("he"), id("walks"), id("on"), id("cat"), lstm.Skip, lexicon.Boundary}
	if !slices.Equal(fillers, want) {
		t.Errorf("the fillers are %v, want %v", fillers, want)
	}
	if cat := tokens[4]; cat.GapFiller != id("the") || cat.Input[0] != id("cat") {
		t.Errorf("the misspelt word gave %+v", cat)
	}
}

func TestRareWordsAreReadByTheirEndings(t *testing.T) {
	var padding strings.Builder
	for n := range commonWords {
		fmt.Fprintf(&padding, "a%c%c%c ", 'a'+n/26/26, 'a'+n/26%26, 'a'+n%26)
	}
	m := &Model{words: lexicontest.New(t, padding.String()+"the:1 slowly sadly sadness")}
	input := func(word string) lstm.Input { return m.Input(m.NewWord(word)) }
	// An ending's hash is pinned by the frozen models. A shape is four times the letters.Case.
	const firstShape = 14336 + 1024 + 256
	if got := input("The"); got[0] != 4 || got[2] != firstShape+8 {
		t.Errorf("the commonest word gave %v", got)
	}
	slowly := input("slowly")
	if slowly[0] < commonWords || slowly[0] >= Nothing || slowly != input("sadly") || slowly == input("sadness") {
		t.Errorf("slowly gave %v, sadly %v and sadness %v", slowly, input("sadly"), input("sadness"))
	}
}

func TestNoiseRepeatsOnlyCommonSlipsAtTheirRate(t *testing.T) {
	m := tiny(t)
	texts := slices.Concat(slices.Repeat([]string{"cat in>on"}, 4), slices.Repeat([]string{"cat at>on"}, 2),
		slices.Repeat([]string{"cat on"}, 4))
	n, on, in := m.learnNoise(m.aligned(texts...)), m.words.ID("on"), m.words.ID("in")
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
