package grammar

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

func init() {
	_ = flag.Set("rapid.seed", "1") // -rapid.seed and -rapid.checks on the command line explore further
	_ = flag.Set("rapid.checks", "3000")
	_ = flag.Set("rapid.nofailfile", "true")
}

// misspelt is "He dont go", as the speller leaves it.
func misspelt(v *vocabulary) sentence {
	e := &essay.Essay{Text: "He dont go", Sentences: []essay.Sentence{{
		Tokens: []essay.Span{{Start: 0, End: 2}, {Start: 3, End: 5}, {Start: 5, End: 7}, {Start: 8, End: 10}},
		Words:  []essay.Word{{Norm: "He"}, {Norm: "do"}, {Norm: "n't"}, {Norm: "go"}},
		Respellings: []essay.Edit{{
			Span: essay.Span{Start: 3, End: 7}, Replacement: "don't", Module: "spelling", Confidence: 0.8,
		}},
	}}}
	s := &e.Sentences[0]
	for i := range s.Words {
		s.Words[i].First, s.Words[i].Last = int32(i), int32(i)
	}
	s.Edits = slices.Clone(s.Respellings)
	return sentenceOf(v, e)
}

func TestAChangeOfOnePieceRewritesTheWholeWord(t *testing.T) {
	v := tinyVocabulary(t)
	expect(t, []string{settled(misspelt(v), map[span]float32{{1, 2, "does"}: 0.5}), settled(misspelt(v), nil)},
		"He doesn't go", "He don't go")
}

func TestNoEditsLeaveANonWord(t *testing.T) {
	v := tinyVocabulary(t)
	words := strings.Fields("he we cat cats do does don't doesn't can't cannot cat's we'll wanna dont zorp")
	pieces := []string{"", " ", "do", "does", "n't", "nt", "'s", "s", "want", "ca", "not", "he ", " cat"}
	rapid.Check(t, func(t *rapid.T) {
		written := rapid.SliceOfN(rapid.SampledFrom(words), 1, 4).Draw(t, "words")
		e := &essay.Essay{Text: strings.Join(written, " "), Sentences: make([]essay.Sentence, 1)}
		s := &e.Sentences[0]
		for range rapid.IntRange(1, 6).Draw(t, "edits") {
			start := rapid.Int32Range(0, int32(len(e.Text))).Draw(t, "start")
			end := rapid.Int32Range(start, min(start+4, int32(len(e.Text)))).Draw(t, "end")
			s.Edits = append(s.Edits, essay.Edit{
				Span:        essay.Span{Start: start, End: end},
				Replacement: rapid.SampledFrom(pieces).Draw(t, "piece"),
				Confidence:  rapid.Float32Range(0.4, 0.9).Draw(t, "confidence"),
			})
		}
		NewSettler(v.Lexicon, essay.DefaultMinConfidence, false).Settle(e, s)
		result := e.Text
		for _, edit := range slices.Backward(s.Edits) {
			if edit.Applied {
				result = result[:edit.Start] + edit.Replacement + result[edit.End:]
			}
		}
		isKnown := func(word string) bool {
			return slices.Contains(written, word) || slices.Contains([]string{"don't", "doesn't", "can't", "cannot"}, word) ||
				v.Lexicon.Entry(v.Lexicon.Find(word)).IsWord() && word != "ca" && word != "n't"
		}
		for word := range strings.FieldsSeq(result) {
			word = strings.Trim(word, "'")
			for word != "" && !isKnown(word) {
				host := strings.TrimSuffix(strings.TrimSuffix(word, "'s"), "'ll")
				if host == word {
					t.Fatalf("%q became %q", e.Text, result)
				}
				word = host
			}
		}
	})
}

// redirected returns the text after a change, once betterCure has seen it with a language model of one sentence.
func redirected(s sentence, of span, known string) string {
	text := []int32{ngram.Boundary}
	for range 9 {
		for word := range strings.FieldsSeq(known) {
			text = append(text, s.Lexicon.ID(word))
		}
		text = append(text, ngram.Boundary)
	}
	var native correct.Fluency
	native.Score(ngram.Train(text, nil, ngram.Params{Vocabulary: s.Lexicon.Len(), Order: 3, MaxNgrams: 99}), s.Sentence)
	c := s.changing(of.from, of.to, of.words)
	if better, found := s.betterCure(&c, &native); found {
		return s.after(better)
	}
	return s.after(c)
}

func TestACureDoesNotHideTheRealError(t *testing.T) {
	v, singular, verb := tinyVocabulary(t), span{1, 2, "cat"}, span{2, 2, "are"}
	expect(t, []string{
		redirected(tagged(v, "the cats apple", "DT NNS NN"), singular, "the cat 's apple"),
		redirected(tagged(v, "the cats apple", "DT NNS NN"), singular, "the cat apple"),
		redirected(tagged(v, "the cats goes", "DT NNS VBZ"), singular, "the cat 's goes"),
		redirected(tagged(v, "and there always tall", "CC EX RB JJ"), verb, "and"),
		redirected(tagged(v, "and there tall cats", "CC EX JJ NNS"), verb, "and"),
		redirected(tagged(v, "He is more tall", "PRP VBZ RBR JJ"), span{3, 4, "taller"}, "and"),
	}, "the cat's apple", "the cat apple", "the cat goes", "and they're always tall", "and there are tall cats", "He is taller")
}

func TestAMassNounTakesItsDeterminerAndVerbAlong(t *testing.T) {
	s := tagged(tinyVocabulary(t), "These apples are bad", "DT NN/4/nsubj VBP/4/cop JJ")
	s.Words[1].Norm = "apple"
	s.Layers.Respellings = []essay.Edit{{Span: s.Layers.Tokens[1], Replacement: "apple", Confidence: 0.8}}
	s = sentenceOf(s.vocabulary, s.Essay)
	expect(t, proposed(s, massProposer{s.vocabulary}), "This apples are bad", "These apples is bad")
}

func TestTitlesKeepTheirCapitals(t *testing.T) {
	v := tinyVocabulary(t)
	var safe []bool
	for _, text := range []string{"We like Of Cats and Apples", "We like the Cats and Apples", "We like Tall Bad Cat Apples"} {
		s := tagged(v, text, "")
		safe = append(safe, guard{s}.isSafe(new(s.Recasing(5, letters.Lower))))
	}
	expect(t, safe, false, true, true)
}

func TestAPossessiveNeedsAFitHost(t *testing.T) {
	check := wordCheck{tinyVocabulary(t).Lexicon}
	for word, want := range map[string]bool{"cat's": true, "he's": true, "cats's": false, "liked's": false, "always's": false} {
		if got := check.isReal(word, []string{"cats"}); got != want {
			t.Errorf("%s is real: %v", word, got)
		}
	}
}

func TestAVerbWithAStrayApostropheIsNotInflected(t *testing.T) {
	v := tinyVocabulary(t)
	isSafe := func(analyses string) bool {
		s := tagged(v, "He like's cats", analyses)
		return guard{s}.isSafe(new(s.changing(1, 2, "cat")))
	}
	expect(t, []bool{isSafe("PRP VBP POS NNS"), isSafe("PRP NN POS NNS")}, false, true)
}
