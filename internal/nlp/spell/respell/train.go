package respell

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

const (
	// The ranker sees each sentence with an error model that was learned from the other folds.
	channelFolds = 4
	// A mined pair that differs by more is a change of word, not of spelling.
	maxMinedDistance = 3
	// The ranker needs this many misspellings to learn from.
	minMisspellings = 30
)

// Lessons are what a speller learns from. The sources must not have learned from the sentences.
type Lessons struct {
	Pairs     []errormodel.Pair
	Sentences []Corrected
	// Rank is false to mend only the pairs.
	Rank bool
}

// Train learns the error model, and the ranker if asked.
func Train(sources Sources, lessons Lessons, logf func(format string, args ...any)) *Model {
	var pairs morph.Builder
	for _, pair := range lessons.Pairs {
		pairs.Add(pair.Typed, pair.Intended, 0)
	}
	m := &Model{pairs: pairs.Build()}
	miner := New(m, sources)
	var mined [channelFolds][]errormodel.Pair
	for i := range lessons.Sentences {
		fold := i * channelFolds / len(lessons.Sentences)
		mined[fold] = append(mined[fold], miner.mine(&lessons.Sentences[i])...)
	}
	all := slices.Concat(mined[:]...)
	logf("speller: %d listed misspellings, and %d found in %d sentences", len(lessons.Pairs), len(all), len(lessons.Sentences))
	if m.channel = errormodel.Train(append(all, lessons.Pairs...)); !lessons.Rank || len(all) < minMisspellings {
		return m
	}
	data := boost.NewData(featureNames)
	for fold := range channelFolds {
		others := slices.Concat(slices.Concat(mined[:fold]...), slices.Concat(mined[fold+1:]...), lessons.Pairs)
		// An empty forest makes the speller suspect and search as it will in use.
		s := New(&Model{channel: errormodel.Train(others), pairs: m.pairs, ranker: new(boost.Forest)}, sources)
		for i := range lessons.Sentences {
			if i*channelFolds/len(lessons.Sentences) == fold {
				s.addCases(data, &lessons.Sentences[i])
			}
		}
	}
	logf("speller: ranking %d candidates", data.Len())
	m.ranker = boost.Train(data, boost.Params{Trees: min(max(len(all)/8, 64), 240), Depth: 5, Rate: 0.07, Shrink: 15})
	return m
}

// mine returns the non-words of a sentence with what they became.
func (s *Speller) mine(c *Corrected) (pairs []errormodel.Pair) {
	for i, v := range c.Verdicts() {
		w := s.Word(c.Written[i])
		switch doubtful := w.NonWord() || w.Origin == morph.Compound && w.InText == 0; {
		case v.JoinsNext:
			next := strings.ToLower(c.Written[i+1])
			pairs = append(pairs, errormodel.Pair{Typed: w.Lower + " " + next, Intended: w.Lower + next})
		case v.Meant != "" && doubtful && s.isRespelling(w, v.Meant):
			pairs = append(pairs, errormodel.Pair{Typed: w.Lower, Intended: v.Meant})
		}
	}
	return pairs
}

// isRespelling tells a mended spelling from another word, and from another form of the same word.
func (s *Speller) isRespelling(written *Word, meant string) bool {
	return align.Distance(written.Lower, meant) <= maxMinedDistance && !s.Word(meant).HasLemma(written.Likeliest().Lemma)
}

// Read describes a sentence that stands alone.
func (s *Speller) Read(forms []string) Sentence {
	words, plain := make([]*Word, len(forms)), make([]*disambig.Word, len(forms))
	for i, form := range forms {
		words[i] = s.Word(form)
		plain[i] = words[i].Word
	}
	return NewSentence(words, plain, nil)
}

func (s *Speller) addCases(data *boost.Data, c *Corrected) {
	sentence, verdicts := s.Read(c.Written), c.Verdicts()
	s.doubts(&sentence, func(first, last int, candidates []Candidate) {
		right := -1
		switch v := verdicts[first]; {
		case last > first && v.JoinsNext:
			right = 0
		case v.Lost && (sentence.Words[first].NonWord() || last > first), last > first && verdicts[last].Lost:
			return
		case last == first:
			right = s.right(sentence.Words[first], v, candidates)
		}
		for i, row := range s.describe(nil, &sentence, first, last, candidates) {
			data.Add(&row, i == right)
		}
	})
}
