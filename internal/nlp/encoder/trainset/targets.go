package trainset

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
)

// wordOrderType is ERRANT's type for a move.
const wordOrderType = "R:WO"

// FromTree returns a treebank's sentence. A tag is the UPOS and the XPOS, with a space between.
func FromTree(words []conllu.Word, language Language) Sentence {
	var s Sentence
	for _, word := range words {
		s.Words, s.Tags = append(s.Words, word.Form), append(s.Tags, word.UPOS+" "+word.XPOS)
		if word.Deprel != "" {
			s.Heads, s.Relations = append(s.Heads, word.Head), append(s.Relations, word.Deprel)
		}
	}
	if len(s.Heads) != len(words) {
		s.Heads, s.Relations = nil, nil
	}
	s.Words = language.Spaced(s.Words)
	return s
}

// FromCorrected returns what is left to mend in the normalized layer of a corrected sentence.
func FromCorrected(gold *corrected.Sentence, words []essay.Word, language Language) Sentence {
	norms := make([]string, len(words))
	for i := range words {
		norms[i] = letters.Plain(words[i].Norm)
	}
	t := targets{language, corrected.Sentence{Tokens: norms}, make([]Place, len(words)+1)}
	for edits := overWords(gold, words); len(edits) > 0; {
		done := t.markMove(edits)
		if done == 0 {
			t.mark(edits[0])
		}
		edits = edits[max(done, 1):]
	}
	return Sentence{Words: language.Spaced(norms), Places: t.places}
}

// overWords moves the edits from the written tokens to the normalized words. An edit that covers
// a part of a word grows to the whole of it, and takes in any other edit that it then overlaps.
func overWords(gold *corrected.Sentence, words []essay.Word) (edits []corrected.Edit) {
	for rest := gold.Edits; len(rest) > 0; {
		edit, from := corrected.Edit{Type: rest[0].Type}, 0
		for from < len(words) && int(words[from].Last) < rest[0].Start {
			from++
		}
		done, to := rest[0].Start, from
		if from < len(words) {
			done = min(done, int(words[from].First))
		}
		end := done
		for first := true; len(rest) > 0 && (first || rest[0].Start < end); first, rest = false, rest[1:] {
			edit.To = slices.Concat(edit.To, gold.Tokens[done:rest[0].Start], rest[0].To)
			done, end = rest[0].End, max(end, rest[0].End)
			for ; to < len(words) && int(words[to].First) < end; to++ {
				end = max(end, int(words[to].Last)+1)
			}
			if rest[0].Type == essay.TypeUnknown {
				edit.Type = essay.TypeUnknown
			}
		}
		edit.Start, edit.End, edit.To = from, to, append(edit.To, gold.Tokens[done:end]...)
		edits = append(edits, edit)
	}
	return edits
}

type targets struct {
	Language
	sentence corrected.Sentence
	places   []Place
}

// markMove returns how many of the edits, from the first, add up to one move. Corpora often give a move in several parts.
func (t *targets) markMove(edits []corrected.Edit) (parts int) {
	if !t.Moves() {
		return 0
	}
	start, done := edits[0].Start, edits[0].Start
	var to []string
	for i, edit := range edits {
		to, done = slices.Concat(to, t.sentence.Tokens[done:edit.Start], edit.To), edit.End
		if move, found := edittagger.MoveBetween(lowered(t.sentence.Tokens[start:done]), lowered(to)); found {
			for at := start; at < done; at++ {
				t.places[at].Step, t.places[at].Wrong, t.places[at].Type = labels.Other, true, wordOrderType
			}
			t.places[start].Step = move.Step()
			return i + 1
		}
	}
	return 0
}

func lowered(words []string) []string {
	small := make([]string, len(words))
	for i, word := range words {
		small[i] = strings.ToLower(word)
	}
	return small
}

func (t *targets) mark(edit corrected.Edit) {
	if edit.Type != essay.TypeUnknown && slices.Equal(t.sentence.Tokens[edit.Start:edit.End], edit.To) {
		return // the speller has mended it
	}
	for i := edit.Start; i < max(edit.End, edit.Start+1); i++ {
		if t.places[i].Wrong = true; isErrantType(edit.Type) {
			t.places[i].Type = edit.Type
		}
		if edit.Type == essay.TypeUnknown && i < edit.End {
			t.places[i].Step = labels.Unclear
		}
	}
	if edit.Type == essay.TypeUnknown {
		return
	}
	steps := t.sentence.Steps(edit)
	for _, step := range steps {
		from := t.sentence.Tokens[step.Start:step.End]
		// A capital that only follows from the other steps is put in when the edit is written out.
		if len(steps) == 1 || len(from) != 1 || len(step.To) != 1 || !strings.EqualFold(from[0], step.To[0]) {
			t.markStep(step.Start, from, step.To)
		}
	}
}

func isErrantType(name string) bool {
	return name == essay.TypeUnknown || len(name) > 2 && name[1] == ':' && strings.Contains("MRU", name[:1])
}

func (t *targets) markStep(at int, from, to []string) {
	place := &t.places[at]
	place.Wrong = true
	switch {
	case len(from) == 0:
		for _, word := range to {
			place.Insertion = append(place.Insertion, t.Listed(word))
		}
	case len(from) == 1 && len(to) == 0:
		place.Step = labels.Delete
	case len(from) == 1 && len(to) == 1:
		place.Step, place.Replacement = t.stepBetween(from[0], to[0]), t.Listed(to[0])
	case len(from) == 2 && len(to) == 2 && from[0] == to[1] && from[1] == to[0]:
		place.Step, t.places[at+1].Step = labels.Swap, labels.Other
	case len(from) == 2 && len(to) == 1:
		place.Step, t.places[at+1].Step = labels.Join, labels.Other
	default:
		for i := range from {
			t.places[at+i].Step = labels.Other
		}
	}
}

func (t *targets) stepBetween(from, to string) string {
	switch {
	case from == to:
		return ""
	case !strings.EqualFold(from, to):
		if form, related := t.Form(from, to); related {
			return labels.FormPrefix + form
		}
		return labels.Replace
	case letters.CaseOf(to) == letters.Lower:
		return labels.Uncapitalize
	case letters.CaseOf(from) == letters.Lower:
		return labels.Capitalize
	}
	return labels.Other
}
