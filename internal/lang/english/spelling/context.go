package spelling

import (
	"slices"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

const (
	// A real word is doubted only if another reading's slip and context together score above this, in nats.
	minRealWordScore = -4.5
	// A reading that correctors chose this many times needs no support from the books' word pairs.
	habitualCorrections = 3
)

// neighbours returns the guesses on both sides of a site.
func (p *page) neighbours(s *site) (before, after int32) {
	if s.first > 0 {
		before = p.guesses[s.first-1]
	}
	return before, p.guesses[s.last+1]
}

// shortlist gives a site the readings that could score well enough, which for a non-word are all of them.
func (p *page) shortlist(s *site) {
	const bestCase = 6 // nats that even a good reading and the two words after it cost
	start := len(p.choices)
	before, after := p.neighbours(s)
	room := -p.native.LogProb(s.first, s.last+3) - bestCase
	for i := range s.readings {
		r := &s.readings[i]
		if s.isWord && r.prior+room < minRealWordScore {
			continue
		}
		if s.isWord && after == p.cache.possessive && p.words.Entry(r.ids[0]).Is(lexicon.Base) {
			continue // "thing's" is no "think's"
		}
		if p.choices = append(p.choices, choice{reading: r}); s.needsPairs(r) {
			p.fluency.ExpectPairs(before, r.ids[0], r.ids[r.words-1], after)
		}
	}
	if s.choices = p.choices[start:len(p.choices):len(p.choices)]; len(s.choices) > 0 {
		p.fluency.ExpectPairs(before, p.guesses[s.first], p.guesses[s.last], after)
	}
}

// needsPairs tells whether the books must prefer a reading to the word as written. They have no pairs with a clitic.
func (s *site) needsPairs(r *reading) bool {
	return s.isWord && r.corrected < habitualCorrections && s.first == s.last && r.kind != contracted
}

// inContext scores the shortlisted readings, and puts the best first. A real word keeps only those that the context speaks for.
// Each question is put to all the sites before the next, so that the waits for the tables overlap.
func (p *page) inContext(sites []site) {
	for i := range sites {
		s := &sites[i]
		p.keepPaired(s)
		for _, c := range s.choices {
			tokens := p.lmTokens(c.reading)
			p.native.Expect(s.first, s.last+1, tokens[:c.words])
		}
	}
	for i := range sites {
		p.score(&sites[i])
	}
}

func (p *page) keepPaired(s *site) {
	if !s.isWord {
		return
	}
	before, after := p.neighbours(s)
	written := p.fluency.Pair(before, p.guesses[s.first]) + p.fluency.Pair(p.guesses[s.last], after)
	s.choices = slices.DeleteFunc(s.choices, func(c choice) bool {
		return s.needsPairs(c.reading) && p.fluency.Pair(before, c.ids[0])+p.fluency.Pair(c.ids[c.words-1], after) <= written
	})
}

func (p *page) score(s *site) {
	kept := s.choices[:0]
	for _, c := range s.choices {
		tokens := p.lmTokens(c.reading)
		c.native = p.native.Replace(s.first, s.last+1, tokens[:c.words])
		if c.score = c.prior + c.native.Gain; s.isWord && c.score < minRealWordScore {
			continue
		}
		at := len(kept)
		for kept = append(kept, c); at > 0 && kept[at-1].score < c.score; at-- {
			kept[at], kept[at-1] = kept[at-1], c
		}
	}
	s.choices = kept
}
