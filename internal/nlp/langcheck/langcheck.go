// Package langcheck tells when a text is plainly not in a model's language. It has two tests:
// Tally, for a model that has measured its own coverage, and Shares, which English uses. Identify names the language.
package langcheck

import "math"

const (
	// A learner's text has this much of the known words of edited text, at the least.
	learnerShare = 0.8
	// Another language shares short words, names and loans with the model's, up to this much.
	sharedShare = 0.4
	// plainly is the log-odds needed. A text of four words or fewer never reaches it.
	plainly = 4.5
)

// Tally counts the words of a text that could tell its language: not numbers, marks or names.
type Tally struct{ Known, Unknown int }

// Add counts one word.
func (t *Tally) Add(known bool) {
	if known {
		t.Known++
	} else {
		t.Unknown++
	}
}

// Foreign tells whether another language explains the tally far better than the model's does.
// Coverage is the share of such words that the model knows in edited text of its own language.
func (t Tally) Foreign(coverage float64) bool {
	own, other := learnerShare*coverage, sharedShare*coverage
	odds := float64(t.Known)*math.Log(other/own) + float64(t.Unknown)*math.Log((1-other)/(1-own))
	return odds > plainly
}
