package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/study/gold"
	"github.com/emend-nlp/emend/internal/study/measure"
	"github.com/emend-nlp/emend/internal/study/rates"
	"github.com/emend-nlp/emend/schemas"
)

const (
	// Each simulated study has so many essays, drawn with replacement from a development set, whose rate is then the truth.
	studies, studyEssays = 2000, 500
	// simulatedTypes is how many of the commonest types are simulated, besides all errors.
	simulatedTypes = 8
)

// findings measures the estimated errors and, unless only the limits are wanted, the measures of `emend measure`.
func (b *bench) findings(limitsOnly bool) []*table {
	s := &scoreboard{b, newTable(b.tableName("estimates"), "Measure", "emend", "Checked limit")}
	intervals := newTable(b.tableName("intervals"),
		"Errors", "Per 1,000 words", "Covered, %", "Width", "Width from the sample alone")
	s.estimatedExams(intervals)
	if b.quality != essay.QualityBest || !limitsOnly { // the encoder takes too long over Write & Improve
		s.estimatedSentences()
	}
	if b.quality != essay.QualityBest {
		s.estimatedEssays(intervals)
	}
	if limitsOnly {
		return []*table{s.table, intervals}
	}
	prose := b.editedGUM()
	estimated := totalOf(estimatedTypes(b.annotate(essay.Options{}, prose)))
	s.table.add("GUM's edited genres, estimated errors per 1,000 words", 1000*estimated/float64(max(countWords(prose), 1)), "")
	tables := []*table{s.table, intervals, b.syntaxAgreement()}
	if b.quality != essay.QualityBest {
		tables = append(tables, b.humanScores())
	}
	return tables
}

func estimatedTypes(rows *tabulate.Rows) map[string]float64 {
	sums := map[string]float64{}
	for i := range rows.Documents {
		for name, errors := range rows.Documents[i].EstimatedByType {
			sums[name] += errors
		}
	}
	return sums
}

func totalOf(byType map[string]float64) float64 {
	total, _ := measure.Estimated(&schemas.Document{EstimatedByType: byType})
	return total
}

// totalVariation is the percentage of one mix that would have to change its type to make the other.
func totalVariation(a, b map[string]float64) float64 {
	shared, totalA, totalB := 0.0, totalOf(a), totalOf(b)
	for name := range a {
		shared += min(a[name]/totalA, b[name]/totalB)
	}
	return 100 * (1 - shared)
}

func (s *scoreboard) estimatedTotal(name string, estimated, marked float64) {
	s.atMost(name+", gap between the estimated and the marked total", 100*math.Abs(estimated/marked-1), limits{15, 15})
}

func (s *scoreboard) estimatedExams(intervals *table) {
	rows := s.annotate(essay.Options{}, s.examsAsWritten())
	var essays []rates.Essay
	var estimatedRates, markedRates []float64
	marks := 0.0
	for i := range rows.Documents {
		estimated, marked := totalOf(rows.Documents[i].EstimatedByType), float64(len(s.fce[i].Marks))
		words := len(strings.Fields(s.fce[i].Text))
		estimatedRates, markedRates = append(estimatedRates, estimated/float64(words)), append(markedRates, marked/float64(words))
		essays = append(essays, rates.Essay{Words: words, Estimated: rates.Counts{estimated}, Marked: rates.Counts{marked}})
		marks += marked
	}
	s.atLeast("FCE, Spearman's correlation of essays' estimated and marked rates, times 100",
		100*spearman(estimatedRates, markedRates), limits{76.5, 85})
	s.estimatedTotal("FCE", totalOf(estimatedTypes(rows)), marks)
	if s.fceTypes != "" {
		var marked map[string]float64
		s.err = cmp.Or(s.err, json.Unmarshal(keep[[]byte](s.bench)(os.ReadFile(s.fceTypes)), &marked))
		s.atMost("FCE, total variation between the mixes of types", totalVariation(estimatedTypes(rows), marked), limits{12, 12})
	}
	s.checkIntervals("FCE", simulate(essays, rates.All), intervals)
}

