package grammar

import (
	"cmp"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// A word needs its capital if it has one in this share of its uses, or if the lexicon has it only so.
const sureCapital = 0.92

// ruleProposer offers what needs no statistics to suspect. The ranker still has the last word.
type ruleProposer struct{ *vocabulary }

func (r ruleProposer) Propose(s *correct.Slate) {
	for i := range s.Words {
		p, e := &s.Places[i], r.entry(s.Places[i].ID)
		opens := i == 0 || i == 1 && s.ClassAt(0) == correct.Bracket
		if p.Capitals == letters.Lower && (opens || e.CapitalShare >= sureCapital || e.isCapitalised()) {
			s.Offer(s.Recasing(i, letters.Title), correct.FromRules)
		}
		if i > 0 && p.ID == s.Places[i-1].ID && p.ID >= 0 {
			s.Offer(correct.Replace(i, i+1), correct.FromRules)
		}
	}
}

const (
	// Forms are offered for a word that the network doubts so much, or that disagrees with another.
	minFormDoubt, minClashingDoubt = 0.4, 0.1
	minFormGain                    = 0.5 // nats
	// Only so many of a word's relatives are tried, and so many offered.
	maxTriedForms, maxOfferedForms = 12, 2
)

// formProposer offers the other forms of a word that the language model prefers, or that mend an agreement.
type formProposer struct {
	*vocabulary
	tried    []triedForm
	concords []essay.Concord
}

type triedForm struct {
	correct.Candidate
	gain float32
}

func (f *formProposer) Propose(s *correct.Slate) {
	const mendingGain = 3 // nats
	for i := range s.Words {
		p := &s.Places[i]
		if p.Locked || p.Doubt < minClashingDoubt || p.Doubt < minFormDoubt && !clashesAt(s.Links, i) {
			continue
		}
		f.tried = f.tried[:0]
		for _, id := range f.formsToTry(p.ID) {
			f.tried = append(f.tried, triedForm{Candidate: correct.Candidate{Change: correct.Replace(i, i+1, id)}})
			s.Native.Expect(&f.tried[len(f.tried)-1].Change)
		}
		for j := range f.tried {
			t := &f.tried[j]
			f.concords = f.Concords(f.concords[:0], s.Sentence, &t.Candidate)
			mended, made, _ := s.AgreementOf(f.concords)
			t.gain = s.Native.Of(&t.Change).Gain + float32(mendingGain*(mended-made))
		}
		slices.SortStableFunc(f.tried, func(a, b triedForm) int { return cmp.Compare(b.gain, a.gain) })
		for _, t := range f.tried[:min(len(f.tried), maxOfferedForms)] {
			if t.gain > minFormGain {
				s.Offer(t.Change, correct.FromFamilies)
			}
		}
	}
}

// formsToTry leaves out those that are rare in the native text, which are costly to analyse.
func (v *vocabulary) formsToTry(id int32) []int32 {
	relatives, e := v.relativesOf(id), v.entry(id)
	if e.toTry != nil || len(relatives) == 0 {
		return e.toTry
	}
	e.toTry = []int32{}
	for _, r := range relatives[:min(len(relatives), maxTriedForms)] {
		if form := v.words.Find(r.text); form >= 0 && !slices.Contains(e.toTry, form) {
			e.toTry = append(e.toTry, form)
		}
	}
	return e.toTry
}

func clashesAt(links []infer.Link, word int) bool {
	return slices.ContainsFunc(links, func(l infer.Link) bool {
		return l.Clashes() && (int(l[0].Slot/slotsPerWord) == word || int(l[1].Slot/slotsPerWord) == word)
	})
}

// formWitness compares the old word with the new one, and a change of tense with the verbs around it.
type formWitness struct {
	correct.Unprepared
	*vocabulary
}

func (w formWitness) Describe(row *boost.Row, s *correct.Slate, c *correct.Candidate) {
	if c.To-c.From != 1 || c.Size != 1 || c.Recase != letters.NoLetters {
		return
	}
	from, to := w.entry(s.Places[c.From].ID), w.entry(c.First())
	row[correct.FCountGain] = float32(w.Entry(c.First()).Count) - float32(w.Entry(s.Places[c.From].ID).Count)
	row[correct.FSharedStart] = float32(letters.SharedStart(from.text, to.text))
	r := w.relation(s.Places[c.From].ID, c.First())
	if r == nil {
		return
	}
	if row[correct.FForm] = float32(r.form + 1); r.form == noForm {
		row[correct.FForm] = float32(len(w.Forms) + 1)
	}
	if c.Kind.Category == correct.OfTense {
		towards := 1 - 2*boost.Flag(r.change.Values&w.bits["Tense=Pres"] != 0)
		row[correct.FTenseFit], row[correct.FTenseFitNear] = towards*s.Tally.Pastness(), towards*s.Near.Pastness()
	}
}
