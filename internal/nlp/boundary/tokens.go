package boundary

import (
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

// shape is a kind of token. Stored models depend on the order, in which words come first.
type shape uint8

const (
	lower shape = iota + 1
	title
	capitals
	letter       // one capital
	initial      // one capital with its full stop
	lowerDotted  // "etc."
	upperDotted  // "U.S."
	smallNumber  // one or two digits
	number       // more digits
	clock        // "9:30"
	figure       // whatever else starts with a digit
	address      // of a site or a mailbox
	stop         // "."
	ellipsis     // "..."
	exclamation  // any run that holds "!" or "?"
	comma        // or a semicolon
	colon        // ":"
	quote        // a straight one, which may open or close
	opening      // a bracket or a curly quotation mark
	closing      // the same
	dash         // a short one
	longSymbol   // a ruled line, or an emoticon
	otherSymbol  // any other mark
	outsideShape // before the first token, or after the last
)

func (s shape) isWord() bool    { return s <= address }
func (s shape) isLower() bool   { return s == lower || s == lowerDotted }
func (s shape) isNumber() bool  { return smallNumber <= s && s <= figure }
func (s shape) isDotted() bool  { return initial <= s && s <= upperDotted }
func (s shape) isEndMark() bool { return stop <= s && s <= exclamation }

func shapeOf(form string) shape {
	first, size := utf8.DecodeRuneInString(form)
	switch {
	case unicode.IsLetter(first):
		return wordShape(form, unicode.IsUpper(first), form[size:])
	case unicode.IsDigit(first):
		return numberShape(form)
	case form == ".":
		return stop
	case first == '…' || strings.Trim(form, ".") == "":
		return ellipsis
	case strings.Trim(form, ".!?") == "":
		return exclamation
	case size < len(form) && (first == '\'' || first == '’'):
		return lower // a clitic
	case tokenize.IsPlaceholder(form):
		return title
	case size < len(form) && (first == '@' || first == '#'):
		return address
	case size < len(form) && form != "--":
		return longSymbol
	}
	for i, marks := range [...]string{",;", ":", `"'`, "([{“‘«„", ")]}”’»", "-–—"} {
		if strings.ContainsRune(marks, first) {
			return comma + shape(i)
		}
	}
	return otherSymbol
}

func wordShape(form string, upper bool, rest string) shape {
	second, _ := utf8.DecodeRuneInString(rest)
	switch dotted := form[len(form)-1] == '.'; {
	case dotted && !upper:
		return lowerDotted
	case rest == ".":
		return initial
	case dotted:
		return upperDotted
	case strings.IndexByte(rest, '.') >= 0:
		return address
	case !upper:
		return lower
	case rest == "":
		return letter
	case unicode.IsUpper(second):
		return capitals
	}
	return title
}

func numberShape(form string) shape {
	switch rest := strings.TrimLeft(form, "0123456789"); {
	case rest == "" && len(form) <= 2:
		return smallNumber
	case rest == "":
		return number
	case rest[0] == ':':
		return clock
	}
	return figure
}

// layout is the white space before a token.
type layout uint8

const (
	touching layout = iota
	spaced
	newLine
	blankLine
)

func layoutOf(space string) layout {
	if space == "" {
		return touching
	}
	return spaced + layout(min(tokenize.LineBreaks(space), 2))
}

type token struct {
	essay.Span
	word   uint32
	habit  habit
	shape  shape
	layout layout
	// byRule is set when the rules start a sentence here.
	byRule bool
	ahead  stretch
}

func (t *token) prior() float32 {
	if t.byRule {
		return ruleLogOdds
	}
	return -ruleLogOdds
}

// stretch sums up a run of tokens: the sentence so far, or those up to the next end mark or line break.
type stretch struct {
	tokens, lowerWords int32
	hasVerb            bool
	// endsInMark is set when an end mark closes the run, and not a line break.
	endsInMark bool
}

func (s *stretch) add(t *token) {
	s.tokens++
	s.hasVerb = s.hasVerb || t.habit&verb != 0
	if t.shape == lower {
		s.lowerWords++
	}
}

// reader holds one text, and one goroutine's working memory.
type reader struct {
	model  *Model
	text   string
	tokens []token
	// width is the length of the longest line, in bytes.
	width    int32
	atoms    linear.Atoms
	features []uint32
}

func (r *reader) read(text string) {
	r.text, r.tokens, r.width = text, r.tokens[:0], 1
	var end, lineStart int32
	for _, sentence := range r.model.rules.Split(text) {
		for i, span := range sentence.Tokens {
			form := span.In(text)
			key := keyOf(form)
			known, _ := r.model.habits.Find(key)
			t := token{
				Span: span, word: uint32(key), habit: habit(known), shape: shapeOf(form),
				layout: layoutOf(text[end:span.Start]), byRule: i == 0,
			}
			if t.layout >= newLine {
				lineStart = span.Start
			}
			r.tokens, end, r.width = append(r.tokens, t), span.End, max(r.width, span.End-lineStart)
		}
	}
	var ahead stretch
	for i := len(r.tokens) - 1; i >= 0; i-- {
		t := &r.tokens[i]
		if t.shape.isEndMark() {
			ahead = stretch{endsInMark: true}
		}
		ahead.add(t)
		if t.ahead = ahead; t.layout >= newLine {
			ahead = stretch{}
		}
	}
}

var outside = token{shape: outsideShape}

func (r *reader) at(i int) *token {
	if i < 0 || i >= len(r.tokens) {
		return &outside
	}
	return &r.tokens[i]
}

// doublings puts a count on a scale whose steps double.
func doublings(count int32) uint32 { return uint32(bits.Len32(uint32(count))) }
