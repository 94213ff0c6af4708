package spelling

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

// The bounds of the search for a non-word's respellings. Lengths are in bytes.
const (
	nearEdits = 2
	// A find one edit away, above this Entry.Count, makes a wider search needless.
	goodFindCount = lexicon.Uses180
	// A word of farLength is searched farther if it has under enoughFinds, and one of alwaysFarLength in any case.
	farLength, alwaysFarLength = 6, 8
	enoughFinds                = 3
	// That search allows farEdits, and one more from veryFarLength.
	farEdits, veryFarLength = 3, 11
	// A word of this many sounds may have one of them wrong.
	minInexactSounds = 5
)

// The weights of the rough score, in nats, that chooses which respellings the error model sees.
const (
	roughFrequencyWeight = 0.6
	roughEditCost        = 3
	roughSoundCost       = 1.2
	roughSameStartGain   = 2
)

// minNeighbourCount is the Entry.Count of the rarest word that a real word may be a slip for.
const minNeighbourCount = lexicon.Uses128

// isCommonTarget accepts the contractions, and the words from an Entry.Count up that are no names.
func (m *Model) isCommonTarget(minCount uint8) func(target int32) bool {
	return func(target int32) bool {
		if int(target) >= len(m.targets.ids) {
			return true
		}
		entry := m.words.Entry(m.targets.ids[target])
		return entry.IsWord() && !entry.IsName() && entry.Count >= minCount
	}
}

// addNeighbours adds the common words that a real word is one slip away from, or sounds like.
func (m *Model) addNeighbours(p *proposal, id int32) {
	for _, match := range m.cache.neighbours.Search(nil, p.written, 1) {
		if r := m.target(match); r.words > 1 || len(p.written) > 1 {
			p.add(r)
		}
	}
	pairs := m.targets.homophones
	first := sort.Search(len(pairs)/2, func(i int) bool { return pairs[2*i] >= id })
	for i := 2 * first; i < len(pairs) && pairs[i] == id; i += 2 {
		r := single(pairs[i+1], homophone)
		r.soundDistance = 0
		p.add(r)
	}
}

const (
	// Under this Entry.Count a real word may well be a worse slip for a common one: "loose" is too common, and "weal" is not.
	rareWordCount = lexicon.Uses1000
	// The word meant is then commoner by at least this much, which is sixteen times.
	minCommonerLead = 4 * lexicon.Doubling
)

// addFartherWords adds what a rare real word may stand for beside its neighbours: a far commoner word
// that is two slips away or sounds like it, or an irregular form.
func (m *Model) addFartherWords(p *proposal, id int32) {
	least := max(int(m.words.Entry(id).Count)+minCommonerLead, rareWordCount)
	isCommoner := func(r reading) bool {
		entry := m.words.Entry(r.ids[0])
		return int(entry.Count) >= least && entry.IsCommonWord() && !entry.IsName()
	}
	inflected := &proposal{written: p.written}
	m.addInflections(inflected)
	for _, r := range inflected.readings {
		if isCommoner(r) {
			p.add(r)
		}
	}
	matches := m.cache.commonest.Search(nil, p.written, nearEdits)
	for _, match := range m.targets.sounds.Search(matches, sounds.key(p.written), 0) {
		if r := m.target(match); r.words == 1 && isCommoner(r) && m.mayMisspell(id, r.ids[0]) {
			p.add(r)
		}
	}
}

// addRespellings adds the words that look or sound like a non-word. It looks further afield
// when the word is long and nothing near turns up.
func (m *Model) addRespellings(p *proposal) {
	type rough struct {
		reading
		estimate float32
	}
	matches := m.targets.letters.Search(nil, p.written, min(nearEdits, len(p.written)-1))
	near := slices.ContainsFunc(matches, func(x errormodel.Match) bool {
		return x.Distance == 1 && m.words.Entry(m.target(x).ids[0]).Count > goodFindCount
	})
	if !near && len(p.written) >= farLength && (len(matches) < enoughFinds || len(p.written) >= alwaysFarLength) {
		matches = m.targets.letters.Search(matches[:0], p.written, farEdits+min(len(p.written)/veryFarLength, 1))
	}
	sound, soundLimit := sounds.key(p.written), 0
	if !near && len(sound) >= minInexactSounds {
		soundLimit = 1
	}
	likeness := map[int32]int32{}
	sameConsonants := m.targets.consonants.Search(nil, consonants.key(p.written), 0)
	for _, match := range m.targets.sounds.Search(sameConsonants, sound, soundLimit) {
		likeness[match.ID] = max(likeness[match.ID], unlikeSound-match.Distance)
		r := m.target(match)
		if distance := align.Distance(p.written, m.spell(&r)); distance > nearEdits && distance <= len(p.written)/2+1 {
			matches = append(matches, errormodel.Match{ID: match.ID, Distance: int32(distance)})
		}
	}
	found := make([]rough, len(matches))
	for i, match := range matches {
		r := m.target(match)
		r.soundDistance = int8(unlikeSound - likeness[match.ID])
		estimate := m.words.Entry(r.ids[0]).LogCount()*roughFrequencyWeight -
			roughEditCost*float32(match.Distance) - roughSoundCost*float32(r.soundDistance)
		if m.words.Word(r.ids[0])[0] == p.written[0] {
			estimate += roughSameStartGain
		}
		found[i] = rough{r, estimate}
	}
	slices.SortFunc(found, func(a, b rough) int {
		if a.estimate != b.estimate {
			return cmp.Compare(b.estimate, a.estimate)
		}
		return slices.Compare(a.ids[:], b.ids[:])
	})
	for _, r := range found[:min(len(found), maxCosted)] {
		p.add(r.reading)
	}
}

