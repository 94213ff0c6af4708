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

const batchTokens = 1000

// Material is what the network learns from.
type Material struct {
	// Native is edited text. It is read with artificial errors, of the kinds and at the rates that Essays show.
	Native [][]Word
	Essays []corrected.Essay
	// Further essays are read only in Study, since their corrections are noisy or made up.
	Further []corrected.Essay
	Lessons []teacher.Lesson
}

// course is one stage of training.
type course struct {
	name        string
	tokens      int
	rate        float32
	warmUpSteps int
	streams     []stream
}

// stream gives a share of a course's sentences.
type stream struct {
	share float32
	next  func() []lstm.Token
}

func (c course) run(job recipe.Job, trainer *lstm.Trainer, random *rand.Rand) lstm.Network {
	const reportSteps = 1000
	var whole float32
	for _, s := range c.streams {
		whole += s.share
	}
	steps := c.tokens/batchTokens + 1
	for step := range steps {
		var batch [][]lstm.Token
		for tokens := 0; tokens < batchTokens; tokens += len(batch[len(batch)-1]) {
			from, left := 0, whole*random.Float32()
			for ; from+1 < len(c.streams) && left >= c.streams[from].share; from++ {
				left -= c.streams[from].share
			}
			batch = append(batch, c.streams[from].next())
		}
		trainer.Step(batch, c.rate*min(float32(step+1)/float32(c.warmUpSteps), 1-float32(step)/float32(steps)))
		if (step+1)%reportSteps == 0 {
			job.Logf("%s: step %d of %d", c.name, step+1, steps)
		}
	}
	return trainer.Network()
}

// shuffled goes through items in a new order each time round. Where there are none, it gets no share.
func shuffled[T any](share float32, items []T, random *rand.Rand, example func(T) []lstm.Token) []stream {
	if len(items) == 0 {
		return nil
	}
	var order []int
	return []stream{{share, func() []lstm.Token {
		if len(order) == 0 {
			order = random.Perm(len(items))
		}
		item := items[order[0]]
		order = order[1:]
		return example(item)
	}}}
}

// spoilt reads right sentences with artificial errors. Now and then it runs two short ones together.
func (n *noise) spoilt(share float32, text [][]Word, random *rand.Rand) []stream {
	return shuffled(share, text, random, func(sentence []Word) []lstm.Token {
		if random.Float32() < runOnChance && len(sentence) < maxSentence/3 {
			if following := text[random.IntN(len(text))]; len(following) < maxSentence/2 {
				sentence = slices.Concat(sentence, following)
			}
		}
		return n.example(n.corrupt(sentence, random), random)
	})
}

func (t Tagger) asCorrected(share float32, aligned [][]pair, random *rand.Rand) []stream {
	return shuffled(share, aligned, random, func(pairs []pair) []lstm.Token { return t.example(pairs, random) })
}

func (t Tagger) asTaught(share float32, lessons []teacher.Lesson, random *rand.Rand) []stream {
	lessons = slices.DeleteFunc(slices.Clone(lessons), func(l teacher.Lesson) bool { return len(l.Words) > 2*maxSentence })
	return shuffled(share, lessons, random, func(l teacher.Lesson) []lstm.Token { return t.taught(l, random) })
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

// Study goes on with the encoder's labels and the further essays, for so many tokens.
// Native text is mixed in, so that it is not forgotten.
func (t Tagger) Study(job recipe.Job, m Material, tokens int) *Model {
	const taughtShare, furtherShare, nativeShare = 0.62, 0.15, 0.23
	random, studied := rand.New(rand.NewPCG(5, 5)), *t.Model
	c := course{name: "study", tokens: tokens, rate: 0.0012, warmUpSteps: 100, streams: slices.Concat(
		t.asTaught(taughtShare, m.Lessons, random),
		t.asCorrected(furtherShare, t.align(m.Further), random),
		t.learnNoise(t.align(m.Essays)).spoilt(nativeShare, m.Native, random),
	)}
	studied.Network = c.run(job, lstm.Resume(t.Network), random)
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
	errors := t.learnNoise(aligned)
	c := course{rate: how.Rate, warmUpSteps: 50, streams: slices.Concat(
		t.asCorrected(realShare, aligned, random), errors.spoilt(artificialShare, meant, random),
		errors.spoilt(nativeShare, m.Native, random), t.asTaught(taughtShare, m.Lessons, random),
	)}
	for _, s := range c.streams {
		c.tokens += int(how.Passes * float32(tokens) * s.share / realShare)
	}
	tuned, trainer := *t.Model, lstm.Tuner
	if tuned.tunedWhole = how.Whole; how.Whole {
		trainer = lstm.Resume
	}
	tuned.Network = c.run(recipe.Job{}, trainer(t.Network), random)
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
