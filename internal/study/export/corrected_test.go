package export

import (
	"bytes"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/schemas"
)

func TestTheCorrectedLayerAsATreebank(t *testing.T) {
	d := outputtest.Document("{Did|Made|R:VERB|0.9} {|a |M:DET|0.9}slip", nil)
	request := Request{Dirs: []string{outputtest.Folder(t, []*output.Document{d}).Dir}, Format: "conllu", Layer: "corrected"}
	var out bytes.Buffer
	if err := Run(t.Context(), request, &out, &out); !usererr.Is(err) || !strings.Contains(err.Error(), "--tag-corrected") {
		t.Errorf("a run without the table gave %v", err)
	}
	for i, w := range []struct {
		form, lemma string
		written     *int32
	}{{"Made", "make", new(int32(1))}, {"a", "a", nil}, {"slip", "slip", new(int32(2))}} {
		start := int32(strings.LastIndex(d.CorrectedText, w.form))
		d.CorrectedTokens = append(d.CorrectedTokens, schemas.CorrectedToken{
			DocID: d.DocID, Sentence: 1, Token: int32(i + 1), CharStart: start, CharEnd: start + int32(len(w.form)),
			Form: w.form, Norm: w.form, Lemma: w.lemma, UPOS: "X", WrittenToken: w.written,
		})
	}
	request.Dirs = []string{outputtest.Folder(t, []*output.Document{d}).Dir}
	if err := Run(t.Context(), request, &out, &out); err != nil {
		t.Fatal(err)
	}
	expect(t, out.String(), "# newdoc id = essays.csv#0000001\n# newpar\n# sent_id = essays.csv#0000001-1\n"+
		"# text = Made a slip\n"+
		"1\tMade\tmake\tX\t_\t_\t_\t_\t_\tWrittenToken=1\n2\ta\ta\tX\t_\t_\t_\t_\t_\tInserted=Yes\n"+
		"3\tslip\tslip\tX\t_\t_\t_\t_\t_\tWrittenToken=2\n\n")
	out.Reset()
	request.Format, request.Layer, request.Table = "csv", "", "corrected_tokens"
	if err := Run(t.Context(), request, &out, &out); err != nil ||
		!strings.HasSuffix(out.String(), ",slip,slip,slip,X,,,,,2\r\n") {
		t.Errorf("got %q, %v", out.String(), err)
	}
}
