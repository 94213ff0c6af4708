package main

import (
	"cmp"
	"os"
	"testing"

	"github.com/emend-nlp/emend/pipelines"
	"github.com/emend-nlp/emend/transforms"
)

// BenchmarkJob runs the whole job, for a profile. EMEND_CORPUS names the input.
func BenchmarkJob(b *testing.B) {
	read := transforms.ReadParams{Inputs: []string{cmp.Or(os.Getenv("EMEND_CORPUS"), "../../testdata/essays.csv")}}
	for b.Loop() {
		if _, err := pipelines.Annotate(b.Context(), pipelines.AnnotateParams{Read: read, Output: b.TempDir()}); err != nil {
			b.Fatal(err)
		}
	}
}
