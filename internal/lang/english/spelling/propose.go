package spelling

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

const (
	maxReadings     = 12 // for a non-word
	maxRealReadings = 5
	maxCosted       = 18 // matches that the error model scores
	maxWords        = 3  // in one reading
	// natsPerCount converts lexicon.Entry.Count to a log frequency.
	natsPerCount = math.Ln2 / 8
)

// contractions can be proposed like single words. Each is two.
var contractions = strings.Fields("do|n't does|n't did|n't is|n't are|n't was|n't were|n't have|n't has|n't had|n't ca|n't could|n't " +
	"wo|n't would|n't should|n't must|n't can|not i|'m i|'ve i|'ll i|'d you|'re you|'ve you|'ll you|'d we|'re we|'ve we|'ll they|'re " +
	"they|'ve they|'ll it|'s it|'ll he|'s she|'s that|'s what|'s there|'s let|'s who|'s here|'s where|'s")

// kind says where a reading came from.
type kind uint8

const (
	respelt kind = iota
	homophone
	contracted
	split
	joined
	reinflected
	learned
)

// reading is something that the learner may have meant, and what can be said of it without context.
type reading struct {
	ids   [maxWords]int32
	words int8
	kind  kind
	// distance is in letters, and soundDistance in sounds, with 2 for any more.
	distance, soundDistance int8
	slipCost                float32
	// corrected is how often learners' correctors chose this reading.
	corrected float32
	// prior is the log of the chance of the slip, by the error model and by those choices.
	prior float32
	// score adds the reading's frequency to prior.
	score float32
}

// proposal holds the readings of one spelling, the likeliest first.
type proposal struct {
	written    string
	isWord     bool
	seen, kept float32
	readings   []reading
}

func (r *reading) list() []int32 { return r.ids[:r.words] }

func single(id int32, k kind) reading {
	return reading{ids: [maxWords]int32{id}, words: 1, kind: k, soundDistance: 2}
}

// parse looks up words that have spaces between them.
func (m *Model) parse(words string, k kind) (r reading, ok bool) {
	r = reading{kind: k, soundDistance: 2}
	for word := range strings.FieldsSeq(words) {
		id := m.words.ID(word)
		if id < 0 || r.words == maxWords {
			return r, false
		}
		r.ids[r.words] = id
		r.words++
	}
	return r, r.words > 0
}

// spell writes a reading as it would be typed, in small letters.
func (m *Model) spell(r *reading) string {
	text := m.words.Word(r.ids[0])
	for _, id := range r.list()[1:] {
		if word := m.words.Word(id); orthography.IsClitic(word) || text == "can" && word == "not" {
			text += word
		} else {
			text += " " + word
		}
	}
	return text
}

// propose finds the readings of a folded token, or of several with spaces between them.
func (m *Model) propose(written string) *proposal {
	id := m.words.ID(written)
	p := &proposal{written: written, isWord: m.words.Entry(id).IsWord() || strings.Contains(written, " ")}
	switch {
	case strings.Contains(written, " "):
		if whole := m.words.ID(strings.ReplaceAll(written, " ", "")); m.words.Entry(whole).IsWord() {
			p.add(single(whole, joined))
		}
	case p.isWord:
		m.addNeighbours(p, id)
	default:
		m.addRespellings(p)
		m.addSplits(p)
		m.addInflections(p)
	}
	m.addLearned(p)
	p.readings = slices.DeleteFunc(p.readings, func(r reading) bool { return r.words == 1 && !m.isRespelling(id, r.ids[0]) })
	for i := range p.readings {
		m.cost(p, &p.readings[i])
	}
	slices.SortStableFunc(p.readings, func(a, b reading) int { return cmp.Compare(b.score, a.score) })
	limit := maxReadings
	if p.isWord {
		limit = maxRealReadings
	}
	p.readings = slices.Clone(p.readings[:min(len(p.readings), limit)])
	return p
}

func (p *proposal) add(r reading) *reading {
	for i := range p.readings {
		if known := &p.readings[i]; known.ids == r.ids {
			known.soundDistance = min(known.soundDistance, r.soundDistance)
			if r.kind == reinflected {
				known.kind = r.kind
			}
			return known
		}
	}
	p.readings = append(p.readings, r)
	return &p.readings[len(p.readings)-1]
}

// isRespelling refuses what is not the speller's to change: one form of a word to
// another, which is grammar, and one regional spelling to another, which is no error.
func (m *Model) isRespelling(from, to int32) bool {
	written, meant := m.words.Entry(from), m.words.Entry(to)
	if !written.IsWord() {
		return from != to
	}
	if _, related := m.words.Related(from, to); related || from == to || areRivals(m.words.Word(from), m.words.Word(to)) {
		return false
	}
	const regional = lexicon.British | lexicon.American
	return written.Flags&regional == 0 && (meant.Flags&regional == 0 || sounds.key(m.words.Word(from)) != sounds.key(m.words.Word(to)))
}

// grammarChoices are sets of little words that look alike, but between which a learner chooses by grammar or meaning.
var grammarChoices = [...]map[string]bool{orthography.Set("a an the"), orthography.Set("in on of"), orthography.Set("no not"), orthography.Set("here there")}

func areRivals(a, b string) bool {
	return slices.ContainsFunc(grammarChoices[:], func(set map[string]bool) bool { return set[a] && set[b] })
}

