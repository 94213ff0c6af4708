package transforms_test

import (
	"context"
	"fmt"
	"log"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // the one runner that opens no port

	"github.com/emend-nlp/emend/schemas"
	"github.com/emend-nlp/emend/transforms"
)

// Answer is a row of your own, such as bigqueryio.Read gives.
type Answer struct{ Pupil, Level, Reply string }

func init() {
	register.Function1x1(toText)
	register.Function1x0(printCorrected)
}

func toText(a Answer) transforms.Text {
	return transforms.Text{ID: a.Pupil, Text: a.Reply, Metadata: map[string]string{"level": a.Level}}
}

func printCorrected(d schemas.Document) {
	fmt.Println(d.SourceID, d.Metadata["level"], d.CorrectedText)
}

func ExampleFromTexts() {
	beam.Init()
	pipeline, s := beam.NewPipelineWithRoot()
	answers := beam.Create(s,
		Answer{Pupil: "p1", Level: "A2", Reply: "I borrowed two books from the libary."},
		Answer{Pupil: "p2", Level: "B1", Reply: "We stayed at home becuase it rained."})

	essays := transforms.FromTexts(s, beam.ParDo(s, toText, answers), transforms.TextParams{})
	essays = transforms.Tokenize(s, essays, transforms.Params{})
	essays = transforms.Lemmatize(s, essays)
	essays = transforms.DetectErrors(s, essays)
	essays = transforms.Infer(s, essays)

	tables, err := transforms.Rows(s, essays)
	if err != nil {
		log.Fatal(err)
	}
	beam.ParDo0(s, printCorrected, tables.Documents)
	if _, err := direct.Execute(context.Background(), pipeline); err != nil {
		log.Fatal(err)
	}
	// Unordered output:
	// p1 A2 I borrowed two books from the library.
	// p2 B1 We stayed at home because it rained.
}
