package editscript

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// Example is one running word of a treebank.
type Example struct {
	Form  string
	Tag   uint16
	Lemma string
	// Minor marks a word from a treebank whose conventions give way to the others'.
	Minor bool
}

const (
	// rareCount bounds the words that the guesser learns from, since unseen words resemble rare ones.
	rareCount   = 10
	minorWeight = 0.2
	epochs      = 8
)

// Train learns a lemmatiser. Examples with no lemma are skipped.
func Train(tags []tagger.Tag, examples []Example, hint Hint) *Model {
	m := &Model{tags: tags, hint: hint, templates: linear.MustCompile(defaultTemplates, atomNames)}
	m.setTagKeys()
	counts, votes := map[Example]int{}, map[uint64]map[string]float64{}
	for _, e := range examples {
		if e.Lemma == "" {
			continue
		}
		weight := 1.0
		if e.Minor {
			weight, e.Minor = minorWeight, false
		}
		counts[e]++
		for _, key := range [...]uint64{m.key(e.Form, e.Tag, 0), m.key(strings.ToLower(e.Form), e.Tag, folded)} {
			if votes[key] == nil {
				votes[key] = map[string]float64{}
			}
			votes[key][e.Lemma] += weight
		}
	}
	m.setEntries(votes)
	types := slices.SortedFunc(maps.Keys(counts), func(a, b Example) int {
		return cmp.Or(cmp.Compare(a.Form, b.Form), cmp.Compare(a.Tag, b.Tag), cmp.Compare(a.Lemma, b.Lemma))
	})
	readings := map[uint64]uint32{}
	for _, e := range types {
		readings[m.readingKey(strings.ToLower(e.Lemma), e.Tag)]++
	}
	m.readings = linear.NewIndex(readings)
	rare := slices.DeleteFunc(types, func(e Example) bool { return counts[e] > rareCount })
	m.setScripts(rare)
	m.learn(rare)
	return m
}

func (m *Model) setEntries(votes map[uint64]map[string]float64) {
	// As if every entry had been seen once more, with this chance of agreeing.
	const agreement = 0.97
	entries, ids := map[uint64]uint32{}, map[string]uint32{}
	var lemmas []string
	for _, key := range slices.Sorted(maps.Keys(votes)) {
		best, total := "", 0.0
		for _, lemma := range slices.Sorted(maps.Keys(votes[key])) {
			total += votes[key][lemma]
			if votes[key][lemma] >= votes[key][best] {
				best = lemma
			}
		}
		if _, found := ids[best]; !found {
			ids[best], lemmas = uint32(len(lemmas)), append(lemmas, best)
		}
		entries[key] = ids[best]<<8 | uint32(0.5+255*(votes[key][best]+agreement)/(total+1))
	}
	m.entries, m.lemmas = linear.NewIndex(entries), modelfile.NewStrings(lemmas)
}

func scriptOf(e Example) script {
	form, lemma := strings.ToLower(e.Form), strings.ToLower(e.Lemma)
	for form != "" {
		_, size := utf8.DecodeRuneInString(form)
		if !strings.HasPrefix(lemma, form[:size]) {
			break
		}
		form, lemma = form[size:], lemma[size:]
	}
	return script{form, lemma}
}

// setScripts keeps the scripts that two words share, for every tag of the UPOS that used them.
// The first script changes nothing, and fits every word.
func (m *Model) setScripts(examples []Example) {
	type use struct {
		upos string
		script
	}
	uses, ids := map[use]int{}, map[script]uint16{{}: 0}
	m.scripts = []script{{}}
	byUPOS := map[string][]uint16{}
	for _, e := range examples {
		u := use{m.tags[e.Tag].UPOS, scriptOf(e)}
		if uses[u]++; uses[u] != 2 || u.script == (script{}) || len(m.scripts) == linear.MaxClasses-int(firstScript) {
			continue
		}
		if ids[u.script] == 0 {
			ids[u.script], m.scripts = uint16(len(m.scripts)), append(m.scripts, u.script)
		}
		byUPOS[u.upos] = append(byUPOS[u.upos], ids[u.script])
	}
	for _, tag := range m.tags {
		m.byTag = append(m.byTag, append([]uint16{0}, byUPOS[tag.UPOS]...))
	}
}

func (m *Model) learn(examples []Example) {
	learner := linear.NewAdaGrad(18, 0.1)
	m.scorer = learner
	random, g := rand.New(rand.NewPCG(1, 2)), new(guess)
	for range epochs {
		for _, i := range random.Perm(len(examples)) {
			m.learnWord(learner, g, examples[i])
		}
	}
	m.table = learner.Table(1)
	m.scorer = m.table
}

func (m *Model) learnWord(learner *linear.AdaGrad, g *guess, e Example) {
	lower, s := strings.ToLower(e.Form), scriptOf(e)
	m.weigh(g, e.Form, lower, e.Tag, strings.ToLower(e.Lemma))
	right := slices.IndexFunc(g.classes, func(class uint16) bool { return m.scripts[class-firstScript] == s })
	if right < 0 {
		return
	}
	g.scores[right]--
	learner.Step(g.features, g.classes, g.scores)
	for i := range g.scores {
		learner.Step(g.hints[i*hintsPerScript:][:hintsPerScript], hintClasses, g.scores[i:i+1])
	}
	// Several casings may give the right lemma: the gradient is that of their sum.
	var rightCases [3]float32
	var total float32
	for i, casing := range casings {
		if s.apply(e.Form, lower, casing) == e.Lemma {
			rightCases[i] = g.cases[i]
			total += g.cases[i]
		}
	}
	if total > 0 {
		for i := range g.cases {
			g.cases[i] -= rightCases[i] / total
		}
		learner.Step(g.features, casings, g.cases[:])
	}
}
