package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/measure"
)

// minComparedTokens is the length from which a treebank's document is about as long as an essay.
const minComparedTokens = 100

var (
	syntaxRatios = []string{
		"mlt", "mlc", "c_s", "vp_t", "c_t", "dc_c", "dc_t", "t_s", "ct_t", "cp_t", "cp_c", "cn_t", "cn_c",
	}
	mainMeasures = []string{
		"errors_estimated_per_1000", "errors_found_per_1000", "words", "mtld", "mattr", "hdd", "lexical_density",
		"band_1k", "band_3k_5k", "mls", "mlt", "mlc", "dc_c", "cp_c", "cn_c",
	}
	ellipseScores = []string{"Overall", "Grammar", "Conventions", "Vocabulary", "Syntax"}
)

func documentsOf(rows *tabulate.Rows) (documents []*output.Document) {
	byID := map[string]*output.Document{}
	for _, row := range rows.Documents {
		byID[row.DocID] = &output.Document{Document: row}
		documents = append(documents, byID[row.DocID])
	}
	for _, row := range rows.Sentences {
		byID[row.DocID].Sentences = append(byID[row.DocID].Sentences, row)
	}
	for _, row := range rows.Tokens {
		byID[row.DocID].Tokens = append(byID[row.DocID].Tokens, row)
	}
	for _, row := range rows.Edits {
		byID[row.DocID].Edits = append(byID[row.DocID].Edits, row)
	}
	return documents
}

// columnsOf gives each named measure of each document, with NaN for an empty cell.
func columnsOf(documents []*output.Document, list measure.WordList, names ...string) map[string][]float64 {
	columns, measures := map[string][]float64{}, measure.Measures()
	for _, d := range documents {
		counts := measure.Count(d, list)
		for _, m := range measures {
			if !slices.Contains(names, m.Name) {
				continue
			}
			value := math.NaN()
			switch cell := m.Of(counts).(type) {
			case int64:
				value = float64(cell)
			case float64:
				value = cell
			}
			columns[m.Name] = append(columns[m.Name], value)
		}
	}
	return columns
}

// syntaxAgreement compares the ratios from our tags and trees with those from the treebank's, on the same words and sentences.
func (b *bench) syntaxAgreement() *table {
	_, rows := b.tagging(b.ewt, essay.Options{})
	long := func() []*output.Document {
		return slices.DeleteFunc(documentsOf(rows), func(d *output.Document) bool { return len(d.Tokens) < minComparedTokens })
	}
	ours, at := columnsOf(long(), nil, syntaxRatios...), 0
	for _, sentence := range b.ewt.gold {
		for _, word := range sentence.Words {
			if at < len(rows.Tokens) {
				t := &rows.Tokens[at]
				t.UPOS, t.Feats, t.Head, t.Deprel, at = word.UPOS, word.Feats, new(int32(word.Head)), word.Deprel, at+1
			}
		}
	}
	truth := columnsOf(long(), nil, syntaxRatios...)
	t := newTable(b.tableName("syntax"), fmt.Sprintf("Ratio, in %d documents", len(long())),
		"Mean from gold trees", "Mean from ours", "r")
	for _, name := range syntaxRatios {
		t.add("`"+name+"`", twoPlaces(mean(truth[name])), twoPlaces(mean(ours[name])),
			twoPlaces(pearson(truth[name], ours[name])))
	}
	return t
}

func (b *bench) humanScores() *table {
	const name = "ellipse.csv"
	content := keep[[]byte](b)(os.ReadFile(filepath.Join(b.data, "corpora", name)))
	file := ingest.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }}
	var essays []*essay.Essay
	scores := map[string][]float64{}
	b.err = cmp.Or(b.err, ingest.Read(file, nil, func(item ingest.Item) error {
		if item.Record != nil {
			essays = append(essays, item.Record.Essay())
			for _, score := range ellipseScores {
				scores[score] = append(scores[score], keep[float64](b)(strconv.ParseFloat(item.Record.Metadata[score], 64)))
			}
		}
		return nil
	}))
	list := keep[measure.WordList](b)(measure.WordListOf(b.model))
	columns := columnsOf(documentsOf(b.annotate(essay.Options{}, essays)), list, mainMeasures...)
	t := newTable("human-scores", append([]string{"Measure"}, ellipseScores...)...)
	for _, name := range mainMeasures {
		row := []any{"`" + name + "`"}
		for _, score := range ellipseScores {
			row = append(row, twoPlaces(spearman(columns[name], scores[score])))
		}
		t.add(row...)
	}
	return t
}

func twoPlaces(value float64) string { return fmt.Sprintf("%.2f", value) }

func mean(values []float64) (mean float64) {
	for _, value := range values {
		mean += value / float64(len(values))
	}
	return mean
}

func pearson(x, y []float64) float64 {
	var xx, yy, xy float64
	meanX, meanY := mean(x), mean(y)
	for i := range x {
		dx, dy := x[i]-meanX, y[i]-meanY
		xx, yy, xy = xx+dx*dx, yy+dy*dy, xy+dx*dy
	}
	return xy / math.Sqrt(xx*yy)
}

// spearman leaves out the pairs in which x is NaN, and gives tied values their mean rank.
func spearman(x, y []float64) float64 {
	var knownX, knownY []float64
	for i := range x {
		if !math.IsNaN(x[i]) {
			knownX, knownY = append(knownX, x[i]), append(knownY, y[i])
		}
	}
	ranks := func(values []float64) (ranks []float64) {
		sorted := slices.Sorted(slices.Values(values))
		for _, value := range values {
			first, _ := slices.BinarySearch(sorted, value)
			end, _ := slices.BinarySearch(sorted, math.Nextafter(value, math.Inf(1)))
			ranks = append(ranks, float64(first+end)/2)
		}
		return ranks
	}
	return pearson(ranks(knownX), ranks(knownY))
}
