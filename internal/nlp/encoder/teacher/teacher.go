// Package teacher lets the encoder label essays that nobody has corrected, so that a smaller model can learn from it.
package teacher

import (
	"math"

	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

const (
	// minLabel is the probability below which a step is left out.
	minLabel = 0.003
	// Probabilities are stored to so many parts in one.
	resolution = 10_000
)

// Lesson is a sentence of the normalized layer, with the encoder's probability for each step that it finds at all likely.
type Lesson struct {
	Words  []string `json:"words"`
	Labels []Label  `json:"labels,omitempty"`
}

// Label is one step at a word, or at the end of the sentence.
type Label struct {
	At int `json:"at"`
	// Step is one of package labels', other than labels.Keep.
	Step string `json:"step"`
	// Word is what labels.Replace or labels.Insert puts in, with its space. Where it is empty, it stands for all unlisted words.
	Word        string  `json:"word,omitempty"`
	Probability float32 `json:"p"`
}

// NewLesson keeps the likely steps of a reading.
func NewLesson(d *encoder.Description, words []string, places []encoder.Place) Lesson {
	lesson := Lesson{Words: words}
	for at, place := range places {
		add := func(step, word string, probability float32) (added float32) {
			if probability < minLabel {
				return 0
			}
			rounded := float32(math.Round(float64(probability)*resolution) / resolution)
			lesson.Labels = append(lesson.Labels, Label{At: at, Step: step, Word: word, Probability: rounded})
			return probability
		}
		share := func(step string, choices []encoder.Choice, probability float32) {
			left := probability
			for _, choice := range choices {
				left -= add(step, d.Words[choice.Index], probability*choice.Probability)
			}
			add(step, "", left)
		}
		share(labels.Insert, place.Insertions, place.Missing)
		for i, probability := range place.Steps {
			if step := d.Steps[i]; step == labels.Replace {
				share(step, place.Replacements, probability)
			} else if step != labels.Keep {
				add(step, "", probability)
			}
		}
	}
	return lesson
}
