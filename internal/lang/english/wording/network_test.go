package wording

import (
	"fmt"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
)

func TestRareWordsAreReadByTheirEndings(t *testing.T) {
	var padding strings.Builder
	for n := range commonWords {
		fmt.Fprintf(&padding, "a%c%c%c ", 'a'+n/26/26, 'a'+n/26%26, 'a'+n%26)
	}
	m := English{lexicontest.New(t, padding.String()+"the:1 slowly sadly sadness")}
	input := func(word string) lstm.Input { return m.Input(m.NewWord(word)) }
	// An ending's hash is pinned by the frozen models. A shape is four times the letters.Case.
	const firstShape = 14336 + 1024 + 256
	if got := input("The"); got[0] != 4 || got[2] != firstShape+8 {
		t.Errorf("the commonest word gave %v", got)
	}
	slowly := input("slowly")
	if slowly[0] < commonWords || slowly[0] >= commonWords+rareEndings || slowly != input("sadly") || slowly == input("sadness") {
		t.Errorf("slowly gave %v, sadly %v and sadness %v", slowly, input("sadly"), input("sadness"))
	}
}

func TestFormsThatAreSpeltAlikeShareALabel(t *testing.T) {
	english := English{lexicontest.New(t, "cat cats walk walks walked walking be is are am was were been being",
		"cat N: cats", "walk V: walked  walking  walks", "be V: was  been  being  is")}
	const none = lexicon.Adverb
	for change, want := range map[string]lexicon.Form{
		"cat cats": lexicon.Plural, "walk walks": lexicon.Plural, "walks walk": lexicon.Singular, "walk walked": lexicon.Past,
		"is been": lexicon.Participle, "are is": none, "cat walk": none,
	} {
		from, to, _ := strings.Cut(change, " ")
		form, related := english.FormBetween(english.Lexicon.ID(from), english.Lexicon.ID(to))
		if related != (want != none) || related && form != int(want) {
			t.Errorf("%s to %s is the form %d, want %d", from, to, form, want)
		}
	}
}

// A stored network has one output for each label, and one embedding for each input.
func TestInputsKeepTheirStoredPlaces(t *testing.T) {
	if got := (English{}).Sizes(); got != (edittagger.Sizes{Inputs: 15648, Fillers: 15361, OwnFillers: 14336, Forms: 10}) {
		t.Errorf("the sizes are now %+v", got)
	}
}
