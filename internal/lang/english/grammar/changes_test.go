package grammar

import (
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

func TestChangesAreWrittenWithTheirSpacesAndCapitals(t *testing.T) {
	v := tinyVocabulary(t)
	for _, c := range []struct {
		text   string
		change span
		want   string
	}{
		{"He’s a tall cat", span{4, 5, "cat 's"}, "He’s a tall cat’s"},
		{"We cannot go", span{1, 2, "will"}, "We will not go"},
	} {
		s := tagged(v, c.text, "")
		if got := s.after(s.changing(c.change.from, c.change.to, c.change.words)); got != c.want {
			t.Errorf("%q became %q, want %q", c.text, got, c.want)
		}
	}
}

func TestTheGuard(t *testing.T) {
	v := tinyVocabulary(t)
	for _, c := range []struct {
		text   string
		change span
		want   []string
	}{
		{"We like apple", span{2, 2, "a"}, []string{"We like an apple"}},
		{"He don't go", span{1, 2, "does"}, []string{"He doesn't go"}},
		{"We like a cat", span{3, 4, "apple"}, nil},
		{"We like colour", span{2, 3, "color"}, nil},
		{"We can't go", span{2, 3, ""}, nil},
		{"We don't go", span{1, 2, "will"}, nil},
		{"We like Zorro", span{2, 3, "it"}, nil},
		{"We like 12", span{2, 3, "it"}, nil},
		{"We go, he goes", span{2, 2, "."}, nil},
		{"We go", span{0, 0, ","}, nil},
		{"We go", span{1, 2, "go"}, nil},
		{"Go", span{0, 1, ""}, nil},
		{"A tall-cat", span{3, 3, "the"}, nil},
		{"We wanna go", span{1, 2, "want"}, nil},
		{"We wanna go", span{2, 2, "to"}, nil},
		{"We go cat to cat", span{2, 2, "the"}, nil},
		{"We go cat to apple", span{2, 2, "the"}, []string{"We go the cat to apple"}},
		{"We do not go", span{1, 3, "do"}, nil},
		{"We do go", span{2, 2, "not"}, nil},
		{"We don't not go", span{3, 4, ""}, []string{"We don't go"}},
		{"A zorp cat", span{2, 2, "-"}, nil},
		{"We go; he goes", span{2, 3, "."}, nil},
		{"We go; He goes", span{2, 3, "."}, []string{"We go. He goes"}},
		{"We like cats that go", span{3, 4, "who"}, nil},
		{"We like cats, that go", span{4, 5, "who"}, []string{"We like cats, who go"}},
	} {
		s := tagged(v, c.text, "")
		scorer := fixedScorer{s.changing(c.change.from, c.change.to, c.change.words): 0}
		if got := proposed(s, scorer); !slices.Equal(got, c.want) {
			t.Errorf("%q with %v gave %q, want %q", c.text, c.change, got, c.want)
		}
	}
}

func TestChangesGetErrantsTypes(t *testing.T) {
	v := tinyVocabulary(t)
	for want, c := range map[string]struct {
		text, tags string
		change     span
	}{
		"M:DET article":           {"We like cat", "PRP VBP NN", span{2, 2, "the"}},
		"R:NOUN:NUM noun-number":  {"We like cat", "PRP VBP NN", span{2, 3, "cats"}},
		"R:VERB:SVA agreement":    {"He like it", "PRP VBP PRP", span{1, 2, "likes"}},
		"R:VERB:TENSE tense":      {"We go", "PRP VBP", span{1, 2, "went"}},
		"R:VERB:FORM verb-form":   {"We will goes", "PRP MD VBZ", span{2, 3, "go"}},
		"M:VERB:FORM verb-form":   {"We want go", "PRP VBP VB", span{2, 2, "to"}},
		"U:VERB:TENSE auxiliary":  {"We are like it", "PRP VBP VB PRP", span{1, 2, ""}},
		"R:PREP preposition":      {"It is in it", "PRP VBZ IN PRP", span{2, 3, "on"}},
		"R:WO word-order":         {"We go always", "PRP VBP RB", span{1, 3, "always go"}},
		"R:ADJ:FORM word-form":    {"more tall", "RBR JJ", span{0, 2, "taller"}},
		"R:MORPH word-form":       {"It goes bad", "PRP VBZ JJ", span{2, 3, "badly"}},
		"R:CONTR usage":           {"We will go", "PRP MD VB", span{1, 2, "'ll"}},
		"M:PUNCT punctuation":     {"We go", "PRP VBP", span{2, 2, "."}},
		"M:NOUN:POSS punctuation": {"the cat apple", "DT NN NN", span{2, 2, "'s"}},
		"R:VERB usage":            {"We like it", "PRP VBP PRP", span{1, 2, "want"}},
	} {
		s := tagged(v, c.text, c.tags)
		kind := typer{s}.classify(new(s.changing(c.change.from, c.change.to, c.change.words)))
		if got := kind.String() + " " + kind.ModuleName(); got != want {
			t.Errorf("%q with %v is %s, want %s", c.text, c.change, got, want)
		}
	}
}

func TestThePluralAlsoStandsForTheThirdPerson(t *testing.T) {
	s := tagged(tinyVocabulary(t), "He go the cat", "PRP VBP DT NN")
	var got []string
	for i := range s.Words {
		if c, possible := s.inflecting(i, lexicon.Plural); possible {
			got = append(got, s.after(c))
		}
	}
	expect(t, got, "He goes the cat", "He go the cats")
}

// settled returns the text with the changes that joint inference applies, of those with the given confidences.
func settled(s sentence, confidences map[span]float32) string {
	s.Layers.Edits = s.slateOf(confidences).AppendEdits(s.Layers.Edits)
	NewSettler(s.Lexicon, essay.DefaultMinConfidence, true).Settle(s.Essay, s.Layers)
	text := s.Essay.Text
	for _, edit := range slices.Backward(s.Layers.Edits) {
		if edit.Applied {
			text = text[:edit.Start] + edit.Replacement + text[edit.End:]
		}
	}
	return text
}

func TestSettlingKeepsAgreementAndOneCureForOneFault(t *testing.T) {
	v := tinyVocabulary(t)
	catsGoes := func() sentence { return tagged(v, "The cats always goes", "DT NNS/4/nsubj RB VBZ") }
	catGoes := func() sentence { return tagged(v, "The cat always goes", "DT NN/4/nsubj RB VBZ") }
	expect(t, []string{
		settled(catsGoes(), map[span]float32{{1, 2, "cat"}: 0.6, {3, 4, "go"}: 0.7}),
		settled(catGoes(), map[span]float32{{1, 2, "cats"}: 0.9}),
		settled(catGoes(), map[span]float32{{1, 2, "cats"}: 0.9, {3, 4, "go"}: 0.5}),
		settled(tagged(v, "We like go", "PRP VBP VB"), map[span]float32{{2, 2, "to"}: 0.5, {2, 3, "going"}: 0.6}),
		settled(tagged(v, "We like a tall cats", "PRP VBP DT JJ NNS"), map[span]float32{{2, 3, ""}: 0.5, {4, 5, "cat"}: 0.6}),
	}, "The cats always go", "The cat always goes", "The cats always go", "We like going", "We like a tall cat")
}
