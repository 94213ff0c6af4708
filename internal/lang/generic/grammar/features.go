package grammar

import (
	"cmp"
	"iter"
	"maps"
	"math/bits"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// inflectional lists the features of Universal Dependencies by which the forms of one lemma differ.
var inflectional = []string{
	"Case", "Gender", "Number", "Person", "Tense", "Mood", "VerbForm", "Degree", "Definite", "Voice", "Aspect", "Polarity",
	"Connegative", "Animacy",
}

// bundle has a bit for each value of an inflectional feature. A form with several readings has the values of them all.
type bundle uint64

const maxValues = 64

// features numbers the values.
type features struct {
	bits map[string]bundle
	// masks has all the values of each feature.
	masks    map[string]bundle
	allMasks []bundle
}

func newFeatures(values []string) *features {
	f := &features{bits: map[string]bundle{}, masks: map[string]bundle{}}
	for i, value := range values {
		name, _, _ := strings.Cut(value, "=")
		f.bits[value] = 1 << i
		f.masks[name] |= 1 << i
	}
	f.allMasks = slices.Collect(maps.Values(f.masks))
	return f
}

// valuesOf yields the inflectional values of a FEATS column, each like "Case=Dat".
func valuesOf(feats string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for feature := range strings.SplitSeq(feats, "|") {
			name, values, _ := strings.Cut(feature, "=")
			for value := range strings.SplitSeq(values, ",") {
				if slices.Contains(inflectional, name) && !yield(name+"="+value) {
					return
				}
			}
		}
	}
}

func (f *features) bundleOf(feats string) (b bundle) {
	for value := range valuesOf(feats) {
		b |= f.bits[value]
	}
	return b
}

// differing returns all the values of the features in which two bundles differ.
func (f *features) differing(a, b bundle) (mask bundle) {
	for _, values := range f.allMasks {
		if (a^b)&values != 0 {
			mask |= values
		}
	}
	return mask
}

// cellsOf returns a bit for each combination of some features' values that a reading allows. It allows all values
// of a feature that it lacks. Features that would make more combinations than there are bits are left out.
func (f *features) cellsOf(reading bundle, names ...string) essay.Cells {
	cells, size := essay.Cells(1), 1
	for _, name := range names {
		values, count := f.masks[name], bits.OnesCount64(uint64(f.masks[name]))
		if count == 0 || size*count > maxValues {
			continue
		}
		var widened essay.Cells
		for i, rest := 0, values; rest != 0; i, rest = i+1, rest&(rest-1) {
			if reading&values == 0 || reading&rest&-rest != 0 {
				widened |= cells << (i * size)
			}
		}
		cells, size = widened, size*count
	}
	return cells
}

// inflection is a change of form: it sets the features of Mask to the Values. The zero value changes only accents.
type inflection struct {
	Mask   bundle `json:"mask"`
	Values bundle `json:"values"`
}

// nameOf spells an inflection out, like "Case=Acc,Nom|Gender=".
func (h *habits) nameOf(change inflection) string {
	values := map[string][]string{}
	for i, value := range h.Values {
		if name, value, _ := strings.Cut(value, "="); change.Values&(1<<i) != 0 {
			values[name] = append(values[name], value)
		} else if change.Mask&(1<<i) != 0 && values[name] == nil {
			values[name] = []string{}
		}
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		parts = append(parts, name+"="+strings.Join(slices.Sorted(slices.Values(values[name])), ","))
	}
	return cmp.Or(strings.Join(parts, "|"), "accent")
}
