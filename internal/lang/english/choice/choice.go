// Package choice judges the articles, prepositions, noun numbers and verb forms of a tagged and
// parsed sentence, with classifiers trained on native text (Rozovskaya 2013; Gamon et al. 2008).
package choice

import (
	"io/fs"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/classify"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Component is the classifiers' name in a model folder.
const Component = "choices"

const version = 1

// Task is one kind of choice.
type Task uint8

// The tasks. The last two choose a pair of words at once.
const (
	// Article has the classes None, Indefinite and Definite.
	Article Task = iota
	// Preposition has the classes None, one for each of Prepositions from 1, and OtherPreposition.
	Preposition
	// NounNumber has the classes Singular and Plural.
	NounNumber
	// Agreement is for finite verbs. Singular is "goes", "is" and "was", and Plural the rest.
	Agreement
	// VerbForm is for the other verbs, with the classes from Base to Past.
	VerbForm
	// ArticleNoun has the classes Pair(article, number of the head noun).
	ArticleNoun
	// SubjectVerb has the classes Pair(number of the subject, number of the verb).
	SubjectVerb
	// Tasks is the number of tasks.
	Tasks
)

// The classes of Article. None also serves Preposition.
const (
	None = iota
	Indefinite
	Definite
)

// The classes of NounNumber and Agreement.
const (
	Singular = iota
	Plural
)

// The classes of VerbForm. A regular "-ed" form counts as Participle.
const (
	Base = iota
	Participle
	Gerund
	Third
	Past
)

// Prepositions is Gamon's confusion set. The class of Prepositions[i] is i+1.
var Prepositions = [...]string{"about", "as", "at", "by", "for", "from", "in", "like", "of", "on", "since", "to", "with", "than"}

// OtherPreposition is the class of the prepositions that Prepositions lacks.
const OtherPreposition = len(Prepositions) + 1

// Pair returns the class of a pair task, from those of its members.
func Pair(first, second int) int { return first*2 + second }

// Members is the inverse of Pair.
func Members(pair int) (first, second int) { return pair / 2, pair % 2 }

var tasks = [Tasks]struct {
	name      string
	shape     classify.Shape
	bits      int
	templates string
}{
	Article: {name: "article", shape: classify.Shape{Classes: 3, Optional: true}, bits: 19, templates: articleTemplates},
	Preposition: {
		name: "preposition", shape: classify.Shape{Classes: OtherPreposition + 1, Optional: true},
		bits: 21, templates: prepositionTemplates,
	},
	NounNumber:  {name: "noun-number", shape: classify.Shape{Classes: 2}, bits: 18, templates: nounTemplates},
	Agreement:   {name: "agreement", shape: classify.Shape{Classes: 2}, bits: 16, templates: agreementTemplates},
	VerbForm:    {name: "verb-form", shape: classify.Shape{Classes: 5}, bits: 18, templates: formTemplates},
	ArticleNoun: {name: "article+noun", shape: classify.Shape{Classes: 6}, bits: 19, templates: articleNounTemplates},
	SubjectVerb: {name: "subject+verb", shape: classify.Shape{Classes: 4}, bits: 16, templates: subjectVerbTemplates},
}

// String returns the task's name, which for a single word is that of its module.
func (t Task) String() string { return tasks[t].name }

// Shape describes the task's classes.
func (t Task) Shape() classify.Shape { return tasks[t].shape }

// Parts returns the tasks of a pair's members, and false for a task that is not a pair.
func (t Task) Parts() (first, second Task, isPair bool) {
	switch t {
	case ArticleNoun:
		return Article, NounNumber, true
	case SubjectVerb:
		return NounNumber, Agreement, true
	}
	return t, t, false
}

// ClassOf returns the class of a lower-case article or preposition, or of "" for none.
// It returns -1 for a word outside the task's confusion set.
func (t Task) ClassOf(word string) int {
	switch {
	case word == "":
		return None
	case t == Preposition && slices.Contains(Prepositions[:], word):
		return slices.Index(Prepositions[:], word) + 1
	case t == Article && (word == "a" || word == "an"):
		return Indefinite
	case t == Article && word == "the":
		return Definite
	}
	return -1
}

// Model holds a perceptron for each task. It is safe for concurrent use, with a Sentence for each goroutine.
type Model struct {
	templates   [Tasks]*linear.Templates
	perceptrons [Tasks]*classify.Perceptron
	// errors holds Confusion.LogErrors for perceptrons that do not see the written word.
	errors [Tasks][]float32
}

// Scores holds the log-probability of each class of a task, less a constant.
type Scores [classify.MaxClasses]float32

// Score judges a site. The scores take account of what the learner wrote.
func (m *Model) Score(s *Sentence, site Site, scores *Scores) {
	perceptron, errors := m.perceptrons[site.Task], m.errors[site.Task]
	if s.Features(site, m.templates[site.Task]); errors == nil {
		s.features = WithWritten(s.features, site.Task, site.Written)
	}
	if perceptron.LogProbs(s.features, scores[:]); errors != nil {
		for class := range perceptron.Classes {
			scores[class] += errors[site.Written*perceptron.Classes+class]
		}
	}
}

// Load reads the component from a model folder.
func Load(model fs.FS) (*Model, error) {
	r, err := modelfile.Open(model, Component, version)
	if err != nil {
		return nil, err
	}
	m := new(Model)
	for task := range Tasks {
		m.templates[task] = linear.GetTemplates(r, task.String()+".templates", atomNames)
		m.perceptrons[task] = classify.Get(r, task.String(), task.Shape())
		if name := task.String() + ".errors"; r.Has(name) {
			m.errors[task] = modelfile.Get[float32](r, name)
		}
	}
	return m, r.Err()
}

// Save writes the component into a model folder.
func (m *Model) Save(dir string) error {
	w := modelfile.NewWriter(version)
	for task := range Tasks {
		m.templates[task].Put(w, task.String()+".templates")
		m.perceptrons[task].Put(w, task.String())
		if m.errors[task] != nil {
			modelfile.Put(w, task.String()+".errors", m.errors[task])
		}
	}
	return w.Save(dir, Component)
}
