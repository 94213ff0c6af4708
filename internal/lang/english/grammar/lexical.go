package grammar

import (
	"math"
	"math/rand/v2"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	memoryBits = 19
	memoryUnit = 1.0 / 64 // log-odds for each step of a stored weight
	cueCount   = 14
	// Places in a sentence from this one on share a cue.
	lastCuedPlace = 6
	// blendBias turns the blended score into log-odds.
	blendBias = -0.7
)

// lexicalModel is a logistic regression over an edit and the words around it. It remembers where correctors
// did and did not make edits that the network proposed, which trees cannot do for so many words.
type lexicalModel []int8

// cues are the places of one candidate's weights.
type cues [cueCount]uint32

func (s *sentence) cuesOf(c *candidate) (all cues) {
	token := func(i int) uint64 {
		if i < 0 || i >= len(s.tokens) {
			return uint64(lexicon.Boundary)
		}
		return uint64(s.tokens[i])
	}
	tag := func(i int) uint64 { return modelfile.Hash(s.xpos(i)) }
	mix := modelfile.Mix
	kind := mix(uint64(c.kind.category)<<8|uint64(c.kind.operation)<<4|uint64(c.recase), 0)
	exact := mix(mix(hashOf(s.tokens[c.from:c.to]), hashOf(c.with())), kind)
	// An inflection is the same edit whichever word it is made on.
	edit := exact
	if c.to > c.from && (c.recase != 0 || s.classOf(s.tokens[c.to-1]) == content) {
		const inflected = 1<<lexicon.Past | 1<<lexicon.Gerund | 1<<lexicon.Third | 1<<lexicon.Plural
		edit = mix(mix(kind, tag(c.from)), uint64(s.Lexicon.Entry(c.first()).Forms&inflected))
	}
	var noun, governor, relation uint64
	if head := s.headOf(&c.change); head >= 0 {
		noun, governor, relation = token(head), token(int(s.words[head].Head)-1), modelfile.Hash(s.words[head].Deprel)
	} else if c.from < len(s.words) {
		governor, relation = token(int(s.words[c.from].Head)-1), modelfile.Hash(s.words[c.from].Deprel)
	}
	before, after := token(c.from-1), token(c.to)
	for i, hash := range [cueCount]uint64{
		exact, mix(exact, before), mix(exact, after), mix(edit, before), mix(edit, after), mix(mix(edit, before), after),
		mix(mix(edit, before), token(c.from-2)), mix(mix(edit, after), token(c.to+1)),
		mix(mix(edit, tag(c.from-1)), tag(c.to)), mix(mix(edit, tag(c.to)), tag(c.to+1)),
		mix(edit, noun), mix(edit, governor), mix(edit, relation),
		mix(mix(kind, token(0)), uint64(min(c.from, lastCuedPlace))),
	} {
		all[i] = uint32(mix(hash, uint64(i))) & (1<<memoryBits - 1)
	}
	return all
}

func (m lexicalModel) recall(c *cues) float32 {
	sum := 0
	for _, place := range c {
		sum += int(m[place])
	}
	return float32(sum) * memoryUnit
}

// learnLexicalModel fits what the blended score leaves unexplained, on the cases outside a fold.
func learnLexicalModel(cases []trainingCase, without int) lexicalModel {
	const passes, rate, settled = 3, 0.07, 0.6
	weights, squares := make([]float32, 1<<memoryBits), make([]float32, 1<<memoryBits)
	random := rand.New(rand.NewPCG(1, 1))
	for range passes {
		for _, i := range random.Perm(len(cases)) {
			c := &cases[i]
			if c.fold == without {
				continue
			}
			sum := c.features[fBlend] + blendBias
			for _, place := range c.cues {
				sum += weights[place]
			}
			miss := boost.Flag(c.right) - boost.Logistic(sum)
			for _, place := range c.cues {
				squares[place] += miss * miss
				weights[place] += rate * miss / float32(math.Sqrt(float64(squares[place])+settled))
			}
		}
	}
	m := make(lexicalModel, len(weights))
	for i, weight := range weights {
		m[i] = int8(math.Round(min(max(float64(weight)/memoryUnit, -math.MaxInt8), math.MaxInt8)))
	}
	return m
}
