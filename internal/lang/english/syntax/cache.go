package syntax

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/cluster"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// memorySize is how many words and lemmas an Analyser remembers. One visit to memory
// then stands in for several to the model's tables, and changes no answer.
const memorySize = 1 << 14

type knownWord struct {
	key          uint64
	plain        string
	classes      [4]uint32
	features     [maxFeatures]uint32
	featureCount int
}

func (k *knownWord) clusters() cluster.Classes {
	return cluster.Classes{Fine: k.classes[1], Coarse: k.classes[2], Capital: k.classes[3]}
}

// recall returns what describe says of a word, valid until the next call.
func (a *Analyser) recall(word string) *knownWord {
	key := modelfile.Hash(word)
	known := &a.words[key%memorySize]
	if known.key != key {
		// The copy lets go of the essay that the word came from.
		described := a.model.describe(strings.Clone(letters.Plain(word)), known.features[:0])
		known.key, known.plain = key, described.Form
		known.classes, known.featureCount = described.Classes, len(described.Features)
	}
	return known
}

type knownLemma struct {
	key         uint64
	lemma       string
	probability float32
}

func (a *Analyser) lemma(form string, tag uint16) (string, float32) {
	key := modelfile.Mix(modelfile.Hash(form), uint64(tag))
	known := &a.lemmas[key%memorySize]
	if known.key != key {
		known.key = key
		known.lemma, known.probability = a.model.lemma(form, tag)
	}
	return known.lemma, known.probability
}
