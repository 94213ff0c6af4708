package grammar

import (
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

var taskOf = map[category]choice.Task{
	catDeterminer: choice.Article, catPreposition: choice.Preposition, catParticle: choice.Preposition,
	catNounNumber: choice.NounNumber, catAgreement: choice.Agreement, catVerbForm: choice.VerbForm,
}

// askPerceptrons adds the verdict of the classifier for the candidate's kind of choice,
// and of the one that learned that choice jointly with its partner's.
func (w *workspace) askPerceptrons(row *boost.Row, c *candidate) {
	row[fPerceptron], row[fPairPerceptron] = absent, absent
	task, judged := taskOf[c.kind.category]
	if !judged || c.size > 1 || c.to-c.from > 1 || c.from == len(w.words) {
		return
	}
	site, found := w.choices.Site(task, c.from)
	if !found {
		return
	}
	class := w.choices.Class(site, w.word(c.first()))
	if class < 0 || class == site.Written {
		return
	}
	var scores choice.Scores
	w.Choices.Score(w.choices, site, &scores)
	row[fPerceptron] = scores[class] - scores[site.Written]

	var pair choice.Site
	switch {
	case task == choice.Article:
		pair, found = w.choices.Site(choice.ArticleNoun, c.from)
	case task == choice.NounNumber:
		pair, found = w.choices.Site(choice.SubjectVerb, c.from)
	case task == choice.Agreement && site.Partner >= 0:
		pair, found = w.choices.Site(choice.SubjectVerb, site.Partner)
	default:
		return
	}
	if !found {
		return
	}
	// The partner is free to change too, so the candidate gets the better of the two pairs that hold it.
	w.Choices.Score(w.choices, pair, &scores)
	best := max(scores[choice.Pair(class, choice.Singular)], scores[choice.Pair(class, choice.Plural)])
	if task == choice.Agreement {
		best = max(scores[choice.Pair(choice.Singular, class)], scores[choice.Pair(choice.Plural, class)])
	}
	row[fPairPerceptron] = best - scores[pair.Written]
}