func (s *scoreboard) estimatedSentences() {
	rows, marked, sound := s.annotate(essay.Options{}, s.essays("gold.m2", withoutEdits(s.wi))), map[string]float64{}, 0.0
	for i := range s.wi {
		edits := s.wi[i].Annotations[0].Edits
		for _, edit := range edits {
			marked[edit.Type]++
		}
		if len(edits) == 0 {
			sound++
		}
	}
	estimated := estimatedTypes(rows)
	s.estimatedTotal("Write & Improve", totalOf(estimated), totalOf(marked))
	s.atMost("Write & Improve, total variation between the mixes of types", totalVariation(estimated, marked), limits{8, 8})
	const column = "error_free_sentences"
	errorFree := 0.0
	for _, value := range columnsOf(documentsOf(rows), nil, column)[column] {
		errorFree += value
	}
	s.atMost("Write & Improve, gap between the estimated and the true number of error-free sentences",
		100*math.Abs(errorFree/sound-1), limits{15, 15})
}

func withoutEdits(sentences []m2.Sentence) (input []byte) {
	for i := range sentences {
		input = fmt.Appendf(input, "S %s\n\n", strings.Join(sentences[i].Tokens, " "))
	}
	return input
}

// estimatedEssays reads Write & Improve as whole essays, which its M2 file alone does not mark.
func (s *scoreboard) estimatedEssays(intervals *table) {
	source := corrected.Source{Essays: "en/learner/wi.dev.jsonl", M2: "en/learner/wi.dev.m2"}
	checked := keep[[]corrected.Essay](s.bench)(corrected.Read(recipe.Job{Data: s.data}, []corrected.Source{source}, nil))
	var written []*essay.Essay
	for i := range checked {
		written = append(written, checked[i].AsWritten())
	}
	var types rates.Types
	var essays []rates.Essay
	marked := map[string]int{}
	for i, d := range documentsOf(s.annotate(essay.Options{}, written)) {
		e := rates.Essay{Marked: rates.Counts{0}}
		for j := range d.Tokens {
			if measure.IsWord(&d.Tokens[j]) {
				e.Words++
			}
		}
		for name, errors := range d.EstimatedByType {
			e.Estimated = types.Add(e.Estimated, name, errors)
		}
		for _, sentence := range checked[i].Sentences {
			for _, edit := range sentence.Edits {
				e.Marked, marked[edit.Type] = types.Add(e.Marked, edit.Type, 1), marked[edit.Type]+1
			}
		}
		essays = append(essays, e)
	}
	if len(essays) == 0 {
		return
	}
	s.checkIntervals("Write & Improve", simulate(essays, rates.All), intervals)
	names := types.Names()
	commonest := slices.SortedFunc(slices.Values(names[1:]), func(a, b string) int {
		return cmp.Or(marked[b]-marked[a], cmp.Compare(a, b))
	})
	for _, name := range commonest[:min(len(commonest), simulatedTypes)] {
		simulate(essays, slices.Index(names, name)).addTo(intervals, "Write & Improve, "+name)
	}
}

// simulation sums up many studies. The widths are means, per 1,000 words.
type simulation struct{ truth, covered, width, widthAlone float64 }

func (r simulation) addTo(t *table, name string) {
	t.add(name, r.truth, r.covered, r.width, r.widthAlone)
}

func (s *scoreboard) checkIntervals(name string, r simulation, intervals *table) {
	r.addTo(intervals, name+", all")
	s.atLeast(name+", intervals from 30 essays that cover the true rate", r.covered, limits{92, 92})
	s.atMost(name+", their width against that of the sample alone", 100*r.width/r.widthAlone, limits{85, 85})
}

func simulate(population []rates.Essay, kind int) (r simulation) {
	essays, words := make([]rates.Essay, len(population)), 0
	for i, e := range population {
		essays[i] = rates.Essay{Words: e.Words, Estimated: rates.Counts{e.Estimated.Of(kind)}}
		essays[i].Marked = rates.Counts{e.Marked.Of(kind)}
		r.truth, words = r.truth+essays[i].Marked[0], words+e.Words
	}
	r.truth *= 1000 / float64(words)
	random := rand.New(rand.NewPCG(1, 1))
	for range studies {
		var study rates.Tally
		for i := range studyEssays {
			e := essays[random.IntN(len(essays))]
			if i >= gold.DefaultSize {
				e.Marked = nil
			}
			study.Add(&e)
		}
		with, alone := study.Corrected(rates.All).Interval, study.SampleAlone(rates.All).Interval
		if with[0] <= r.truth && r.truth <= with[1] {
			r.covered += 100.0 / studies
		}
		r.width, r.widthAlone = r.width+(with[1]-with[0])/studies, r.widthAlone+(alone[1]-alone[0])/studies
	}
	return r
}
