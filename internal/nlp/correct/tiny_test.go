package correct

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// tiny is a Language with a few English words, which knows only number, and "a" and "an".
type tiny struct {
	Language // what no test asks for
	words    []string
}

func newTiny() *tiny {
	return &tiny{words: strings.Fields(`<end> <unknown> <name> <number> a an the these he we it is are do does not n't ca will 's
		l' to in on what and go goes went like likes mean means cat cats apple apples tall always yesterday . , - "`)}
}

var tinyClasses = map[string]Class{
	"a": Article, "an": Article, "the": Article, "does": Auxiliary, "is": Auxiliary,
	".": Stop, ",": Pause, "-": Hyphen, `"`: Bracket,
}

func (l *tiny) ID(text string) int32 { return int32(slices.Index(l.words, letters.Fold(text))) }

func (l *tiny) Word(id int32) string {
	if id < token.FirstWord {
		return ""
	}
	return l.words[id]
}

func (*tiny) Token(_ string, id int32) int32                  { return max(id, token.Unknown) }
func (*tiny) Key(id int32) int32                              { return id }
func (l *tiny) ClassOf(id int32) Class                        { return tinyClasses[l.Word(id)] }
func (*tiny) Entry(id int32) Entry                            { return Entry{IsWord: id >= token.FirstWord} }
func (*tiny) Item(id int32) (int32, float32)                  { return id, 0 }
func (l *tiny) Cased(id int32) string                         { return l.Word(id) }
func (l *tiny) Spell(_ *Sentence, _ *Change, id int32) string { return l.Word(id) }
func (*tiny) LeansBack(word string) bool                      { return word == "n't" || word == "'s" }
func (*tiny) LeansForward(word string) bool                   { return strings.HasSuffix(word, "'") }
func (*tiny) Allows(*Sentence, *Change) bool                  { return true }
func (*tiny) Head(*Sentence, *Change) int                     { return -1 }
func (*tiny) WordOf(slot int32) int32                         { return slot }

func (*tiny) Spaced(words []string) (spaced []string) {
	for _, word := range words {
		spaced = append(spaced, " "+word)
	}
	return spaced
}

func (*tiny) Describe(s *Sentence) {
	for i, word := range s.Words {
		s.Places[i].Tag, s.Places[i].TagOrder = word.XPOS, float32(len(word.XPOS))
		s.Places[i].IsVerb = strings.HasPrefix(word.XPOS, "V")
	}
}

func (*tiny) FormOfStep(step string) (int, bool) {
	form := slices.Index([]string{"form:bare", "form:s"}, step)
	return form, form >= 0
}

func (l *tiny) Inflect(changes []Change, s *Sentence, at, form int) []Change {
	return append(changes, Replace(at, at+1, l.ID(strings.TrimSuffix(s.WordAt(at), "s")+"s"[:form])))
}

func (l *tiny) Amend(s *Sentence, c *Change) bool {
	if c.Size > 0 && l.Word(c.IDs[c.Size-1]) == "a" && strings.HasPrefix(s.WordAt(c.To), "a") {
		c.IDs[c.Size-1] = l.ID("an")
	}
	return true
}

// Concords takes a word that ends in s for a plural.
func (l *tiny) Concords(concords []essay.Concord, _ *Sentence, c *Candidate) []essay.Concord {
	isPlural := boost.Flag(strings.HasSuffix(l.Word(c.First()), "s"))
	return append(concords, essay.Concord{Slot: int32(c.From), Cells: 1 << int(isPlural)})
}

// tagged makes one sentence of a text, with some tags.
func tagged(l *tiny, text, tags string) *Sentence {
	rules := tokenize.Rules{Clitics: []string{"n't", "'s"}, Elisions: true, SplitHyphens: true}
	e := &essay.Essay{Text: text, Sentences: []essay.Sentence{{Tokens: rules.Tokens(text)}}}
	s, given := &e.Sentences[0], strings.Fields(tags)
	for i, span := range s.Tokens {
		word := essay.Word{First: int32(i), Last: int32(i), Norm: span.In(text)}
		if letters.CaseOf(word.Norm) == letters.NoLetters {
			word.UPOS = "PUNCT"
		}
		if i < len(given) {
			word.XPOS = given[i]
		}
		s.Words = append(s.Words, word)
	}
	return new(NewSentence(l, e, 0, s.Words, map[string]int{}))
}

// span is a change of words[from:to].
type span struct {
	from, to int
	words    string
}

// changing returns the change of words[from:to] to other words.
func (s *Sentence) changing(from, to int, words string) Change {
	var ids []int32
	for word := range strings.FieldsSeq(words) {
		ids = append(ids, s.ID(word))
	}
	return Replace(from, to, ids...)
}

// after returns the text with a change made.
func (s *Sentence) after(c Change) string {
	span, replacement, ok := s.Render(&c)
	if !ok {
		return "refused"
	}
	return s.Essay.Text[:span.Start] + replacement + s.Essay.Text[span.End:]
}

// proposed returns the text after each change that the proposers offer.
func proposed(s *Sentence, proposers ...Proposer) (texts []string) {
	slate := &Slate{Sentence: s}
	for _, p := range proposers {
		p.Propose(slate)
	}
	for _, c := range slate.Candidates {
		texts = append(texts, s.after(c.Change))
	}
	return texts
}

func expect[T comparable](t *testing.T, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func rounded(values ...float32) (texts []string) {
	for _, value := range values {
		texts = append(texts, fmt.Sprintf("%.2f", value))
	}
	return texts
}
