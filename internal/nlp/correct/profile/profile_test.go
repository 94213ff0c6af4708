package profile

import (
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

func sample(key Key, size, right int) (observed []Observation) {
	for i := range size {
		observed = append(observed, Observation{Key: key, Right: i < right})
	}
	return observed
}

func TestEstimateFollowsALargeSampleAndDoubtsASmallOne(t *testing.T) {
	often, seldom := Key{Type: "M:DET", To: "the"}, Key{Type: "M:PUNCT", To: ","}
	shifts := Estimate(append(sample(often, 2000, 1600), sample(seldom, 2000, 400)...))
	if want := math.Log(4); math.Abs(float64(shifts.For(often))-want) > 0.1 || math.Abs(float64(shifts.For(seldom))+want) > 0.1 {
		t.Errorf("shifts are %v", shifts)
	}
	if shift := Estimate(sample(often, 3, 3)).For(often); shift <= 0 || shift > 0.5 {
		t.Errorf("three cases moved the prior by %v", shift)
	}
}

func TestFormat1StillOpens(t *testing.T) {
	content, err := os.ReadFile("testdata/format-1.json")
	if err != nil {
		t.Fatal(err)
	}
	shifts, err := Parse(string(content), "en")
	if got := shifts.For(Key{"R:PREP", "in", "on"}); err != nil || got != 0.875 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestParseNamesTheCure(t *testing.T) {
	for content, want := range map[string]string{
		"id,text": "emend adapt", "{}": "emend adapt", `{"format": 2}`: "newer emend",
		`{"format": 1, "language": "et", "shifts": {}}`: "leave --profile out",
	} {
		if _, err := Parse(content, "en"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", content, err)
		}
	}
}

func TestLanguageCode(t *testing.T) {
	for _, name := range []string{"Spanish", " ES", "es-MX", "es_ES"} {
		if got := LanguageCode(name); got != "es" {
			t.Errorf("%q gave %q", name, got)
		}
	}
}

func TestPriorsAreFiledByTheirLanguagesCodes(t *testing.T) {
	got := ByCode(map[string]Shifts{"English": nil, "Mandarin": nil, "fr": nil, "Other": nil, "English,Spanish": nil, "2": nil})
	if codes := slices.Sorted(maps.Keys(got)); !slices.Equal(codes, []string{"en", "fr", "zh"}) {
		t.Errorf("got %v", codes)
	}
}
