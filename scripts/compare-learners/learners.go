package main

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/ml/classify"
)

// The perceptrons that are trained.
const (
	plainNgrams = iota
	plainRich
	withErrors
	withInflation
	variants
)

// variantSettings gives each one's features, and its inflation: 0 hides the written word.
var variantSettings = [variants]struct {
	set       int
	inflation float64
}{{ngrams, 0}, {rich, 0}, {rich, 1}, {rich, 0.85}}

type learners struct {
	perceptrons [variants][choice.Tasks]*classify.Perceptron
	counts      [featureSets][choice.Tasks]*classify.Counts
	confusions  *choice.Confusions
	words       int
}

// train shows every learner the same native sentences. asked holds the questions that they will get.
func (l *lab) train(text []string, confusions *choice.Confusions, asked ...[]sentence) *learners {
	all := &learners{confusions: confusions}
	var trainers [variants][choice.Tasks]*classify.Trainer
	for task := range choice.Tasks {
		for variant := range variants {
			trainers[variant][task] = task.NewTrainer()
		}
		for set := range featureSets {
			all.counts[set][task] = classify.NewCounts(task.Shape().Classes)
		}
	}
	for _, s := range slices.Concat(asked...) {
		for _, q := range s.questions {
			for set, features := range q.features {
				if q.Task < singles {
					all.counts[set][q.Task].Expect(features)
				}
			}
		}
	}
	random := rand.New(rand.NewPCG(3, 4))
	for _, line := range text {
		tokens := strings.Fields(line)
		all.words += len(tokens)
		for _, site := range l.reader.Read(tokens) {
			for set := range featureSets {
				features := l.features(site, set)
				all.counts[set][site.Task].Learn(features, site.Written)
				for variant, v := range variantSettings {
					if v.set != set {
						continue
					}
					shown := features
					if v.inflation > 0 {
						corrupted := confusions[site.Task].Corrupt(site.Written, v.inflation, random)
						shown = choice.WithWritten(features, site.Task, corrupted)
					}
					trainers[variant][site.Task].Learn(shown, site.Written)
				}
			}
		}
	}
	for variant := range variants {
		for task, trainer := range trainers[variant] {
			all.perceptrons[variant][task] = trainer.Perceptron()
		}
	}
	return all
}

// scorer gives each class of a question a score, on a log scale.
type scorer func(q *question) choice.Scores

func (l *learners) perceptron(variant int) scorer {
	return func(q *question) (scores choice.Scores) {
		features := slices.Clip(q.features[variantSettings[variant].set])
		if variantSettings[variant].inflation > 0 {
			features = choice.WithWritten(features, q.Task, q.Written)
		}
		l.perceptrons[variant][q.Task].LogProbs(features, scores[:])
		return scores
	}
}

func byClass(score func(q *question, class int) float32) scorer {
	return func(q *question) (scores choice.Scores) {
		for class := range q.Task.Shape().Classes {
			scores[class] = score(q, class)
		}
		return scores
	}
}

func (l *learners) bayes(set int) scorer {
	return byClass(func(q *question, class int) float32 {
		counts := l.counts[set][q.Task]
		return counts.LogPrior(class) + counts.LogLikelihood(q.features[set], class)
	})
}

func (l *learners) sumLM() scorer {
	return byClass(func(q *question, class int) float32 { return l.counts[ngrams][q.Task].SumLM(q.features[ngrams], class) })
}

func languageModel(q *question) choice.Scores { return q.gains }

// withPriors puts the priors for the learner's word in place of the native ones.
func (l *learners) withPriors(plain scorer) scorer {
	return func(q *question) choice.Scores {
		scores := plain(q)
		for class := range q.Task.Shape().Classes {
			scores[class] += l.confusions[q.Task].LogPrior(class, q.Written) - l.counts[ngrams][q.Task].LogPrior(class)
		}
		return scores
	}
}
