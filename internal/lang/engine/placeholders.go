package engine

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tokenize"
)

// placeholders maps the start of each placeholder of an essay to its end.
type placeholders map[int32]int32

func findPlaceholders(e *essay.Essay) (found placeholders) {
	if !strings.ContainsAny(e.Text, "@<[{*_") {
		return nil
	}
	for i := range e.Sentences {
		for _, token := range e.Sentences[i].Tokens {
			if tokenize.IsPlaceholder(token.In(e.Text)) {
				if found == nil {
					found = placeholders{}
				}
				found[token.Start] = token.End
			}
		}
	}
	return found
}

// lemmatizeAround runs a model's Lemmatize with a name in the place of each placeholder, and then puts them back.
func (p placeholders) lemmatizeAround(e *essay.Essay, lemmatize func(*essay.Essay)) {
	written, masked := e.Text, []byte(e.Text)
	for start, end := range p { // the spaces keep every offset as it is
		copy(masked[start:], tokenize.StandIn+strings.Repeat(" ", int(end-start)-len(tokenize.StandIn)))
	}
	for i := range e.Sentences {
		for j, token := range e.Sentences[i].Tokens {
			if p[token.Start] > 0 {
				e.Sentences[i].Tokens[j].End = token.Start + int32(len(tokenize.StandIn))
			}
		}
	}
	e.Text = string(masked)
	defer func() { e.Text = written }() // after a panic too, since a reject keeps the text
	lemmatize(e)
	for i := range e.Sentences {
		p.restore(written, &e.Sentences[i])
	}
}

func (p placeholders) restore(text string, s *essay.Sentence) {
	tokens, words := make([]essay.Span, 0, len(s.Tokens)), make([]essay.Word, 0, len(s.Words))
	for i := 0; i < len(s.Words); {
		// A group is the words that share some tokens: nearly always one word and one token.
		next := i + 1
		for next < len(s.Words) && s.Words[next].First <= s.Words[next-1].Last {
			next++
		}
		group, written := s.Words[i:next], s.Tokens[s.Words[i].First:s.Words[next-1].Last+1]
		if i = next; !slices.ContainsFunc(written, func(token essay.Span) bool { return p.covers(token, tokens) }) {
			shift := int32(len(tokens)) - group[0].First
			for _, word := range group {
				word.First, word.Last = word.First+shift, word.Last+shift
				words = append(words, word)
			}
			tokens = append(tokens, written...)
			continue
		}
		// Whatever the model joined to the name, or cut it into, goes back to being as written.
		for _, token := range written {
			if len(tokens) > 0 && token.Start < tokens[len(tokens)-1].End {
				continue
			}
			token.End = max(token.End, p[token.Start])
			words = append(words, asWritten(group[0], token.In(text), len(tokens), p[token.Start] > 0))
			tokens = append(tokens, token)
		}
	}
	s.Tokens, s.Words = tokens, words
	s.Respellings, s.Edits = p.spare(s, s.Respellings), p.spare(s, s.Edits)
}

// covers tells whether a token is a placeholder, or a later piece of the last of the tokens before it.
func (p placeholders) covers(token essay.Span, before []essay.Span) bool {
	return p[token.Start] > 0 || len(before) > 0 && token.Start < before[len(before)-1].End
}

// asWritten makes a word of one token. A placeholder has no features, since the stand-in's say nothing of what was masked.
func asWritten(read essay.Word, form string, token int, isPlaceholder bool) essay.Word {
	word := essay.Word{First: int32(token), Last: int32(token), Norm: form, Lemma: form, UPOS: "X"}
	if isPlaceholder {
		word.UPOS, word.LemmaConfidence, word.Protected = "PROPN", 1, true
		if read.UPOS == word.UPOS {
			word.XPOS = read.XPOS
		}
	}
	return word
}

// spare drops the edits that would change a placeholder.
func (p placeholders) spare(s *essay.Sentence, edits []essay.Edit) []essay.Edit {
	for _, token := range s.Tokens {
		touches := func(edit essay.Edit) bool { return edit.Start < token.End && token.Start < edit.End }
		if p[token.Start] > 0 && slices.ContainsFunc(edits, touches) {
			edits = slices.DeleteFunc(slices.Clone(edits), touches)
		}
	}
	return edits
}