// addSplits reads a non-word as two words, one of which may be misspelt too, or as a possessive.
func (m *Model) addSplits(p *proposal) {
	// A part of minRespelt bytes may be misspelt, beside a right one of minAnchor bytes.
	const minRespelt, minAnchor = 4, 3
	addPair := func(first, second int32) {
		p.add(reading{ids: [maxWords]int32{first, second}, words: 2, kind: split, soundDistance: unlikeSound})
	}
	lost := !slices.ContainsFunc(p.readings, func(r reading) bool { return align.Distance(p.written, m.spell(&r)) <= 1 })
	for cut := 1; cut < len(p.written); cut++ {
		parts := [2]string{p.written[:cut], p.written[cut:]}
		if parts[1] == "s" {
			parts[1] = "'s"
		}
		ids := [2]int32{m.words.ID(parts[0]), m.words.ID(parts[1])}
		known := [2]bool{isPart(m.words.Entry(ids[0]), cut), isPart(m.words.Entry(ids[1]), len(parts[1]))}
		if known[0] && known[1] {
			addPair(ids[0], ids[1])
		}
		for side, part := range parts {
			if !lost || known[side] || !known[1-side] || len(part) < minRespelt || len(parts[1-side]) < minAnchor {
				continue
			}
			for _, match := range m.targets.letters.Search(nil, part, 1) {
				if ids[side] = m.target(match).ids[0]; m.fluency.Pair(ids[0], ids[1]) > 0 {
					addPair(ids[0], ids[1])
				}
			}
		}
	}
}

// isPart tells whether a word of some bytes may be cut from a non-word.
// A short one turns up by chance, so it must be very common.
func isPart(entry lexicon.Entry, size int) bool {
	switch {
	case size == 1:
		return entry.Count > lexicon.Uses80_000
	case size > 2 && entry.IsWord():
		return entry.Count >= lexicon.Uses64
	}
	return entry.Count >= lexicon.Uses14_000
}

// addInflections reads a non-word as a regular ending on a word that takes another, or none.
func (m *Model) addInflections(p *proposal) {
	for _, rule := range [...]struct {
		ending string
		forms  []lexicon.Form
	}{
		{"ed", []lexicon.Form{lexicon.Past, lexicon.Participle}},
		{"en", []lexicon.Form{lexicon.Participle}},
		{"s", []lexicon.Form{lexicon.Plural, lexicon.Third}},
		{"er", []lexicon.Form{lexicon.Comparative}},
		{"est", []lexicon.Form{lexicon.Superlative}},
	} {
		stem, found := strings.CutSuffix(p.written, rule.ending)
		if !found || len(stem) < 2 {
			continue
		}
		stems := []string{stem, stem + "e"}
		if last := stem[len(stem)-1]; last == stem[len(stem)-2] || last == 'e' {
			stems = append(stems, stem[:len(stem)-1])
		} else if last == 'i' {
			stems = append(stems, stem[:len(stem)-1]+"y")
		}
		for _, stem := range stems {
			id := m.words.ID(stem)
			if !m.words.Entry(id).IsWord() {
				continue
			}
			if rule.ending == "s" {
				p.add(single(id, reinflected)) // "informations", "differents"
			}
			for _, form := range rule.forms {
				if other := m.words.Reinflect(id, form); m.words.Entry(other).IsWord() {
					p.add(single(other, reinflected))
				}
			}
		}
	}
}

func (m *Model) addLearned(p *proposal) {
	h := m.habits
	at := h.written.Find(p.written)
	if at < 0 {
		return
	}
	p.seen, p.kept = float32(h.seen[at]), float32(h.kept[at])
	for i := h.starts[at]; i < h.starts[at+1]; i++ {
		if r, ok := m.parse(h.meant.At(h.corrections[i]), learned); ok {
			p.add(r).corrected = float32(h.counts[i])
		}
	}
}
