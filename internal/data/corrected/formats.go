package corrected

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/fce"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/recipe"
)

// charEdit is a mark, at bytes of the essay's text.
type charEdit struct {
	essay.Span
	correction *string
	kind       string
}

func readRecords(path string) ([]fce.Essay, error) {
	var records []fce.Essay
	err := recipe.Lines(path, func(line string) error {
		record, err := fce.Parse([]byte(line))
		records = append(records, record)
		return err
	})
	return records, err
}

// charEdits returns the first annotator's marks, but for the types to ignore.
func charEdits(r *fce.Essay, ignore []string) (edits []charEdit) {
	var offsets []int32
	for offset := range r.Text + " " {
		offsets = append(offsets, int32(offset))
	}
	for _, mark := range r.Marks {
		if mark.Annotator == 0 && !slices.Contains(ignore, mark.Type) {
			span := essay.Span{Start: offsets[mark.Start], End: offsets[mark.End]}
			edits = append(edits, charEdit{span, mark.Correction, mark.Type})
		}
	}
	return edits
}

func plainTokens(text string, spans []essay.Span) []string {
	tokens := make([]string, len(spans))
	for i, span := range spans {
		tokens[i] = letters.Plain(span.In(text))
	}
	return tokens
}

func sentencesOf(r *fce.Essay, rules *tokenize.Rules, ignore []string) []Sentence {
	return widen(r.Text, charEdits(r, ignore), rules)
}

// widen tokenises an essay, and widens each edit to whole tokens.
func widen(text string, edits []charEdit, rules *tokenize.Rules) []Sentence {
	var sentences []Sentence
	for _, written := range rules.Split(text) {
		spans := written.Tokens
		s := Sentence{Tokens: plainTokens(text, spans)}
		for ; len(edits) > 0 && edits[0].Start <= written.Span().End; edits = edits[1:] {
			edit, first := edits[0], 0
			for first < len(spans) && spans[first].End <= edit.Start {
				first++
			}
			if first == len(spans) && edit.End > edit.Start {
				break // it is on the next sentence, which follows with no space
			}
			end := first
			for end < len(spans) && spans[end].Start < edit.End {
				end++
			}
			if edit.correction == nil || edit.End > written.Span().End {
				s.add(Edit{Start: first, End: end, To: s.Tokens[first:end], Type: essay.TypeUnknown})
				continue
			}
			corrected := *edit.correction
			if end > first {
				from, to := min(spans[first].Start, edit.Start), max(spans[end-1].End, edit.End)
				corrected = text[from:edit.Start] + corrected + text[edit.End:to]
			}
			s.add(Edit{Start: first, End: end, To: plainTokens(corrected, rules.Tokens(corrected)), Type: edit.kind})
		}
		sentences = append(sentences, s)
	}
	return sentences
}

// FromM2 converts a gold sentence, by its first annotator.
func FromM2(gold m2.Sentence) Sentence {
	var s Sentence
	for _, token := range gold.Tokens {
		s.Tokens = append(s.Tokens, letters.Plain(token))
	}
	for _, edit := range gold.Annotations[0].Edits {
		s.add(Edit{Start: edit.Start, End: edit.End, To: strings.Fields(letters.Plain(edit.Corrections[0])), Type: edit.Type})
	}
	return s
}

func countLetters(text string) (count int) {
	for _, c := range text {
		if c < unicode.MaxASCII && unicode.IsLetter(c) {
			count++
		}
	}
	return count
}

func readM2(path string) ([]m2.Sentence, error) {
	var text strings.Builder
	if err := recipe.Lines(path, func(line string) error { _, err := text.WriteString(line + "\n"); return err }); err != nil {
		return nil, err
	}
	return m2.Read(strings.NewReader(text.String()))
}

// readSentences makes an essay of each sentence of an M2 file.
func readSentences(path string, corpus int) (essays []Essay, err error) {
	gold, err := readM2(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, sentence := range gold {
		if len(sentence.Tokens) > 0 {
			e := Essay{Corpus: corpus, Minimal: true, Sentences: []Sentence{FromM2(sentence)}}
			e.deal(strings.Join(sentence.Tokens, " "))
			essays = append(essays, e)
		}
	}
	return essays, nil
}

// dealSentences gives each essay its sentences. M2 does not mark where essays end, so their letters are counted.
func dealSentences(path string, records []fce.Essay, essays []Essay) error {
	gold, err := readM2(path)
	if err != nil {
		return err
	}
	for i, r := range records {
		left := countLetters(r.Text)
		for ; len(gold) > 0; gold = gold[1:] {
			letters := countLetters(strings.Join(gold[0].Tokens, ""))
			if left <= 0 && letters > 0 {
				break
			}
			if left -= letters; len(gold[0].Tokens) > 0 {
				essays[i].Sentences = append(essays[i].Sentences, FromM2(gold[0]))
			}
		}
		if left != 0 {
			return fmt.Errorf("its sentences do not match essay %s; give the same essays in the same order", r.ID)
		}
	}
	return nil
}
