package tabulate

import (
	"iter"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

// Tokens gives an essay's token rows, a sentence at a time. Each slice is used again for the next.
func Tokens(docID string, e *essay.Essay) iter.Seq[[]schemas.Token] {
	return func(yield func([]schemas.Token) bool) {
		var rows Rows
		offsets := codePoints{text: e.Text}
		for i := range e.Sentences {
			rows.Reset()
			rows.addTokens(schemas.Token{DocID: docID, Sentence: int32(i + 1)}, e, &e.Sentences[i], &offsets)
			if !yield(rows.Tokens) {
				return
			}
		}
	}
}

// addTokens writes a row for each written token, or for each word of a fused one.
func (r *Rows) addTokens(blank schemas.Token, e *essay.Essay, s *essay.Sentence, offsets *codePoints) {
	first := len(r.Tokens)
	rowOfWord := make([]int32, len(s.Words)+1) // both count from 1, so the root maps to 0
	spans := make([]essay.Span, 0, len(s.Tokens))
	var wordOfRow []int32 // the word whose head a row takes; negated for a later piece of it
	errorProbabilities := errorProbabilitiesOf(s)
	add := func(token, word int32) *schemas.Token {
		span := s.Tokens[token]
		spans, wordOfRow = append(spans, span), append(wordOfRow, word)
		r.Tokens = append(r.Tokens, blank)
		row := &r.Tokens[len(r.Tokens)-1]
		row.Token, row.CharStart, row.CharEnd = int32(len(spans)), offsets.at(span.Start), offsets.at(span.End)
		row.Form = span.In(e.Text)
		row.Corrected = row.Form
		if len(errorProbabilities) > 0 {
			row.ErrorProbability = &errorProbabilities[token]
		}
		return row
	}
	wordOfRow = make([]int32, 0, len(s.Tokens))
	for i := 0; i < len(s.Words); {
		next := i + 1
		for e.Given && next < len(s.Words) && s.Words[next].First == s.Words[i].First {
			next++
		}
		main := mainWord(s, i, next)
		word := &s.Words[main]
		row := add(word.First, int32(main+1))
		row.Norm, row.Lemma, row.UPOS, row.XPOS, row.Feats = s.Words[i].Norm, word.Lemma, word.UPOS, word.XPOS, word.Feats
		row.Deprel, row.LemmaConfidence = word.Deprel, rounded(word.LemmaConfidence)
		if word.Unknown {
			row.ErrorType = essay.TypeUnknown
		}
		for j := i; j < next; j++ {
			rowOfWord[j+1] = row.Token
			if j > i {
				row.Norm += " " + s.Words[j].Norm
			}
		}
		for piece := word.First + 1; piece <= word.Last; piece++ {
			row := add(piece, -int32(main+1))
			row.UPOS, row.LemmaConfidence = "X", rounded(word.LemmaConfidence)
			if word.Deprel != "" {
				row.Deprel = "goeswith"
			}
		}
		i = next
	}
	rows := r.Tokens[first:]
	setHeads(rows, s.Words, wordOfRow, rowOfWord)
	markEdits(rows, spans, e.Text, s.Edits)
}

func errorProbabilitiesOf(s *essay.Sentence) []float64 {
	probabilities := make([]float64, len(s.ErrorProbabilities))
	for i, probability := range s.ErrorProbabilities {
		probabilities[i] = roundedForSums(probability)
	}
	return probabilities
}

// mainWord picks, among the words that share one given token, the one that the row describes:
// the nearest to the root, so that the rows still form a tree. Without a parse it is the last of words that
// the learner ran together, and the first of a fused token, which hosts the others.
func mainWord(s *essay.Sentence, from, to int) int {
	words, main := s.Words, to-1
	if to-from == 1 {
		return main
	}
	if words[main].Deprel == "" {
		isSplit := func(e essay.Edit) bool { return e.Span == s.WordSpan(from) && strings.Contains(e.Replacement, " ") }
		if slices.ContainsFunc(s.Respellings, isSplit) {
			return main
		}
		return from
	}
	for at, steps := main, 0; words[at].Head > 0 && steps < len(words); steps++ {
		if at = int(words[at].Head - 1); from <= at && at < to {
			main = at
		}
	}
	return main
}

func setHeads(rows []schemas.Token, words []essay.Word, wordOfRow, rowOfWord []int32) {
	if rows[0].Deprel == "" {
		return
	}
	heads := make([]int32, len(rows))
	for i, word := range wordOfRow {
		if word < 0 {
			heads[i] = rowOfWord[-word]
		} else {
			heads[i] = rowOfWord[words[word-1].Head]
		}
		rows[i].Head = &heads[i]
	}
}

// markEdits fills the corrected layer of the rows that applied edits touch.
func markEdits(rows []schemas.Token, spans []essay.Span, text string, edits []essay.Edit) {
	at := 0
	for i := range edits {
		edit := &edits[i]
		for at < len(spans)-1 && spans[at].End <= edit.Start {
			at++
		}
		switch {
		case !edit.Applied:
			if rows[at].ErrorType == essay.TypeUnknown && spans[at] == edit.Span {
				rows[at].Confidence = rounded(edit.Confidence)
			}
		case strings.TrimSpace(edit.In(text)) == "":
			markInsertion(rows, spans, at, edit)
		default:
			end := at
			for end < len(spans) && spans[end].Start < edit.End {
				end++
			}
			markReplacement(rows[at:end], edit)
		}
	}
}

// markInsertion joins inserted text to the token that it is written against:
// "the " to the next one, and "," to the one before.
func markInsertion(rows []schemas.Token, spans []essay.Span, next int, edit *essay.Edit) {
	before := edit.End == spans[next].Start && (strings.HasSuffix(edit.Replacement, " ") || next == 0)
	if before {
		rows[next].Corrected = strings.TrimLeft(edit.Replacement, " ") + rows[next].Corrected
	} else {
		if next > 0 && spans[next].End > edit.Start {
			next--
		}
		rows[next].Corrected += strings.TrimRight(edit.Replacement, " ")
	}
	if row := &rows[next]; row.ErrorType == "" || row.ErrorType == essay.TypeUnknown {
		row.ErrorType, row.Confidence = edit.Type, rounded(edit.Confidence)
	}
}

// markReplacement shares a replacement among the tokens that it covers: word for word when
// they are as many, and otherwise all on one token.
func markReplacement(rows []schemas.Token, edit *essay.Edit) {
	words := strings.Fields(edit.Replacement)
	holder := 0
	if strings.HasPrefix(edit.Type, "U:") {
		holder = len(rows) - 1 // "The people" to "People": what is left belongs to the last token
	}
	for i := range rows {
		row := &rows[i]
		inserted := strings.TrimSuffix(row.Corrected, row.Form) // a word that an earlier edit put before it
		row.ErrorType, row.Confidence = edit.Type, rounded(edit.Confidence)
		switch {
		case len(words) == len(rows):
			row.Corrected = inserted + words[i]
		case i == holder:
			row.Corrected = inserted + strings.Join(words, " ")
		default:
			row.Corrected = strings.TrimSpace(inserted)
		}
	}
}
