package export

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/nlp/wellformed"
	"github.com/emend-nlp/emend/schemas"
)

// marker gives the entries of MISC that tie a word to the other layer.
type marker func(word *schemas.Token) []string

func (e *exporter) writeCoNLLU(ctx context.Context) error {
	return e.each(ctx, func(d *output.Document) {
		marks := marker(errorMarks)
		if e.Layer == "corrected" {
			d = correctedLayer(d)
			marks = alignmentMarks(d)
		}
		given, id := isGiven(d), identifier(d.DocID)
		// The format asks for composed accents, but given words must come back as they came.
		compose := norm.NFC.String
		if given {
			compose = func(text string) string { return text }
		}
		var block strings.Builder
		for i, s := range sentencesOf(d) {
			block.Reset()
			if i == 0 {
				writeDocumentComments(&block, id, d)
			}
			if s.newParagraph && !given {
				block.WriteString("# newpar\n")
			}
			fmt.Fprintf(&block, "# sent_id = %s-%d\n# text = %s\n", id, s.number, sentenceText(s.tokens))
			for j := range s.tokens {
				writeToken(&block, s.tokens, j, given, marks)
			}
			e.put(compose(block.String()), "\n")
		}
	})
}

// identifier escapes what an id may not hold: white space, and the slash that marks parallel treebanks.
func identifier(docID string) string {
	var id strings.Builder
	for _, r := range docID {
		if unicode.IsSpace(r) || unicode.IsControl(r) || r == '/' || r == '%' {
			for _, b := range []byte(string(r)) {
				fmt.Fprintf(&id, "%%%02X", b)
			}
		} else {
			id.WriteRune(r)
		}
	}
	return id.String()
}

func writeDocumentComments(block *strings.Builder, id string, d *output.Document) {
	fmt.Fprintf(block, "# newdoc id = %s\n", id)
	comment := func(name, value string) {
		if value = strings.TrimSpace(oneLine(value)); value != "" && len(value) <= maxLabel {
			name = strings.Join(strings.Fields(strings.ReplaceAll(oneLine(name), "=", " ")), "_")
			fmt.Fprintf(block, "# meta::%s = %s\n", name, value)
		}
	}
	comment("source_id", d.SourceID)
	for _, name := range slices.Sorted(maps.Keys(d.Metadata)) {
		comment(name, d.Metadata[name])
	}
}

func sentenceText(tokens []token) string {
	var text strings.Builder
	for i, t := range tokens {
		if text.WriteString(orBlank(t.form)); t.gap != "" && i < len(tokens)-1 {
			text.WriteByte(' ')
		}
	}
	return text.String()
}

var gapEscapes = strings.NewReplacer(" ", `\s`, "\t", `\t`, "\r", `\r`, "\n", `\n`)

func writeToken(block *strings.Builder, tokens []token, at int, given bool, marks marker) {
	t := &tokens[at]
	var spacing []string
	switch {
	case t.cut:
		spacing = []string{"CorrectSpaceAfter=Yes", "SpaceAfter=No"}
	case t.gap == "":
		spacing = []string{"SpaceAfter=No"}
	case t.gap != " " && !given && strings.Trim(t.gap, " \t\r\n") == "":
		spacing = []string{"SpacesAfter=" + gapEscapes.Replace(t.gap)}
	}
	if first, last := &t.words[0], &t.words[len(t.words)-1]; first != last {
		fmt.Fprintf(block, "%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t%s\n",
			first.Token, last.Token, orBlank(t.form), orBlank(strings.Join(spacing, "|")))
		for i := range t.words {
			writeWord(block, &t.words[i], t.words[i].Norm, t.words[i].Feats, marks(&t.words[i]))
		}
		return
	}
	word := &t.words[0]
	if word.Deprel == "goeswith" && at > 0 && tokens[at-1].gap == "" { // UD keeps goeswith for pieces with a space between
		piece := *word
		piece.Deprel, word = "dep", &piece
	}
	feats, misc := withExternalPOS(word, tokens[at+1:]), append(marks(word), spacing...)
	if word.Norm != "" && word.Norm != word.Form && letters.Plain(word.Norm) != letters.Plain(word.Form) {
		feats, misc = withFeature(feats, "Typo", "Yes"), append(misc, "CorrectForm="+miscValue(word.Norm))
	}
	writeWord(block, word, word.Form, feats, misc)
}

// errorMarks records the corrected layer under keys of our own: CorrectForm is the word that the tags describe.
func errorMarks(word *schemas.Token) []string {
	if word.ErrorType == "" {
		return nil
	}
	marks := []string{"Confidence=" + strconv.FormatFloat(word.Confidence, 'f', -1, 64), "ErrorType=" + miscValue(word.ErrorType)}
	if word.Corrected != word.Form {
		marks = append(marks, "Corrected="+miscValue(word.Corrected))
	}
	return marks
}

var miscEscapes = strings.NewReplacer(`\`, `\\`, "|", `\p`)

func miscValue(value string) string { return miscEscapes.Replace(orBlank(value)) }

// withExternalPOS returns a word's FEATS, with the ExtPos that it needs if it starts a fixed expression such as "due to".
// The tables leave that feature out, since it depends on the parse.
func withExternalPOS(word *schemas.Token, later []token) string {
	external := wellformed.ExternalPOS(word.UPOS, word.Deprel)
	if external == "" || !slices.ContainsFunc(later, func(t token) bool {
		return t.words[0].Deprel == "fixed" && *t.words[0].Head == word.Token
	}) {
		return word.Feats
	}
	return withFeature(word.Feats, "ExtPos", external)
}

func withFeature(feats, name, value string) string {
	features := slices.DeleteFunc(strings.Split(feats, "|"), func(f string) bool {
		return f == "" || f == "_" || strings.HasPrefix(f, name+"=")
	})
	return joinSorted(append(features, name+"="+value))
}

func joinSorted(features []string) string {
	slices.SortFunc(features, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return strings.Join(features, "|")
}

func writeWord(block *strings.Builder, word *schemas.Token, form, feats string, misc []string) {
	block.WriteString(strconv.Itoa(int(word.Token)))
	cells := []string{form, word.Lemma, word.UPOS, word.XPOS, feats, optionalNumber(word.Head), word.Deprel, "", joinSorted(misc)}
	for _, value := range cells {
		block.WriteByte('\t')
		block.WriteString(orBlank(value))
	}
	block.WriteByte('\n')
}

func optionalNumber(number *int32) string {
	if number == nil {
		return ""
	}
	return strconv.Itoa(int(*number))
}
