// Package profile adapts a model to a group of learners without retraining it. As in Rozovskaya's
// adapted priors, it changes only how likely each kind of error is thought to be beforehand.
package profile

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/ml/boost"
)

// FormatVersion is the version of a profile file.
const FormatVersion = 1

// priorWeight is how many uncertain candidates it takes to move a prior half way to what they show.
const priorWeight = 50

// Key is a kind of edit: its type and, for function words, the words themselves.
type Key struct{ Type, From, To string }

// names returns the key's entries in Shifts, from the widest to the narrowest.
func (k Key) names() []string {
	if k.From == "" && k.To == "" {
		return []string{"all", k.Type}
	}
	return []string{"all", k.Type, k.Type + " " + k.From + ">" + k.To}
}

// Shifts holds what to add to an edit's log-odds. Its entries are "all", types
// such as "M:DET", and single confusions such as "R:PREP in>on".
type Shifts map[string]float32

// For returns the sum of the shifts that apply to an edit.
func (s Shifts) For(k Key) (sum float32) {
	for _, name := range k.names() {
		sum += s[name]
	}
	return sum
}

// Observation is a candidate edit in a corrected sample.
type Observation struct {
	Key
	LogOdds float64
	Right   bool
}

// Estimate finds the shifts under which the sample's corrections are likeliest.
// Each is drawn towards zero, so that a small sample says little.
func Estimate(sample []Observation) Shifts {
	const rounds, levels = 4, 3
	shifts := Shifts{}
	for step := range rounds * levels {
		slopes, curvatures := map[string]float64{}, map[string]float64{}
		for _, o := range sample {
			if names := o.names(); step%levels < len(names) {
				name, p := names[step%levels], boost.Logistic(o.LogOdds+float64(shifts.For(o.Key)))
				if slopes[name] -= p; o.Right {
					slopes[name]++
				}
				curvatures[name] += p * (1 - p)
			}
		}
		for name, slope := range slopes {
			const stiffness = priorWeight * 0.25
			shifts[name] += float32(min(max((slope-stiffness*float64(shifts[name]))/(curvatures[name]+stiffness), -1), 1))
		}
	}
	const minShift = 0.03 // in log-odds; a smaller one is not worth storing
	for name, shift := range shifts {
		if shifts[name] = float32(math.Round(float64(shift)*100) / 100); math.Abs(float64(shift)) < minShift {
			delete(shifts, name)
		}
	}
	return shifts
}

// File is what `emend adapt` writes.
type File struct {
	Format   int    `json:"format"`
	Language string `json:"language"`
	// Words and Edits give the size of the sample.
	Words  int    `json:"words"`
	Edits  int    `json:"edits"`
	Shifts Shifts `json:"shifts"`
}

// Parse reads a profile that is to be used with a model of the given language.
func Parse(content, language string) (Shifts, error) {
	var f File
	switch err := json.Unmarshal([]byte(strings.TrimPrefix(content, "\uFEFF")), &f); {
	case err != nil:
		return nil, fmt.Errorf("the --profile file is damaged or is not a profile; make one with `emend adapt`: %w", err)
	case f.Format > FormatVersion:
		return nil, fmt.Errorf("the --profile file has format %d, and this emend reads up to %d; install a newer emend",
			f.Format, FormatVersion)
	case f.Format < 1 || f.Shifts == nil:
		return nil, fmt.Errorf("the --profile file is not a profile; make one with `emend adapt`")
	case f.Language != language:
		return nil, fmt.Errorf("the --profile file is for the language %q, and the model for %q; leave --profile out",
			f.Language, language)
	}
	return f.Shifts, nil
}

var codesByName = map[string]string{
	"catalan": "ca", "chinese": "zh", "mandarin": "zh", "cantonese": "zh", "dutch": "nl", "english": "en", "french": "fr",
	"german": "de", "greek": "el", "italian": "it", "japanese": "ja", "korean": "ko", "polish": "pl", "portuguese": "pt",
	"russian": "ru", "spanish": "es", "swedish": "sv", "thai": "th", "turkish": "tr",
}

// LanguageCode turns "Spanish", "ES" or "es-MX" into "es".
func LanguageCode(language string) string {
	language = strings.ToLower(strings.TrimSpace(language))
	if code, named := codesByName[language]; named {
		return code
	}
	code, _, _ := strings.Cut(strings.ReplaceAll(language, "_", "-"), "-")
	return code
}

var isCode = regexp.MustCompile(`^[a-z]{2,3}$`).MatchString

// ByCode files the priors of a corpus's own names for languages under their codes. It drops those that name no one language.
func ByCode(byName map[string]Shifts) map[string]Shifts {
	byCode := map[string]Shifts{}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		if code := LanguageCode(name); isCode(code) {
			byCode[code] = byName[name]
		}
	}
	return byCode
}
