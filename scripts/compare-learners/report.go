package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

type report struct {
	*lab
	learners     *learners
	gold         []m2.Sentence
	test, tuning []sentence
}

type row struct {
	name string
	system
}

// goldTypes are CoNLL-2013's names for the tasks' errors.
var goldTypes = [singles]string{"ArtOrDet", "Prep", "Nn", "SVA", "Vform"}

func (r *report) print(out io.Writer, heldOut []string) error {
	l := r.learners
	adapted := l.withPriors(l.perceptron(plainRich))
	fmt.Fprintf(out, "Trained on %.1f million tokens of native text.\n", float64(l.words)/1e6)
	for _, table := range []struct {
		title string
		rows  []row
	}{
		{"The four learners, without adaptation", []row{
			{"Averaged perceptron, n-grams", system{score: l.perceptron(plainNgrams)}},
			{"Naive Bayes, n-grams", system{score: l.bayes(ngrams)}},
			{"SumLM, n-grams", system{score: l.sumLM()}},
			{"Language model", system{score: languageModel}},
			{"Averaged perceptron, rich features", system{score: l.perceptron(plainRich)}},
			{"Naive Bayes, rich features", system{score: l.bayes(rich)}},
		}},
		{"With adaptation", []row{
			{"Perceptron, rich, artificial errors", system{score: l.perceptron(withErrors)}},
			{"Perceptron, rich, inflated errors", system{score: l.perceptron(withInflation)}},
			{"Perceptron, rich, adapted priors", system{score: adapted}},
			{"Naive Bayes, n-grams, adapted priors", system{score: l.withPriors(l.bayes(ngrams))}},
			{"Naive Bayes, rich, adapted priors", system{score: l.withPriors(l.bayes(rich))}},
			{"SumLM, adapted priors", system{score: l.withPriors(l.sumLM())}},
			{"Language model, adapted priors", system{score: l.withPriors(languageModel)}},
		}},
		{"The rich perceptrons with adapted priors, alone and jointly", []row{
			{"Independent", system{score: adapted}},
			{"Joint inference", system{score: adapted, inference: true}},
			{"Joint learning", system{score: adapted, learning: true}},
			{"Joint learning and inference", system{score: adapted, inference: true, learning: true}},
		}},
	} {
		fmt.Fprintf(out, "\n### %s\n\n"+
			"| System | Article | Preposition | Noun number | Agreement | Verb form | P | R | F1 | Tuning F1 |\n|---|%s\n",
			table.title, strings.Repeat("--:|", 9))
		for _, row := range table.rows {
			if err := r.printRow(out, row); err != nil {
				return err
			}
		}
	}
	r.printNative(out, heldOut)
	return nil
}

func (r *report) printRow(out io.Writer, row row) error {
	t, tuned := row.tune(row.prepare(r.tuning))
	var corrected [singles + 1][]string
	for _, s := range row.prepare(r.test) {
		answers := row.answer(&s, &t, nil)
		for only := range singles + 1 {
			corrected[only] = append(corrected[only], r.corrected(s.sentence, answers, only))
		}
	}
	fmt.Fprintf(out, "| %s |", row.name)
	for task, name := range goldTypes {
		result, err := metrics.MaxMatchText(ofType(r.gold, name), corrected[task])
		if err != nil {
			return err
		}
		fmt.Fprintf(out, " %.1f |", result.F1)
	}
	result, err := metrics.MaxMatchText(r.gold, corrected[singles])
	if err != nil {
		return err
	}
	fmt.Fprintf(out, " %.1f | %.1f | **%.1f** | %.1f |\n", result.Precision, result.Recall, result.F1, tuned)
	return nil
}

// ofType returns the gold with the first annotator's edits of one type.
func ofType(gold []m2.Sentence, name string) []m2.Sentence {
	kept := slices.Clone(gold)
	for i, s := range gold {
		edits := slices.DeleteFunc(slices.Clone(s.Annotations[0].Edits), func(e m2.Edit) bool { return e.Type != name })
		kept[i].Annotations = []m2.Annotation{{Edits: edits}}
	}
	return kept
}

// accuracy counts Gamon's measures for one task.
type accuracy struct {
	sites, absent, presence, choice, combined int
}

func (a *accuracy) add(right int, scores []float32) {
	// Absence wins when it is likelier than all the words together.
	const logHalf = -0.6931472
	present, word := scores[choice.None] < logHalf, 1+linear.Best(scores[1:])
	count := func(counter *int, met bool) {
		if met {
			*counter++
		}
	}
	a.sites++
	count(&a.absent, right == choice.None)
	count(&a.presence, present == (right != choice.None))
	count(&a.choice, word == right)
	count(&a.combined, present && word == right || !present && right == choice.None)
}

// printNative measures the perceptrons that do not see the written word.
func (r *report) printNative(out io.Writer, heldOut []string) {
	var tasks [choice.Preposition + 1]accuracy
	var scores choice.Scores
	for _, line := range heldOut {
		for _, site := range r.reader.Read(strings.Fields(line)) {
			if site.Task <= choice.Preposition {
				r.learners.perceptrons[plainRich][site.Task].LogProbs(r.features(site, rich), scores[:])
				tasks[site.Task].add(site.Written, scores[:site.Task.Shape().Classes])
			}
		}
	}
	fmt.Fprint(out, "\n### Accuracy on held-out native text\n\n"+
		"| Task | Sites | With no word | Presence | Choice | Combined |\n|---|--:|--:|--:|--:|--:|\n")
	percent := func(part, whole int) float64 { return 100 * float64(part) / float64(max(whole, 1)) }
	for task, a := range tasks {
		fmt.Fprintf(out, "| %s | %d | %.1f | %.1f | %.1f | %.1f |\n", choice.Task(task), a.sites,
			percent(a.absent, a.sites), percent(a.presence, a.sites), percent(a.choice, a.sites-a.absent),
			percent(a.combined, a.sites))
	}
}
