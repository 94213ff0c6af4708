package output

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"runtime/debug"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/emend-nlp/emend/internal/core/heap"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

// Document is one essay with its rows of the other tables, each in text order.
type Document struct {
	schemas.Document
	Sentences      []schemas.Sentence
	Tokens         []schemas.Token
	Edits          []schemas.Edit
	ReferenceEdits []schemas.ReferenceEdit
	// CorrectedTokens is read along with Tokens.
	CorrectedTokens []schemas.CorrectedToken
}

// Folder is a finished output folder, or several that OpenAll has joined.
type Folder struct {
	// Dir names them all, for messages. Runs gives each one's own.
	Dir      string
	Manifest Manifest

	members []*Folder
	// label and idPrefix are set in a member.
	label, idPrefix string
}

// Open reads a folder's manifest. It refuses a run that has not finished.
func Open(ctx context.Context, dir string) (*Folder, error) {
	folder := &Folder{Dir: dir}
	err := readJSON(ctx, storage.Join(dir, manifestFile), &folder.Manifest)
	switch format := folder.Manifest.FormatVersion; {
	case err != nil:
		return nil, whyUnreadable(ctx, dir, err)
	case format > schemas.FormatVersion:
		return nil, fmt.Errorf("%s has format %d, and this emend reads up to %d; install a newer emend", dir, format,
			schemas.FormatVersion)
	case format < 1 || folder.Manifest.Parts < 1:
		return nil, fmt.Errorf("%s is %w", storage.Join(dir, manifestFile), errDamaged)
	}
	return folder, nil
}

func whyUnreadable(ctx context.Context, dir string, cause error) error {
	const cure = "name the folder that `emend annotate -o` wrote"
	entry, err := storage.Stat(ctx, dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return usererr.Errorf("%s does not exist; %s", dir, cure)
	case err == nil && !entry.IsDir:
		return usererr.Errorf("%s is a file; %s", dir, cure)
	case !errors.Is(cause, fs.ErrNotExist):
		return cause
	}
	if HasBegun(ctx, dir) {
		return fmt.Errorf("%s holds an unfinished run; wait for it, "+
			"or finish it by giving the same `emend annotate` command again", dir)
	}
	return usererr.Errorf("%s has no %s, so it is not a finished run; %s", dir, manifestFile, cure)
}

// Documents streams the documents in input order, holding one part in memory. It stops after an error.
// The caller may keep or change what it is given.
func (f *Folder) Documents(ctx context.Context) iter.Seq2[*Document, error] {
	return f.documents(ctx, true)
}

// DocumentsWithoutTokens is Documents less the largest table, and several times faster.
func (f *Folder) DocumentsWithoutTokens(ctx context.Context) iter.Seq2[*Document, error] {
	return f.documents(ctx, false)
}

func (f *Folder) documents(ctx context.Context, withTokens bool) iter.Seq2[*Document, error] {
	expected := func(c *Counts) int64 { return c.Documents }
	return stream(f, expected, func(run *Folder, part int) ([]*Document, error) {
		return run.readDocuments(ctx, part, withTokens)
	})
}

// Rejects streams the rejected records in input order. It stops after an error.
func (f *Folder) Rejects(ctx context.Context) iter.Seq2[schemas.Reject, error] {
	expected := func(c *Counts) int64 { return c.Rejects }
	return stream(f, expected, func(run *Folder, part int) ([]schemas.Reject, error) {
		return readRows[schemas.Reject](ctx, run, rejectsTable, part)
	})
}

func stream[T any](f *Folder, expected func(*Counts) int64, read func(run *Folder, part int) ([]T, error)) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		for _, run := range f.Runs() {
			var found int64
			if run.hasHugePart() {
				defer heap.Tighten()()
			}
			for part := range run.Manifest.Parts {
				rows, err := read(run, part)
				if err != nil {
					yield(none, err)
					return
				}
				for _, row := range rows {
					if !yield(row, nil) {
						return
					}
				}
				found += int64(len(rows))
			}
			if want := expected(&run.Manifest.Counts); found != want {
				yield(none, fmt.Errorf("%s is damaged: a table has %d rows, and the manifest says %d; %s", run.Dir, found, want,
					annotateAgain))
				return
			}
		}
	}
}

