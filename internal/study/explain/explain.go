// Package explain lays out one text's words, edits and evidence for a person to read.
package explain

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/study/examples"
	"github.com/emend-nlp/emend/schemas"
)

// Text describes an annotated essay. With a corpus, each applied edit gets examples of use from it.
func Text(ctx context.Context, e *essay.Essay, minConfidence float64, corpus examples.Corpus) (string, error) {
	var rows tabulate.Rows
	rows.Add(schemas.Document{}, e)
	var finder examples.Finder
	queries := make([]*examples.Query, len(rows.Edits))
	first := 0
	for i := range e.Sentences {
		edits := rows.Edits[first:][:len(e.Sentences[i].Edits)]
		for j := range edits {
			if edits[j].Applied && corpus != nil {
				queries[first+j] = finder.Ask(&rows.Sentences[i], edits, j)
			}
		}
		first += len(edits)
	}
	if err := finder.OfferCorpus(ctx, corpus); err != nil {
		return "", err
	}
	var out strings.Builder
	document := rows.Documents[0]
	fmt.Fprintf(&out, "Written:    %s\nNormalized: %s\nCorrected:  %s\n",
		document.Text, document.NormalizedText, document.CorrectedText)
	if e.Foreign {
		out.WriteString("\nThis text is not in the model's language, so it was left alone.\n")
		if advice := engine.LanguageAdvice(e.Text); advice != "" {
			fmt.Fprintf(&out, "Note: %s.\n", advice)
		}
	}
	tokens := rows.Tokens
	for i := range e.Sentences {
		count := slices.IndexFunc(tokens, func(t schemas.Token) bool { return int(t.Sentence) > i+1 })
		if count < 0 {
			count = len(tokens)
		}
		writeWords(&out, tokens[:count])
		for j := range e.Sentences[i].Edits {
			writeEdit(&out, e.Text, &e.Sentences[i].Edits[j], minConfidence, queries[j])
		}
		tokens, queries = tokens[count:], queries[len(e.Sentences[i].Edits):]
	}
	return out.String(), nil
}

func writeWords(out *strings.Builder, tokens []schemas.Token) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\n#\tform\tnorm\tcorrected\tlemma\tupos\txpos\thead\tdeprel\tfeats")
	for _, t := range tokens {
		head := ""
		if t.Head != nil {
			head = strconv.Itoa(int(*t.Head))
		}
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n",
			t.Token, t.Form, t.Norm, t.Corrected, t.Lemma, t.UPOS, t.XPOS, head, t.Deprel, t.Feats)
	}
	_ = table.Flush() // a strings.Builder takes everything
}

func writeEdit(out *strings.Builder, text string, edit *essay.Edit, minConfidence float64, query *examples.Query) {
	verdict := "applied"
	switch {
	case edit.Type == essay.TypeUnknown:
		fmt.Fprintf(out, "\n%q is flagged: it is not a known word, and no correction is likely\n", edit.In(text))
		return
	case float64(edit.Confidence) < minConfidence:
		verdict = "not applied: below --min-confidence"
	case !edit.Applied:
		verdict = "not applied: it conflicts with another edit or with agreement"
		if needed := correct.RiskyMinimum(float32(minConfidence)); edit.Confidence < needed {
			verdict += fmt.Sprintf(", or is of a kind that needs a confidence of %.3f", needed)
		}
	}
	fmt.Fprintf(out, "\n%q -> %q  %s (%s), confidence %.2f, %s\n",
		edit.In(text), edit.Replacement, edit.Type, edit.Module, edit.Confidence, verdict)
	if len(edit.Alternatives) > 1 {
		fmt.Fprintf(out, "    candidates: %q\n", edit.Alternatives)
	}
	for _, evidence := range edit.Evidence {
		fmt.Fprintf(out, "    %-34s %6.2f\n", evidence.Name, evidence.Value)
	}
	if query != nil {
		for _, example := range query.Examples() {
			fmt.Fprintf(out, "    example: %s[%s]%s\n", example.Before, example.Phrase, example.After)
		}
	}
}
