package artificial

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
	"github.com/emend-nlp/emend/internal/lang/english/parsed/parsedtest"
)

const decision = "We/PRP make/VBP a/DT decision/NN//2/obj ."

// tinyMaker has seen two writers put "do" for "make", and one put "the" for "a".
func tinyMaker(t *testing.T) *Maker {
	words := parsedtest.Lexicon(t)
	written := func(text string, at int, meant string) corrected.Essay {
		edit := corrected.Edit{Start: at, End: at + 1, To: []string{meant}}
		return corrected.Essay{Sentences: []corrected.Sentence{{Tokens: strings.Fields(text), Edits: []corrected.Edit{edit}}}}
	}
	essays := []corrected.Essay{
		written("I do a cake", 1, "make"), written("you do a car", 1, "make"), written("make the decision", 1, "a"),
	}
	lookalikes := func(meant string) []string { return map[string][]string{"make": {"cake"}}[meant] }
	return New(words, parsedtest.Fluency(t, words), lookalikes, essays)
}

func TestEachKindWritesItsErrors(t *testing.T) {
	m := tinyMaker(t)
	for _, c := range []struct {
		spoil       spoiler
		right, want string
	}{
		{uninvertedQuestion, "Where/WRB are/VBP/be you/PRP//4/nsubj going/VBG ?", "Where you are going ?"},
		{questionWithoutDo, "Where/WRB does/VBZ/do she/PRP live/VB ?", "Where lives she ?|Where she lives ?"},
		{invertedClause, "I/PRP know/VBP where/WRB he/PRP went/VBD/go", "I know where did he go"},
		{negationWithoutDo, "I/PRP//4/nsubj do/VBP n't/RB know/VB", "I no know|I not know"},
		{doubleNegation, "not/RB eat/VB anything/NN", "not eat nothing"},
		{doubleComparison, "is/VBZ older/JJR/old", "is more old|is more older"},
		{sinceForFor, "have/VBP//2/aux lived/VBN since/IN//4/case 2010/CD//2/obl", "have lived for 2010|have lived from 2010"},
		{presentForPerfect, "He/PRP has/VBZ lived/VBN/live since/IN//5/case 2010/CD//3/obl", "He lives since 2010"},
		{tenseAgainstTime, "He/PRP//2/nsubj went/VBD/go years/NNS ago/RB//2/advmod", "He goes years ago|He has gone years ago"},
		{futureInTimeClause, "will/MD//2/aux go/VB when/WRB//5/mark it/PRP stops/VBZ/stop/2/advcl", "will go when it will stop"},
		{resumptivePronoun, "cakes/NNS that/WDT//4/obj I/PRP made/VBD//1/acl", "cakes that I made them"},
		{doubledSubject, "My/PRP$ aunt/NN//3/nsubj eats/VBZ", "My aunt she eats"},
		{droppedSubject, "It/PRP//3/nsubj is/VBZ cold/JJ", "Is cold"},
		{droppedCopula, "I/PRP//3/nsubj 'm/VBP//3/cop cold/JJ", "I cold"},
		{existentialThere, "There/EX is/VBZ cake/NN", "Have cake|Is cake|There has cake|There have cake"},
		{bareGenitive, "my/PRP$ aunt/NN 's/POS car/NN", "my aunt car|my aunts car"},
		{lateAdverb, "I/PRP always/RB//3/advmod eat/VBP it/PRP//3/obj", "I eat always it"},
		{wrongRelative, "a/DT man/NN who/WP eats/VBZ", "a man what eats|a man which eats"},
		{wrongWhose, "Whose/WP$ car/NN ?", ""},
		{m.wrongVerb, decision, "We do a decision ."},
		{m.wrongVerb, "We/PRP make/VBP a/DT cake/NN//2/obj .", ""},
		{m.habit, decision, "We do a decision ."},
		{m.lookalike, decision, "We cake a decision ."},
	} {
		s := &sentence{parsed.New(m.words, parsedtest.Words(c.right)), rand.New(rand.NewPCG(1, 1))}
		var got []string
		for range 200 {
			if found := s.somewhere(c.spoil, func(*slip) bool { return true }); found != nil {
				spoilt := s.with([]*slip{found})
				got = append(got, strings.Join(spoilt.Tokens, " "))
				meant := strings.NewReplacer("'m", "am", "n't", "not").Replace(strings.Join(s.Text(0, len(s.Words)), " "))
				if back := strings.Join(spoilt.Corrected(), " "); back != meant {
					t.Fatalf("the edits lead to %q, and not to %q", back, meant)
				}
			}
		}
		if slices.Sort(got); strings.Join(slices.Compact(got), "|") != c.want {
			t.Errorf("%s: got %q, want %q", c.right, slices.Compact(got), c.want)
		}
	}
}

func TestSpoilIsSeededAndLeavesSomeSentencesRight(t *testing.T) {
	right := slices.Repeat([][]essay.Word{parsedtest.Words("It/PRP//3/nsubj is/VBZ cold/JJ")}, 300)
	spoil := func() []corrected.Essay { return tinyMaker(t).Spoil(right, 200, rand.New(rand.NewPCG(1, 1))) }
	essays, untouched := spoil(), 0
	for _, e := range essays {
		if len(e.Sentences[0].Edits) == 0 {
			untouched++
		}
	}
	if len(essays) != 200 || untouched < 45 || untouched > 75 || !reflect.DeepEqual(essays, spoil()) {
		t.Errorf("%d essays, of which %d are untouched", len(essays), untouched)
	}
}
