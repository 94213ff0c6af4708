package linear

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const maxAtoms = 4

// A template's atoms are mixed by these. They are part of the model format.
const (
	firstFactor  = 0x9E3779B97F4A7C15
	secondFactor = 0xD6E8FEB86659FD93
	thirdFactor  = 0xC2B2AE3D27D4EB4F
	fourthFactor = 0xA0761D6478BD642F
)

// Atoms holds the facts that features are made of, each a hash or a small number.
// Its last place stays zero.
type Atoms [256]uint32

// Templates says which atoms combine into features. A template names up to four, such as
// "word-1 tag". A model stores its templates, so it keeps working when the defaults change.
type Templates struct {
	names    []string
	compiled []template
}

type template struct {
	seed  uint32
	atoms [maxAtoms]uint8
}

// Compile resolves templates against the names of the atoms, in their order in Atoms.
func Compile(templates, atoms []string) (*Templates, error) {
	t := &Templates{names: templates}
	for _, name := range templates {
		const zero = uint8(len(Atoms{}) - 1)
		c := template{seed: uint32(modelfile.Hash(name)), atoms: [maxAtoms]uint8{zero, zero, zero, zero}}
		for i, atom := range strings.Fields(name) {
			place := slices.Index(atoms, atom)
			if place < 0 || place >= int(zero) || i >= maxAtoms {
				return nil, fmt.Errorf("its feature %q is unknown to this emend", name)
			}
			c.atoms[i] = uint8(place)
		}
		t.compiled = append(t.compiled, c)
	}
	return t, nil
}

// MustCompile is Compile for templates written in the program, separated by commas.
func MustCompile(templates string, atoms []string) *Templates {
	names := strings.Split(templates, ",")
	for i, name := range names {
		names[i] = strings.Join(strings.Fields(name), " ")
	}
	t, err := Compile(names, atoms)
	if err != nil {
		panic(err)
	}
	return t
}

// Append adds one feature for each template.
func (t *Templates) Append(features []uint32, atoms *Atoms) []uint32 {
	start := len(features)
	features = slices.Grow(features, len(t.compiled))[:start+len(t.compiled)]
	hashTemplates(features[start:], t.compiled, atoms)
	return features
}

func hashTemplatesPortable(features []uint32, templates []template, atoms *Atoms) {
	for i, c := range templates {
		h := uint64(atoms[c.atoms[0]]+c.seed)*firstFactor + uint64(atoms[c.atoms[1]])*secondFactor +
			uint64(atoms[c.atoms[2]])*thirdFactor + uint64(atoms[c.atoms[3]])*fourthFactor
		features[i] = uint32(h>>32) ^ c.seed
	}
}

// Split returns the templates whose atoms all pass a test, and the others.
func (t *Templates) Split(test func(atom string) bool) (passed, failed *Templates) {
	passed, failed = new(Templates), new(Templates)
	for i, name := range t.names {
		into := passed
		if slices.ContainsFunc(strings.Fields(name), func(atom string) bool { return !test(atom) }) {
			into = failed
		}
		into.names, into.compiled = append(into.names, name), append(into.compiled, t.compiled[i])
	}
	return passed, failed
}

// Deal hands the templates round, like cards, among so many sets.
func (t *Templates) Deal(hands int) []Templates {
	dealt := make([]Templates, hands)
	for i, name := range t.names {
		into := &dealt[i%hands]
		into.names, into.compiled = append(into.names, name), append(into.compiled, t.compiled[i])
	}
	return dealt
}

// Put stores the templates under a name.
func (t *Templates) Put(w *modelfile.Writer, name string) { w.PutJSON(name, t.names) }

// GetTemplates returns templates stored by Put. A failure is left in r.Err.
func GetTemplates(r *modelfile.Reader, name string, atoms []string) *Templates {
	var names []string
	r.JSON(name, &names)
	t, err := Compile(names, atoms)
	if err != nil {
		r.Fail(err)
	}
	return t
}

// Hash makes an atom or a feature of a string.
func Hash(s string) uint32 { return uint32(modelfile.Hash(s)) }

// Mix makes one atom or feature of two.
func Mix(a, b uint32) uint32 { return uint32(modelfile.Mix(uint64(a), uint64(b))) }
