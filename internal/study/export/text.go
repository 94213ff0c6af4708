package export

import (
	"context"
	"strings"

	"github.com/emend-nlp/emend/internal/data/output"
)

// writeText puts a blank line between essays, but none between given sentences: scorers count the lines.
func (e *exporter) writeText(ctx context.Context) error {
	started, afterGiven := false, false
	return e.each(ctx, func(d *output.Document) {
		if started && (!afterGiven || !isGiven(d)) {
			e.put("\n")
		}
		started, afterGiven = true, isGiven(d)
		text := layerOf(d, e.Layer)
		if e.put(text); afterGiven || !strings.HasSuffix(text, "\n") {
			e.put("\n")
		}
	})
}

func layerOf(d *output.Document, layer string) string {
	if layer == "lemma" {
		return lemmasOf(d)
	}
	text := map[string]string{"corrected": d.CorrectedText, "normalized": d.NormalizedText, "written": d.Text}[layer]
	if !isGiven(d) {
		return text
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.Join(strings.FieldsFunc(oneLine(line), func(r rune) bool { return r == ' ' }), " ")
	}
	return strings.Join(lines, "\n")
}

// lemmasOf gives a sentence a line. A word that was written in pieces has one lemma.
func lemmasOf(d *output.Document) string {
	var text strings.Builder
	for i, t := range d.Tokens {
		if i > 0 && t.Sentence != d.Tokens[i-1].Sentence {
			text.WriteByte('\n')
		} else if i > 0 && t.Lemma != "" {
			text.WriteByte(' ')
		}
		text.WriteString(oneLine(t.Lemma))
	}
	return text.String()
}
