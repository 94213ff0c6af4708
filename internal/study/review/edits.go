package review

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// decideEdits settles a document's edits, and brings its other rows into line with them.
func (r *reviser) decideEdits(d *output.Document, decisions []*decision) {
	before, problemsBefore := slices.Clone(d.Edits), len(r.wrong)
	decided := map[int]*decision{}
	for _, choice := range decisions {
		decided[choice.row] = choice
		r.decideEdit(d, choice)
	}
	displacedBy := map[int]int{}
	for _, choice := range decisions {
		if !d.Edits[choice.row].Applied {
			continue
		}
		for _, i := range appliedRivals(d.Edits, choice.row) {
			switch other := decided[i]; {
			case before[i].Applied && before[choice.row].Applied:
			case other == nil:
				d.Edits[i].Applied, displacedBy[i] = false, choice.row
				r.Displaced++
			case i < choice.row:
				r.wrong.add(choice, "it changes the same words as %s; reject one of the two", other.where)
			}
		}
	}
	if len(r.wrong) > problemsBefore {
		return
	}
	for _, choice := range decisions {
		tidyDeletion(d, choice.row)
	}

	layer := newNormalized(d, r.analyses)
	for i := range d.Edits {
		// A spelling that gave way to a grammatical edit is still the word that was meant.
		winner, displaced := displacedBy[i]
		if decided[i] != nil && !d.Edits[i].Applied || displaced && respells(&d.Edits[winner]) {
			layer.withdraw(&before[i])
		}
	}
	for i := range d.Edits {
		if e := &d.Edits[i]; decided[i] != nil && e.Applied && (respells(e) || layer.holds(&before[i])) {
			layer.adopt(e)
		}
	}
	r.Reanalysed += layer.finish()
	slices.SortStableFunc(d.Edits, func(a, b schemas.Edit) int {
		return cmp.Or(cmp.Compare(a.Sentence, b.Sentence), cmp.Compare(a.CharStart, b.CharStart),
			cmp.Compare(a.CharEnd, b.CharEnd))
	})
	rebuildCorrected(d)
}

func (r *reviser) decideEdit(d *output.Document, choice *decision) {
	e := &d.Edits[choice.row]
	typed := choice.verdict == retype
	keep := choice.verdict == reject || typed && shown(choice.correction) == shown(e.Original)
	if typed && !keep && shown(choice.correction) != shown(e.Replacement) {
		replace(d, e, choice.correction)
	}
	if choice.newType != "" && choice.newType != e.Type {
		if e.Type == essay.TypeUnknown || choice.newType == essay.TypeUnknown {
			r.wrong.add(choice, "UNK is the type of a word that has no correction; fill in correction, or clear new_type")
		}
		e.Type = choice.newType
	}
	if e.Reviewed, e.Applied, e.Confidence = true, !keep && e.Type != essay.TypeUnknown, 1; keep {
		e.Confidence = 0
	}
}

// replace gives an edit the reviewer's wording. The sheet shows no spaces, so they are worked out here.
func replace(d *output.Document, e *schemas.Edit, wording string) {
	text := []rune(d.Text)
	spaced := e.Original
	if spaced == "" {
		spaced = e.Replacement
	}
	lead := spaced[:len(spaced)-len(strings.TrimLeftFunc(spaced, unicode.IsSpace))]
	trail := spaced[len(lead)+len(strings.TrimSpace(spaced)):]
	switch letters := []rune(wording); {
	case wording == "":
		lead, trail = "", ""
	case d.Metadata[ingest.GivenKey] != "": // tokens are all space-separated, and the edit already keeps them so
	case strings.ContainsRune(",.;:!?", letters[0]):
		if lead = ""; e.Original == "" && trail != "" && e.CharStart > 0 && text[e.CharStart-1] == ' ' && !startsSentence(d, e) {
			e.CharStart, e.CharEnd, trail = e.CharStart-1, e.CharEnd-1, "" // the mark goes with the word before
		}
	case !strings.ContainsFunc(e.Original, unicode.IsLetter):
		if lead == "" && e.CharStart > 0 && !unicode.IsSpace(text[e.CharStart-1]) && trail == "" && unicode.IsLetter(letters[0]) {
			lead = " "
		}
		if trail == "" && int(e.CharEnd) < len(text) && unicode.IsLetter(text[e.CharEnd]) {
			trail = " "
		}
	}
	e.Replacement = lead + wording + trail
	others := slices.DeleteFunc(slices.Clone(e.Alternatives), func(text string) bool {
		return text == e.Replacement || text == e.Original
	})
	e.Alternatives = slices.Concat([]string{e.Replacement}, others)
	_, class, typed := strings.Cut(e.Type, ":")
	switch {
	case e.Type == essay.TypeUnknown && wording != "":
		e.Type = essay.TypeSpelling
	case wording == "" && (!typed || !slices.Contains(deletable, class)):
		e.Type = "U:OTHER"
	case wording == "":
		e.Type = "U:" + class
	case strings.HasPrefix(e.Type, "U:") && strings.TrimSpace(e.Original) != "":
		e.Type = "R:" + class
	}
}

