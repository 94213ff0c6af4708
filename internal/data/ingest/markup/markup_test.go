package markup

import (
	"fmt"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// shown lists each edit as written>correction/type.
func shown(text string, edits []essay.ReferenceEdit) string {
	var all []string
	for _, edit := range edits {
		all = append(all, fmt.Sprintf("%s>%s/%s", edit.In(text), strings.Join(edit.Corrections, "|"), edit.Type))
	}
	return strings.Join(all, ", ")
}

func TestCleanLeavesTheLearnersWords(t *testing.T) {
	for _, c := range []struct{ marked, text, edits string }{
		{"Zoë {go=>goes:::error_type=Grammar} home.", "Zoë go home.", "go>goes/Grammar"},
		{"It is [a]{an}<det> owl.", "It is a owl.", "a>an/det"},
		{`We <NS type="TV"><i>run</i><c>ran</c></NS> off.`, "We run off.", "run>ran/TV"},
		{"<p>Fish &amp; chips.</p>", "Fish & chips.", ""},
		{"I <3 it [sic] {rain => wet}.", "I <3 it [sic] {rain => wet}.", ""},
	} {
		e := Essay{Text: c.marked}
		notes := new(Cleaner).Clean(&e)
		got := shown(e.Text, e.Reference.Edits)
		if e.Text != c.text || got != c.edits || (len(notes) > 0) != (c.text != c.marked) {
			t.Errorf("%q gave %q with %q and %q", c.marked, e.Text, got, notes)
		}
	}
}

func TestSplitFindsEssaysAndTheirDetails(t *testing.T) {
	for text, want := range map[string]string{
		"<ABC-DE-0001.1>\nOne.\n\n<ABC-DE-0002.1>\nTwo.\n":                      "ABC-DE-0001.1 One. []; ABC-DE-0002.1 Two. []",
		"<Country: Peru>\n<Level: B1>\n<End Header>\nOne.\n":                    " One. [{Country Peru} {Level B1}]",
		"To: my aunt\nThank you for the socks.\n":                               "",
		"<3\nThat is how I feel about my dog, who sleeps under my bed.\nBye.\n": "",
	} {
		essays, _, err := Split(text, "")
		var got []string
		for _, e := range essays {
			got = append(got, fmt.Sprint(e.ID, " ", strings.TrimSpace(e.Text), " ", e.Details))
		}
		if err != nil || strings.Join(got, "; ") != want {
			t.Errorf("%q gave %q, %v", text, got, err)
		}
	}
}

func TestStandoffOffsetsCountCharacters(t *testing.T) {
	const text = "Zoë go home."
	bea, err := BEA(text, `[[0, [[4, 6, "goes", "SVA"]]]]`)
	brat := Brat(text, "T1\tSVA 4 6\tgo\n#1\tAnnotatorNotes T1\tgoes\n")
	if got := shown(text, append(bea.Edits, brat.Edits...)); err != nil || got != "go>goes/SVA, go>goes/SVA" {
		t.Errorf("got %q, %v", got, err)
	}
	const spaced = "Zoë \n go home."
	if moved, ok := Realign(bea.Edits, text, spaced); !ok || shown(spaced, moved) != "go>goes/SVA" {
		t.Errorf("got %+v", moved)
	}
}
