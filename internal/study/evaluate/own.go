package evaluate

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/schemas"
)

// ownGold is the name of the gold in a result that needed no gold file.
const ownGold = "reference_edits"

// OwnGold scores a run by MaxMatch against the corrections that came with its corpus, over the sentences that an
// annotator checked. It takes no more essays once it has enoughSentences.
func OwnGold(ctx context.Context, folder *output.Folder, enoughSentences int) (*metrics.Result, error) {
	if folder.Manifest.Counts.ReferenceEdits == 0 {
		return nil, usererr.Errorf("the corpus in %s came with no corrections of its own; name a gold file with --gold",
			folder.Dir)
	}
	return ByReferences(folder, folder.DocumentsWithoutTokens(ctx), ownGold, enoughSentences)
}

// ByReferences is OwnGold for a folder's documents whose reference edits may have come from elsewhere.
func ByReferences(folder *output.Folder, documents iter.Seq2[*output.Document, error], goldName string, enoughSentences int,
) (*metrics.Result, error) {
	rules := engine.Tokenizer(folder.Manifest.Model.Language)
	var gold []m2.Sentence
	var rows tabulate.Rows
	for d, err := range documents {
		if err != nil {
			return nil, err
		}
		edits, references := d.Edits, d.ReferenceEdits
		for _, row := range d.Sentences {
			s := checkedSentence{row: row, text: []rune(row.Text), rules: rules, given: d.Metadata[ingest.GivenKey] != ""}
			s.edits, edits = upTo(edits, func(e schemas.Edit) bool { return e.Sentence > row.Sentence })
			s.references, references = upTo(references, func(e schemas.ReferenceEdit) bool { return e.Sentence > row.Sentence })
			if row.ReferenceAnnotators > 0 {
				s.words, s.spans = s.split(row.Text)
				gold = append(gold, s.gold())
				s.addRows(&rows)
			}
		}
		if len(gold) >= enoughSentences {
			break
		}
	}
	result, err := metrics.MaxMatch(gold, &rows)
	if err != nil {
		return nil, err
	}
	result.Subject = subjectOf(folder)
	result.GoldFile, result.Sentences = goldName, len(gold)
	return result, nil
}

func upTo[T any](rows []T, later func(T) bool) (first, rest []T) {
	if i := slices.IndexFunc(rows, later); i >= 0 {
		return rows[:i], rows[i:]
	}
	return rows, nil
}

// checkedSentence turns edits of characters into edits of words, which are what MaxMatch compares.
type checkedSentence struct {
	row        schemas.Sentence
	text       []rune
	edits      []schemas.Edit
	references []schemas.ReferenceEdit
	rules      *tokenize.Rules
	given      bool
	words      []string
	// spans holds the code points of each word in text.
	spans [][2]int
}

func (s *checkedSentence) split(text string) (words []string, spans [][2]int) {
	if s.given {
		words = strings.Fields(text)
	} else {
		for _, token := range s.rules.Tokens(text) {
			words = append(words, token.In(text))
		}
	}
	end := 0
	for _, word := range words {
		at := strings.Index(text, word)
		start := end + utf8.RuneCountInString(text[:at])
		end, text = start+utf8.RuneCountInString(word), text[at+len(word):]
		spans = append(spans, [2]int{start, end})
	}
	return words, spans
}

// onWords returns the range of words that replacements touch, and the words that each puts there.
func (s *checkedSentence) onWords(charStart, charEnd int32, replacements []string) (start, end int, corrections []string) {
	from, to := s.clamp(charStart), s.clamp(charEnd)
	for start < len(s.spans) && s.spans[start][1] <= from {
		start++
	}
	for end = start; end < len(s.spans) && s.spans[end][0] < to; {
		end++
	}
	// A change can run into the next word, so the range grows until the words outside it are as they were.
	outcomes := make([][]string, len(replacements))
	for i, replacement := range replacements {
		outcomes[i], _ = s.split(string(s.text[:from]) + replacement + string(s.text[to:]))
		for start > 0 && !slices.Equal(s.words[:start], outcomes[i][:min(start, len(outcomes[i]))]) {
			start--
		}
		for end < len(s.words) && !slices.Equal(s.words[end:], outcomes[i][max(start, len(outcomes[i])-len(s.words)+end):]) {
			end++
		}
	}
	for _, outcome := range outcomes {
		corrections = append(corrections, strings.Join(outcome[start:len(outcome)-len(s.words)+end], " "))
	}
	return start, end, corrections
}

