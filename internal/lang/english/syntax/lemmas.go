package syntax

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// homographs is the Lemmas component. It chooses among the lemmas of a form where the tag cannot.
type homographs struct {
	// Plurals lists the lemmas of each plural that has several: "bases".
	Plurals map[string][]rival `json:"plurals"`
	// Verbs gives the likeliest lemma of each verb form that has several: "bathed".
	Verbs map[string]string `json:"verbs"`
	// weights scores the context of those plurals, and of 's and 'd.
	weights *linear.Table
}

type rival struct {
	Lemma string `json:"lemma"`
	// LogShare is the natural logarithm of the lemma's share of the plural's uses.
	LogShare float32 `json:"log_share"`
}

// maxRivals is the most lemmas that are told apart, and classes has a column of the weights for each.
const maxRivals = 4

var classes = [maxRivals]uint16{0, 1, 2, 3}

func (m *Model) loadHomographs(model fs.FS) error {
	if !modelfile.Exists(model, Lemmas) {
		return nil
	}
	r, err := modelfile.Open(model, Lemmas, version)
	if err != nil {
		return err
	}
	m.homographs = &homographs{weights: linear.Get(r, "weights")}
	r.JSON("forms", m.homographs)
	return r.Err()
}

const (
	// A noun's topic is read from so many words on each side.
	topicReach = 10
	// Words commoner than this rank say little of a topic.
	functionWordRank = 120
)

// appendTopic adds the features of the words around a place, as evidence on the lemma of a plural.
func (m *Model) appendTopic(features []uint32, plural string, ids []int32, at int) []uint32 {
	seed := linear.Hash(plural)
	for i := max(0, at-topicReach); i < min(len(ids), at+topicReach+1); i++ {
		if i != at && ids[i] >= functionWordRank {
			word := m.lexicon.Word(ids[i])
			features = append(features,
				linear.Mix(seed, linear.Hash(word)), linear.Mix(seed+1, m.clusters.Find(word).Fine))
		}
	}
	return features
}

// weighRivals returns the probability of each lemma of a plural.
func weighRivals(weights linear.Scorer, rivals []rival, features []uint32) (chances [maxRivals]float32) {
	weights.Score(features, classes[:len(rivals)], chances[:])
	for i, r := range rivals {
		chances[i] += r.LogShare
	}
	linear.Softmax(chances[:len(rivals)])
	return chances
}

// A contraction is 's or 'd. It stands for a form of "have", or for one other word.
type contraction struct{ clitic, have, haveTag, other string }

var contractions = [...]contraction{
	{clitic: "'s", have: "has", haveTag: "VBZ", other: "is"}, {clitic: "'d", have: "had", haveTag: "VBD", other: "would"},
}

// The classes of a contraction's weights.
const (
	meansOther = iota
	meansHave
)

// maxAdverbs is how many may stand between an auxiliary and its verb, or a subject and its verb.
const maxAdverbs = 2

// verbPhrase holds the ids of the words around an auxiliary: "she 's already left it".
type verbPhrase struct{ subject, adverb, verb, next int32 }

// phraseAround also returns the place of the verb. Past the end of ids, and for punctuation, the id is lexicon.Boundary.
func (m *Model) phraseAround(ids []int32, at int) (verbPhrase, int) {
	id := func(i int) int32 {
		if i < 0 || i >= len(ids) {
			return lexicon.Boundary
		}
		return ids[i]
	}
	p, verb := verbPhrase{subject: id(at - 1)}, at+1
	for ; verb <= at+maxAdverbs; verb++ {
		entry := m.lexicon.Entry(id(verb))
		if !entry.Is(lexicon.Adverb) || entry.Is(lexicon.Base) || entry.Is(lexicon.Participle) {
			break
		}
		p.adverb = id(verb)
	}
	p.verb, p.next = id(verb), id(verb+1)
	return p, verb
}

// isInDoubt tells whether a contraction could stand for "have" in a phrase. 's does so only before a participle.
func (m *Model) isInDoubt(c contraction, p verbPhrase) bool {
	return c.other == "would" || m.lexicon.Entry(p.verb).Is(lexicon.Participle)
}

func (m *Model) appendPhrase(features []uint32, c contraction, p verbPhrase) []uint32 {
	word := func(id int32) string {
		if id < 0 {
			return ""
		}
		return m.lexicon.Word(id)
	}
	subject, verb, next := linear.Hash(word(p.subject)), linear.Hash(word(p.verb)), linear.Hash(word(p.next))
	forms, nextForms := uint32(m.lexicon.Entry(p.verb).Forms), uint32(m.lexicon.Entry(p.next).Forms)
	nextClass, seed := m.clusters.Find(word(p.next)).Coarse, linear.Hash(c.clitic)
	for i, atoms := range [...][2]uint32{
		{}, {subject}, {linear.Hash(word(p.adverb))}, {verb}, {forms}, {next}, {nextClass}, {forms, nextForms},
		{subject, verb}, {verb, next}, {verb, nextClass}, {m.clusters.Find(word(p.verb)).Fine, nextClass},
	} {
		features = append(features, linear.Mix(linear.Mix(seed+uint32(i), atoms[0]), atoms[1]))
	}
	return features
}
