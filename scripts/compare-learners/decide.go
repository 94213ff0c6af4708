package main

import (
	"math"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/choice"
)

// system turns scores into answers.
type system struct {
	score scorer
	// inference forbids "a" with a plural, and a subject and verb that disagree.
	inference bool
	// learning gives the classifiers of pairs half the say over their members.
	learning bool
}

// thresholds holds, for each task, the lead that a class needs over the written one.
type thresholds [singles]float32

// scored is a sentence with the scores of its questions, and each one's best change.
type scored struct {
	*sentence
	scores []choice.Scores
	rivals []int
	// groups holds the pair questions that share a noun: its article's, its verb's, or both.
	groups [][]int
}

func (y system) prepare(sentences []sentence) []scored {
	all := make([]scored, len(sentences))
	for n := range sentences {
		s := scored{sentence: &sentences[n]}
		for i := range s.questions {
			q := &s.questions[i]
			var scores choice.Scores
			if q.Task < singles || y.learning {
				scores = y.score(q)
			}
			rival := q.Written
			for class, possible := range q.possible {
				if possible && class != q.Written && (rival == q.Written || scores[class] > scores[rival]) {
					rival = class
				}
			}
			s.scores, s.rivals = append(s.scores, scores), append(s.rivals, rival)
			if q.Task >= singles && (y.inference || y.learning) {
				s.join(i)
			}
		}
		all[n] = s
	}
	return all
}

func (q *question) noun() int {
	if q.Task == choice.ArticleNoun {
		return q.second
	}
	return q.first
}

func (s *scored) join(pair int) {
	for i, group := range s.groups {
		if s.questions[group[0]].noun() == s.questions[pair].noun() {
			s.groups[i] = append(group, pair)
			return
		}
	}
	s.groups = append(s.groups, []int{pair})
}

func (s *scored) lead(i int) float32 {
	return s.scores[i][s.rivals[i]] - s.scores[i][s.questions[i].Written]
}

// answer returns a class for each question of a sentence.
func (y system) answer(s *scored, t *thresholds, answers []int) []int {
	answers = answers[:0]
	for i := range s.questions {
		q := &s.questions[i]
		if q.Task < singles && s.lead(i) > t[q.Task] {
			answers = append(answers, s.rivals[i])
		} else {
			answers = append(answers, q.Written)
		}
	}
	for _, group := range s.groups {
		y.answerGroup(s, t, group, answers)
	}
	return answers
}

// answerGroup tries both numbers of a noun. Once that is fixed, its article and its verb are independent.
func (y system) answerGroup(s *scored, t *thresholds, group, answers []int) {
	own := func(i, class int) float32 {
		if q := &s.questions[i]; class != q.Written {
			return s.scores[i][class] - t[q.Task]
		}
		return s.scores[i][class]
	}
	noun, most := s.questions[group[0]].noun(), float32(math.Inf(-1))
	for number := range 2 {
		total, chosen := own(noun, number), make([]int, 0, 2)
		for _, p := range group {
			pair := &s.questions[p]
			other, best, bestScore := pair.first+pair.second-noun, 0, float32(math.Inf(-1))
			for class, possible := range s.questions[other].possible {
				if !possible || y.inference && !s.grammatical(pair, class, number) {
					continue
				}
				score, joint := own(other, class), choice.Pair(class, number)
				if pair.Task == choice.SubjectVerb {
					joint = choice.Pair(number, class)
				}
				if y.learning {
					score += (s.scores[p][joint] - s.scores[other][class] - s.scores[noun][number]) / 2
				}
				if score > bestScore {
					best, bestScore = class, score
				}
			}
			total, chosen = total+bestScore, append(chosen, best)
		}
		if total > most && s.questions[noun].possible[number] {
			most, answers[noun] = total, number
			for i, p := range group {
				answers[s.questions[p].first+s.questions[p].second-noun] = chosen[i]
			}
		}
	}
}

// counting holds the words that let "a" stand before a plural.
var counting = []string{"few", "dozen", "hundred", "thousand", "million", "billion"}

func (s *scored) grammatical(pair *question, class, number int) bool {
	if pair.Task == choice.SubjectVerb {
		return class == number
	}
	return class != choice.Indefinite || number == choice.Singular ||
		slices.Contains(counting, strings.ToLower(s.tokens[s.questions[pair.first].end()]))
}

// f1 scores the answers to corrected sentences, question by question.
func (y system) f1(sentences []scored, t *thresholds) float64 {
	var right, total int
	var answers []int
	for n := range sentences {
		s := &sentences[n]
		answers = y.answer(s, t, answers)
		for i, answer := range answers {
			q := &s.questions[i]
			if q.Task >= singles {
				continue
			}
			if q.right != q.Written {
				total++
			}
			if answer != q.Written {
				total++
				if answer == q.right {
					right++
				}
			}
		}
	}
	return 200 * float64(right) / float64(max(total, 1))
}

// changeRates are the shares of a task's questions whose leads are tried as its threshold.
var changeRates = []float64{0.002, 0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.055, 0.07, 0.09, 0.12}

// tune finds the thresholds with the best F1, one task at a time.
func (y system) tune(sentences []scored) (t thresholds, f1 float64) {
	var leads [singles][]float32
	for n := range sentences {
		s := &sentences[n]
		for i := range s.questions {
			if task := s.questions[i].Task; task < singles {
				leads[task] = append(leads[task], s.lead(i))
			}
		}
	}
	at := func(task choice.Task, rate float64) float32 {
		return leads[task][int((1-rate)*float64(len(leads[task])))]
	}
	for task := range singles {
		leads[task] = append(leads[task], 0)
		slices.Sort(leads[task])
		t[task] = at(task, changeRates[len(changeRates)/2])
	}
	f1 = y.f1(sentences, &t)
	for task := range singles {
		tried := t
		for _, rate := range changeRates {
			tried[task] = at(task, rate)
			if score := y.f1(sentences, &tried); score > f1 {
				t, f1 = tried, score
			}
		}
	}
	return t, f1
}
