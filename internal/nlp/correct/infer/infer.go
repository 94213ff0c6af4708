// Package infer chooses the best set of edits that can stand together.
package infer

import (
	"cmp"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// maxGroup is the most interacting edits that are searched together, the likeliest first.
// Real sentences stay far below it; it keeps the worst case from growing exponentially.
const maxGroup = 16

// Link ties two words that must agree. It gives them as written.
type Link [2]essay.Concord

// Problem holds the constraints on one sentence, beyond the rule that edits must not overlap.
type Problem struct {
	// MinConfidence is the confidence below which no edit is applied.
	MinConfidence float32
	// Links must agree wherever an applied edit changes one of their words.
	Links []Link
	// Rivals, if set, tells whether two edits exclude one another although they do not overlap.
	Rivals func(a, b *essay.Edit) bool
	// Worth, if set, gives what an edit is worth beyond its own confidence.
	Worth func(edit *essay.Edit) float32
}

// Settle sorts edits into text order, and marks as applied the set that meets
// the constraints and has the greatest total confidence above the minimum.
func Settle(edits []essay.Edit, p Problem) {
	slices.SortStableFunc(edits, func(a, b essay.Edit) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(b.Confidence, a.Confidence))
	})
	var open []*essay.Edit
	for i := range edits {
		if edits[i].Applied = false; edits[i].Confidence >= p.MinConfidence && edits[i].Type != essay.TypeUnknown {
			open = append(open, &edits[i])
		}
	}
	for len(open) > 0 {
		size := 1 // open[:size] grows to a group that interacts with no other edit
		for i := 0; i < size; i++ {
			for j := size; j < len(open); j++ {
				if p.exclude(open[i], open[j]) || p.linked(open[i], open[j]) {
					open[size], open[j] = open[j], open[size]
					size++
				}
			}
		}
		group := open[:size]
		slices.SortStableFunc(group, func(a, b *essay.Edit) int { return cmp.Compare(b.Confidence, a.Confidence) })
		s := search{Problem: p, group: group[:min(size, maxGroup)]}
		s.extend(0, 0, 0)
		for i, edit := range s.group {
			edit.Applied = s.best&(1<<i) != 0
		}
		open = open[size:]
	}
}

// Overlap tells whether two edits claim the same text, or insert at the same place.
func Overlap(a, b essay.Span) bool {
	return a.Overlaps(b) || a == b
}

func (p *Problem) exclude(a, b *essay.Edit) bool {
	return Overlap(a.Span, b.Span) || p.Rivals != nil && p.Rivals(a, b) || p.cureTheSameLink(a, b)
}

// cureTheSameLink finds two edits that each end one disagreement, from its two sides. Together
// they undo the cure: "a good impressions" would lose both its article and its plural.
func (p *Problem) cureTheSameLink(a, b *essay.Edit) bool {
	return len(a.Concords) > 0 && len(b.Concords) > 0 && slices.ContainsFunc(p.Links, func(l Link) bool {
		return l.Clashes() && !l.With(a.Concords).Clashes() && !l.With(b.Concords).Clashes()
	})
}

// Clashes tells whether the two words disagree.
func (l Link) Clashes() bool {
	return l[0].Cells&l[1].Cells == 0 && l[0].Cells != 0 && l[1].Cells != 0
}

// With returns the link as some changes leave it.
func (l Link) With(changed []essay.Concord) Link {
	for side := range l {
		for _, concord := range changed {
			if concord.Slot == l[side].Slot {
				l[side] = concord
			}
		}
	}
	return l
}

// IsTouchedBy tells whether some changes bear on one of the two words.
func (l Link) IsTouchedBy(changed []essay.Concord) bool {
	return slices.ContainsFunc(changed, func(c essay.Concord) bool { return c.Slot == l[0].Slot || c.Slot == l[1].Slot })
}

func (p *Problem) linked(a, b *essay.Edit) bool {
	return len(a.Concords) > 0 && len(b.Concords) > 0 &&
		slices.ContainsFunc(p.Links, func(l Link) bool { return l.IsTouchedBy(a.Concords) && l.IsTouchedBy(b.Concords) })
}

// search tries every subset of a group, as bit sets.
type search struct {
	Problem
	group     []*essay.Edit
	best      uint32
	bestScore float32
}

func (s *search) extend(next int, chosen uint32, score float32) {
	if next == len(s.group) {
		if score > s.bestScore && s.agrees(chosen) {
			s.best, s.bestScore = chosen, score
		}
		return
	}
	free := true
	for i := range next {
		free = free && (chosen&(1<<i) == 0 || !s.exclude(s.group[i], s.group[next]))
	}
	if free {
		const atMinimum = 1e-4 // an edit that just reaches the minimum is still worth applying
		worth := s.group[next].Confidence - s.MinConfidence + atMinimum
		if s.Worth != nil {
			worth += s.Worth(s.group[next])
		}
		s.extend(next+1, chosen|1<<next, score+worth)
	}
	s.extend(next+1, chosen, score)
}

func (s *search) agrees(chosen uint32) bool {
	for _, link := range s.Links {
		touched := false
		for i, edit := range s.group {
			if chosen&(1<<i) != 0 && link.IsTouchedBy(edit.Concords) {
				link, touched = link.With(edit.Concords), true
			}
		}
		if touched && link.Clashes() {
			return false
		}
	}
	return true
}
