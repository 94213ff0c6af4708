package transforms_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/transforms"

	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // the one runner that opens no port
)

// writeTexts annotates a slice of strings or of Text into a new folder, and returns its manifest.
func writeTexts(t *testing.T, runner string, texts any) output.Manifest {
	t.Helper()
	beam.Init()
	pipeline, s := beam.NewPipelineWithRoot()
	essays := transforms.FromTexts(s, beam.CreateList(s, texts), transforms.TextParams{Groups: 3, BatchBytes: 300})
	essays = transforms.Tokenize(s, essays, transforms.Params{})
	essays = transforms.Infer(s, transforms.DetectErrors(s, transforms.Lemmatize(s, essays)))
	dir := t.TempDir()
	out, err := transforms.Write(t.Context(), s, essays, transforms.WriteParams{Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	defer out.Close()
	if _, err := beam.Run(t.Context(), runner, pipeline); err != nil || !out.Finished(t.Context()) {
		t.Fatalf("the pipeline did not finish: %v", err)
	}
	folder, err := output.Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	number := 0
	for d, err := range folder.Documents(t.Context()) {
		if number++; err != nil || folder.Manifest.Counts.Rejects == 0 && d.DocID != fmt.Sprintf("texts#%07d", number) {
			t.Fatalf("document %d is %+v, %v", number, d, err)
		}
	}
	return folder.Manifest
}

func manyTexts() (texts []transforms.Text) {
	for i := range 20 {
		metadata := map[string]string{"n": fmt.Sprint(i)}
		texts = append(texts, transforms.Text{ID: fmt.Sprint(i % 4), Text: "We was late.", Metadata: metadata})
	}
	return texts
}

func TestACollectionGivesTheSameFilesInAnyOrder(t *testing.T) {
	texts := manyTexts()
	first := writeTexts(t, "direct", texts)
	slices.Reverse(texts)
	second := writeTexts(t, "direct", texts)
	if !reflect.DeepEqual(first, second) || first.Counts.Documents != 20 || first.Parts < 7 {
		t.Errorf("got %+v and %+v", first, second)
	}
}

func TestOddCollections(t *testing.T) {
	if counts := writeTexts(t, "direct", []string{}).Counts; counts.Records != 0 {
		t.Errorf("an empty one gave %+v", counts)
	}
	if counts := writeTexts(t, "direct", []string{"", "Fine.", "j\xf5gi"}).Counts; counts.Documents != 2 || counts.Rejects != 1 {
		t.Errorf("one with a text that is not UTF-8 gave %+v", counts)
	}
	_, s := beam.NewPipelineWithRoot()
	numbers := transforms.Tokenize(s, transforms.FromTexts(s, beam.Create(s, 1), transforms.TextParams{}), transforms.Params{})
	if err := rest(s, numbers); !strings.Contains(fmt.Sprint(err), "takes a PCollection of transforms.Text") {
		t.Errorf("one of numbers gave %v", err)
	}
}
