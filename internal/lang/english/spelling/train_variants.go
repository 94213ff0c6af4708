package spelling

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// The rankers also learn from copies of the essays, with the slips that exam scripts have too few of.

// withSmallNames copies an essay with its rare, uncorrected names in small letters, and returns those.
// The exam scripts have too few such names to teach that they are not misspellings.
func (m *Model) withSmallNames(e corrected.Essay) (copied *corrected.Essay, names map[string]bool) {
	names, e.Sentences = map[string]bool{}, slices.Clone(e.Sentences)
	for i := range e.Sentences {
		s := &e.Sentences[i]
		s.Tokens = slices.Clone(s.Tokens)
		for j, token := range s.Tokens {
			isName := j > 0 && letters.CaseOf(token) == letters.Title && !m.words.Entry(m.words.ID(token)).IsWord()
			if isName && !isEdited(s, j, j) {
				s.Tokens[j] = strings.ToLower(token)
				names[s.Tokens[j]] = true
			}
		}
	}
	return &e, names
}

var homophonesOfContractions = map[string]string{"you 're": "your", "they 're": "their", "who 's": "whose"}

// withoutApostrophes copies an essay with "dont" for "don't", and returns the spellings that it made.
// M2 files cut such words in two, so the real ones teach nothing. "Were" and "its" are left to real errors.
func (m *Model) withoutApostrophes(e corrected.Essay) (copied *corrected.Essay, joined map[string]bool) {
	const realWordCount = lexicon.Uses1000
	joined, e.Sentences = map[string]bool{}, slices.Clone(e.Sentences)
	for i, s := range e.Sentences {
		var made corrected.Sentence
		for j := 0; j < len(s.Tokens); j++ {
			pair := s.Tokens[j:min(j+2, len(s.Tokens))]
			bare := strings.ReplaceAll(strings.Join(pair, ""), "'", "")
			if homophone := homophonesOfContractions[folded(pair)]; homophone != "" {
				bare = letters.MatchCase(homophone, bare)
			}
			isCommon := m.words.Entry(m.words.ID(bare)).Count >= realWordCount && homophonesOfContractions[folded(pair)] == ""
			if !isContraction(folded(pair)) || isEdited(&s, j, j+1) || isCommon {
				made.Tokens = append(made.Tokens, s.Tokens[j])
				continue
			}
			made.Edits = append(made.Edits, corrected.Edit{Start: len(made.Tokens), End: len(made.Tokens) + 1, To: pair})
			made.Tokens, joined[letters.Fold(bare)] = append(made.Tokens, bare), true
			j++
		}
		e.Sentences[i] = made
	}
	return &e, joined
}

// withLookalike copies an essay with one word misspelt as a rare one or as one that sounds the same, and returns that.
// Learners who are taught by ear make far more such slips than the exam scripts show.
func (m *Model) withLookalike(e corrected.Essay, random *rand.Rand) (copied *corrected.Essay, misspelt map[string]bool) {
	const tries = 30
	misspelt, e.Sentences = map[string]bool{}, slices.Clone(e.Sentences)
	for try := 0; try < tries && len(misspelt) == 0 && len(e.Sentences) > 0; try++ {
		s := &e.Sentences[random.IntN(len(e.Sentences))]
		at := random.IntN(len(s.Tokens))
		meant := s.Tokens[at]
		if len(meant) < minRareLetters || m.words.Entry(m.words.Find(meant)).Count < rareWordCount || isEdited(s, at, at) {
			continue
		}
		most := min(rareWordCount, int(m.words.Entry(m.words.Find(meant)).Count)-minCommonerLead)
		written := slices.DeleteFunc(m.Lookalikes(meant), func(word string) bool {
			return int(m.words.Entry(m.words.Find(word)).Count) > most && sounds.key(word) != sounds.key(meant)
		})
		if len(written) > 0 {
			s.Tokens, s.Edits = slices.Clone(s.Tokens), []corrected.Edit{{Start: at, End: at + 1, To: []string{meant}}}
			s.Tokens[at], misspelt[written[0]] = written[0], true
		}
	}
	return &e, misspelt
}
