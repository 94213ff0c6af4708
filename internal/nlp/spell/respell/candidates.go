package respell

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Source tells how a candidate was found. The values are part of the model format.
type Source uint8

// The sources. A candidate keeps the first in this order that gave it.
const (
	// Listed as a known misspelling.
	Listed Source = iota
	// Reinflected has the written word's ending on the right form of its stem.
	Reinflected
	// Near is a word of a lexicon, a few edits away.
	Near
	// PartNear is a built word, one part of which is a few edits away.
	PartNear
	// Split is the written word cut in two.
	Split
	// Joined is two written words as one.
	Joined
)

// Candidate is what a written word may stand for.
type Candidate struct {
	// Words has one word, or two for a Split, in the written word's letter case.
	Words []*Word
	// Cost is -log P(written | meant, a slip was made).
	Cost   float32
	Source Source
	edits  uint8
}

// Text returns the candidate as it would be written.
func (c *Candidate) Text() string {
	if len(c.Words) == 1 {
		return c.Words[0].Form
	}
	return c.Words[0].Form + " " + c.Words[1].Form
}

const (
	maxCandidates = 8
	// Candidates are first ranked by edits and frequency alone, and so many go on to the error model.
	maxShortlist = 16
	// A word that something vouches for gives way only to one that is this many Levels more common.
	minLead = 4
	// A find at this Level of count makes a wider search needless.
	goodFind = 3
	// Parts of a Split must have this Level of count.
	commonPart = 12
	// A non-word of this many letters may be two plain edits from its word.
	minFarLetters = 6
	// In the first ranking a light edit is worth this many Levels of count. In the second a Level is worth so many nats.
	levelsPerEdit, natsPerLevel = 7, 0.3
	// maxListedCost is the most, in nats, that a Listed or Reinflected candidate costs in the second ranking.
	maxListedCost = 4
)

type find struct {
	form, lower string
	source      Source
	edits       uint8
	level       uint8
	cost        float32
}

// finds gathers the candidates for one word.
type finds struct {
	*Speller
	written  *Word
	minLevel uint8
	list     []find
	places   map[string]int
}

func (f *finds) add(form string, source Source, edits int) {
	lower := strings.ToLower(form)
	if lower == f.written.Lower {
		return
	}
	if at, found := f.places[lower]; found {
		old := &f.list[at]
		old.source, old.edits = min(old.source, source), min(old.edits, uint8(edits))
		if form == lower && !f.isUsuallyName(lower, old.level) {
			old.form = form
		}
		return
	}
	level := f.level(lower)
	if level < f.minLevel && source != Listed && source != Reinflected {
		return
	}
	if f.places == nil {
		f.places = map[string]int{}
	}
	f.places[lower] = len(f.list)
	f.list = append(f.list, find{form: form, lower: lower, source: source, edits: uint8(edits), level: level})
}

func (f *finds) isUsuallyName(lower string, level uint8) bool {
	return level > 0 && f.Reader.Counts.Level(morph.OfName.Key(lower))+1 >= level
}

// level is that of a form's count, or for two words that of the rarer, less what their meeting costs.
func (s *Speller) level(lower string) uint8 {
	if first, second, found := strings.Cut(lower, " "); found {
		return max(min(s.level(first), s.level(second)), commonPart) - commonPart + 1
	}
	key := morph.OfForm.Key(lower)
	return max(s.Reader.Counts.Level(key), s.Reader.Observed.Counts.Level(key))
}

func (f *finds) search(budget int) {
	lexicon := f.Reader.Lexicon
	if lexicon == nil {
		lexicon = f.Reader.Observed.Seen
	}
	visit := func(form string, cost int) { f.add(form, Near, cost) }
	lexicon.Near(f.written.Lower, f.Confusions, budget, visit)
	f.Attested.Near(f.written.Lower, f.Confusions, budget, visit)
}

func (f *finds) hasGood(edits int) bool {
	return slices.ContainsFunc(f.list, func(x find) bool {
		return x.source == Listed || x.level >= goodFind && int(x.edits) <= edits && x.source != Split
	})
}

