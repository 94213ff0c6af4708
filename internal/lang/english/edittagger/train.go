package edittagger

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/lstm"
)

// Recipe sets the length of training.
type Recipe struct {
	// Tokens is how much native text to read. Sources are drawn on by their size times their weight.
	Tokens int `toml:"tokens"`
}

const (
	batchTokens = 1000
	minSentence = 3
	maxSentence = 60
	nativeRate  = 0.002
	warmUpSteps = 300
)

// Train fits the network to native text. The learner essays give only the labels and the rates of errors.
func Train(job recipe.Job, r Recipe, words *lexicon.Lexicon, sources []edited.Source, essays []corrected.Essay) (*Model, error) {
	m := &Model{words: words}
	aligned := m.align(essays)
	m.chooseLabels(aligned)
	errors := m.learnNoise(aligned)
	random := rand.New(rand.NewPCG(1, 1))
	text, err := m.drawNative(job, sources, r.Tokens, 1, random)
	if err != nil {
		return nil, err
	}
	trainer := lstm.NewTrainer(inputs, m.fillerShares(text))
	steps, next := r.Tokens/batchTokens, 0
	var recent lstm.Loss
	for step := range steps {
		loss := trainer.Step(fill(func() []lstm.Token {
			sentence := text[next%len(text)]
			next++
			following := text[next%len(text)]
			if random.Float32() < runOnChance && len(sentence) < maxSentence/3 && len(following) < maxSentence/2 {
				sentence = slices.Concat(sentence, following)
			}
			return m.example(errors.corrupt(sentence, random), random)
		}), schedule(nativeRate, step, steps, warmUpSteps))
		const period = 1000
		recent = lstm.Loss{Fillers: recent.Fillers + loss.Fillers/period, Labels: recent.Labels + loss.Labels/period}
		if (step+1)%period == 0 {
			job.Logf("reader: step %d of %d, loss %.3f on fillers and %.4f on labels",
				step+1, steps, recent.Fillers, recent.Labels)
			recent = lstm.Loss{}
		}
	}
	m.Network = trainer.Network()
	return m, nil
}

// Tune fits the layers to learners' real errors, reading the essays so many times. Artificial errors are mixed in:
// in the essays' corrected side, so that the real ones are not just memorised,
// and in native text, so that it is not forgotten.
func (m *Model) Tune(essays []corrected.Essay, text [][]Word, passes int) *lstm.Layers {
	const rate, warmUp, nativeShare, artificialShare = 0.0007, 50, 0.2, 0.33
	aligned := slices.DeleteFunc(m.align(essays), func(pairs []pair) bool { return len(pairs) > 2*maxSentence })
	errors, tokens := m.learnNoise(aligned), 0
	for _, pairs := range aligned {
		tokens += len(pairs) + 1
	}
	trainer, random := lstm.Tuner(m.Network), rand.New(rand.NewPCG(2, 2))
	steps := int(float64(passes*tokens)/batchTokens/(1-artificialShare)) + 1
	var order []int
	for step := range steps {
		trainer.Step(fill(func() []lstm.Token {
			if draw := random.Float32(); draw < nativeShare {
				return m.example(errors.corrupt(text[random.IntN(len(text))], random), random)
			} else if draw < artificialShare {
				return m.example(errors.corrupt(meantWords(aligned[random.IntN(len(aligned))]), random), random)
			}
			if len(order) == 0 {
				order = random.Perm(len(aligned))
			}
			pairs := aligned[order[0]]
			order = order[1:]
			return m.example(pairs, random)
		}), schedule(rate, step, steps, warmUp))
	}
	return trainer.Network().Layers
}

func meantWords(pairs []pair) (words []Word) {
	for _, p := range pairs {
		if p.meant != absent {
			words = append(words, p.meant)
		}
	}
	return words
}

func schedule(peak float32, step, steps, warmUp int) float32 {
	return peak * min(float32(step+1)/float32(warmUp), 1-float32(step)/float32(steps))
}

func fill(next func() []lstm.Token) (batch [][]lstm.Token) {
	for tokens := 0; tokens < batchTokens; tokens += len(batch[len(batch)-1]) {
		batch = append(batch, next())
	}
	return batch
}

func (m *Model) align(essays []corrected.Essay) (aligned [][]pair) {
	for _, e := range essays {
		for i := range e.Sentences {
			aligned = append(aligned, m.pairs(&e.Sentences[i]))
		}
	}
	return aligned
}

// chooseLabels gives labels to the words that correctors put in most often.
func (m *Model) chooseLabels(aligned [][]pair) {
	replacing, inserting := map[int32]int{}, map[int32]int{}
	for _, pairs := range aligned {
		for _, p := range pairs {
			switch {
			case p.meant == absent || p.meant.Token <= lexicon.Number:
			case p.written == absent:
				inserting[p.meant.Token]++
			case p.written.Token != p.meant.Token && m.ReplacementLabel(p.written, p.meant) == Other:
				replacing[p.meant.Token]++
			}
		}
	}
	commonest := func(counts map[int32]int, first int16, size int) []int32 {
		ranked := slices.SortedFunc(maps.Keys(counts), func(a, b int32) int { return cmp.Or(counts[b]-counts[a], int(a-b)) })
		labels := slices.Repeat([]int32{lexicon.Absent}, size)
		copy(labels[first:], ranked)
		return labels
	}
	m.replacing, m.inserting = commonest(replacing, toWord, lstm.Replacements), commonest(inserting, insertWord, lstm.Insertions)
}

// DrawNative returns a sample of native sentences for Tune, from every step-th passage.
func (m *Model) DrawNative(job recipe.Job, sources []edited.Source, tokens, step int) ([][]Word, error) {
	return m.drawNative(job, sources, tokens, step, rand.New(rand.NewPCG(3, 3)))
}

// drawNative returns about so many tokens of sentences, shuffled. Those of heavy sources come more than once.
func (m *Model) drawNative(job recipe.Job, sources []edited.Source, tokens, step int, random *rand.Rand) ([][]Word, error) {
	bySource, weighted := make([][][]Word, len(sources)), 0.0
	for i, source := range sources {
		err := edited.Sentences(job.Path(source.File), edited.Train, step, orthography.Rules, func(sentence []string) {
			if len(sentence) < minSentence || len(sentence) > maxSentence {
				return
			}
			words := make([]Word, len(sentence))
			for j, text := range sentence {
				words[j] = m.NewWord(text)
			}
			bySource[i], weighted = append(bySource[i], words), weighted+source.Weight*float64(len(words))
		})
		if err != nil {
			return nil, err
		}
	}
	var text [][]Word
	for i, sentences := range bySource {
		whole, part := math.Modf(sources[i].Weight * float64(tokens) / weighted)
		for _, sentence := range sentences {
			times := int(whole)
			if random.Float64() < part {
				times++
			}
			for range times {
				text = append(text, sentence)
			}
		}
	}
	random.Shuffle(len(text), func(i, j int) { text[i], text[j] = text[j], text[i] })
	return text, nil
}

func (m *Model) fillerShares(text [][]Word) []float64 {
	shares, total := slices.Repeat([]float64{1}, fillers), 0.0
	for _, sentence := range text[:min(len(text), 1_000_000)] {
		for _, word := range sentence {
			shares[m.Filler(word.Token)]++
		}
		shares[lexicon.Boundary]++
		shares[Nothing] += emptyGapShare * float64(len(sentence))
	}
	for _, count := range shares {
		total += count
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}
