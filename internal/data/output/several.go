package output

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

// RunKey is the metadata field that names each document's folder, when several are read as one.
const RunKey = "run_folder"

// annotatingOptions change what is found in an essay, and not merely how it was read.
var annotatingOptions = []string{"correct", "min-confidence", "no-parse", "decoder", "words", "overrides", "profile"}

// OpenAll reads finished folders as one, in the order given. It refuses those whose counts cannot be added up.
// Lesser differences become notes in the manifest, and are also written to warnings.
//
// If two folders have a file of the same name, every doc_id starts with its folder's name.
func OpenAll(ctx context.Context, dirs []string, warnings io.Writer) (*Folder, error) {
	if len(dirs) == 1 {
		return Open(ctx, dirs[0])
	}
	all := &Folder{Dir: strings.Join(dirs, " ")}
	for i, label := range labels(dirs) {
		run, err := Open(ctx, dirs[i])
		if err != nil {
			return nil, err
		}
		for _, earlier := range all.members {
			if err := checkAddable(earlier, run); err != nil {
				return nil, err
			}
		}
		run.label, all.members = label, append(all.members, run)
	}
	notes, err := all.compareEssays(ctx)
	if err != nil {
		return nil, err
	}
	notes = append(all.mergeManifests(), notes...)
	for _, note := range notes {
		_, _ = fmt.Fprintf(warnings, "emend: %s: %s\n", note.First, note.Text)
	}
	all.Manifest.Counts.Notes = append(notes, all.Manifest.Counts.Notes...)
	return all, nil
}

// Runs returns the folders that OpenAll joined, or else this one alone.
func (f *Folder) Runs() []*Folder {
	if f.members == nil {
		return []*Folder{f}
	}
	return f.members
}

// IsFolder tells whether dir holds a run, finished or not.
func IsFolder(ctx context.Context, dir string) bool {
	return slices.ContainsFunc([]string{manifestFile, runFile}, func(name string) bool {
		_, err := storage.Stat(ctx, storage.Join(dir, name))
		return err == nil
	})
}

// labels names each folder by its last part, or as it was typed where that would not tell them apart.
func labels(dirs []string) []string {
	var typed, short []string
	for _, dir := range dirs {
		dir = strings.ToValidUTF8(path.Clean(filepath.ToSlash(strings.TrimPrefix(dir, "gs://"))), "\uFFFD")
		typed, short = append(typed, dir), append(short, path.Base(dir))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(short)))) < len(dirs) {
		return typed
	}
	return short
}

func checkAddable(a, b *Folder) error {
	quality := func(f *Folder) string { return cmp.Or(f.Manifest.Options["quality"], essay.QualityStandard) }
	switch {
	case isSameDir(a.Dir, b.Dir):
		return usererr.Errorf("%s is named twice, so its essays would count twice; name it once", b.Dir)
	case a.Manifest.Model.Language != b.Manifest.Model.Language:
		return usererr.Errorf("%s is in the language %s, and %s in %s; give one language at a time",
			a.Dir, a.Manifest.Model.Language, b.Dir, b.Manifest.Model.Language)
	case quality(a) != quality(b):
		return usererr.Errorf("%s has --quality %s, and %s has %s, so their error counts cannot be added up or compared; "+
			"give one at a time, or annotate both in the same quality", a.Dir, quality(a), b.Dir, quality(b))
	}
	return nil
}

func isSameDir(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return strings.TrimRight(a, "/") == strings.TrimRight(b, "/") || errA == nil && errB == nil && os.SameFile(first, second)
}

// compareEssays settles whether the ids need their folders' names, and notes the essays that two folders share.
func (f *Folder) compareEssays(ctx context.Context) ([]Note, error) {
	files, texts := map[string]*Folder{}, map[uint64]*Folder{}
	var clash bool
	var shared int
	var first string
	for _, run := range f.members {
		for part := range run.Manifest.Parts {
			rows, err := readRows[schemas.Document](ctx, run, documentsTable, part)
			if err != nil {
				return nil, err
			}
			for _, row := range rows {
				file, text := strings.Clone(FileOf(row.DocID)), Fingerprint(row.Text)
				files[file], texts[text] = cmp.Or(files[file], run), cmp.Or(texts[text], run)
				clash = clash || files[file] != run
				if text != 0 && texts[text] != run {
					shared, first = shared+1, cmp.Or(first, run.label+"/"+row.DocID)
				}
			}
		}
	}
	for _, run := range f.members {
		if clash {
			run.idPrefix = run.label + "/"
		}
	}
	if shared == 0 {
		return nil, nil
	}
	text := fmt.Sprintf("an earlier folder has the text of this essay too (%d such essays in all); every copy counts", shared)
	return []Note{{Text: text, Count: 1, First: first}}, nil
}

// FileOf returns the start of a doc_id, which names the document's file.
func FileOf(docID string) string { return docID[:max(0, strings.LastIndexByte(docID, '#'))] }

// mergeManifests adds up the counts. A setting that differs between the folders gets all its values, as in "0.4 or 0.8".
func (f *Folder) mergeManifests() (notes []Note) {
	values := func(of func(*Manifest) string) []string {
		var found []string
		for _, run := range f.members {
			if value := of(&run.Manifest); !slices.Contains(found, value) {
				found = append(found, value)
			}
		}
		return found
	}
	joined := func(values []string) string {
		if i := slices.Index(values, ""); i >= 0 && len(values) > 1 {
			values[i] = "not given"
		}
		return strings.Join(values, " or ")
	}
	differ := func(what string) {
		text := "these folders were annotated with " + what + ", so a difference between them may not be the learners'"
		notes = append(notes, Note{Text: text, Count: 1, First: f.Dir})
	}
	m := &f.Manifest
	m.FormatVersion, m.Model, m.Options = schemas.FormatVersion, f.members[0].Manifest.Model, map[string]string{}
	for _, run := range f.members {
		own := &run.Manifest
		m.FormatVersion, m.Parts = min(m.FormatVersion, own.FormatVersion), m.Parts+own.Parts
		m.Inputs.Paths = append(m.Inputs.Paths, own.Inputs.Paths...)
		m.Inputs.Files, m.Inputs.Bytes = m.Inputs.Files+own.Inputs.Files, m.Inputs.Bytes+own.Inputs.Bytes
		m.Counts.Add(own.Counts)
		maps.Copy(m.Options, own.Options)
	}
	m.EmendVersion = joined(values(func(m *Manifest) string { return m.EmendVersion }))
	if models := values(func(m *Manifest) string { return m.Model.Fingerprint }); len(models) > 1 {
		m.Model.Fingerprint = joined(models)
		differ("different models")
	}
	for _, name := range slices.Sorted(maps.Keys(m.Options)) {
		given := values(func(m *Manifest) string { return m.Options[name] })
		if m.Options[name] = joined(given); len(given) > 1 && slices.Contains(annotatingOptions, name) {
			differ(fmt.Sprintf("different values of --%s (%s)", name, m.Options[name]))
		}
	}
	return notes
}

// mark shows which of several folders a row of the documents table is from. A field of the user's own is kept.
func (f *Folder) mark(row *schemas.Document) {
	if f.label == "" {
		return
	}
	row.DocID = f.idPrefix + row.DocID
	if row.Metadata == nil {
		row.Metadata = map[string]string{}
	}
	row.Metadata[RunKey] = cmp.Or(row.Metadata[RunKey], f.label)
}