const annotateAgain = "copy the folder again, or repeat the `emend annotate` command that made it"

func (f *Folder) readDocuments(ctx context.Context, part int, withTokens bool) ([]*Document, error) {
	rows, err := readRows[schemas.Document](ctx, f, documentsTable, part)
	if err != nil {
		return nil, err
	}
	p := partReading{folder: f, number: part, documents: make([]*Document, len(rows))}
	for i := range rows {
		if f.mark(&rows[i]); len(rows[i].EstimatedByType) == 0 || f.Manifest.FormatVersion == 1 {
			rows[i].EstimatedByType = nil
		}
		p.documents[i] = &Document{Document: rows[i]}
	}
	err = share(ctx, p, sentencesTable, func(s *schemas.Sentence) *string { return &s.DocID },
		func(d *Document, rows []schemas.Sentence) { d.Sentences = rows })
	if err == nil && withTokens {
		err = share(ctx, p, tokensTable, func(t *schemas.Token) *string { return &t.DocID },
			func(d *Document, rows []schemas.Token) { d.Tokens = rows })
	}
	if err == nil {
		err = share(ctx, p, editsTable, func(e *schemas.Edit) *string { return &e.DocID },
			func(d *Document, rows []schemas.Edit) { d.Edits = rows })
	}
	if err == nil && f.Manifest.Counts.ReferenceEdits > 0 { // format 1 lacks the table
		err = share(ctx, p, referenceTable, func(e *schemas.ReferenceEdit) *string { return &e.DocID },
			func(d *Document, rows []schemas.ReferenceEdit) { d.ReferenceEdits = rows })
	}
	if err == nil && withTokens && f.Manifest.Counts.CorrectedTokens > 0 {
		err = share(ctx, p, correctedTable, func(t *schemas.CorrectedToken) *string { return &t.DocID },
			func(d *Document, rows []schemas.CorrectedToken) { d.CorrectedTokens = rows })
	}
	return p.documents, err
}

// partReading is a part whose documents are getting their rows.
type partReading struct {
	folder    *Folder
	number    int
	documents []*Document
}

// share gives each document its rows of a table.
func share[T any](ctx context.Context, p partReading, table string, docID func(*T) *string, give func(*Document, []T)) error {
	rows, err := readRows[T](ctx, p.folder, table, p.number)
	if err != nil {
		return err
	}
	for _, document := range p.documents {
		n, stored := 0, strings.TrimPrefix(document.DocID, p.folder.idPrefix)
		for ; n < len(rows) && *docID(&rows[n]) == stored; n++ {
			*docID(&rows[n]) = document.DocID
		}
		give(document, rows[:n:n])
		rows = rows[n:]
	}
	if len(rows) > 0 {
		return fmt.Errorf("%s has rows of an unknown document, %s; %s",
			partPath(p.folder.Dir, table, p.number), *docID(&rows[0]), annotateAgain)
	}
	return nil
}

func readRows[T any](ctx context.Context, f *Folder, table string, part int) (rows []T, err error) {
	path := partPath(f.Dir, table, part)
	data, err := storage.ReadFile(ctx, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is missing; %s", path, annotateAgain)
	} else if err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil { // parquet-go panics on some damaged files and foreign schemas
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			err = fmt.Errorf("%s is damaged (%w); %s", path, err, annotateAgain)
		}
	}()
	if written := f.Manifest.Checksums[partFile(table, part)]; written != "" && written != stateOfData(data) {
		return nil, errors.New("its size or checksum is not the manifest's")
	}
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	// parquet.Read would build every row twice at once. In small steps the reader reuses its buffers.
	const step = 128
	reader := parquet.NewGenericReader[T](file)
	huge, known := file.NumRows() > hugeRows, map[string]string{}
	if huge {
		debug.FreeOSMemory() // or what the last table left would stay beside this one
	}
	rows = make([]T, file.NumRows())
	for done := 0; done < len(rows); {
		n, err := reader.Read(rows[done:min(done+step, len(rows))])
		if tokens, ok := any(&rows).(*[]schemas.Token); ok && huge {
			shareStrings((*tokens)[done:done+n], known)
		}
		if done += n; err != nil && (!errors.Is(err, io.EOF) || done < len(rows)) {
			return nil, err
		}
	}
	return rows, reader.Close()
}
