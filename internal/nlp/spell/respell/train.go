package respell

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

const (
	// Folds is the number of shares of the lessons. The ranker sees each with what was learned from the others.
	Folds = 4
	// A misspelling that learners made this often is listed.
	minListedUses = 2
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
	// Real is set when the sentences are learners' own, and not made up.
	Real bool
}

// Train learns the error model, and the ranker if asked.
func Train(sources Sources, lessons Lessons, logf func(format string, args ...any)) *Model {
	found := study(sources, lessons)
	count := len(slices.Concat(found.mined[:]...))
	logf("speller: %d listed misspellings, and %d found in %d sentences", len(lessons.Pairs), count, len(lessons.Sentences))
	m := found.without(-1)
	if !lessons.Rank || count < minMisspellings {
		m.accents = nil
		return m
	}
	data := boost.NewData(featureNames)
	for fold := range Folds {
		others := found.without(fold)
		others.ranker = new(boost.Forest) // an empty forest makes the speller suspect and search as it will in use
		s := New(others, sources)
		for i := range lessons.Sentences {
			if lessons.Sentences[i].Fold == fold {
				s.addCases(data, &lessons.Sentences[i])
			}
		}
	}
	logf("speller: ranking %d candidates", data.Len())
	m.ranker = boost.Train(data, boost.Params{Trees: min(max(count/8, 64), 240), Depth: 5, Rate: 0.07, Shrink: 15})
	return m
}

// ByFold returns, for each fold, the model as it would be without that fold's misspellings. All share m's ranker.
func (m *Model) ByFold(sources Sources, lessons Lessons) (models [Folds]*Model) {
	found := study(sources, lessons)
	for fold := range models {
		models[fold] = found.without(fold)
		if models[fold].ranker = m.ranker; !m.Ranks() {
			models[fold].accents = nil
		}
	}
	return models
}

// findings are what each fold of the lessons shows.
type findings struct {
	Lessons
	mined   [Folds][]errormodel.Pair
	accents [Folds][]accentCase
	miner   *Speller
}

func study(sources Sources, lessons Lessons) *findings {
	f := &findings{Lessons: lessons, miner: New(&Model{pairs: new(morph.Builder).Build()}, sources)}
	for i := range lessons.Sentences {
		c := &lessons.Sentences[i]
		if f.mined[c.Fold] = append(f.mined[c.Fold], f.miner.mine(c)...); lessons.Real {
			f.accents[c.Fold] = f.miner.appendAccentCases(f.accents[c.Fold], c)
		}
	}
	return f
}

// without returns a model with no ranker, learned from every fold but one.
func (f *findings) without(fold int) *Model {
	var mined []errormodel.Pair
	var accents []accentCase
	for other := range Folds {
		if other != fold {
			mined, accents = append(mined, f.mined[other]...), append(accents, f.accents[other]...)
		}
	}
	var listed morph.Builder
	for _, pair := range f.Pairs {
		listed.Add(pair.Typed, pair.Intended, 0)
	}
	counts := map[errormodel.Pair]int{}
	for _, pair := range mined {
		if counts[pair]++; f.Real && counts[pair] == minListedUses && !strings.Contains(pair.Typed, " ") {
			if meant, found := f.miner.realWord(pair.Intended); found {
				listed.Add(pair.Typed, meant, 0)
			}
		}
	}
	return &Model{channel: errormodel.Train(append(mined, f.Pairs...)), pairs: listed.Build(), accents: trainAccents(accents)}
}

// realWord returns a lower-case word in the letter case in which it is a word.
func (s *Speller) realWord(lower string) (string, bool) {
	for _, form := range []string{lower, letters.Capitalize(lower)} {
		if w := s.Word(form); w.Spelled && !w.NonWord() {
			return form, true
		}
	}
	return "", false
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
	return areTwins(written.Lower, meant) ||
		align.Distance(written.Lower, meant) <= maxMinedDistance && !s.Word(meant).HasLemma(written.Likeliest().Lemma)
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
