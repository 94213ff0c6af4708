package spelling

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

const (
	maxReadings     = 12 // for a non-word
	maxRealReadings = 5
	maxCosted       = 18 // matches that the error model scores
	maxWords        = 3  // in one reading
	minRareLetters  = 4  // in a real word that gets farther readings
	// unlikeSound is the sound distance of words that are two sounds apart, or more.
	unlikeSound = 2
)

// contractions can be proposed like single words. Each is two. Stored indexes refer to them by place.
var contractions = strings.Fields(`do|n't does|n't did|n't is|n't are|n't was|n't were|n't have|n't has|n't had|n't ca|n't
	could|n't wo|n't would|n't should|n't must|n't can|not i|'m i|'ve i|'ll i|'d you|'re you|'ve you|'ll you|'d we|'re we|'ve
	we|'ll they|'re they|'ve they|'ll it|'s it|'ll he|'s she|'s that|'s what|'s there|'s let|'s who|'s here|'s where|'s`)

// kind says where a reading came from. The values are part of the model format.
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
	// distance is in letters, and soundDistance in sounds, up to unlikeSound.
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
	return reading{ids: [maxWords]int32{id}, words: 1, kind: k, soundDistance: unlikeSound}
}

// parse looks up words that have spaces between them.
func (m *Model) parse(words string, k kind) (r reading, ok bool) {
	r = reading{kind: k, soundDistance: unlikeSound}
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
		if m.words.Entry(id).Count < rareWordCount && len(written) >= minRareLetters {
			m.addFartherWords(p, id)
		}
	default:
		m.addRespellings(p)
		m.addSplits(p)
		m.addInflections(p)
	}
	m.addLearned(p)
	p.readings = slices.DeleteFunc(p.readings, func(r reading) bool {
		return r.words == 1 && (!m.isRespelling(id, r.ids[0]) || negates(written, m.words.Word(r.ids[0])))
	})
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
	if isAdverbOf(m.words.Word(from), m.words.Word(to)) || isAdverbOf(m.words.Word(to), m.words.Word(from)) {
		return false
	}
	const regional = lexicon.British | lexicon.American
	if written.Has(regional) {
		return false
	}
	return !meant.Has(regional) || sounds.key(m.words.Word(from)) != sounds.key(m.words.Word(to))
}

// negates finds a word that is another with a negative prefix, right or wrong. Taking that off would reverse its meaning.
func negates(written, other string) bool {
	prefix, found := strings.CutSuffix(written, other)
	return found && (prefix == "un" || prefix == "dis" || prefix == "non")
}

// isAdverbOf finds the adverbs that are one letter from their adjectives: "gently" and "gentle".
func isAdverbOf(adverb, adjective string) bool {
	stem, found := strings.CutSuffix(adverb, "ly")
	return found && (adjective == stem+"le" || adjective == stem+"l")
}

// grammarChoices are sets of little words that look alike, but between which a learner chooses by grammar or meaning.
var grammarChoices = [...]map[string]bool{
	orthography.Set("a an the"), orthography.Set("in on of"), orthography.Set("no not"), orthography.Set("here there"),
}

func areRivals(a, b string) bool {
	return slices.ContainsFunc(grammarChoices[:], func(set map[string]bool) bool { return set[a] && set[b] })
}

func (m *Model) cost(p *proposal, r *reading) {
	const (
		irregularCost      = 5    // nats, for a regular ending on an irregular word
		misspeltShare      = 0.02 // of a learner's words
		nativePerEssayWord = 60   // words of native text for each word of the essays
		// These keep a correction that was seen once from looking certain.
		discount, addedChances = 0.5, 5
	)
	meant := m.spell(r)
	r.distance = int8(min(align.Distance(p.written, meant), math.MaxInt8))
	r.slipCost = m.habits.slips.Cost(p.written, meant)
	cost := r.slipCost
	if r.kind == reinflected {
		cost = min(cost, irregularCost)
	}
	frequency := m.logFrequency(r)
	chances := math.Exp(float64(frequency))/nativePerEssayWord + addedChances
	r.prior = float32(math.Log(misspeltShare*math.Exp(-float64(cost)) + max(float64(r.corrected)-discount, 0)/chances))
	r.score = r.prior + frequency
}

// logFrequency estimates the log of a reading's count in the native text.
func (m *Model) logFrequency(r *reading) float32 {
	const namePenalty = 1 // nats
	entry := m.words.Entry(r.ids[0])
	sum := entry.LogCount()
	if r.words == 1 {
		if entry.IsName() {
			return sum - namePenalty
		}
		return sum
	}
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
