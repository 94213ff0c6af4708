package spelling

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestProposals(t *testing.T) {
	m := tiny(t)
	type readings = map[string]kind
	for written, want := range map[string]readings{
		"libary":       {"library": respelt},
		"fotograf":     {"photograph": respelt}, // four edits away, but it sounds the same
		"wouldnt":      {"wouldn't": contracted, "would": respelt},
		"swimmingpool": {"swimming pool": split, "swimming": respelt},
		"swimingpool":  {"swimming pool": split},
		"teached":      {"taught": reinflected, "teach": respelt, "teaches": respelt, "teaching": respelt},
		"with out":     {"without": joined},
		"form":         {"from": respelt}, // "farm" is too rare to be meant
		"here":         {"hear": homophone},
		"unwater":      {}, // "water" would reverse it
		"qzxvwk":       {},
		"letter":       {}, // its plural is for the grammar modules,
		"in":           {}, // and so is "on"
		"color":        {},
		"colour":       {},
	} {
		got := readings{}
		for _, r := range m.propose(written).readings {
			got[m.spell(&r)] = r.kind
		}
		if !maps.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", written, got, want)
		}
	}
}

func TestScoresWorkedOutByHand(t *testing.T) {
	m := tiny(t)
	frequency := math.Log(1 + 255)
	for written, prior := range map[string]float64{
		"libary":  math.Log(0.02) - 9,
		"libery":  math.Log(0.02) - 18,
		"teached": math.Log(0.02) - 5,
		"watter":  math.Log(0.02*math.Exp(-9) + (3-0.5)/(256.0/60+5)),
	} {
		best := m.propose(written).readings[0]
		if math.Abs(float64(best.prior)-prior) > 1e-4 || math.Abs(float64(best.score)-prior-frequency) > 1e-4 {
			t.Errorf("%s: got %+v, want the prior %.4f and the score %.4f", written, best, prior, prior+frequency)
		}
	}
}

func TestCacheGivesWhatProposeDoes(t *testing.T) {
	m := tiny(t)
	for range 2 {
		if got := m.forText("libary"); !slices.Equal(got.readings, m.propose("libary").readings) {
			t.Errorf("libary: got %+v", got)
		}
		if got := m.forWord(m.words.ID("form")); !slices.Equal(got.readings, m.propose("form").readings) {
			t.Errorf("form: got %+v", got)
		}
	}
}

func TestLookalikesAreRealWordsThatASlipGives(t *testing.T) {
	m := tiny(t)
	for meant, want := range map[string]string{"form": "farm for from", "letter": "", "colour": "", "photograph": ""} {
		if got := strings.Join(slices.Sorted(slices.Values(m.Lookalikes(meant))), " "); got != want {
			t.Errorf("%s: got %q, want %q", meant, got, want)
		}
	}
}
