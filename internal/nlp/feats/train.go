package feats

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

const (
	// A word seen fewer than rareCount times with a tag may have any bundle that such words have.
	rareCount = 15
	// A bundle with less than minShare of a list's uses is left out of it.
	minShare = 0.01
	epochs   = 4
)

type counts map[uint16]int

func (c counts) total() (total int) {
	for _, count := range c {
		total += count
	}
	return total
}

func (c counts) common() []uint16 {
	least := minShare * float64(c.total())
	return slices.DeleteFunc(slices.Sorted(maps.Keys(c)), func(bundle uint16) bool { return float64(c[bundle]) < least })
}

// Train learns from sentences whose words have their Feats.
func Train(tags []tagger.Tag, sentences [][]Word) *Model {
	m := &Model{bundles: []string{""}, templates: linear.MustCompile(defaultTemplates, atomNames)}
	for _, tag := range tags {
		m.upos = append(m.upos, tag.UPOS)
	}
	ids := map[string]uint16{"": 0}
	for _, words := range sentences {
		for _, word := range words {
			if _, found := ids[word.Feats]; !found && len(m.bundles) < linear.MaxClasses {
				ids[word.Feats], m.bundles = uint16(len(m.bundles)), append(m.bundles, word.Feats)
			}
		}
	}
	m.setLists(sentences, ids)
	learner, f, random := linear.NewAdaGrad(19, 0.1), m.NewFiller(), rand.New(rand.NewPCG(1, 2))
	for range epochs {
		for _, s := range random.Perm(len(sentences)) {
			words := sentences[s]
			f.walk(words, func(i int, choices []uint16) uint16 {
				bundle := ids[words[i].Feats]
				if right := slices.Index(choices, bundle); right >= 0 && len(choices) > 1 {
					learner.Learn(f.extract(words, i), choices, right)
				}
				return bundle
			})
		}
	}
	m.table = learner.Table(1)
	return m
}

func (m *Model) setLists(sentences [][]Word, ids map[string]uint16) {
	byWord, tagOf := map[uint64]counts{}, map[uint64]uint16{}
	for _, words := range sentences {
		for _, word := range words {
			key := modelfile.Mix(hashLower(word.Form), uint64(word.Tag))
			if byWord[key] == nil {
				byWord[key], tagOf[key] = counts{}, word.Tag
			}
			byWord[key][ids[word.Feats]]++
		}
	}
	for tag := range m.upos {
		rare, all := counts{}, counts{}
		for key, seen := range byWord {
			if int(tagOf[key]) == tag {
				for bundle, count := range seen {
					all[bundle] += count
					if seen.total() < rareCount {
						rare[bundle] += count
					}
				}
			}
		}
		list := rare.common()
		if len(list) == 0 {
			list = all.common()
		}
		if len(list) == 0 {
			list = []uint16{0}
		}
		m.lists = append(m.lists, list)
	}
	places, index := map[string]uint32{}, map[uint64]uint32{}
	for _, key := range slices.Sorted(maps.Keys(byWord)) {
		list, general := byWord[key].common(), m.lists[tagOf[key]]
		// A rare word that only ever had a bundle of its own, as "nobody" may, keeps to it.
		if byWord[key].total() < rareCount && (len(list) != 1 || slices.Contains(general, list[0])) {
			list = slices.Compact(slices.Sorted(slices.Values(append(list, general...))))
		}
		if len(list) == 0 || slices.Equal(list, general) {
			continue
		}
		name := fmt.Sprint(list)
		if places[name] == 0 {
			places[name], m.lists = uint32(len(m.lists)), append(m.lists, list)
		}
		index[key] = places[name]
	}
	m.byWord = linear.NewIndex(index)
}
