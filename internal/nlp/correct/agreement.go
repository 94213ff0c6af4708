package correct

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// AgreementOf compares the links that some concords touch, before and after: it counts
// the disagreements that they mend, those that they make, and the distance to the farthest partner.
func (s *Sentence) AgreementOf(concords []essay.Concord) (mended, made, distance float32) {
	for _, link := range s.Links {
		if !link.IsTouchedBy(concords) {
			continue
		}
		before, after := link.Clashes(), link.With(concords).Clashes()
		mended, made = mended+boost.Flag(before && !after), made+boost.Flag(after && !before)
		if a, b := s.WordOf(link[0].Slot), s.WordOf(link[1].Slot); a >= 0 && b >= 0 {
			distance = max(distance, float32(max(a-b, b-a)))
		}
	}
	return mended, made, distance
}

// areLinked tells whether one of some concords must agree with one of some slots.
func (s *Sentence) areLinked(concords []essay.Concord, slots []int32) bool {
	return slices.ContainsFunc(s.Links, func(link infer.Link) bool {
		return slices.ContainsFunc(concords, func(c essay.Concord) bool {
			return c.Slot == link[0].Slot && slices.Contains(slots, link[1].Slot) ||
				c.Slot == link[1].Slot && slices.Contains(slots, link[0].Slot)
		})
	})
}
