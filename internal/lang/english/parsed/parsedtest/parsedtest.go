// Package parsedtest builds analysed sentences, and a tiny lexicon and language model for them.
package parsedtest

import (
	"strconv"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
)

const words = `i you he she it we they her them my his a an the all there no not n't:9 's:9 'm:9 .:9 ,:9 ?:9 ":9
	be am is are was do does did doing done have has will would can to in of for since with than and that which who whose what
	where when why how much more most any anything nothing very always ago last two year years week news todays today fact
	aunt cake cakes man car garden people happy old older oldest cold decision decisions rain live lives lived living
	make makes made making know knows knew known knowing meet meets met meeting stop stops stopped stopping
	go goes went gone going eat eats ate eaten eating here tell`

// Lexicon knows the words that the tests use.
func Lexicon(t testing.TB) *lexicon.Lexicon {
	t.Helper()
	return lexicontest.New(t, words, "cake N: cakes", "year N: years", "decision N: decisions", "old A: older  oldest",
		"live V: lived  living  lives", "make V: made  making  makes", "know V: knew  known  knowing  knows",
		"meet V: met  meeting  meets", "stop V: stopped  stopping  stops", "go V: went  gone  going  goes",
		"eat V: ate  eaten  eating  eats", "do V: did  done  doing  does")
}

// Fluency has read only that decisions are made, and that one is older than another.
func Fluency(t testing.TB, l *lexicon.Lexicon) *fluency.Model {
	t.Helper()
	job := lexicontest.Job(t, map[string]string{
		"text": strings.Repeat("We make a decision. ", 30), "pairs": "make decisions 64000\nolder than 64000\n",
	})
	m, err := fluency.Train(job, fluency.Recipe{BookPairs: "pairs"}, l, []edited.Source{{File: "text", Weight: 1}})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Words reads words that are written as form/TAG, form/TAG/lemma, or form/TAG/lemma/head/relation. A mark needs no tag.
func Words(text string) (words []essay.Word) {
	for field := range strings.FieldsSeq(text) {
		parts := append(strings.Split(field, "/"), "", "", "", "")
		head, _ := strconv.Atoi(parts[3])
		word := essay.Word{Norm: parts[0], XPOS: parts[1], Lemma: parts[2], Head: int32(head), Deprel: parts[4]}
		if word.Lemma == "" {
			word.Lemma = strings.ToLower(word.Norm)
		}
		if word.XPOS == "" {
			word.UPOS = "PUNCT"
		} else if strings.HasPrefix(word.XPOS, "VB") {
			word.UPOS = "VERB"
		}
		words = append(words, word)
	}
	return words
}
