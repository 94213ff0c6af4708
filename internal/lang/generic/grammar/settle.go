package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// KeepFiniteVerbs takes back an edit that would leave a clause with no finite verb, or with the same one twice. Correctors write
// a long move, such as a German verb's to the end of its clause, as a deletion and an insertion, and either alone is damage.
func KeepFiniteVerbs(_ string, s *essay.Sentence) {
	for first, end := 0, 0; first < len(s.Words); first = end {
		for end = first + 1; end < len(s.Words) && !partsClauses(&s.Words[end]); {
			end++
		}
		if gain := gainedVerb(s, first, end); gain == nil {
			keepFiniteVerb(s, s.Words[first:end])
		} else if gain.Type == "M:VERB" {
			repeats := func(w essay.Word) bool {
				return isFinite(&w) && strings.EqualFold(w.Norm, strings.TrimSpace(gain.Replacement)) && !isEdited(s, &w)
			}
			gain.Applied = !slices.ContainsFunc(s.Words[first:end], repeats)
		}
	}
}

func isEdited(s *essay.Sentence, word *essay.Word) bool {
	return slices.ContainsFunc(s.Edits, func(e essay.Edit) bool { return e.Applied && e.Overlaps(s.Tokens[word.First]) })
}

func partsClauses(word *essay.Word) bool {
	return word.UPOS == "PUNCT" || word.UPOS == "CCONJ" || word.UPOS == "SCONJ"
}

// gainedVerb returns an applied edit that gives s.Words[first:end] a verb, or nil.
// An insertion may stand just before the next word.
func gainedVerb(s *essay.Sentence, first, end int) *essay.Edit {
	startOf := func(word int) int32 { return s.Tokens[s.Words[word].First].Start }
	at := slices.IndexFunc(s.Edits, func(e essay.Edit) bool {
		isInside := startOf(first) <= e.Start && (end == len(s.Words) || e.Start <= startOf(end))
		return e.Applied && isInside && (e.Type == "M:VERB" || strings.HasPrefix(e.Type, "R:VERB"))
	})
	if at < 0 {
		return nil
	}
	return &s.Edits[at]
}

func keepFiniteVerb(s *essay.Sentence, clause []essay.Word) {
	var deletion *essay.Edit
	for i := range clause {
		if !isFinite(&clause[i]) {
			continue
		}
		at := s.Tokens[clause[i].First].Start
		deletes := func(e essay.Edit) bool { return e.Applied && e.Type == "U:VERB" && e.Start <= at && at < e.End }
		found := slices.IndexFunc(s.Edits, deletes)
		// A deletion at a sentence's start also covers the next word, to give it the capital.
		if found < 0 || deletion == &s.Edits[found] {
			return
		}
		deletion = &s.Edits[found]
	}
	if deletion != nil {
		deletion.Applied = false
	}
}

// PreferJoins drops the deletion of a word that might be half of one written apart. Training takes a join that also
// adds a hyphen or changes an ending for a deletion and a replacement, so the models are too sure of such deletions.
func PreferJoins(text string, s *essay.Sentence) {
	var joins []essay.Span
	for i := range s.Edits {
		e := &s.Edits[i]
		halves := strings.Fields(e.In(text))
		if len(halves) == 2 && strings.EqualFold(halves[0]+halves[1], strings.ReplaceAll(e.Replacement, "-", "")) {
			joins = append(joins, e.Span)
		}
	}
	s.Edits = slices.DeleteFunc(s.Edits, func(e essay.Edit) bool {
		overlaps := func(join essay.Span) bool { return join.Start < e.End && e.Start < join.End }
		return strings.HasPrefix(e.Type, "U:") && e.Type != "U:PUNCT" && slices.ContainsFunc(joins, overlaps)
	})
}