func (m *Model) cost(p *proposal, r *reading) {
	const (
		irregularCost = 5 // of a regular ending on an irregular word
		misspeltShare = 0.02
	)
	meant := m.spell(r)
	r.distance = int8(min(errormodel.Distance(p.written, meant), math.MaxInt8))
	r.slipCost = m.habits.slips.Cost(p.written, meant)
	cost := r.slipCost
	if r.kind == reinflected {
		cost = min(cost, irregularCost)
	}
	frequency := m.logFrequency(r)
	// Essays hold about a sixtieth as many words as the native text.
	chances := math.Exp(float64(frequency))/60 + 5
	r.prior = float32(math.Log(misspeltShare*math.Exp(-float64(cost)) + max(float64(r.corrected)-0.5, 0)/chances))
	r.score = r.prior + frequency
}

// logFrequency estimates the log of a reading's count in the native text.
func (m *Model) logFrequency(r *reading) float32 {
	if r.words == 1 {
		entry := m.words.Entry(r.ids[0])
		if entry.IsName() {
			return float32(entry.Count)*natsPerCount - 1
		}
		return float32(entry.Count) * natsPerCount
	}
	sum := float32(m.words.Entry(r.ids[0]).Count) * natsPerCount
	state := m.fluency.Native.Start()
	m.fluency.Native.Advance(&state, r.ids[0])
	for _, id := range r.list()[1:] {
		sum += m.fluency.Native.Advance(&state, id)
	}
	return sum
}

func (m *Model) target(match errormodel.Match) reading {
	if int(match.ID) < len(m.targets.ids) {
		return single(m.targets.ids[match.ID], respelt)
	}
	r, _ := m.parse(strings.Replace(contractions[int(match.ID)-len(m.targets.ids)], "|", " ", 1), contracted)
	return r
}

// addNeighbours adds the common words that a real word is one slip away from, or sounds like.
func (m *Model) addNeighbours(p *proposal, id int32) {
	const commonCount = 56 // about 130 occurrences
	for _, match := range m.targets.letters.Search(nil, p.written, 1) {
		r := m.target(match)
		if entry := m.words.Entry(r.ids[0]); r.words > 1 || entry.IsWord() && !entry.IsName() && entry.Count >= commonCount && len(p.written) > 1 {
			p.add(r)
		}
	}
	pairs := m.targets.homophones
	for i := 2 * sort.Search(len(pairs)/2, func(i int) bool { return pairs[2*i] >= id }); i < len(pairs) && pairs[i] == id; i += 2 {
		r := single(pairs[i+1], homophone)
		r.soundDistance = 0
		p.add(r)
	}
}

// addRespellings adds the words that look or sound like a non-word. It looks further afield
// when the word is long and nothing near turns up.
func (m *Model) addRespellings(p *proposal) {
	type rough struct {
		reading
		estimate float32
	}
	matches := m.targets.letters.Search(nil, p.written, min(2, len(p.written)-1))
	near := slices.ContainsFunc(matches, func(x errormodel.Match) bool {
		return x.Distance == 1 && m.words.Entry(m.target(x).ids[0]).Count > 60
	})
	if !near && len(p.written) >= 6 && (len(matches) < 3 || len(p.written) >= 8) {
		matches = m.targets.letters.Search(matches[:0], p.written, min(4, 3+len(p.written)/11))
	}
	sound, soundLimit := sounds.key(p.written), 0
	if !near && len(sound) >= 5 {
		soundLimit = 1
	}
	likeness := map[int32]int32{}
	for _, match := range m.targets.sounds.Search(m.targets.consonants.Search(nil, consonants.key(p.written), 0), sound, soundLimit) {
		likeness[match.ID] = max(likeness[match.ID], 2-match.Distance)
		r := m.target(match)
		if distance := errormodel.Distance(p.written, m.spell(&r)); distance > 2 && distance <= len(p.written)/2+1 {
			matches = append(matches, errormodel.Match{ID: match.ID, Distance: int32(distance)})
		}
	}
	found := make([]rough, len(matches))
	for i, match := range matches {
		r := m.target(match)
		r.soundDistance = int8(2 - likeness[match.ID])
		estimate := float32(m.words.Entry(r.ids[0]).Count)*natsPerCount*0.6 - 3*float32(match.Distance) - 1.2*float32(r.soundDistance)
		if m.words.Word(r.ids[0])[0] == p.written[0] {
			estimate += 2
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
	const minRespelt = 4
	isPart := func(id int32, size int) bool {
		entry := m.words.Entry(id)
		return entry.Count >= 110 && (size > 1 || entry.Count > 130) || size > 2 && entry.IsWord() && entry.Count >= 48
	}
	addPair := func(first, second int32) {
		p.add(reading{ids: [maxWords]int32{first, second}, words: 2, kind: split, soundDistance: 2})
	}
	lost := !slices.ContainsFunc(p.readings, func(r reading) bool { return errormodel.Distance(p.written, m.spell(&r)) <= 1 })
	for cut := 1; cut < len(p.written); cut++ {
		parts := [2]string{p.written[:cut], p.written[cut:]}
		if parts[1] == "s" {
			parts[1] = "'s"
		}
		ids := [2]int32{m.words.ID(parts[0]), m.words.ID(parts[1])}
		known := [2]bool{isPart(ids[0], cut), isPart(ids[1], len(parts[1]))}
		if known[0] && known[1] {
			addPair(ids[0], ids[1])
		}
		for side, part := range parts {
			if !lost || known[side] || !known[1-side] || len(part) < minRespelt || len(parts[1-side]) < 3 {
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
