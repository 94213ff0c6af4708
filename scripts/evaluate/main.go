// Command evaluate measures the English model on the development sets, and prints the tables of docs/accuracy.md.
// With --lang it measures another built-in model, and prints the table of that language's page.
//
//	go run ./scripts/evaluate --data DIR [--model DIR] [--quality best] [--floors [--sets LIST]] [--write FILE]
//	go run ./scripts/evaluate --data DIR --findings [--fce-types FILE] [--quality best] [--floors] [--write FILE]
//	go run ./scripts/evaluate --data DIR --lang de [--model DIR] [--quality best] [--sets LIST] [--write FILE]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

func main() {
	var b bench
	flag.StringVar(&b.data, "data", "../shared/data", "the folder of corpora")
	flag.StringVar(&b.quality, "quality", essay.QualityStandard, "standard or best")
	flag.StringVar(&b.language, "lang", "en", "the language: en, de, es or et")
	model := flag.String("model", "", "a model folder (default: the language's built-in one)")
	floors := flag.Bool("floors", false, "measure only the headline figures, and fail if one is below its floor")
	only := flag.String("sets", "", "with --floors, only these of: fce,fce-spelling,wi,conll,native,trees,sentences; "+
		"in another language: learners,native,trees")
	page := flag.String("write", "", "put the tables between their markers in this Markdown file")
	flag.BoolVar(&b.onlyFindings, "findings", false, "measure the estimated errors and the measures, in the place of the rest")
	flag.StringVar(&b.fceTypes, "fce-types", "", "with --findings, the output of scripts/peers/errant_types.py for FCE")
	flag.Parse()
	if err := b.run(*model, *floors, strings.FieldsFunc(*only, func(r rune) bool { return r == ',' }), *page); err != nil {
		fmt.Fprintln(os.Stderr, "evaluate:", err)
		os.Exit(1)
	}
}

func (b *bench) run(modelPath string, floorsOnly bool, only []string, page string) (err error) {
	if b.model, err = modelOf(b.language, modelPath); err != nil {
		return err
	}
	for _, name := range only {
		known := floorsOnly && slices.ContainsFunc(sets, func(s set) bool { return s.name == name })
		if b.language != "en" {
			known = slices.Contains(languageSets, name)
		}
		if !known {
			return fmt.Errorf("--sets names %q; give it with --floors, and with names from --help", name)
		}
	}
	tables := b.tables(floorsOnly, only)
	if b.err != nil {
		return b.err
	}
	for _, t := range tables {
		fmt.Printf("%s\n", t)
	}
	if page != "" {
		err = rewrite(page, tables)
	}
	return errors.Join(append(b.missed, err)...)
}

func (b *bench) tables(floorsOnly bool, only []string) []*table {
	if b.language != "en" {
		return []*table{b.languageTable(only)}
	}
	if b.readGold() != nil {
		return nil
	}
	if b.onlyFindings {
		return b.findings(floorsOnly)
	}
	tables := []*table{b.headline(only...)}
	if !floorsOnly {
		tables = append(tables, b.byType(), b.calibration(), b.detection(), b.nativeTable)
	}
	if !floorsOnly && b.quality != essay.QualityBest { // each row of these is another run
		tables = append(tables, b.thresholds(), b.decoders(), b.inference(), b.adaptation())
	}
	return tables
}

// table is a Markdown table whose first column is text and whose others are figures.
type table struct {
	name string
	rows [][]string
}

func newTable(name string, header ...string) *table { return &table{name, [][]string{header}} }

func (t *table) add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = fmt.Sprint(cell)
		if figure, ok := cell.(float64); ok {
			row[i] = fmt.Sprintf("%.1f", figure)
		}
	}
	t.rows = append(t.rows, row)
}

func (t *table) String() string {
	var out strings.Builder
	for i, row := range t.rows {
		out.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			out.WriteString("|---|" + strings.Repeat("--:|", len(row)-1) + "\n")
		}
	}
	return out.String()
}

func rewrite(path string, tables []*table) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	page := string(content)
	for _, t := range tables {
		start, end := "<!-- "+t.name+" -->\n", "<!-- end -->"
		before, rest, opened := strings.Cut(page, start)
		_, after, closed := strings.Cut(rest, end)
		if !opened || !closed {
			return fmt.Errorf("%s has no place for the table %q; add %q and %q", path, t.name, start, end)
		}
		page = before + start + t.String() + end + after
	}
	return os.WriteFile(path, []byte(page), 0o644)
}
