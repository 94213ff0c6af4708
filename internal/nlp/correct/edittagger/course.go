package edittagger

import (
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/nlp/encoder/teacher"
)

const batchTokens = 1000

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

// asWritten reads right sentences as they are, so that the network learns to leave good writing alone.
func (t Tagger) asWritten(share float32, text [][]Word, random *rand.Rand) []stream {
	return shuffled(share, text, random, func(sentence []Word) []lstm.Token {
		pairs := make([]pair, len(sentence))
		for i, word := range sentence {
			pairs[i] = pair{written: word, meant: word}
		}
		return t.example(pairs, random)
	})
}

// artificialStandard is that of made-up errors, which come at other rates than any corrector finds.
const artificialStandard = lstm.Standards - 1

// byStandard marks the labels of some streams as those of other correctors.
func byStandard(standard int, streams []stream) []stream {
	for i, s := range streams {
		streams[i].next = func() []lstm.Token {
			tokens := s.next()
			for j := range tokens {
				tokens[j].Standard = uint8(min(standard, artificialStandard))
			}
			return tokens
		}
	}
	return streams
}

// byCorpus is asCorrected with a standard for each corpus, counted from first.
func (t Tagger) byCorpus(share float32, first int, essays []corrected.Essay, random *rand.Rand) (streams []stream) {
	var corpora [lstm.Standards][][]pair
	var sentences float32
	for i, e := range essays {
		aligned, standard := t.align(essays[i:i+1]), min(first+e.Corpus, artificialStandard)
		corpora[standard], sentences = append(corpora[standard], aligned...), sentences+float32(len(aligned))
	}
	for standard, aligned := range corpora {
		streams = append(streams, byStandard(standard, t.asCorrected(share*float32(len(aligned))/sentences, aligned, random))...)
	}
	return streams
}
