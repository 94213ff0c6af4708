package correct

import (
	"math"
	"math/rand/v2"

	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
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

func (s *Sentence) cuesOf(c *Candidate) (all cues) {
	key := func(i int) uint64 {
		if i < 0 || i >= len(s.keys) {
			return uint64(token.Boundary)
		}
		return uint64(s.keys[i])
	}
	tag := func(i int) uint64 { return modelfile.Hash(s.TagAt(i)) }
	mix := modelfile.Mix
	kind := mix(uint64(c.Kind.Category)<<8|uint64(c.Kind.Operation)<<4|uint64(c.Recase), 0)
	var with [MaxPhrase]int32
	for i, id := range c.With() {
		with[i] = s.Key(id)
	}
	exact := mix(mix(hashOf(s.keys[c.From:c.To]), hashOf(with[:c.Size])), kind)
	// An inflection is the same edit whichever word it is made on.
	edit := exact
	if c.To > c.From && (c.Recase != 0 || s.ClassOf(s.Tokens[c.To-1]) == Content) {
		edit = mix(mix(kind, tag(c.From)), uint64(s.Entry(c.First()).Inflection))
	}
	var noun, governor, relation uint64
	if head := s.Head(s, &c.Change); head >= 0 {
		noun, governor, relation = key(head), key(int(s.Words[head].Head)-1), modelfile.Hash(s.Words[head].Deprel)
	} else if c.From < len(s.Words) {
		governor, relation = key(int(s.Words[c.From].Head)-1), modelfile.Hash(s.Words[c.From].Deprel)
	}
	before, after := key(c.From-1), key(c.To)
	for i, hash := range [cueCount]uint64{
		exact, mix(exact, before), mix(exact, after), mix(edit, before), mix(edit, after), mix(mix(edit, before), after),
		mix(mix(edit, before), key(c.From-2)), mix(mix(edit, after), key(c.To+1)),
		mix(mix(edit, tag(c.From-1)), tag(c.To)), mix(mix(edit, tag(c.To)), tag(c.To+1)),
		mix(edit, noun), mix(edit, governor), mix(edit, relation),
		mix(mix(kind, key(0)), uint64(min(c.From, lastCuedPlace))),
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
			sum := c.features[FBlend] + blendBias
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
