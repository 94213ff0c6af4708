package grammar

import (
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

var taskOf = map[correct.Category]choice.Task{
	correct.OfDeterminer: choice.Article, correct.OfPreposition: choice.Preposition, correct.OfParticle: choice.Preposition,
	correct.OfNounNumber: choice.NounNumber, correct.OfAgreement: choice.Agreement, correct.OfVerbForm: choice.VerbForm,
}

// perceptronWitness adds the verdict of the classifier for the candidate's kind of choice,
// and of the one that learned that choice jointly with its partner's.
type perceptronWitness struct {
	model *choice.Model
	sites *choice.Sentence
}

func (p perceptronWitness) Prepare(s *correct.Slate) { p.sites.Reset(s.Words) }

func (p perceptronWitness) Describe(row *boost.Row, s *correct.Slate, c *correct.Candidate) {
	row[correct.FPerceptron], row[correct.FPairPerceptron] = correct.NoScore, correct.NoScore
	task, judged := taskOf[c.Kind.Category]
	if !judged || c.Size > 1 || c.To-c.From > 1 || c.From == len(s.Words) {
		return
	}
	site, found := p.sites.Site(task, c.From)
	if !found {
		return
	}
	class := p.sites.Class(site, s.Word(c.First()))
	if class < 0 || class == site.Written {
		return
	}
	var scores choice.Scores
	p.model.Score(p.sites, site, &scores)
	row[correct.FPerceptron] = scores[class] - scores[site.Written]

	var pair choice.Site
	switch {
	case task == choice.Article:
		pair, found = p.sites.Site(choice.ArticleNoun, c.From)
	case task == choice.NounNumber:
		pair, found = p.sites.Site(choice.SubjectVerb, c.From)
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
	row[correct.FPairPerceptron] = best - scores[pair.Written]
}
