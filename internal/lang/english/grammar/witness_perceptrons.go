package grammar

import (
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

var taskOf = map[category]choice.Task{
	catDeterminer: choice.Article, catPreposition: choice.Preposition, catParticle: choice.Preposition,
	catNounNumber: choice.NounNumber, catAgreement: choice.Agreement, catVerbForm: choice.VerbForm,
}

// perceptronWitness adds the verdict of the classifier for the candidate's kind of choice,
// and of the one that learned that choice jointly with its partner's.
type perceptronWitness struct {
	model *choice.Model
	sites *choice.Sentence
}

func (p perceptronWitness) prepare(s *slate) { p.sites.Reset(s.words) }

func (p perceptronWitness) describe(row *boost.Row, s *slate, c *candidate) {
	row[fPerceptron], row[fPairPerceptron] = absent, absent
	task, judged := taskOf[c.kind.category]
	if !judged || c.size > 1 || c.to-c.from > 1 || c.from == len(s.words) {
		return
	}
	site, found := p.sites.Site(task, c.from)
	if !found {
		return
	}
	class := p.sites.Class(site, s.word(c.first()))
	if class < 0 || class == site.Written {
		return
	}
	var scores choice.Scores
	p.model.Score(p.sites, site, &scores)
	row[fPerceptron] = scores[class] - scores[site.Written]

	var pair choice.Site
	switch {
	case task == choice.Article:
		pair, found = p.sites.Site(choice.ArticleNoun, c.from)
	case task == choice.NounNumber:
		pair, found = p.sites.Site(choice.SubjectVerb, c.from)
	case task == choice.Agreement && site.Partner >= 0:
		pair, found = p.sites.Site(choice.SubjectVerb, site.Partner)
	default:
		return
	}
	if !found {
		return
	}
	// The partner is free to change too, so the candidate gets the better of the two pairs that hold it.
	p.model.Score(p.sites, pair, &scores)
	best := max(scores[choice.Pair(class, choice.Singular)], scores[choice.Pair(class, choice.Plural)])
	if task == choice.Agreement {
		best = max(scores[choice.Pair(choice.Singular, class)], scores[choice.Pair(choice.Plural, class)])
	}
	row[fPairPerceptron] = best - scores[pair.Written]
}
