package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

// minTenth is the number of edits from which a tenth of the confidence range is judged.
const minTenth = 100

var fiveTypes = essay.Options{
	Correct: []string{"article", "preposition", "noun-number", "agreement", "verb-form"}, MinConfidence: 0.2,
}

// limits holds a figure's floor, or its ceiling, for each quality. Raise a floor when its figure improves.
type limits struct{ standard, best float64 }

// set is a group of headline figures that share their gold.
type set struct {
	name    string
	measure func(*scoreboard)
}

var sets = []set{
	{"fce", (*scoreboard).exams},
	{"fce-spelling", (*scoreboard).sevenKinds},
	{"wi", (*scoreboard).writeAndImprove},
	{"conll", (*scoreboard).conll2013},
	{"native", (*scoreboard).editedProse},
	{"trees", (*scoreboard).treebanks},
	{"sentences", (*scoreboard).sentences},
}

// scoreboard fills the table of the figures that have limits.
type scoreboard struct {
	*bench
	table *table
}

// headline measures the named sets, or all of them.
func (b *bench) headline(only ...string) *table {
	s := &scoreboard{b, newTable(b.tableName("headline"), "Measure", "emend", "Checked limit")}
	for _, set := range sets {
		if len(only) == 0 || slices.Contains(only, set.name) {
			set.measure(s)
		}
	}
	return s.table
}

func (s *scoreboard) limit(l limits) float64 {
	if s.quality == essay.QualityBest {
		return l.best
	}
	return l.standard
}

func (s *scoreboard) atLeast(name string, figure float64, floors limits) {
	floor := s.limit(floors)
	if s.table.add(name, figure, fmt.Sprint("≥ ", floor)); !(figure >= floor) {
		s.missed = append(s.missed, fmt.Errorf("%s is %.2f, below its floor of %v", name, figure, floor))
	}
}

func (s *scoreboard) atMost(name string, figure float64, ceilings limits) {
	ceiling := s.limit(ceilings)
	if s.table.add(name, fmt.Sprintf("%.2f", figure), fmt.Sprint("≤ ", ceiling)); !(figure <= ceiling) {
		s.missed = append(s.missed, fmt.Errorf("%s is %.2f, above its ceiling of %v", name, figure, ceiling))
	}
}

func (s *scoreboard) exams() {
	rows := s.annotate(essay.Options{}, s.examsAsWritten())
	misspellings := s.result(metrics.Misspellings(s.fce, rows))
	s.atLeast("FCE non-words, F1", misspellings.F1, limits{93, 93})
	s.atMost("FCE non-words, false alarms per 1,000 words", *misspellings.FalseAlarms, limits{0.2, 0.2})
	for _, k := range misspellings.KBest {
		if k.K == 5 {
			s.atLeast("FCE non-words detected, right word in the top five", k.OfDetected, limits{96.5, 96.5})
		}
	}
	detection, tenths, err := metrics.Detection(s.fce, rows)
	s.err, s.detectionTenths = cmp.Or(s.err, err), tenths
	s.atLeast("FCE wrong words found by `error_probability`, F0.5", detection.F05, limits{63.5, 70})
	s.atMost("FCE, widest gap between `error_probability` and the share of wrong words", widestGap(tenths), limits{10, 10})
}

func (s *scoreboard) sevenKinds() {
	spelling := s.spelling()
	s.atLeast("FCE seven kinds of spelling error, F1", spelling.F1, limits{81, 82.5})
	s.atLeast("FCE seven kinds of spelling error, precision", spelling.Precision, limits{89, 90.5})
}

func (s *scoreboard) writeAndImprove() {
	s.wiResult = s.maxMatch(s.wi, essay.Options{})
	s.atLeast("Write & Improve, F0.5", s.wiResult.F05, limits{52, 59.5})
	s.atLeast("Write & Improve, precision", s.wiResult.Precision, limits{68, 68})
	s.atLeast("Write & Improve, recall", s.wiResult.Recall, limits{26.5, 33})
	gap := widestGap(s.wiResult.Calibration)
	s.atMost("Write & Improve, widest gap between confidence and confirmed share", gap, limits{10, 10})
}

func (s *scoreboard) conll2013() {
	s.atLeast("CoNLL-2013, all types, F0.5", s.maxMatch(s.conll, essay.Options{}).F05, limits{35.5, 43})
	s.atLeast("CoNLL-2013, five types, F1", s.maxMatch(s.five, fiveTypes).F1, limits{39, 47})
}

func (s *scoreboard) editedProse() {
	s.atMost("Edited native prose, applied edits per 1,000 words", s.editNative(), limits{1, 1.2})
	s.atMost("GUM's edited genres, applied edits per 1,000 words", s.editRate(s.editedGUM()), limits{1.5, 1.5})
}

func (s *scoreboard) treebanks() {
	ewt, _ := s.tagging(s.ewt, essay.Options{})
	tle, _ := s.tagging(s.tle, essay.Options{})
	s.atLeast("EWT, UPOS", ewt.UPOS, limits{96, 97.3})
	s.atLeast("EWT, XPOS", ewt.XPOS, limits{95.3, 96.9})
	s.atLeast("EWT, FEATS", ewt.Feats, limits{94.7, 95.5})
	s.atLeast("EWT, lemma", ewt.Lemma, limits{97.5, 98})
	s.atLeast("EWT, lemma of misspelt words", ewt.TypoLemma, limits{70, 70})
	s.atLeast("EWT, LAS", ewt.LAS, limits{82.2, 91})
	s.atLeast("TLE, XPOS", tle.XPOS, limits{96.8, 97.2})
}

func widestGap(tenths []metrics.Tenth) (gap float64) {
	for _, tenth := range tenths {
		if tenth.Count >= minTenth {
			gap = max(gap, math.Abs(tenth.Share-tenth.Claimed))
		}
	}
	return gap
}
