package spelling

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
)

func TestSlipsAreToldFromWrongWords(t *testing.T) {
	trainer, _ := tinyTrainer(t)
	for change, want := range map[string]bool{
		"libary>library>R": true, "qzxvwk>library>S": false, // too far to be a slip
		"form>from>SX": true, "form>from>R": false, // a real word needs the corrector's word for it
		"with out>without>R": true, "its>it 's>R": true, "letters>letter 's>R": false, "letters>letters '>R": false,
		">the>S": false, "with out>wit hout>S": false,
	} {
		cells := strings.Split(change, ">")
		step := corrected.Edit{End: len(strings.Fields(cells[0])), To: strings.Fields(cells[1]), Type: cells[2]}
		if got := trainer.isSlip(step, cells[0], cells[1]); got != want {
			t.Errorf("%s: got %v", change, got)
		}
	}
}

func TestHabitsCountCorrectionsAndKeepNoRareName(t *testing.T) {
	trainer, counts := tinyTrainer(t)
	mended := corrected.Sentence{
		Tokens: strings.Fields("the Libary in kadriorg"),
		Edits:  []corrected.Edit{{Start: 1, End: 2, To: []string{"library"}, Type: "S"}},
	}
	left := corrected.Sentence{Tokens: strings.Fields("libary wifi wifi wifi")}
	m := trainer.Retrained(nil, counts, []corrected.Essay{{Sentences: []corrected.Sentence{mended, mended, left}}})
	libary := m.propose("libary")
	got := []float32{libary.seen, libary.kept, libary.readings[0].corrected, m.propose("wifi").kept, m.propose("kadriorg").seen}
	if !slices.Equal(got, []float32{3, 1, 2, 3, 0}) {
		t.Errorf("got %v", got)
	}
}
