package ingest

import (
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/data/ingest/markup"
	"github.com/emend-nlp/emend/schemas"
)

// wholeFile is the position of a record or reject that is all of its file.
const wholeFile = "whole file"

// Read passes everything in a file to yield, in order, and stops at yield's first error.
//
// What is wrong inside a file becomes a reject. Read itself fails only when the file cannot be
// opened or read, or with a *FlagError. It may run on several files at once with the same options,
// which may be nil.
func Read(file File, options *Options, yield func(Item) error) error {
	s := newSource(file, options, yield)
	if reason := s.notEssays(); reason != "" {
		return s.skip(reason)
	}
	return s.open(file, s.readWithCompanions)
}

// RuledOut says why Read would skip the file by its name alone, or returns "".
func RuledOut(file File, options *Options) string { return newSource(file, options, nil).notEssays() }

// reading is the state that an input file shares with the files inside it.
type reading struct {
	options   *Options
	yield     func(Item) error
	expansion expansion
	// items counts the records, rejects and skipped files so far.
	items int
	// failure is the first error that is no fault of the file's content: yield's, or the storage's.
	failure  error
	yielding bool
}

// source is a file being read: an input, or a member of an archive.
type source struct {
	*reading
	name, path       string
	found, inArchive bool
	layers           int
	// number counts the records and rejects so far.
	number int
	noted  map[string]bool
	// companions are the files about this one's essay that have not been used yet.
	companions []File
	cleaner    markup.Cleaner
	// ofDetails is set when the file is a table of something other than essays.
	ofDetails bool
}

func newSource(file File, options *Options, yield func(Item) error) *source {
	if options == nil {
		options = &Options{}
	}
	s := &source{
		reading: &reading{options: options, yield: yield},
		name:    printable(file.Name), path: printable(file.Path), found: file.Found, companions: file.Companions,
	}
	if s.path == "" {
		s.path = path.Base(filepath.ToSlash(s.name))
	}
	return s
}

func (s *source) open(file File, read func(io.Reader) error) error {
	in, err := file.Open()
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	err = read(&stored{in, s.reading})
	if s.failure != nil {
		return s.failure
	}
	return err
}

// read reads the file in whatever format it has, and rejects what is left when its reader gives up.
func (s *source) read(in io.Reader) error {
	before := s.items
	err := s.guarded(func() error { return s.unpack(in, s.readFormat) })
	var flag *FlagError
	switch {
	case s.failure != nil:
		return s.failure
	case err == nil && s.items == before:
		return s.skip("it holds no records")
	case err == nil || errors.As(err, &flag):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = errors.New("the file is cut short: copy or download it again")
	}
	if s.number == 0 {
		return s.reject(wholeFile, err, "")
	}
	return s.reject(fmt.Sprintf("after record %d", s.number), err, "")
}

// guarded turns a panic into an error, since some format libraries panic on damaged files.
func (s *source) guarded(read func() error) (err error) {
	defer func() {
		if s.yielding {
			return // the panic is the caller's own
		}
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w (%v)", errPanic, cause)
		}
	}()
	return read()
}

var errPanic = errors.New("the file is damaged beyond reading")

func (r *reading) emit(item Item) error {
	if item.Note == nil {
		r.items++
	}
	if r.failure == nil {
		r.yielding = true
		r.failure = r.yield(item)
		r.yielding = false
	}
	return r.failure
}

func (s *source) record(record *Record) error {
	if len(record.Text) > maxTextBytes {
		return s.reject(record.Position, errTooLong, excerpt(record.Text))
	}
	s.cleanMarkup(record)
	s.settleReference(record)
	if isBlank(record.Text) {
		s.note("some essays are empty; each is a document with no tokens")
	}
	s.number++
	record.Source, record.Number = s.name, s.number
	if details := s.options.Metadata; details != nil && !details.join(record, s.path) {
		s.note("some essays have no row in " + printable(s.options.MetadataFile) +
			"; --metadata-key names its column of file names or ids")
	}
	return s.emit(Item{Record: record})
}

// wholeEssay records a file that is one essay.
func (s *source) wholeEssay(text string) error {
	return s.onlyEssay(&Record{Position: wholeFile, Text: text, Metadata: map[string]string{}}, text)
}

// onlyEssay records the one essay of a file. Content is all of the file's text.
func (s *source) onlyEssay(record *Record, content string) error {
	s.nameAfterFile(record)
	s.takeCompanions(record, content)
	if s.found && namedAs(s.path) == corrected && !s.options.keepsMarkup() {
		s.note("some files are named as corrected copies, and were read as essays since no original was found for them")
	}
	return s.record(record)
}

// document records the text of a word processor's file, which may have had tracked changes or hidden text.
func (s *source) document(text string, tracked, hidden bool) error {
	if tracked && s.options.TrackedChanges == "" {
		s.note("read with its tracked changes accepted; if they are a teacher's corrections, give --tracked-changes reject")
	}
	if hidden {
		s.note("hidden text was left out")
	}
	return s.wholeEssay(text)
}

func (s *source) nameAfterFile(record *Record) {
	if s.name == Stdin {
		return
	}
	addField(record.Metadata, PathKey, s.path)
	if record.ID == "" {
		record.ID = path.Base(WithoutEnding(s.path))
	}
}

func (s *source) reject(position string, reason error, raw string) error {
	s.number++
	return s.emit(Item{Reject: NewReject(s.name, position, reason, raw)})
}

// NewReject keeps a record as it was read, or the start of an oversized one.
func NewReject(source, position string, reason error, raw string) *schemas.Reject {
	if len(raw) > maxTextBytes {
		raw = excerpt(raw)
	}
	return &schemas.Reject{Source: source, Position: position, Reason: printable(reason.Error()), Record: printable(raw)}
}

func (s *source) skip(reason string) error {
	return s.emit(Item{Skipped: &Skipped{Source: s.name, Reason: reason}})
}

// note tells the user something once a file. If yield fails, the next record reports it.
func (s *source) note(text string) {
	if s.noted[text] {
		return
	}
	if s.noted == nil {
		s.noted = map[string]bool{}
	}
	s.noted[text] = true
	_ = s.emit(Item{Note: &Note{Source: s.name, Text: printable(text)}})
}

// stored is the input file itself. It tells the storage's errors from those of the file's content.
type stored struct {
	in      io.Reader
	reading *reading
}

func (f *stored) Read(p []byte) (int, error) {
	n, err := f.in.Read(p)
	f.reading.expansion.packed += int64(n)
	return n, f.check(err)
}

func (f *stored) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.in.(io.ReaderAt).ReadAt(p, offset)
	return n, f.check(err)
}

func (f *stored) check(err error) error {
	if err != nil && !errors.Is(err, io.EOF) && f.reading.failure == nil {
		f.reading.failure = err
	}
	return err
}

// printable writes bytes that are not UTF-8 as \xNN, so that they can be stored and none is lost.
func printable(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&out, `\x%02X`, s[0])
		} else {
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}
