package transforms_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/graphx"

	"github.com/emend-nlp/emend/transforms"
)

func tokenized(s beam.Scope, options map[string]string, params transforms.Params) transforms.Essays {
	essays := transforms.Read(s, transforms.ReadParams{Inputs: []string{"testdata"}, Options: options})
	return transforms.Tokenize(s, essays, params)
}

func rest(s beam.Scope, essays transforms.Essays) error {
	_, err := transforms.Rows(s, transforms.Infer(s, transforms.DetectErrors(s, transforms.Lemmatize(s, essays))))
	return err
}

func TestMistakesShowWhileTheGraphIsBuilt(t *testing.T) {
	_, s := beam.NewPipelineWithRoot()
	used := tokenized(s, nil, transforms.Params{})
	transforms.Lemmatize(s, used)
	for want, essays := range map[string]transforms.Essays{
		`reading option "colour"`:                 tokenized(s, map[string]string{"colour": "red"}, transforms.Params{}),
		"from 0 to 1":                             tokenized(s, nil, transforms.Params{MinConfidence: new(1.5)}),
		"takes the result of transforms.Tokenize": transforms.Read(s, transforms.ReadParams{}),
		"Lemmatize takes":                         {},
		"can feed only one transform":             used,
	} {
		if err := rest(s, essays); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestRowsCanGoToAPortableRunner(t *testing.T) {
	beam.Init()
	pipeline, s := beam.NewPipelineWithRoot()
	if err := rest(s, tokenized(s, nil, transforms.Params{})); err != nil {
		t.Fatal(err)
	}
	edges, _, err := pipeline.Build()
	if err == nil {
		_, err = graphx.Marshal(edges, &graphx.Options{})
	}
	if err != nil {
		t.Error(err)
	}
}