// deletable lists the classes of ERRANT that have an "unnecessary" type.
var deletable = strings.Fields("ADJ ADV CONJ CONTR DET NOUN NOUN:POSS PART PREP PRON PUNCT VERB VERB:FORM VERB:TENSE")

func startsSentence(d *output.Document, e *schemas.Edit) bool {
	return slices.ContainsFunc(d.Sentences, func(s schemas.Sentence) bool { return s.CharStart == e.CharStart })
}

// tidyDeletion takes a space along with a deleted word, unless another edit or another sentence has it.
func tidyDeletion(d *output.Document, index int) {
	e := &d.Edits[index]
	if !e.Applied || e.Replacement != "" || strings.TrimSpace(e.Original) != e.Original {
		return
	}
	text, original := []rune(d.Text), *e
	sentence := d.Sentences[slices.IndexFunc(d.Sentences, func(s schemas.Sentence) bool { return s.Sentence == e.Sentence })]
	spaceBefore := e.CharStart > sentence.CharStart && text[e.CharStart-1] == ' '
	switch {
	case e.CharEnd < sentence.CharEnd && text[e.CharEnd] == ' ' && (spaceBefore || e.CharStart == sentence.CharStart):
		e.CharEnd, e.Original = e.CharEnd+1, e.Original+" "
	case spaceBefore && (e.CharEnd == sentence.CharEnd || !unicode.IsLetter(text[e.CharEnd])):
		e.CharStart, e.Original = e.CharStart-1, " "+e.Original
	}
	if len(appliedRivals(d.Edits, index)) > 0 {
		*e = original
	}
}

// rebuildCorrected makes the corrected layer again from the edits, with the code that made it first.
func rebuildCorrected(d *output.Document) {
	var offsets []int32
	for at := range d.Text {
		offsets = append(offsets, int32(at))
	}
	offsets = append(offsets, int32(len(d.Text)))
	e := &essay.Essay{Text: d.Text, Sentences: make([]essay.Sentence, len(d.Sentences))}
	cleared := map[int32]bool{}
	for _, row := range d.Edits {
		s := &e.Sentences[row.Sentence-1]
		s.Edits = append(s.Edits, essay.Edit{
			Span: essay.Span{Start: offsets[row.CharStart], End: offsets[row.CharEnd]}, Replacement: row.Replacement,
			Type: row.Type, Confidence: float32(row.Confidence), Applied: row.Applied,
		})
		if row.Type == essay.TypeUnknown {
			cleared[row.CharStart] = row.Reviewed && row.Confidence == 0
		}
	}
	for _, t := range d.Tokens {
		s := &e.Sentences[t.Sentence-1]
		isCleared, flagged := cleared[t.CharStart]
		s.Words = append(s.Words, essay.Word{
			First: int32(len(s.Tokens)), Last: int32(len(s.Tokens)),
			Unknown: (flagged || t.ErrorType == essay.TypeUnknown) && !isCleared,
		})
		s.Tokens = append(s.Tokens, essay.Span{Start: offsets[t.CharStart], End: offsets[t.CharEnd]})
	}
	var rows tabulate.Rows
	rows.Add(schemas.Document{}, e)
	d.CorrectedText = rows.Documents[0].CorrectedText
	for i := range d.Sentences {
		d.Sentences[i].CorrectedText = rows.Sentences[i].CorrectedText
	}
	for i, rebuilt := range rows.Tokens {
		t := &d.Tokens[i]
		t.Corrected, t.ErrorType, t.Confidence = rebuilt.Corrected, rebuilt.ErrorType, rebuilt.Confidence
	}
}