func (s *checkedSentence) gold() m2.Sentence {
	var annotators []string
	for _, reference := range s.references {
		annotators = append(annotators, reference.Annotator)
	}
	slices.Sort(annotators)
	annotators = slices.Compact(annotators)
	// An annotator with no edits found the sentence correct.
	gold := m2.Sentence{Tokens: s.words, Annotations: make([]m2.Annotation, max(len(annotators), int(s.row.ReferenceAnnotators)))}
	for i, annotator := range annotators {
		gold.Annotations[i].Edits = s.goldEdits(annotator)
	}
	return gold
}

// goldEdits keeps, of nested errors, the widest that was corrected. M2 has been through such a choice already.
func (s *checkedSentence) goldEdits(annotator string) (edits []m2.Edit) {
	references := slices.DeleteFunc(slices.Clone(s.references), func(r schemas.ReferenceEdit) bool {
		return r.Annotator != annotator
	})
	rank := func(r schemas.ReferenceEdit) int32 {
		if !r.Corrected {
			return 1
		}
		return r.CharStart - r.CharEnd
	}
	if !s.given {
		slices.SortStableFunc(references, func(a, b schemas.ReferenceEdit) int { return cmp.Compare(rank(a), rank(b)) })
	}
	for _, r := range references {
		edit, replacements := m2.Edit{Type: r.Type}, r.Alternatives
		// What was only marked, or reaches into the next sentence, is an error that no edit can match.
		unmatchable := len(replacements) == 0 || r.CharEnd > s.row.CharEnd
		if unmatchable {
			replacements = []string{string(s.text[s.clamp(r.CharStart):s.clamp(r.CharEnd)])}
		}
		edit.Start, edit.End, edit.Corrections = s.onWords(r.CharStart, r.CharEnd, replacements)
		onlySpaces := r.Corrected && !unmatchable && edit.Corrections[0] == strings.Join(s.words[edit.Start:edit.End], " ")
		overlaps := slices.ContainsFunc(edits, func(other m2.Edit) bool {
			return other.Start < edit.End && edit.Start < other.End
		})
		if s.given || !onlySpaces && !overlaps {
			edits = append(edits, edit)
		}
	}
	slices.SortStableFunc(edits, func(a, b m2.Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	return edits
}

// clamp returns the place in the sentence that is nearest to an offset of the essay.
func (s *checkedSentence) clamp(offset int32) int {
	return min(max(int(offset-s.row.CharStart), 0), len(s.text))
}

// addRows adds the sentence and the run's edits as they would be had the input been M2.
func (s *checkedSentence) addRows(rows *tabulate.Rows) {
	if s.given {
		rows.Sentences, rows.Edits = append(rows.Sentences, s.row), append(rows.Edits, s.edits...)
		return
	}
	corrected, _ := s.split(s.row.CorrectedText)
	rows.Sentences = append(rows.Sentences, schemas.Sentence{
		DocID: s.row.DocID, Sentence: s.row.Sentence, Text: strings.Join(s.words, " "),
		CorrectedText: strings.Join(corrected, " "),
	})
	offset := func(word int) int32 { return int32(utf8.RuneCountInString(strings.Join(s.words[:word], " "))) }
	appliedUpTo := 0
	for _, edit := range s.edits {
		replacements := edit.Alternatives
		if len(replacements) == 0 {
			replacements = []string{edit.Replacement}
		}
		start, end, corrections := s.onWords(edit.CharStart, edit.CharEnd, replacements)
		if edit.Applied && start < appliedUpTo { // a second edit of one word: the corrected text has both
			continue
		} else if edit.Applied {
			appliedUpTo = end
		}
		for i := range corrections {
			corrections[i] = " " + corrections[i] + " "
		}
		edit.CharStart, edit.CharEnd = offset(start), offset(end)
		edit.Replacement, edit.Alternatives = corrections[0], corrections
		rows.Edits = append(rows.Edits, edit)
	}
}
