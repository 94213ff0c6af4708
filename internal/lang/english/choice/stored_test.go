package choice

import (
	"slices"
	"strings"
	"testing"
)

// Stored perceptrons hold their weights by these numbers and names.
func TestTasksAndClassesKeepTheirStoredValues(t *testing.T) {
	tasks := []Task{Article, Preposition, NounNumber, Agreement, VerbForm, ArticleNoun, SubjectVerb}
	for want, name := range strings.Fields("article preposition noun-number agreement verb-form article+noun subject+verb") {
		if got := tasks[want]; int(got) != want || got.String() != name {
			t.Errorf("task %d, %s, is now %d, %s", want, name, got, got)
		}
	}
	classes := []int{None, Indefinite, Definite, Singular, Plural, Base, Participle, Gerund, Third, Past}
	if !slices.Equal(classes, []int{0, 1, 2, 0, 1, 0, 1, 2, 3, 4}) {
		t.Errorf("the classes are now %v", classes)
	}
	if got := strings.Join(Prepositions[:], " "); got != "about as at by for from in like of on since to with than" {
		t.Errorf("the prepositions are now %s", got)
	}
}
