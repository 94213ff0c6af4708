package edittagger

import (
	"math"
	"math/rand/v2"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
)

// Native sentences of these lengths, in tokens, are read.
const minSentence, maxSentence = 3, 60

// Sample says how much native text to draw.
type Sample struct {
	// Sources are drawn on by their size times their weight.
	Sources []edited.Source
	Rules   *tokenize.Rules
	// Every Step-th passage is looked at, to get about so many Tokens.
	Tokens, Step int
}

// Draw returns the sentences, shuffled. Those of heavy sources come more than once.
func (s Sample) Draw(job recipe.Job, words Lexicon) ([][]Word, error) {
	bySource, weighted := make([][][]Word, len(s.Sources)), 0.0
	for i, source := range s.Sources {
		err := edited.Sentences(job.Path(source.File), edited.Train, s.Step, s.Rules, func(sentence []string) {
			if len(sentence) < minSentence || len(sentence) > maxSentence {
				return
			}
			read := make([]Word, len(sentence))
			for j, text := range sentence {
				read[j] = words.NewWord(text)
			}
			bySource[i], weighted = append(bySource[i], read), weighted+source.Weight*float64(len(read))
		})
		if err != nil {
			return nil, err
		}
	}
	var text [][]Word
	random := rand.New(rand.NewPCG(3, 3))
	for i, sentences := range bySource {
		whole, part := math.Modf(s.Sources[i].Weight * float64(s.Tokens) / weighted)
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
