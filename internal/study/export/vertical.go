package export

import (
	"context"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/emend-nlp/emend/internal/data/output"
)

var markupEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

// writeVertical writes a token a line, inside text, p and s elements. Every text has the same attributes, as CWB wants.
func (e *exporter) writeVertical(ctx context.Context) error {
	names, err := e.metadataNames(ctx, maxLabel)
	if err != nil {
		return err
	}
	attributes := distinct([]string{"id", "doc_id", "source_id"}, names, attributeName)
	count := 0
	return e.each(ctx, func(d *output.Document) {
		count++
		values := []string{"t" + strconv.Itoa(count), d.DocID, d.SourceID} // CQPweb allows only letters, digits and _ in an id
		for _, name := range names {
			values = append(values, d.Metadata[name])
		}
		e.put("<text")
		for i, value := range values {
			e.put(" ", attributes[i], `="`, markupEscapes.Replace(oneLine(value)), `"`)
		}
		e.put(">\n")
		for i, s := range sentencesOf(d) {
			if s.newParagraph && i > 0 {
				e.put("</p>\n")
			}
			if s.newParagraph {
				e.put("<p>\n")
			}
			e.writeVerticalSentence(s.tokens)
		}
		if len(d.Tokens) > 0 {
			e.put("</p>\n")
		}
		e.put("</text>\n")
	})
}

func (e *exporter) writeVerticalSentence(tokens []token) {
	e.put("<s>\n")
	for i, t := range tokens {
		for j := range t.words {
			word, form := &t.words[j], t.form
			if len(t.words) > 1 {
				form = word.Norm
			}
			separator := ""
			for _, value := range []string{
				form, word.Norm, word.Corrected, word.Lemma, word.UPOS, word.XPOS, word.Feats,
				strconv.Itoa(int(word.Token)), optionalNumber(word.Head), word.Deprel, word.ErrorType,
			} {
				e.put(separator, markupEscapes.Replace(orBlank(value)))
				separator = "\t"
			}
			e.put("\n")
		}
		if t.gap == "" && i < len(tokens)-1 {
			e.put("<g/>\n")
		}
	}
	e.put("</s>\n")
}

// attributeName reduces a name to what CWB allows: small ASCII letters, digits and _, and no digit first.
func attributeName(name string) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case 'a' <= r && r <= 'z' || '0' <= r && r <= '9':
			return r
		}
		return '_'
	}, strings.ToLower(norm.NFD.String(name)))
	if name == "" || name[0] <= '9' || strings.HasPrefix(name, "xml") {
		return "_" + name
	}
	return name
}

// distinct returns fixed followed by the respelt names, numbered where they would repeat.
func distinct(fixed, names []string, respell func(string) string) []string {
	taken := map[string]bool{}
	for _, name := range fixed {
		taken[name] = true
	}
	for _, name := range names {
		name = respell(name)
		for n, base := 2, name; taken[name]; n++ {
			name = base + "_" + strconv.Itoa(n)
		}
		fixed, taken[name] = append(fixed, name), true
	}
	return fixed
}
