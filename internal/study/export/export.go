// Package export writes a finished run in the formats that other tools read.
//
// Every format streams, keeps the documents in input order, and keeps a learner's text from
// being taken for the format's own syntax.
package export

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/study/sheet"
)

const bufferBytes = 64 << 10

// The choices of a Request. The first layer and the first table are the defaults.
var (
	Formats = []string{"jsonl", "text", "conllu", "m2", "vrt", "csv", "files"}
	Layers  = []string{"corrected", "normalized", "lemma", "written"}
	Tables  = []string{"tokens", "edits", "sentences", "documents", "rejects", "reference_edits", "corrected_tokens"}
)

// Request says what to export.
type Request struct {
	// Dirs are the output folders of one or more runs.
	Dirs []string
	// Format may be empty when Output's ending tells it.
	Format string
	// Output is a file or, for the format "files", a folder. Empty means standard output.
	Output string
	// Layer applies to the formats "text", "files" and "conllu", and Table and Delimiter to "csv".
	Layer, Table, Delimiter string
}

// exporter is one export under way.
type exporter struct {
	Request
	folder   *output.Folder
	out      *bufio.Writer
	messages io.Writer
}

// Run carries out a request. Warnings go to messages.
func Run(ctx context.Context, request Request, stdout, messages io.Writer) error {
	if err := request.settle(); err != nil {
		return err
	}
	folder, err := output.OpenAll(ctx, request.Dirs, messages)
	if err != nil {
		return err
	}
	e := &exporter{Request: request, folder: folder, messages: messages}
	if err := e.checkCorrectedTokens(); err != nil {
		return err
	}
	if rejects := folder.Manifest.Counts.Rejects; rejects > 0 && e.Table != "rejects" {
		e.warn("this export lacks the run's rejected records (%d); --format csv --table rejects lists them", rejects)
	}
	switch {
	case e.Format == "files":
		return e.writeFiles(ctx)
	case e.Output == "":
		return e.writeTo(ctx, stdout)
	}
	return e.writeFile(ctx)
}

func (r *Request) settle() error {
	if r.Output == "-" {
		r.Output = ""
	}
	ending := strings.ToLower(strings.TrimPrefix(path.Ext(r.Output), "."))
	if ending == "xlsx" || ending == "xls" {
		return usererr.Errorf("%s: an export is never a workbook; end the name in .csv, which Excel opens", r.Output)
	}
	if r.Format == "" {
		r.Format = cmp.Or(map[string]string{"txt": "text", "vert": "vrt"}[ending], ending)
		if !slices.Contains(Formats, r.Format) {
			return usererr.Errorf("choose a format with --format: %s", strings.Join(Formats, ", "))
		}
	}
	if r.Delimiter == "tab" {
		r.Delimiter = "\t"
	}
	switch {
	case !slices.Contains(Formats, r.Format):
		return usererr.Errorf("--format %s: choose one of %s", r.Format, strings.Join(Formats, ", "))
	case r.Layer != "" && !slices.Contains(Layers, r.Layer):
		return usererr.Errorf("--layer %s: choose one of %s", r.Layer, strings.Join(Layers, ", "))
	case r.Table != "" && !slices.Contains(Tables, r.Table):
		return usererr.Errorf("--table %s: choose one of %s", r.Table, strings.Join(Tables, ", "))
	case !slices.Contains([]string{"", ",", ";", "\t"}, r.Delimiter):
		return usererr.Errorf("--delimiter %s: choose ',', ';' or tab", r.Delimiter)
	case r.Format == "conllu" && !slices.Contains([]string{"", "written", "corrected"}, r.Layer):
		return usererr.Errorf("--layer %s: the format conllu has the layers written and corrected", r.Layer)
	case r.Layer != "" && r.Format != "text" && r.Format != "files" && r.Format != "conllu":
		return usererr.Errorf("--layer applies only to the formats text, files and conllu")
	case r.Table+r.Delimiter != "" && r.Format != "csv":
		return usererr.Errorf("--table and --delimiter apply only to the format csv")
	case r.Format == "files" && r.Output == "":
		return usererr.Errorf("the format files writes a folder; name it with -o")
	}
	if r.Format == "conllu" {
		r.Layer = cmp.Or(r.Layer, "written")
	}
	r.Layer, r.Table, r.Delimiter = cmp.Or(r.Layer, Layers[0]), cmp.Or(r.Table, Tables[0]), cmp.Or(r.Delimiter, ",")
	return nil
}

func (e *exporter) warn(format string, args ...any) {
	_, _ = fmt.Fprintf(e.messages, "emend: "+format+"\n", args...)
}

// writeFile leaves no partial file behind.
func (e *exporter) writeFile(ctx context.Context) error {
	entry, err := storage.Stat(ctx, e.Output)
	switch {
	case err != nil:
	case entry.IsDir:
		return usererr.Errorf("%s is a folder; name a file with -o, or give --format files", e.Output)
	case entry.Stream: // a pipe or a device must not be replaced
		stream, err := os.OpenFile(e.Output, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(e.writeTo(ctx, stream), stream.Close())
	default:
		if err := sheet.CheckNotOwn(ctx, e.folder, e.Output); err != nil {
			return err
		}
	}
	file, err := storage.Create(ctx, e.Output)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := e.writeTo(ctx, file); err != nil {
		return err
	}
	return file.Commit()
}

func (e *exporter) writeTo(ctx context.Context, out io.Writer) error {
	e.out = bufio.NewWriterSize(out, bufferBytes)
	write := map[string]func(context.Context) error{
		"jsonl": e.writeJSONL, "text": e.writeText, "conllu": e.writeCoNLLU,
		"m2": e.writeM2, "vrt": e.writeVertical, "csv": e.writeCSV,
	}[e.Format]
	if err := write(ctx); err != nil {
		return err
	}
	return e.out.Flush()
}

// each passes the documents to write, and stops as soon as the output fails.
func (e *exporter) each(ctx context.Context, write func(*output.Document)) error {
	for document, err := range e.folder.Documents(ctx) {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		write(document)
		if _, err := e.out.Write(nil); err != nil {
			return err
		}
	}
	return nil
}

// put writes strings. The buffer remembers a failure, which each then reports.
func (e *exporter) put(parts ...string) {
	for _, part := range parts {
		_, _ = e.out.WriteString(part)
	}
}

// maxLabel is the longest metadata value, in bytes, that is repeated on many rows or put in a tag.
const maxLabel = 200

// metadataNames lists the names whose values are no longer than most, and warns of the others.
func (e *exporter) metadataNames(ctx context.Context, most int) ([]string, error) {
	lengths, err := e.folder.MetadataLengths(ctx)
	var names, long []string
	for name, length := range lengths {
		if length <= most {
			names = append(names, name)
		} else {
			long = append(long, name)
		}
	}
	slices.Sort(names)
	if slices.Sort(long); len(long) > 0 {
		e.warn("left out the metadata with long values (%s); --format csv --table documents has it",
			oneLine(strings.Join(long, ", ")))
	}
	return names, err
}

// isGiven tells whether the input fixed a document's sentences and words.
func isGiven(d *output.Document) bool {
	format := d.Metadata[ingest.GivenKey]
	return format == "m2" || format == "conllu"
}
