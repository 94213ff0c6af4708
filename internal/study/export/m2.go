package export

import (
	"context"
	"fmt"
	"sort"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/schemas"
)

const m2Noop = "A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0\n"

func (e *exporter) writeM2(ctx context.Context) error {
	rules := engine.Tokenizer(e.folder.Manifest.Model.Language)
	tokenized := func(text string) (words []string) {
		for _, span := range rules.Tokens(text) {
			words = append(words, span.In(text))
		}
		return words
	}
	return e.each(ctx, func(d *output.Document) {
		split := tokenized
		if isGiven(d) {
			if split = strings.Fields; len(d.Tokens) == 0 {
				e.put("S \n", m2Noop, "\n")
			}
		}
		text := []rune(d.Text)
		for _, s := range sentencesOf(d) {
			words := m2Words(s.tokens)
			e.put("S")
			for _, word := range words {
				e.put(" ", strings.ReplaceAll(m2Word(word.form), "|||", "¦¦¦"))
			}
			e.put("\n")
			e.writeM2Edits(m2Edits(text, words, s.edits, split))
		}
	})
}

// m2Word keeps a word one word: a given one may hold a space.
func m2Word(word string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return '_'
		}
		return r
	}, oneLine(word))
}

func (e *exporter) writeM2Edits(edits []m2Edit) {
	for _, edit := range edits {
		for i, word := range edit.words {
			edit.words[i] = strings.ReplaceAll(m2Word(word), "|", "¦") // even one bar, at an end, would shift the fields
		}
		kind := strings.ReplaceAll(oneLine(edit.kind), "|", "¦")
		_, _ = fmt.Fprintf(e.out, "A %d %d|||%s|||%s|||REQUIRED|||-NONE-|||0\n",
			edit.start, edit.end, kind, strings.Join(edit.words, " "))
	}
	if len(edits) == 0 {
		e.put(m2Noop)
	}
	e.put("\n")
}

// m2Words puts back together what the learner wrote as one word, so that the S line shows the error.
func m2Words(tokens []token) []token {
	var words []token
	for i, t := range tokens {
		if last := len(words) - 1; i > 0 && tokens[i-1].cut {
			words[last].form, words[last].end = words[last].form+t.form, t.end
		} else {
			words = append(words, t)
		}
	}
	return words
}

// m2Edit replaces the words from start up to end.
type m2Edit struct {
	start, end int
	kind       string
	words      []string
}

// m2Edits turns edits of characters into edits of whole words. Edits that share a word become one,
// and one that changes only white space between words has no place in M2.
func m2Edits(text []rune, words []token, edits []schemas.Edit, split func(string) []string) []m2Edit {
	var out []m2Edit
	for i := 0; i < len(edits); {
		edit := m2Edit{kind: edits[i].Type}
		edit.start, edit.end = touchedWords(words, &edits[i])
		next := i + 1
		for ; next < len(edits); next++ {
			start, end := touchedWords(words, &edits[next])
			if start >= edit.end {
				break
			}
			edit.end = max(edit.end, end)
		}
		from, to := edits[i].CharStart, edits[next-1].CharEnd
		if edit.start < edit.end {
			from, to = min(from, words[edit.start].start), max(to, words[edit.end-1].end)
		}
		var corrected strings.Builder
		for _, part := range edits[i:next] {
			corrected.WriteString(slice(text, from, part.CharStart) + part.Replacement)
			from = part.CharEnd
		}
		edit.words, i = split(corrected.String()+slice(text, from, to)), next
		if edit.trim(words); edit.start < edit.end || len(edit.words) > 0 {
			out = append(out, edit)
		}
	}
	return out
}

// touchedWords returns the words that an edit covers or runs into.
func touchedWords(words []token, edit *schemas.Edit) (start, end int) {
	start = sort.Search(len(words), func(i int) bool { return words[i].end > edit.CharStart })
	end = sort.Search(len(words), func(i int) bool { return words[i].start >= edit.CharEnd })
	before := start > 0 && words[start-1].end == edit.CharStart
	after := end < len(words) && words[end].start == edit.CharEnd
	// "with out" loses its space.
	if edit.Replacement == "" && before && after && joinsWords(words[start-1].form, words[end].form) {
		return start - 1, end + 1
	}
	// A clitic stays a word of its own when its neighbour changes, so only an insertion can run into a word.
	if start == end && before && joinsWords(words[start-1].form, edit.Replacement) {
		return start - 1, end
	} else if start == end && after && joinsWords(edit.Replacement, words[end].form) {
		return start, end + 1
	}
	return start, end
}

// trim leaves out the words at either end that stay as they are.
func (e *m2Edit) trim(words []token) {
	for e.start < e.end && len(e.words) > 0 && e.words[0] == words[e.start].form {
		e.start, e.words = e.start+1, e.words[1:]
	}
	for e.start < e.end && len(e.words) > 0 && e.words[len(e.words)-1] == words[e.end-1].form {
		e.end, e.words = e.end-1, e.words[:len(e.words)-1]
	}
}
