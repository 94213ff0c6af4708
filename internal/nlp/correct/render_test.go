package correct

import (
	"testing"

	"github.com/emend-nlp/emend/internal/ml/ngram"
)

func TestChangesAreWrittenWithTheirSpacesAndCapitals(t *testing.T) {
	for _, c := range []struct {
		text   string
		change span
		want   string
	}{
		{"Cat likes it.", span{0, 0, "the"}, "The cat likes it."},
		{"The cats go.", span{0, 1, ""}, "Cats go."},
		{"We go, he goes.", span{2, 3, "."}, "We go. He goes."},
		{"We go he goes.", span{2, 2, ","}, "We go, he goes."},
		{"We go,he goes.", span{2, 3, ""}, "We go he goes."},
		{"We like the\tcats.", span{2, 3, ""}, "We like cats."},
		{"WE LIKES CATS.", span{1, 2, "like"}, "WE LIKE CATS."},
		{"It is a tall cat", span{4, 4, "-"}, "It is a tall-cat"},
		{"We are\ngo", span{1, 3, "go"}, "refused"},
		{"We like the apple", span{2, 3, "l'"}, "We like l'apple"},
		{"We like apple", span{2, 2, "l'"}, "We like l'apple"},
		{"We like l'apple", span{2, 3, "the"}, "We like the apple"},
		{"We like l'apple", span{2, 3, ""}, "We like apple"},
	} {
		s := tagged(newTiny(), c.text, "")
		if got := s.after(s.changing(c.change.from, c.change.to, c.change.words)); got != c.want {
			t.Errorf("%q became %q, want %q", c.text, got, c.want)
		}
	}
}

func TestTheCommonGuard(t *testing.T) {
	for text, change := range map[string]span{
		"We like Zorro": {2, 3, "it"}, "We like 12": {2, 3, "it"}, "We go, he goes": {2, 2, "."}, "We go": {0, 0, ","},
		"He goes": {1, 2, "goes"}, "Go": {0, 1, ""}, "A tall-cat": {3, 3, "the"}, "A zorp cat": {2, 2, "-"},
		`We "go"`: {1, 2, ""},
	} {
		if s := tagged(newTiny(), text, ""); s.isSafe(new(s.changing(change.from, change.to, change.words))) {
			t.Errorf("%v is safe in %q", change, text)
		}
	}
	s := tagged(newTiny(), "We go", "")
	expect(t, []bool{s.isSafe(new(s.changing(1, 2, "went")))}, true)
}

func TestAChangeOfARareWordIsScoredWithItsShare(t *testing.T) {
	l := sharing{newTiny()}
	s := tagged(l.tiny, "we like cats", "")
	s = new(NewSentence(l, s.Essay, 0, s.Words, nil))
	var f Fluency
	f.Score(ngram.Train(append([]int32{ngram.Boundary}, s.items...), nil, ngram.Params{Vocabulary: len(l.words), Order: 2}), s)
	expect(t, rounded(f.Of(new(s.changing(2, 3, "apples"))).Gain), "-2.00")
}

// sharing models apples as cats, but rarer.
type sharing struct{ *tiny }

func (l sharing) Item(id int32) (int32, float32) {
	if id == l.ID("apples") {
		return l.ID("cats"), -2
	}
	return id, 0
}
