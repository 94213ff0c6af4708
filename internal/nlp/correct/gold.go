package correct

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
)

// effect is what an edit does to the written tokens, in a form that equal edits share.
type effect struct {
	start, end int
	to         string
}

// effectOf leaves out the tokens that keep their letters, unless a change of capitals is all there is.
func effectOf(tokens []string, start, end int, to []string) effect {
	if end-start == len(to) && slices.EqualFunc(tokens[start:end], to, strings.EqualFold) {
		return effect{start, end, strings.Join(to, " ")}
	}
	for start < end && len(to) > 0 && strings.EqualFold(tokens[end-1], to[len(to)-1]) {
		end, to = end-1, to[:len(to)-1]
	}
	for start < end && len(to) > 0 && strings.EqualFold(tokens[start], to[0]) {
		start, to = start+1, to[1:]
	}
	if len(to) == 0 && end == start+1 && end < len(tokens) && strings.EqualFold(tokens[start], tokens[end]) {
		start, end = start+1, end+1 // either of a doubled word may go
	}
	return effect{start, end, strings.ToLower(strings.Join(to, " "))}
}

// goldEffects returns the edits that MaxMatch would count as right: the corrector's, singly or in a short
// run. With parts, it adds their one-word steps, for corpora whose edits are not minimal.
func goldEffects(s *corrected.Sentence, parts bool) map[effect]bool {
	gold := map[effect]bool{}
	for i, edit := range s.Edits {
		if edit.Type == essay.TypeUnknown {
			continue
		}
		gold[effectOf(s.Tokens, edit.Start, edit.End, edit.To)] = true
		to := edit.To
		for j := i + 1; j < len(s.Edits) && s.Edits[j].End-edit.Start <= MaxPhrase && s.Edits[j].Type != essay.TypeUnknown; j++ {
			to = slices.Concat(to, s.Tokens[s.Edits[j-1].End:s.Edits[j].Start], s.Edits[j].To)
			gold[effectOf(s.Tokens, edit.Start, s.Edits[j].End, to)] = true
		}
		if parts {
			for _, step := range s.Steps(edit) {
				gold[effectOf(s.Tokens, step.Start, step.End, step.To)] = true
			}
		}
	}
	return gold
}

// effectOfCandidate needs an essay whose tokens were given.
func (s *Sentence) effectOfCandidate(c *Candidate, tokens []string) effect {
	worded := s.phraseOf(&c.Change)
	start := len(tokens)
	if c.From < len(s.Words) {
		start = int(s.Words[c.From].First)
	}
	end := start
	if c.To > c.From {
		end = int(s.Words[c.To-1].Last) + 1
	}
	return effectOf(tokens, start, end, worded.words[:c.Size])
}

// wrongPlaces tells, for each word and for the end, whether the corrector changed it or inserted something before it.
func wrongPlaces(s *corrected.Sentence, words []essay.Word) []bool {
	tokens := make([]bool, len(s.Tokens)+1)
	for _, edit := range s.Edits {
		for i := edit.Start; i < max(edit.End, edit.Start+1); i++ {
			tokens[i] = true
		}
	}
	var wrong []bool
	for _, word := range words {
		wrong = append(wrong, slices.Contains(tokens[word.First:word.Last+1], true))
	}
	return append(wrong, tokens[len(s.Tokens)])
}

// IsConfirmed tells whether a corrector made a candidate's change, by itself or as a step of a longer one.
func (s *Sentence) IsConfirmed(c *Candidate, mended *corrected.Sentence) bool {
	return goldEffects(mended, true)[s.effectOfCandidate(c, mended.Tokens)]
}
