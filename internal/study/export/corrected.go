package export

import (
	"fmt"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// checkCorrectedTokens refuses an export of the corrected layer's analysis from a run that lacks it.
func (e *exporter) checkCorrectedTokens() error {
	if e.Table != "corrected_tokens" && (e.Format != "conllu" || e.Layer != "corrected") {
		return nil
	}
	for _, run := range e.folder.Runs() {
		if counts := &run.Manifest.Counts; counts.CorrectedTokens == 0 && counts.Tokens > 0 {
			return usererr.Errorf("%s has no lemmas or tags for its corrected text; annotate with --tag-corrected", run.Dir)
		}
	}
	return nil
}

// correctedLayer returns a document whose text and tokens are the corrected ones.
func correctedLayer(d *output.Document) *output.Document {
	mended := &output.Document{Document: d.Document, CorrectedTokens: d.CorrectedTokens}
	mended.Text, mended.NormalizedText = d.CorrectedText, d.CorrectedText
	for i := range d.CorrectedTokens {
		t := &d.CorrectedTokens[i]
		mended.Tokens = append(mended.Tokens, schemas.Token{
			Sentence: t.Sentence, Token: t.Token, CharStart: t.CharStart, CharEnd: t.CharEnd, Form: t.Form, Norm: t.Norm,
			Lemma: t.Lemma, UPOS: t.UPOS, XPOS: t.XPOS, Feats: t.Feats, Head: t.Head, Deprel: t.Deprel,
		})
	}
	return mended
}

// alignmentMarks returns what MISC says of each token of a correctedLayer: the word of the written sentence that it stands for.
func alignmentMarks(mended *output.Document) marker {
	marks := make(map[[2]int32]string, len(mended.Tokens))
	for i := range mended.CorrectedTokens {
		t := &mended.CorrectedTokens[i]
		if marks[[2]int32{t.Sentence, t.Token}] = "Inserted=Yes"; t.WrittenToken != nil {
			marks[[2]int32{t.Sentence, t.Token}] = fmt.Sprint("WrittenToken=", *t.WrittenToken)
		}
	}
	return func(word *schemas.Token) []string { return []string{marks[[2]int32{word.Sentence, word.Token}]} }
}
