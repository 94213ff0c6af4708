package engine

import (
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
)

// parser is a Language whose DetectErrors does more than parse, and which can also parse alone.
type parser interface{ Parse(e *essay.Essay) }

// tagCorrected analyses each sentence as its applied edits leave it. A sentence with none keeps its own analysis.
// The sentences stay as they were cut, so that the two layers are parallel.
func (g *Engine) tagCorrected(e *essay.Essay) {
	var text strings.Builder
	changed, done := &essay.Essay{Given: e.Given}, int32(0)
	var owners []*essay.Sentence
	for i := range e.Sentences {
		s := &e.Sentences[i]
		span := s.Span()
		text.WriteString(e.Text[done:span.Start])
		applied := slices.DeleteFunc(slices.Clone(s.Edits), func(edit essay.Edit) bool { return !edit.Applied })
		start, mended := int32(text.Len()), tabulate.Splice(e.Text, span, applied)
		text.WriteString(mended)
		if done = span.End; len(applied) == 0 {
			s.Corrected = &essay.Sentence{Tokens: shifted(s.Tokens, start-span.Start), Words: s.Words}
		} else if tokens := g.tokensOf(mended, e.Given); len(tokens) > 0 {
			changed.Sentences = append(changed.Sentences, essay.Sentence{Tokens: shifted(tokens, start)})
			owners = append(owners, s)
		}
	}
	if len(owners) == 0 {
		return
	}
	changed.Text = text.String()
	g.analyse(changed)
	for i, s := range owners {
		s.Corrected = &essay.Sentence{Tokens: changed.Sentences[i].Tokens, Words: changed.Sentences[i].Words}
	}
}

// analyse runs the stages after Tokenize for the sake of lemmas, tags and trees alone.
func (g *Engine) analyse(e *essay.Essay) {
	g.Lemmatize(e)
	if p, ok := g.language.(parser); ok {
		p.Parse(e)
	} else {
		g.language.DetectErrors(e)
	}
	for i := range e.Sentences {
		e.Sentences[i].Edits = nil
	}
	g.language.Infer(e)
}

var givenToken = regexp.MustCompile(`\S+`)

func (g *Engine) tokensOf(text string, given bool) (tokens []essay.Span) {
	if given {
		for _, at := range givenToken.FindAllStringIndex(text, -1) {
			tokens = append(tokens, essay.Span{Start: int32(at[0]), End: int32(at[1])})
		}
		return tokens
	}
	piece := &essay.Essay{Text: text}
	g.language.Tokenize(piece)
	for i := range piece.Sentences {
		tokens = append(tokens, piece.Sentences[i].Tokens...)
	}
	return tokens
}

func shifted(spans []essay.Span, by int32) []essay.Span {
	moved := make([]essay.Span, len(spans))
	for i, span := range spans {
		moved[i] = essay.Span{Start: span.Start + by, End: span.End + by}
	}
	return moved
}
