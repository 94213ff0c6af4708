package review

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// respells tells whether an edit says which word was meant, and so belongs in the normalized layer.
func respells(e *schemas.Edit) bool {
	return (e.Module == essay.ModuleSpelling || e.Type == essay.TypeSpelling) &&
		strings.TrimSpace(e.Replacement) != "" && !strings.EqualFold(e.Original, e.Replacement)
}

// normalized is a document's normalized text, cut at its tokens so that one word can be changed.
type normalized struct {
	*output.Document
	analyses analyses
	written  []rune
	// gaps[i] is the white space before words[i], and the last gap ends the text.
	gaps, words []string
	before      []schemas.Token
}

func newNormalized(d *output.Document, known analyses) *normalized {
	n := &normalized{Document: d, analyses: known, written: []rune(d.Text), before: slices.Clone(d.Tokens)}
	rest := d.NormalizedText
	for i, t := range d.Tokens {
		gap, word := "", ""
		if fused := i > 0 && d.Tokens[i-1].CharStart == t.CharStart; t.Norm != "" && !fused {
			trimmed := strings.TrimLeftFunc(rest, unicode.IsSpace)
			sharesToken := i+1 < len(d.Tokens) && d.Tokens[i+1].CharStart == t.CharStart
			gap, word = rest[:len(rest)-len(trimmed)], wordAt(trimmed, &t, sharesToken)
		}
		n.gaps, n.words, rest = append(n.gaps, gap), append(n.words, word), rest[len(gap)+len(word):]
	}
	n.gaps = append(n.gaps, rest)
	return n
}

// wordAt returns the start of text that a token accounts for.
func wordAt(text string, t *schemas.Token, fused bool) string {
	switch {
	case strings.HasPrefix(text, t.Norm) && !fused && letters.Plain(t.Form) != t.Norm:
		return t.Norm
	case strings.HasPrefix(text, t.Form):
		return t.Form
	}
	end := 0
	for range utf8.RuneCountInString(t.Norm) { // the same word, but for its apostrophe or its capitals
		_, size := utf8.DecodeRuneInString(text[end:])
		end += size
	}
	return text[:end]
}

// covered returns the range of the tokens that an edit touches, with all the pieces of their words.
func (n *normalized) covered(e *schemas.Edit) (from, to int) {
	for from < len(n.Tokens) && n.Tokens[from].CharEnd <= e.CharStart {
		from++
	}
	for to = from; to < len(n.Tokens) && n.Tokens[to].CharStart < e.CharEnd; {
		to++
	}
	betweenTokens := from == to && 0 < from && from < len(n.Tokens)
	if betweenTokens && n.Tokens[from-1].CharEnd == n.Tokens[from].CharStart && e.Replacement == " " {
		from, to = from-1, to+1 // a space put into a word
	}
	return from, to
}

// texts returns some tokens as the normalized layer has them, as they were written, and as an edit would leave them.
func (n *normalized) texts(e *schemas.Edit, from, to int) (current, written, edited string) {
	current = n.words[from]
	for i := from + 1; i < to; i++ {
		current += n.gaps[i] + n.words[i]
	}
	start, end := n.Tokens[from].CharStart, n.Tokens[to-1].CharEnd
	edited = string(n.written[start:max(start, e.CharStart)]) + e.Replacement + string(n.written[min(end, e.CharEnd):end])
	return current, string(n.written[start:end]), strings.TrimSpace(edited)
}

// holds tells whether the layer has an edit's wording in the place of the learner's.
func (n *normalized) holds(e *schemas.Edit) bool {
	from, to := n.covered(e)
	if from == to {
		return false
	}
	current, written, edited := n.texts(e, from, to)
	return current != written && letters.Fold(current) == letters.Fold(edited)
}

// withdraw puts back what the learner wrote, if the layer has the edit.
func (n *normalized) withdraw(e *schemas.Edit) {
	if n.holds(e) {
		from, to := n.covered(e)
		_, written, _ := n.texts(e, from, to)
		n.set(from, to, written)
	}
}

func (n *normalized) adopt(e *schemas.Edit) {
	if from, to := n.covered(e); from < to {
		if current, _, edited := n.texts(e, from, to); edited != "" && !strings.EqualFold(current, edited) {
			n.set(from, to, edited)
		}
	}
}

// set spells some tokens anew: word for word when they are as many, and otherwise as one word written in pieces.
func (n *normalized) set(from, to int, text string) {
	words := strings.Fields(text)
	if len(words) != to-from {
		words = append([]string{text}, make([]string, to-from-1)...)
	}
	for i, word := range words {
		at := strings.Index(text, word)
		if n.words[from+i], n.Tokens[from+i].Norm = word, word; i > 0 {
			n.gaps[from+i] = text[:at]
		}
		text = text[at+len(word):]
	}
}

// finish writes the text back, analyses each changed word again, and returns how many there were.
func (n *normalized) finish() (changed int) {
	var text strings.Builder
	for i, word := range n.words {
		text.WriteString(n.gaps[i] + word)
	}
	n.NormalizedText = text.String() + n.gaps[len(n.words)]
	first := 0
	for i := range n.Tokens {
		t := &n.Tokens[i]
		if t.Norm != "" {
			first = i
		}
		switch t.Norm {
		case n.before[i].Norm:
		case "":
			t.Lemma, t.UPOS, t.XPOS, t.Feats, t.LemmaConfidence = "", "X", "", "", n.Tokens[first].LemmaConfidence
			n.attachPiece(i, first)
		default:
			if n.analyses.reanalyse(t); t.Deprel == "goeswith" {
				t.Deprel = "dep"
			}
			changed++
		}
	}
	return changed
}

// attachPiece hangs a piece of a word on the first, which takes over its place in the tree.
func (n *normalized) attachPiece(pieceAt, firstAt int) {
	piece, first := &n.Tokens[pieceAt], &n.Tokens[firstAt]
	if piece.Head == nil {
		return
	}
	sentence := n.Tokens[pieceAt-int(piece.Token)+1:]
	for above, steps := *first.Head, 0; above != 0 && steps < len(sentence); above, steps = *sentence[above-1].Head, steps+1 {
		if above == piece.Token {
			first.Head, first.Deprel = piece.Head, piece.Deprel
			break
		}
	}
	for i := 0; i < len(sentence) && sentence[i].Sentence == piece.Sentence; i++ {
		if *sentence[i].Head == piece.Token {
			sentence[i].Head = new(first.Token)
		}
	}
	piece.Head, piece.Deprel = new(first.Token), "goeswith"
}
