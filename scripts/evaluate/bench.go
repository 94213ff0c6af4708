package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/fce"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/schemas"
)

// trees is a treebank's gold, with the file that it came from.
type trees struct {
	gold []conllu.Sentence
	file []byte
}

// bench holds the gold data. After a failure its measures are all zero, and err has the first cause.
type bench struct {
	model           fs.FS
	data, quality   string
	language        string
	onlyFindings    bool
	fceTypes        string
	fce             []fce.Essay
	wi, conll, five []m2.Sentence
	ewt, tle        trees
	wiResult        *metrics.Result
	detectionTenths []metrics.Tenth
	nativeTable     *table
	err             error
	missed          []error
}

func (b *bench) path(name string) string { return filepath.Join(b.data, b.language, name) }

// tableName gives each quality's tables their own markers.
func (b *bench) tableName(name string) string {
	if b.quality == essay.QualityBest {
		return "best-" + name
	}
	return name
}

func keep[T any](b *bench) func(T, error) T {
	return func(value T, err error) T {
		b.err = cmp.Or(b.err, err)
		return value
	}
}

func readWith[T any](b *bench, name string, parse func(io.Reader) (T, error)) T {
	return keep[T](b)(parse(bytes.NewReader(keep[[]byte](b)(os.ReadFile(b.path(name))))))
}

func (b *bench) readGold() error {
	b.fce = readWith(b, "learner/fce.dev.jsonl", fce.Read)
	b.wi, b.conll = readWith(b, "learner/wi.dev.m2", m2.Read), readWith(b, "learner/conll2013.dev.m2", m2.Read)
	b.five = readWith(b, "learner/conll2013-5types.dev.m2", m2.Read)
	b.ewt, b.tle = b.readTrees("treebank/ewt.dev.conllu"), b.readTrees("treebank/tle.dev.conllu")
	return b.err
}

func (b *bench) readTrees(name string) trees {
	return trees{keep[[]conllu.Sentence](b)(conllu.Read(b.path(name))), keep[[]byte](b)(os.ReadFile(b.path(name)))}
}

func (b *bench) engine(options essay.Options) *engine.Engine {
	options.Quality = b.quality
	options.MinConfidence = cmp.Or(options.MinConfidence, essay.DefaultMinConfidence)
	return keep[*engine.Engine](b)(engine.Open(context.Background(), b.model, options, os.Stderr))
}

func (b *bench) annotate(options essay.Options, essays []*essay.Essay) *tabulate.Rows {
	rows := &tabulate.Rows{}
	if g := b.engine(options); g != nil {
		var work errgroup.Group
		work.SetLimit(runtime.GOMAXPROCS(0))
		for _, e := range essays {
			work.Go(func() error { g.Annotate(e); return nil })
		}
		_ = work.Wait() // annotating cannot fail
		for i, e := range essays {
			rows.Add(schemas.Document{DocID: fmt.Sprintf("%06d", i)}, e)
		}
	}
	return rows
}

// essays reads an input as emend annotate does, so that its sentences fall into the same documents.
func (b *bench) essays(name string, content []byte) (essays []*essay.Essay) {
	file := ingest.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }}
	b.err = cmp.Or(b.err, ingest.Read(file, nil, func(item ingest.Item) error {
		if item.Record != nil {
			essays = append(essays, item.Record.Essay())
		}
		return nil
	}))
	return essays
}

func (b *bench) result(r *metrics.Result, err error) *metrics.Result {
	if b.err = cmp.Or(b.err, err); r == nil {
		return &metrics.Result{FalseAlarms: new(float64)}
	}
	return r
}

func (b *bench) maxMatch(gold []m2.Sentence, options essay.Options) *metrics.Result {
	return b.result(metrics.MaxMatch(gold, b.annotate(options, b.essays("gold.m2", withoutEdits(gold)))))
}

func (b *bench) tagging(t trees, options essay.Options) (*metrics.Tagging, *tabulate.Rows) {
	options.Correct = []string{essay.ModuleSpelling} // tags and trees do not depend on the other modules
	rows := b.annotate(options, b.essays("gold.conllu", t.file))
	return cmp.Or(keep[*metrics.Tagging](b)(metrics.UD(t.gold, rows)), &metrics.Tagging{}), rows
}

func (b *bench) examsAsWritten() (essays []*essay.Essay) {
	for _, gold := range b.fce {
		essays = append(essays, &essay.Essay{Text: gold.Text})
	}
	return essays
}

func (b *bench) misspellings(options essay.Options) *metrics.Result {
	options.Correct, options.NoParse = []string{essay.ModuleSpelling}, true // nor does the normalized layer
	return b.result(metrics.Misspellings(b.fce, b.annotate(options, b.examsAsWritten())))
}

func (b *bench) spelling() *metrics.Result {
	var essays []*essay.Essay
	for _, gold := range b.fce {
		essays = append(essays, &essay.Essay{Text: gold.SpellingInput()})
	}
	options := essay.Options{Correct: []string{essay.ModuleSpelling, "word-form"}}
	return b.result(metrics.Spelling(b.fce, b.annotate(options, essays)))
}
