package main

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/ml/classify"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/ngram"
)

// singles is the number of tasks that choose one word. They come before the pairs.
const singles = choice.ArticleNoun

// The two sets of features.
const (
	ngrams = iota
	rich
	featureSets
)

type richTemplates [choice.Tasks]*linear.Templates

func newRichTemplates() (templates richTemplates) {
	for task := range choice.Tasks {
		templates[task] = task.Rich()
	}
	return templates
}

// question is a site with all that any learner needs to answer it.
type question struct {
	choice.Site
	right    int
	features [featureSets][]uint32
	// words holds the word of each class for which there is one.
	words    [classify.MaxClasses]string
	possible [classify.MaxClasses]bool
	// gains holds what the language model gains by each class.
	gains choice.Scores
	// first and second are the places of a pair's members among the sentence's questions.
	first, second int
}

type sentence struct {
	tokens    []string
	questions []question
}

func (l *lab) features(site choice.Site, set int) []uint32 {
	if set == ngrams {
		return l.reader.Features(site, choice.Ngrams)
	}
	return l.reader.Features(site, l.rich[site.Task])
}

func (l *lab) token(word string) int32 { return l.lexicon.Token(word, l.lexicon.ID(word)) }

func (l *lab) describe(written corrected.Sentence) sentence {
	s, sites := sentence{tokens: written.Tokens}, l.reader.Read(written.Tokens)
	var ids []int32
	for _, token := range s.tokens {
		ids = append(ids, l.token(token))
	}
	var scored ngram.Sentence
	scored.Score(l.fluency.Native, append(ids, ngram.Boundary))
	for _, site := range sites {
		q := question{Site: site, right: l.reader.Right(site, &written)}
		for set := range featureSets {
			q.features[set] = slices.Clone(l.features(site, set))
		}
		if first, second, isPair := site.Task.Parts(); isPair {
			q.first = slices.IndexFunc(sites, func(s choice.Site) bool { return s.Task == first && s.At == site.At })
			q.second = slices.IndexFunc(sites, func(s choice.Site) bool { return s.Task == second && s.At == site.Partner })
		} else {
			l.addWords(&q, s.tokens, &scored)
		}
		s.questions = append(s.questions, q)
	}
	return s
}

// end returns the token after the question's own, of which a gap has none.
func (q *question) end() int {
	if q.Task.Shape().Optional && q.Written == choice.None {
		return q.At
	}
	return q.At + 1
}

func (l *lab) addWords(q *question, tokens []string, scored *ngram.Sentence) {
	for class := range q.Task.Shape().Classes {
		word, possible := l.reader.Word(q.Site, class)
		if q.Task == choice.Article && class == choice.Indefinite && l.lexicon.Article(tokens[q.end()]) == "an" {
			word = "an"
		}
		unchanged := q.end() > q.At && strings.EqualFold(word, tokens[q.At])
		if !possible || class == q.Written || unchanged {
			continue
		}
		var with []int32
		if word != "" {
			with = append(with, l.token(word))
		}
		q.words[class], q.possible[class], q.gains[class] = word, true, scored.Replace(q.At, q.end(), with).Gain
	}
	q.possible[q.Written] = true
}

// corrected returns the sentence with the answers of one task, or of all if only is singles.
func (l *lab) corrected(s *sentence, answers []int, only choice.Task) string {
	tokens, inserted := slices.Clone(s.tokens), make([]string, len(s.tokens))
	opening := false
	for i := range s.questions {
		q := &s.questions[i]
		if q.Task >= singles || answers[i] == q.Written || only != singles && q.Task != only {
			continue
		}
		word := q.words[answers[i]]
		if q.end() == q.At {
			// The article's question comes first, and the preposition goes in front of it.
			inserted[q.At] = word + " " + inserted[q.At]
		} else {
			tokens[q.At] = word
		}
		opening = opening || q.At == 0
	}
	if opening && inserted[0] != "" && !l.lexicon.Entry(l.lexicon.ID(tokens[0])).IsName() {
		tokens[0] = letters.Uncapitalize(tokens[0])
	}
	var text strings.Builder
	for i, token := range tokens {
		text.WriteString(inserted[i] + token + " ")
	}
	line := strings.Join(strings.Fields(text.String()), " ")
	if opening && letters.StartsUpper(s.tokens[0]) {
		return letters.Capitalize(line)
	}
	return line
}
