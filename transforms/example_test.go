package transforms_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // the one runner that opens no port

	"github.com/emend-nlp/emend/schemas"
	"github.com/emend-nlp/emend/transforms"
)

func init() { register.Function1x0(printRespelling) }

func printRespelling(token schemas.Token) {
	if token.Norm != token.Form {
		fmt.Printf("%s: %s -> %s\n", token.DocID, token.Form, token.Norm)
	}
}

// A pipeline of one's own, which both writes the usual tables and passes the tokens to another transform.
func Example() {
	dir, err := os.MkdirTemp("", "tables")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	beam.Init()
	ctx := context.Background()
	pipeline, s := beam.NewPipelineWithRoot()
	essays := transforms.Read(s, transforms.ReadParams{
		Inputs: []string{"testdata/answers.csv"}, Options: map[string]string{"text-field": "reply"},
	})
	essays = transforms.Tokenize(s, essays, transforms.Params{Correct: []string{"spelling"}})
	essays = transforms.Lemmatize(s, essays)
	essays = transforms.DetectErrors(s, essays)
	essays = transforms.Infer(s, essays)

	tables, err := transforms.Rows(s, essays)
	if err != nil {
		log.Fatal(err)
	}
	beam.ParDo0(s, printRespelling, tables.Tokens)

	output, err := transforms.Write(ctx, s, essays, transforms.WriteParams{Dir: dir})
	if err != nil {
		log.Fatal(err)
	}
	defer output.Close()
	result, err := direct.Execute(ctx, pipeline)
	if err != nil {
		log.Fatal(err)
	}
	for _, counter := range result.Metrics().AllMetrics().Counters() {
		if counter.Name() == "documents" {
			fmt.Println(counter.Result(), "documents")
		}
	}
	// Output:
	// answers.csv#0000002: libary -> library
	// 2 documents
}
