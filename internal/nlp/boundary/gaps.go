package boundary

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

// maxMarks is how many marks on each side of a gap are passed over to find its words.
const maxMarks = 3

// progress is what is known of the sentence and the line before a gap.
type progress struct {
	stretch
	start int
	// lineStart is the byte at which the line began.
	lineStart          int32
	brackets, inQuotes uint32
}

func (p *progress) add(t *token) {
	p.stretch.add(t)
	switch t.shape {
	case opening:
		p.brackets = 1
	case closing:
		p.brackets = 0
	case quote:
		p.inQuotes ^= 1
	default:
	}
}

// walk asks of each gap that is in doubt whether a sentence ends there, and calls found with each sentence's tokens.
func (r *reader) walk(ends func(next int, features []uint32) bool, found func(from, to int)) {
	var p progress
	for next := 1; next <= len(r.tokens); next++ {
		p.add(&r.tokens[next-1])
		full := next == len(r.tokens) || next-p.start == tokenize.MaxSentence-1 // an initial may yet give up its stop
		if full || r.mayEnd(next) && ends(next, r.describe(next, &p)) {
			found(p.start, next)
			p = progress{start: next, lineStart: p.lineStart}
		}
		if r.at(next).layout >= newLine {
			p.lineStart = r.tokens[next].Start
		}
	}
}

// mayEnd tells whether a sentence could end before a token.
func (r *reader) mayEnd(next int) bool {
	before, after := &r.tokens[next-1], &r.tokens[next]
	switch {
	case after.shape == comma || after.shape == stop:
		return false
	case after.layout >= newLine:
		return after.layout == blankLine || !r.followsAbbreviation(next)
	case after.layout == touching:
		return after.byRule || before.shape.isEndMark() && after.shape.isWord()
	case r.followsAbbreviation(next):
		return false
	case after.shape.isLower():
		// With neither a mark nor a capital, the writer ran on. That is for a correction to mend.
		return after.byRule || before.shape.isEndMark() || before.shape == longSymbol
	}
	return true
}

// followsAbbreviation tells whether a word in small letters, or a number, comes after the stop of a word that is cut short.
func (r *reader) followsAbbreviation(next int) bool {
	after := r.tokens[next].shape
	return next > 1 && (after.isLower() || after.isNumber()) && r.tokens[next-1].shape == stop &&
		r.tokens[next-1].layout == touching && r.tokens[next-2].abbreviates(after)
}

// The tokens that describe a gap: the two on each side of it, the last word before it, the word before that,
// the first word after it, and the first token of the sentence so far.
var places = [...]string{"b2", "b1", "a1", "a2", "last", "former", "first", "start"}

// What is known of each of them.
var facts = [...]string{"word", "shape", "tag", "capital", "opens", "closes"}

var atomNames = func() (names []string) {
	for _, place := range places {
		for _, fact := range facts {
			names = append(names, place+"."+fact)
		}
	}
	return append(names, strings.Fields(`gap kind layout rule marks length so-far ahead ahead-kind line fullness enclosed
		abbreviation after-stop`)...)
}()

// "gap" joins the layout to the sort of mark before it, and "kind" adds whether a small letter follows.
const templates = `gap, kind, kind rule, kind marks, marks a1.shape layout, kind b1.shape a1.shape,
	kind b2.shape b1.shape a1.shape, kind b1.shape a1.shape a2.shape, b2.shape b1.shape a1.shape a2.shape,
	kind b1.word, kind a1.word, gap a1.word a1.shape, kind last.word, kind last.word last.shape, kind first.word,
	gap a1.word a2.word, gap b2.word b1.word, gap b1.word a1.word, gap b1.word a1.shape, gap b1.shape a1.word,
	kind former.word last.shape, kind former.shape last.shape, kind former.tag last.shape, kind a2.word, kind b2.word,
	kind last.tag, kind first.tag, kind last.tag first.tag, kind b2.tag b1.tag, kind a1.tag a2.tag, kind b1.tag a1.shape,
	kind last.closes, kind last.closes last.shape, kind last.closes first.opens, kind first.opens first.shape,
	kind first.capital first.shape, first.capital first.shape first.opens, kind first.capital first.opens,
	kind first.capital last.shape, kind first.capital last.capital, kind first.capital a2.shape first.shape,
	kind abbreviation first.capital, kind abbreviation last.shape, kind after-stop last.shape,
	kind length, kind length so-far, kind length b1.shape, kind length start.word, kind start.word, kind start.tag so-far,
	kind start.shape length b1.shape, kind so-far ahead-kind, kind so-far first.opens, kind so-far first.capital ahead-kind,
	kind ahead ahead-kind, kind ahead a1.shape, kind ahead first.capital last.capital, kind ahead-kind b1.shape,
	kind length ahead, kind enclosed, kind enclosed a1.shape, kind line fullness, kind fullness rule`

// The sorts of mark that may stand before a gap.
const (
	noMark = iota
	fullStop
	ownStop
	dots
	otherEndMark
	pause
	otherMark
	markSorts
)

// describe returns the features of the gap before a token, which are valid until the next call.
func (r *reader) describe(next int, p *progress) []uint32 {
	last, first, marks := next-1, next, uint32(0)
	for ; last > p.start && next-last <= maxMarks && !r.tokens[last].shape.isWord(); last-- {
		marks = linear.Mix(marks, uint32(r.tokens[last].shape))
	}
	for first-next < maxMarks && !r.at(first).shape.isWord() {
		first++
	}
	atoms := r.atoms[:0]
	for _, i := range [len(places)]int{next - 2, next - 1, next, next + 1, last, last - 1, first, p.start} {
		t := r.at(i)
		atoms = append(atoms, t.word, uint32(t.shape), t.habit.tag(),
			t.habit.step(capitalShift), t.habit.step(opensShift), t.habit.step(closesShift))
	}
	after, line := &r.tokens[next], r.tokens[next-1].End-p.lineStart
	gap := uint32(after.layout)*markSorts + r.markSort(last, next)
	var lineLength, fullness uint32
	if after.layout >= newLine {
		const fifths = 5
		lineLength, fullness = doublings(line), uint32(fifths*int64(line+after.End-after.Start)/int64(r.width))
	}
	_ = append(atoms, gap, gap<<1|bit(after.shape.isLower()), uint32(after.layout), bit(after.byRule), marks,
		doublings(p.tokens), p.summary(), doublings(after.ahead.tokens), after.ahead.summary(), lineLength, fullness,
		p.brackets<<1|p.inQuotes, uint32(r.tokens[last].habit&abbreviations), r.at(first).habit.step(afterStopShift))
	r.features = r.model.templates.Append(r.features[:0], &r.atoms)
	return r.features
}

// markSort classes the marks between a word and a gap by the first that can end a sentence.
func (r *reader) markSort(last, next int) uint32 {
	before := r.tokens[next-1].shape
	if before == comma || before == colon {
		return pause
	}
	for _, t := range r.tokens[last:next] {
		switch t.shape {
		case stop:
			return fullStop
		case ellipsis:
			return dots
		case exclamation:
			return otherEndMark
		}
	}
	switch {
	case r.tokens[last].shape.isDotted():
		return ownStop
	case before.isWord():
		return noMark
	}
	return otherMark
}

func (s *stretch) summary() uint32 {
	return bit(s.hasVerb) | bit(s.lowerWords > 0)<<1 | bit(s.endsInMark)<<2
}

func bit(set bool) uint32 {
	if set {
		return 1
	}
	return 0
}
