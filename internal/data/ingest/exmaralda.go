package ingest

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// An EXMARaLDA file, as of Falko and MERLIN, has a tier for the learner's words and others for their annotations.
const exmaraldaRoot = "basic-transcription"

var (
	// learnerTiers lists the categories of a tier with the learner's words, the most faithful first.
	learnerTiers = []string{"learner", "dipl", "tok", "text", "txt", "word"}
	// targetTiers are those of the minimal target hypothesis.
	targetTiers = []string{"th1", "zh1"}
)

const maxTiers = 1000

func (s *source) exmaraldaEssays(r xmlRecord, chosen selector) error {
	tiers := byName("tier").find(r.element)
	if len(tiers) > maxTiers {
		return s.reject(wholeFile, fmt.Errorf("the file has more tiers than the limit of %d", maxTiers), excerpt(r.raw))
	}
	learners, err := s.learnerTiers(tiers, chosen)
	if err != nil {
		return err
	}
	timeline := map[string]int{}
	for i, point := range byName("tli").find(r.element) {
		timeline[point.attribute("id")] = i
	}
	for _, tier := range learners {
		s.note(fmt.Sprintf("the essay was read from tier[category=%s]; --text-field names another tier",
			tier.attribute("category")))
		text, events := joinEvents(tier, timeline)
		record := &Record{Position: wholeFile, Text: text, Metadata: map[string]string{}}
		for _, target := range tiers {
			if target != tier && slices.Contains(targetTiers, fold(target.attribute("category"))) && len(learners) == 1 {
				_, corrections := joinEvents(target, timeline)
				record.Reference = essay.Reference{Edits: tierEdits(text, events, corrections), Annotators: 1}
			}
		}
		fields := exmaraldaFields(r.element, tier.attribute("speaker"))
		fields.fill(record, findName(fields.names, s.options.IDField))
		s.nameAfterFile(record)
		if err := s.record(record); err != nil {
			return err
		}
	}
	return nil
}

func (s *source) learnerTiers(tiers []*element, chosen selector) ([]*element, error) {
	where := func(fits func(tier *element) bool) []*element {
		return slices.DeleteFunc(slices.Clone(tiers), func(tier *element) bool { return !fits(tier) })
	}
	ofCategory := func(category string) []*element {
		return where(func(tier *element) bool { return strings.EqualFold(tier.attribute("category"), category) })
	}
	if s.options.TextField != "" {
		holdsChosen := func(tier *element) bool { return len(chosen.find(tier)) > 0 }
		if found := append(where(holdsChosen), ofCategory(s.options.TextField)...); len(found) > 0 {
			return slices.Compact(found), nil
		}
	} else {
		for _, category := range learnerTiers {
			if found := ofCategory(category); len(found) == 1 {
				return found, nil
			}
		}
		if found := where(func(tier *element) bool { return tier.attribute("type") == "t" }); len(found) == 1 {
			return found, nil
		}
	}
	var choices []string
	for _, tier := range tiers {
		choices = append(choices, fmt.Sprintf("tier[category=%s]", tier.attribute("category")))
		if len(ofCategory(tier.attribute("category"))) > 1 {
			choices[len(choices)-1] = fmt.Sprintf("tier[id=%s]", tier.attribute("id"))
		}
	}
	return nil, flagErrorf(s.name, "it is not clear which tier is the learner's: give --text-field one of %s", list(choices))
}

func exmaraldaFields(root *element, speaker string) *fieldSet {
	fields := &fieldSet{}
	fields.addAll(byName("meta-information").find(root), "", nil)
	speakers := byName("speaker").find(root)
	for _, e := range speakers {
		if e.attribute("id") != speaker && len(speakers) > 1 {
			continue
		}
		for _, detail := range e.children {
			if languages := byName("language").find(detail); len(languages) == 0 {
				fields.addAll([]*element{detail}, "", nil)
			} else {
				for _, language := range languages {
					fields.add(detail.name, language.attribute("lang")) // l1, l2 or languages-used
				}
			}
		}
	}
	return fields
}

// event is a stretch of a tier, between two points of the timeline.
type event struct {
	from, to int
	text     string
	// span is where the text is in the joined tier.
	span essay.Span
}

// joinEvents returns a tier's text. A tier that stores spaces has them all; in any other, each event is a word.
func joinEvents(tier *element, timeline map[string]int) (string, []event) {
	var events []event
	spaced := false
	for _, e := range byName("event").find(tier) {
		text := proseOf(e).String()
		events = append(events, event{from: timeline[e.attribute("start")], to: timeline[e.attribute("end")], text: text})
		spaced = spaced || strings.HasSuffix(text, " ")
	}
	slices.SortStableFunc(events, func(a, b event) int { return a.from - b.from })
	var joined strings.Builder
	for i, e := range events {
		if i > 0 && !spaced {
			joined.WriteByte(' ')
		}
		start := joined.Len()
		joined.WriteString(e.text)
		events[i].span = essay.Span{Start: int32(start), End: int32(start + len(strings.TrimRightFunc(e.text, unicode.IsSpace)))}
	}
	return joined.String(), events
}

// tierEdits compares a target tier with the learner's. A tier that repeats the unchanged words deletes those that it lacks.
func tierEdits(text string, written, target []event) (edits []essay.ReferenceEdit) {
	var deletions []essay.ReferenceEdit
	unchanged, next, end := 0, 0, int32(0)
	passOver := func(until func(event) bool) {
		for ; next < len(written) && !until(written[next]); next++ {
			deletions = append(deletions, essay.ReferenceEdit{Span: written[next].span, Corrections: []string{""}})
			end = written[next].span.End
		}
	}
	for _, t := range target {
		passOver(func(e event) bool { return e.to > t.from })
		span := essay.Span{Start: end, End: end}
		for first := next; next < len(written) && written[next].from < t.to; next++ {
			span, end = essay.Span{Start: written[first].span.Start, End: written[next].span.End}, written[next].span.End
		}
		if correction := strings.TrimSpace(t.text); correction == strings.TrimSpace(span.In(text)) {
			unchanged++
		} else {
			edits = append(edits, essay.ReferenceEdit{Span: span, Corrections: []string{correction}})
		}
	}
	if passOver(func(event) bool { return false }); unchanged > len(deletions) {
		return append(edits, deletions...)
	}
	return edits
}
