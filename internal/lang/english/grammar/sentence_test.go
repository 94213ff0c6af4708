package grammar

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

func tinyVocabulary(t *testing.T) *vocabulary {
	const words = `a an the this these many he she we i it is are am do does not n't ca will 'll 's to in on what where and has
		go goes went going gone like likes liked mean means want wants cat cats apple apples tall taller more bad badly always
		know yesterday every colour:1:british color:1:american .:9 ,:9 -:9 ?:9 ":9 wan na people peoples they there 're much
		can of that who ;:9`
	return newVocabulary(lexicontest.New(t, strings.NewReplacer("n't", "n't:9", "'ll", "'ll:9", "'s", "'s:9").Replace(words),
		"cat N: cats", "apple N: apples", "go V: went  gone  going  goes", "like V: liked  liking  likes",
		"mean V: meant  meaning  means", "want V: wanted  wanting  wants", "tall A: taller  tallest"))
}

var uposOfTag = map[string]string{
	"DT": "DET", "IN": "ADP", "PRP": "PRON", "NN": "NOUN", "NNS": "NOUN", "NNP": "PROPN", "JJ": "ADJ", "RB": "ADV",
	"VB": "VERB", "VBP": "VERB", "VBZ": "VERB", "VBD": "VERB", "VBG": "VERB", "VBN": "VERB",
	"MD": "AUX", ".": "PUNCT", ",": "PUNCT",
}

// tagged makes one sentence of a text. Each analysis is a tag, or "tag/head/relation".
func tagged(v *vocabulary, text, analyses string) sentence {
	e := &essay.Essay{Text: text, Sentences: []essay.Sentence{{Tokens: orthography.Rules.Tokens(text)}}}
	s, given := &e.Sentences[0], strings.Fields(analyses)
	for i, token := range s.Tokens {
		word := essay.Word{First: int32(i), Last: int32(i), Norm: token.In(text), Lemma: letters.Fold(token.In(text))}
		if i < len(given) {
			parts := append(strings.Split(given[i], "/"), "0", "")
			head, _ := strconv.Atoi(parts[1])
			word.XPOS, word.UPOS, word.Head, word.Deprel = parts[0], uposOfTag[parts[0]], int32(head), parts[2]
		}
		s.Words = append(s.Words, word)
	}
	return sentenceOf(v, e)
}

// changing returns the change of words[from:to] to other words.
func (s sentence) changing(from, to int, words string) correct.Change {
	var ids []int32
	for word := range strings.FieldsSeq(words) {
		ids = append(ids, s.Lexicon.ID(word))
	}
	return correct.Replace(from, to, ids...)
}

// after returns the text with a change made.
func (s sentence) after(c correct.Change) string {
	span, replacement, ok := s.Render(&c)
	if !ok {
		return "refused"
	}
	return s.Essay.Text[:span.Start] + replacement + s.Essay.Text[span.End:]
}

// proposed returns the text after each change that the proposers offer.
func proposed(s sentence, proposers ...correct.Proposer) (texts []string) {
	slate := s.slateOf(nil)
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

func TestASentenceIsTalliedAndLocked(t *testing.T) {
	s := tagged(tinyVocabulary(t), `He went and likes "cats".`, "PRP VBD CC VBZ `` NNS '' .")
	if s.Tally.Past != 1 || s.Tally.Present != 1 {
		t.Errorf("the tally is %+v", s.Tally)
	}
	var locked []int
	for i, p := range s.Places {
		if p.Locked {
			locked = append(locked, i)
		}
	}
	expect(t, locked, 4, 6, 8)
}

// span is a change of words[from:to].
type span struct {
	from, to int
	words    string
}

// slateOf returns typed candidates with some probabilities.
func (s sentence) slateOf(probabilities map[span]float32) *correct.Slate {
	slate := &correct.Slate{Sentence: s.Sentence}
	for c, probability := range probabilities {
		offered := correct.Candidate{Change: s.changing(c.from, c.to, c.words), Probability: probability}
		offered.Kind = typer{s}.classify(&offered.Change)
		slate.Candidates = append(slate.Candidates, offered)
	}
	return slate
}

func sentenceOf(v *vocabulary, e *essay.Essay) sentence {
	return v.of(new(correct.NewSentence(&language{vocabulary: v}, e, 0, e.Sentences[0].Words, map[string]int{})))
}
