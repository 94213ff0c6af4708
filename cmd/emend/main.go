// Command emend corrects, lemmatises and tags whole learner corpora.
package main

import (
	"context"
	"os"

	"github.com/emend-nlp/emend/internal/cli"
	"github.com/emend-nlp/emend/internal/cli/annotate"
	"github.com/emend-nlp/emend/pipelines"
)

func main() {
	pipelines.ServeIfWorker()
	os.Exit(cli.Run(context.Background(), os.Args[1:], os.Stdout, os.Stderr, annotate.Command()))
}
