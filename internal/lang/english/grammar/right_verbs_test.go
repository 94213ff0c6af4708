package grammar

import (
	"testing"

	"github.com/emend-nlp/emend/internal/nlp/correct"
)

func TestRightVerbsAreNotSpoilt(t *testing.T) {
	v := tinyVocabulary(t)
	for _, c := range []struct {
		text, analyses string
		at             int
		with           string
		doubted        int
		want           bool
	}{
		{"We know of going", "PRP VBP IN VBG", 3, "go", -1, true},
		{"We know of going", "PRP VBP IN VBG", 3, "go", 2, false},
		{"We want to going", "PRP VBP IN VBG", 3, "go", -1, false},
		{"He likes cats and goes", "PRP VBZ NNS CC VBZ", 4, "go", -1, true},
		{"They likes cats and goes", "PRP VBZ NNS CC VBZ", 4, "go", 1, false},
		{"They like cats and goes", "PRP VBP NNS CC VBZ", 4, "go", -1, false},
		{"I know cats we liked", "PRP VBP NNS PRP VBD/3/acl:relcl", 4, "like", -1, true},
		{"We demand that he go", "PRP VBP IN PRP VB", 4, "goes", -1, true},
		{"We demand that the cat go", "PRP VBP IN DT NN VB", 5, "went", -1, true},
		{"We know that he go", "PRP VBP IN PRP VB", 4, "goes", -1, false},
		{"I know we liked cats", "PRP VBP PRP VBD/2/ccomp NNS", 3, "like", -1, false},
	} {
		s := tagged(v, c.text, c.analyses)
		if s.TagAt(c.at) != "VB" {
			s.Words[c.at].Lemma = c.with
		}
		if c.doubted >= 0 {
			s.Places[c.doubted].Doubt = minCompanionDoubt
		}
		candidate := &correct.Candidate{Change: s.changing(c.at, c.at+1, c.with)}
		if candidate.Kind = (typer{s}).classify(&candidate.Change); s.spoilsAVerb(candidate) != c.want {
			t.Errorf("%s, with word %d doubted: the %v is refused: %v", c.text, c.doubted, candidate.Kind, !c.want)
		}
	}
}
