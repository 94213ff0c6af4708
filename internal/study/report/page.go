package report

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"path/filepath"

	"github.com/dustin/go-humanize"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/internal/run/progress"
	"github.com/emend-nlp/emend/internal/study/gold"
	"github.com/emend-nlp/emend/schemas"
)

const (
	maxPageBytes = 19_000_000
	rejectsShown = 50
)

//go:embed web/page.html web/*.css web/scripts/*.js
var web embed.FS

// scripts share one scope, in this order.
var scripts = []string{"dom", "charts", "types", "effects", "groups", "words", "common", "inspector", "essays", "main"}

// data is what the page's scripts draw from. web/scripts/data.d.ts describes it to them.
type data struct {
	Types   []errorType   `json:"types"`
	Overall group         `json:"overall"`
	Columns []column      `json:"columns"`
	Common  []*commonEdit `json:"common"`
	Words   wordLists     `json:"words"`
	// Labels names every type that an embedded edit has, applied or not.
	Labels   map[string]string `json:"labels"`
	Essays   []*sampledEssay   `json:"essays"`
	Examples [][3]string       `json:"examples"`
}

// page is what the template draws from.
type page struct {
	basis
	Title, Inputs, ExampleSource  string
	Manifest                      output.Manifest
	Rejects                       []schemas.Reject
	ReviewedLemmas, ReviewedEdits int64
	// MeasuredOn names the gold file behind the model's accuracy, and is empty when there is none.
	MeasuredOn string
	Caveats    []string
	Data       data

	accuracy *metrics.Result
	sample   *sample
	common   commonEdits
}

func newPage(ctx context.Context, folder *output.Folder, options Options, sample *gold.Sample) (*page, error) {
	accuracy, err := findAccuracy(ctx, folder, options.Accuracy, sample)
	if err != nil {
		return nil, err
	}
	p := &page{Manifest: folder.Manifest, accuracy: accuracy}
	p.Inputs, p.ExampleSource = baseNames(folder.Manifest.Inputs.Paths), baseNames(options.Examples)
	p.Title = cmp.Or(options.Title, p.Inputs, "Learner corpus")
	if accuracy != nil {
		p.MeasuredOn, p.Caveats = cmp.Or(accuracy.GoldFile, "a gold file"), caveats(accuracy, folder.Manifest)
	}
	for reject, err := range folder.Rejects(ctx) {
		if err != nil {
			return nil, err
		}
		reject.Reason, reject.Record = shorten(reject.Reason, maxFieldText), shorten(reject.Record, maxGroupName)
		if p.Rejects = append(p.Rejects, reject); len(p.Rejects) == rejectsShown {
			break
		}
	}
	return p, nil
}

// baseNames leaves out the folders, which mean nothing to the page's readers.
func baseNames(paths []string) string {
	var names []string
	for _, path := range paths {
		if path == "-" {
			path = "standard input"
		}
		names = append(names, filepath.Base(path))
	}
	return progress.Inputs(names)
}

func (p *page) countReviewed(d *output.Document) {
	for i := range d.Tokens {
		if d.Tokens[i].Reviewed {
			p.ReviewedLemmas++
		}
	}
	for i := range d.Edits {
		if d.Edits[i].Reviewed {
			p.ReviewedEdits++
		}
	}
}

// render halves the sample until the page fits, which only odd texts make necessary.
func (p *page) render() ([]byte, error) {
	layout, err := template.New("page.html").Funcs(template.FuncMap{
		"comma":   humanize.Comma,
		"count":   func(n int) int64 { return int64(n) },
		"base":    filepath.Base,
		"range95": func(i *[2]float64) string { return fmt.Sprintf("%.1f–%.1f", i[0], i[1]) },
		"style": func() (template.CSS, error) {
			text, err := joinFiles("web/", ".css", "page", "essays")
			return template.CSS(text), err
		},
		"script": func() (template.JS, error) {
			text, err := joinFiles("web/scripts/", ".js", scripts...)
			return template.JS(text), err
		},
		// Marshal escapes < and >, so no text can close the script element.
		"json": func(v any) (template.JS, error) { text, err := json.Marshal(v); return template.JS(text), err },
	}).ParseFS(web, "web/page.html")
	if err != nil {
		return nil, err
	}
	for count := len(p.sample.essays); ; count /= 2 {
		p.embed(count)
		var out bytes.Buffer
		if err := layout.Execute(&out, p); err != nil || out.Len() <= maxPageBytes {
			return out.Bytes(), err
		}
		if count == 0 {
			return nil, errors.New("the page would be over 20 MB even with no essays; give fewer --by columns")
		}
	}
}

func (p *page) embed(essays int) {
	d := &p.Data
	d.Essays, d.Examples = p.sample.shown(essays)
	d.Common, d.Labels = p.common.ranked(d.Essays), map[string]string{}
	for _, edit := range d.Common {
		d.Labels[edit.Type] = label(edit.Type)
	}
	for _, e := range d.Essays {
		for _, edit := range e.Edits {
			d.Labels[edit.Type] = label(edit.Type)
		}
	}
}

func joinFiles(folder, extension string, names ...string) (string, error) {
	var all []byte
	for _, name := range names {
		content, err := web.ReadFile(folder + name + extension)
		if err != nil {
			return "", err
		}
		all = append(all, content...)
	}
	return string(all), nil
}
