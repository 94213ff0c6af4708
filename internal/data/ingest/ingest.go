// Package ingest reads essays from the files that corpus owners keep them in.
//
// It knows a file only by its name and a way to open it. Everything that a file holds comes
// out in order, as a record, a reject or a skipped file, and every string is valid UTF-8.
package ingest

import (
	"fmt"
	"io"
	"os"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/schemas"
)

// Stdin is the name of standard input.
const Stdin = "-"

// The metadata keys that readers add.
const (
	// PathKey holds the path of a one-essay file, below the folder or archive that it was found in.
	PathKey = "path"
	// GivenKey holds "m2" or "conllu" when the input fixed the sentences and words.
	GivenKey = "input_format"
	// CorrectedKey holds the text of a corrected copy that was found beside the essay.
	CorrectedKey = "corrected"
)

// File is one input file.
type File struct {
	// Name is the path that the user knows the file by. Its ending tells the format.
	Name string
	// Path is the file's slash-separated path below the folder that it was found in.
	// When empty, the last part of Name stands in.
	Path string
	// Found is set when the file came from a folder or a glob and was not itself named.
	// Such a file is skipped when it holds no essays, where a named one is an error.
	Found bool
	// Open is called at most once. Formats that need random access use the reader in place
	// when it is an io.ReaderAt and an io.Seeker, and otherwise copy it to a temporary file.
	Open func() (io.ReadCloser, error)
	// Companions are the files that FindOwners gave to this one. Each may be opened twice.
	Companions []File
}

// LocalFile returns the File for a path on this machine.
func LocalFile(path string) File {
	return File{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

// Record is one essay as read.
type Record struct {
	// Source is the file's Name, followed by "/" and the member's name for a file in an archive.
	Source string
	// Number counts the records and rejects of one Source from 1, so the two make a unique id.
	Number int
	// Position is the record's place in Source for a person, such as "line 12".
	Position string
	// ID is the user's own id for the essay. It may repeat or be empty.
	ID       string
	Text     string
	Metadata map[string]string
	// Sentences holds the words of an .m2 or .conllu document. Text is then those words, a sentence a line.
	Sentences [][]string
	// Reference holds the corpus's own corrections, in text order, at bytes of Text.
	Reference essay.Reference
	// cleaned is set once the markup is out of Text. Any tag that is left is the learner's.
	cleaned bool
}

// Essay returns the record as the engine takes it.
func (r *Record) Essay() *essay.Essay {
	if r.Sentences != nil {
		e := essay.FromWords(r.Sentences)
		e.Reference = r.Reference
		return e
	}
	return &essay.Essay{Text: r.Text, Reference: r.Reference}
}

// Skipped is a file that holds no essays.
type Skipped struct{ Source, Reason string }

// Note is something that the user should know about how a file was read, such as a guessed encoding.
// Files that were read alike have the same Text, so a summary can count them.
type Note struct{ Source, Text string }

// Item is one thing that a file holds. Exactly one field is set.
type Item struct {
	Record  *Record
	Reject  *schemas.Reject
	Skipped *Skipped
	Note    *Note
}

// FlagError says that a file cannot be read until the user gives or changes a flag.
// It matches usererr.ErrOption.
type FlagError struct {
	Source string
	// Problem names the cause and the flag that settles it.
	Problem string
}

func (e *FlagError) Error() string { return e.Source + ": " + e.Problem }

// Unwrap returns usererr.ErrOption.
func (e *FlagError) Unwrap() error { return usererr.ErrOption }

func flagErrorf(source, format string, args ...any) *FlagError {
	return &FlagError{Source: source, Problem: fmt.Sprintf(format, args...)}
}
