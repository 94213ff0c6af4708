package edittagger

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
	"github.com/emend-nlp/emend/internal/nlp/encoder/teacher"
)

// Material is what the network learns from.
type Material struct {
	// Native is edited text. It is read with artificial errors, of the kinds and at the rates that Essays show.
	Native [][]Word
	Essays []corrected.Essay
	// Further and Spoilt essays are read only in Study, since their corrections are noisy or made up.
	Further, Spoilt []corrected.Essay
	Lessons         []teacher.Lesson
}

// Train fits a new network to so many tokens of native text. The learner essays give only the labels and the rates of errors.
func Train(job recipe.Job, words Lexicon, m Material, tokens int) *Model {
	t, random := Tagger{&Model{}, words}, rand.New(rand.NewPCG(1, 1))
	aligned := t.align(m.Essays)
	t.chooseLabels(aligned)
	c := course{name: Component, tokens: tokens, rate: 0.002, warmUpSteps: 300}
	c.streams = t.learnNoise(aligned).spoilt(1, m.Native, random)
	t.Network = c.run(job, lstm.NewTrainer(words.Sizes().Inputs, t.fillerShares(m.Native)), random)
	return t.Model
}

const (
	// studiedLabelWeight gives more of the network to the labels, once the encoder's say enough to fill it.
	studiedLabelWeight = 8
	cleanShare         = 0.05
)

// Study goes on with the encoder's labels and the further essays, for so many tokens.
// Native text is mixed in, so that it is not forgotten.
func (t Tagger) Study(job recipe.Job, m Material, tokens int) *Model {
	const taughtShare, furtherShare, spoiltShare, nativeShare = 0.58, 0.14, 0.03, 0.2
	random, studied, trainer := rand.New(rand.NewPCG(5, 5)), *t.Model, lstm.Resume(t.Network)
	c := course{name: "study", tokens: tokens, rate: 0.0015, warmUpSteps: 100, streams: slices.Concat(
		t.asTaught(taughtShare, m.Lessons, random), t.asWritten(cleanShare, m.Native, random),
		t.byCorpus(furtherShare, 1, m.Further, random),
		byStandard(artificialStandard, t.asCorrected(spoiltShare, t.align(m.Spoilt), random)),
		byStandard(artificialStandard, t.learnNoise(t.align(m.Essays)).spoilt(nativeShare, m.Native, random)),
	)}
	trainer.LabelWeight = studiedLabelWeight
	studied.Network = c.run(job, trainer, random)
	return &studied
}

// Tuning says how the network is fitted to learners' real errors.
type Tuning struct {
	// Passes is about how many times the essays are read.
	Passes, Rate float32
	// Whole changes the embeddings too, which a network needs that has read little native text.
	Whole bool
}

// Tune fits the network to learners' real errors. The corrected side of their essays comes with artificial errors too,
// so that the real ones are not just memorised, and all that was learned before is mixed in.
func (t Tagger) Tune(m Material, how Tuning) *Model {
	const realShare, artificialShare, nativeShare, taughtShare = 0.67, 0.13, 0.2, 0.4
	aligned, random, tokens := t.align(m.Essays), rand.New(rand.NewPCG(2, 2)), 0
	var meant [][]Word
	for _, pairs := range aligned {
		tokens, meant = tokens+len(pairs)+1, append(meant, meantWords(pairs))
	}
	tuned, start := *t.Model, lstm.Tuner
	if tuned.tunedWhole = how.Whole; how.Whole {
		start = lstm.Resume
	}
	trainer := start(t.Network)
	errors := t.learnNoise(aligned)
	artificial := slices.Concat(errors.spoilt(artificialShare, meant, random), errors.spoilt(nativeShare, m.Native, random))
	c := course{rate: how.Rate, warmUpSteps: 50, streams: slices.Concat(t.asCorrected(realShare, aligned, random), artificial)}
	if len(m.Lessons) > 0 { // it has studied them, and goes on in the same way
		trainer.LabelWeight, c.streams = studiedLabelWeight, slices.Concat(
			t.byCorpus(realShare, 0, m.Essays, random), byStandard(artificialStandard, artificial),
			t.asTaught(taughtShare, m.Lessons, random), t.asWritten(cleanShare, m.Native, random),
		)
	}
	for _, s := range c.streams {
		c.tokens += int(how.Passes * float32(tokens) * s.share / realShare)
	}
	tuned.Network = c.run(recipe.Job{}, trainer, random)
	return &tuned
}

// chooseLabels gives labels to the words that correctors put in most often.
func (t Tagger) chooseLabels(aligned [][]pair) {
	replacing, inserting := map[int32]int{}, map[int32]int{}
	for _, pairs := range aligned {
		for _, p := range pairs {
			switch {
			case p.moved || p.meant.Token < token.FirstWord || t.Key(p.meant.Token) != p.meant.Token:
			case p.written == absent:
				inserting[p.meant.Token]++
			case p.written.Token != p.meant.Token && t.ReplacementLabel(p.written, p.meant) == Other:
				replacing[p.meant.Token]++
			}
		}
	}
	commonest := func(counts map[int32]int, first int16, size int) []int32 {
		ranked := slices.SortedFunc(maps.Keys(counts), func(a, b int32) int { return cmp.Or(counts[b]-counts[a], int(a-b)) })
		labels := slices.Repeat([]int32{token.Absent}, size)
		copy(labels[first:], ranked)
		return labels
	}
	firstWord := t.firstMove()
	if t.Sizes().Moves {
		firstWord += int16(len(moves))
	}
	t.replacing = commonest(replacing, firstWord, lstm.Replacements)
	t.inserting = commonest(inserting, insertWord, lstm.Insertions)
}

func (t Tagger) fillerShares(text [][]Word) []float64 {
	const enoughSentences = 1_000_000
	shares, total := slices.Repeat([]float64{1}, t.Sizes().Fillers), 0.0
	for _, sentence := range text[:min(len(text), enoughSentences)] {
		for _, word := range sentence {
			shares[t.filler(word.Token)]++
		}
		shares[t.filler(token.Boundary)]++
		shares[t.Nothing()] += emptyGapShare * float64(len(sentence))
	}
	for _, count := range shares {
		total += count
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}
