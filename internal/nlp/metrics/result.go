// Package metrics measures annotations against gold data: corrections in M2, spelling in FCE's
// format, and tags, lemmas and trees in CoNLL-U.
//
// Rows must hold the gold's documents in the gold's order. Scores are percentages with two decimals.
package metrics

import "strconv"

// The names of the measures.
const (
	MeasureMaxMatch     = "m2"
	MeasureSpelling     = "spelling"
	MeasureMisspellings = "misspellings"
	MeasureUD           = "ud"
)

// Subject says what was measured. The caller fills it in.
type Subject struct {
	GoldFile string `json:"gold_file,omitempty"`
	// Model is the fingerprint of the run's model, and Options are the run's flags.
	Model   string            `json:"model,omitempty"`
	Options map[string]string `json:"options,omitempty"`
}

// Result is the score of a set of corrections.
type Result struct {
	Measure string `json:"measure"`
	Subject
	Scores
	// Sentences is how many were scored, where that may be only a part of the run.
	Sentences int `json:"sentences,omitempty"`
	// FalseAlarms counts changes to text that has no error. Only the misspellings measure has it.
	FalseAlarms *float64 `json:"false_alarms_per_1000_words,omitempty"`
	// Types gives recall by the gold's types, and precision by the run's.
	Types []TypeScore `json:"types"`
	// The rest needs a run's edits table, and is empty for a plain hypothesis.
	Modules     []ModuleScore `json:"modules,omitempty"`
	KBest       []KBest       `json:"k_best,omitempty"`
	Curve       []Threshold   `json:"curve,omitempty"`
	Calibration []Tenth       `json:"calibration,omitempty"`
}

// Counts are the numbers behind precision and recall.
type Counts struct {
	Right    int `json:"right"`
	Proposed int `json:"proposed"`
	Gold     int `json:"gold"`
}

// Scores are counts with their percentages.
type Scores struct {
	Precision float64 `json:"precision"`
	Recall    float64 `json:"recall"`
	F05       float64 `json:"f0.5"`
	F1        float64 `json:"f1"`
	Counts
}

// TypeScore is the result for one error type.
type TypeScore struct {
	Type string `json:"type"`
	// Applied counts the run's applied edits of this type, and Confirmed those that the gold has, under any type.
	Applied   int     `json:"applied"`
	Confirmed int     `json:"confirmed"`
	Precision float64 `json:"precision"`
	// Gold counts the gold's errors of this type, and Found those that the run mended.
	Gold   int     `json:"gold"`
	Found  int     `json:"found"`
	Recall float64 `json:"recall"`
	// Detected counts the gold's errors that a stored edit touches,
	// and InTop5 those with the right correction among its first five.
	Detected int `json:"detected"`
	InTop5   int `json:"in_top_5"`
}

// ModuleScore is the precision of one module's applied edits.
type ModuleScore struct {
	Module    string  `json:"module"`
	Applied   int     `json:"applied"`
	Confirmed int     `json:"confirmed"`
	Precision float64 `json:"precision"`
}

// KBest tells how often the gold's correction is among a stored edit's first K alternatives.
type KBest struct {
	K     int `json:"k"`
	Found int `json:"found"`
	// Recall is the share of all the gold's errors, and OfDetected of those that a stored edit touches.
	Recall     float64 `json:"recall"`
	OfDetected float64 `json:"of_detected"`
}

// Threshold estimates the score of a run with another --min-confidence.
type Threshold struct {
	MinConfidence float64 `json:"min_confidence"`
	Scores
}

// Tenth compares the confidence claimed in a tenth of its range with the share that the gold confirms.
type Tenth struct {
	From      float64 `json:"from"`
	To        float64 `json:"to"`
	Count     int     `json:"count"`
	Confirmed int     `json:"confirmed"`
	Claimed   float64 `json:"mean_confidence"`
	Share     float64 `json:"share_confirmed"`
}

func (c Counts) plus(other Counts) Counts {
	return Counts{c.Right + other.Right, c.Proposed + other.Proposed, c.Gold + other.Gold}
}

func (c Counts) scores() Scores {
	return Scores{
		Precision: percent(c.Right, c.Proposed), Recall: percent(c.Right, c.Gold),
		F05: percent(5*c.Right, 4*c.Proposed+c.Gold), F1: percent(2*c.Right, c.Proposed+c.Gold), Counts: c,
	}
}

func percent(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return twoDecimals(float64(100*part) / float64(whole))
}

// twoDecimals rounds through decimal text, as the reference scorers do, so that halves fall the same way.
func twoDecimals(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', 2, 64), 64)
	return rounded
}