// Candidates returns what a suspected word may stand for, and nothing for any other word.
func (s *Speller) Candidates(w *Word) []Candidate {
	if w.budget == 0 && !w.twinned {
		return nil
	}
	if known := w.candidates.Load(); known != nil {
		return *known
	}
	f := finds{Speller: s, written: w}
	for entry := range s.pairs.Entries(w.Lower) {
		f.add(entry.Lemma, Listed, morph.PlainEdit)
	}
	if w.twinned {
		s.twins(w, func(twin string) { f.add(twin, Near, morph.LightEdit) })
	}
	if s.ranker != nil && w.budget > 0 {
		f.gather()
	}
	candidates := f.best()
	w.candidates.Store(&candidates)
	return candidates
}

func (f *finds) gather() {
	w := f.written
	doubtful := w.budget > morph.PlainEdit
	if !doubtful {
		f.minLevel = w.InText + minLead
	}
	f.search(min(int(w.budget), morph.PlainEdit))
	if w.Origin != morph.Listed || w.InText == 0 {
		f.split()
	}
	if f.Suggester != nil && (doubtful || w.InText == 0 && w.Origin != morph.Listed) {
		partBudget := max(int(w.budget)-morph.LightEdit, morph.LightEdit)
		f.Suggester.Suggest(w.Lower, partBudget, func(form string, source Source) {
			f.add(form, source, morph.PlainEdit+morph.LightEdit)
		})
	}
	// Each wider search costs several times the last, so it is made only while nothing close enough is found.
	if doubtful && !f.hasGood(morph.LightEdit) {
		f.search(int(w.budget))
	}
	longNonWord := w.NonWord() && w.Case == letters.Lower && utf8.RuneCountInString(w.Lower) >= minFarLetters
	if doubtful && longNonWord && !f.hasGood(int(w.budget)) {
		f.search(2 * morph.PlainEdit)
	}
}

func (f *finds) split() {
	word := f.written.Lower
	for at := range word {
		if at >= 2 && len(word)-at >= 2 && f.level(word[:at]) >= commonPart && f.level(word[at:]) >= commonPart {
			f.add(word[:at]+" "+word[at:], Split, morph.PlainEdit)
		}
	}
}

// Within returns the lexicons' words that edits of at most budget make from any word: the paper's candidates.
func (s *Speller) Within(w *Word, budget int) []Candidate {
	f := finds{Speller: s, written: w}
	f.search(budget)
	return f.best()
}

// meant describes a candidate, with a capital if it is a noun that needs one.
func (s *Speller) meant(form string) *Word {
	w := s.Word(form)
	if s.CapitalNouns && w.Case == letters.Lower && w.Origin != morph.Listed && letters.StartsUpper(w.Likeliest().Lemma) {
		return s.Word(letters.Capitalize(form))
	}
	return w
}

func (f *finds) best() []Candidate {
	rough := func(x find) int {
		if x.source <= Reinflected {
			return -100 // ahead of any other
		}
		return levelsPerEdit*int(x.edits) - int(x.level)
	}
	slices.SortStableFunc(f.list, func(a, b find) int { return cmp.Compare(rough(a), rough(b)) })
	list := f.list[:min(len(f.list), maxShortlist)]
	for i := range list {
		list[i].cost = f.channel.Cost(f.written.Lower, list[i].lower)
	}
	finer := func(x find) float32 {
		if x.source <= Reinflected {
			x.cost = min(x.cost, maxListedCost)
		}
		return x.cost - natsPerLevel*float32(x.level)
	}
	slices.SortStableFunc(list, func(a, b find) int { return cmp.Compare(finer(a), finer(b)) })
	candidates := make([]Candidate, 0, min(len(list), maxCandidates))
	for _, x := range list[:cap(candidates)] {
		c := Candidate{Cost: x.cost, Source: x.source, edits: x.edits}
		for form := range strings.SplitSeq(letters.MatchCase(x.form, f.written.Form), " ") {
			c.Words = append(c.Words, f.meant(form))
		}
		if len(c.Words) <= 2 && (!c.Words[0].NonWord() || x.source == Listed) {
			candidates = append(candidates, c)
		}
	}
	return candidates
}
