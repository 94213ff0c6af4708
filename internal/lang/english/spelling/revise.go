package spelling

import (
	"cmp"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// minRevision is the probability from which a Judge's reading replaces the speller's.
const minRevision = 0.5

// closedClasses hold words that are a letter apart, but that a judge exchanges for reasons of grammar.
// Taking that for a slip would hide the learner's choice from the normalized layer.
var closedClasses = [...]map[string]bool{
	orthography.Set("is was were are has had have do does did"), orthography.Set("who whom whose"),
	orthography.Set("this that these those"), orthography.Set("could would should"),
}

func shareAClass(a, b string) bool {
	return slices.ContainsFunc(closedClasses[:], func(class map[string]bool) bool { return class[a] && class[b] })
}

// Judge returns the probability that other words belong in place of words[from:to] of a sentence's normalized layer.
type Judge func(sentence, from, to int, meant []string) float32

// Revise lets a judge that has read the normalized essay choose again among the readings of each word. That finds
// the misspellings which only meaning shows, such as "a hared time". It returns the sentences that changed, whose new words
// have no tags yet.
func (s *Speller) Revise(e *essay.Essay, judge Judge) (changed []int) {
	if e.Foreign || s.options.Decoder == NoCorrection {
		return nil
	}
	d := s.newDecoder(s.model.read(e, s.own))
	d.findDoubts()
	for number := range e.Sentences {
		var revisions []revision
		for at := 0; at < len(e.Sentences[number].Words); at++ {
			if r, found := d.revisionAt(number, at, judge); found {
				revisions, at = append(revisions, r), r.to-1
			}
		}
		if len(revisions) > 0 {
			d.revise(number, revisions)
			changed = append(changed, number)
		}
	}
	return changed
}

// revision puts a site's first choice in place of words[from:to].
type revision struct {
	from, to int
	site
}

// revisionAt returns the likeliest reading that starts at a word, if it is likely enough.
func (d *decoder) revisionAt(sentence, at int, judge Judge) (best revision, found bool) {
	s := &d.essay.Sentences[sentence]
	first := int(s.Words[at].First)
	written := d.tokens[sentence][first]
	consider := func(last int, readings *proposal) {
		r := revision{at, at + last - first + 1, site{first: first, last: last, proposal: readings}}
		if !isOpenToRevision(s, r) {
			return
		}
		for i := range readings.readings {
			reading := &readings.readings[i]
			if (reading.words == 1 || first == last) && !shareAClass(readings.written, d.spell(reading)) {
				probability := judge(sentence, r.from, r.to, d.cased(written, reading))
				r.choices = append(r.choices, choice{reading: reading, probability: probability})
			}
		}
		slices.SortStableFunc(r.choices, func(a, b choice) int { return cmp.Compare(b.probability, a.probability) })
		if len(r.choices) > 0 && r.choices[0].probability >= minRevision &&
			(!found || r.choices[0].probability > best.choices[0].probability) {
			best, found = r, true
		}
	}
	// A capital inside a sentence marks a name, which a judge that knows only common words would take for a slip.
	if !written.open || first > 0 && written.capitals != letters.Lower && d.shouted < shoutedShare {
		return best, false
	}
	// A non-word that the speller left may be foreign, and the judge would put any word that fits in its place.
	if written.doubt != nil && s.Words[at].Norm != written.text {
		consider(first, written.doubt)
	} else if d.words.Entry(written.id).IsWord() {
		consider(first, d.forWord(written.id))
	}
	d.runs(sentence, first, consider)
	return best, found
}

// isOpenToRevision asks for a token to each word, and for no respelling but of exactly those tokens.
func isOpenToRevision(s *essay.Sentence, r revision) bool {
	if r.to > len(s.Words) || r.from > 0 && int(s.Words[r.from-1].Last) == r.first ||
		r.to < len(s.Words) && int(s.Words[r.to].First) == r.last {
		return false
	}
	for i, word := range s.Words[r.from:r.to] {
		if word.Protected || word.Overridden || int(word.First) != r.first+i || word.Last != word.First {
			return false
		}
	}
	span := essay.Span{Start: s.Tokens[r.first].Start, End: s.Tokens[r.last].End}
	return !slices.ContainsFunc(s.Respellings, func(e essay.Edit) bool { return e.Span != span && e.Overlaps(span) })
}

func (d *decoder) revise(sentence int, revisions []revision) {
	s := &d.essay.Sentences[sentence]
	for _, r := range slices.Backward(revisions) {
		chosen := &r.choices[0]
		if d.options.Explain {
			chosen.evidence = []essay.Evidence{{Name: "encoder's probability", Value: chosen.probability}}
		}
		var words []essay.Word
		for _, norm := range d.cased(d.tokens[sentence][r.first], chosen.reading) {
			words = append(words, essay.Word{
				First: int32(r.first), Last: int32(r.last), Norm: norm, LemmaConfidence: chosen.probability,
			})
		}
		edit := d.edit(sentence, origin{&r.site, chosen})
		isOutdated := func(e essay.Edit) bool { return e.Overlaps(edit.Span) }
		s.Words = slices.Replace(s.Words, r.from, r.to, words...)
		s.Respellings = append(slices.DeleteFunc(s.Respellings, isOutdated), edit)
		if d.options.Allows(essay.ModuleSpelling) {
			s.Edits = append(slices.DeleteFunc(s.Edits, isOutdated), edit)
		}
	}
	slices.SortFunc(s.Respellings, func(a, b essay.Edit) int { return cmp.Compare(a.Start, b.Start) })
	if !d.essay.Given {
		cutRunTogether(s, d.essay.Text)
	}
}
