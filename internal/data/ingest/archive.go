package ingest

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/charmap"
)

// headBytes is how much of a file's start is used to tell its format and encoding.
const headBytes = 64 << 10

// peeked is a stream whose start has been looked at. Reading still begins at its first byte.
type peeked struct {
	io.Reader
	head   []byte
	origin io.Reader
}

// peek keeps a failure for the place where it happened, so that what comes before it is still read.
func peek(in io.Reader, size int) *peeked {
	head, err := io.ReadAll(io.LimitReader(in, int64(size)))
	rest := in
	switch {
	case err != nil:
		rest = failing{err}
	case len(head) < size:
		rest = failing{io.EOF}
	}
	return &peeked{io.MultiReader(bytes.NewReader(head), rest), head, in}
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// unpack passes a stream to read, without any gzip or zstd compression.
func (s *source) unpack(in io.Reader, read func(*peeked) error) error {
	stream := peek(in, headBytes)
	var unpacked io.Reader
	switch {
	case bytes.HasPrefix(stream.head, []byte("\x1f\x8b")):
		reader, err := gzip.NewReader(stream)
		if err != nil {
			return err
		}
		unpacked = reader
	case bytes.HasPrefix(stream.head, []byte("\x28\xb5\x2f\xfd")),
		len(stream.head) > 4 && string(stream.head[1:4]) == "\x2a\x4d\x18":
		reader, err := zstd.NewReader(stream, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(freeExpansion))
		if err != nil {
			return err
		}
		defer reader.Close()
		unpacked = reader
	default:
		return read(stream)
	}
	if s.layers++; s.layers > maxLayers {
		return errLayers
	}
	return s.unpack(unpacking{unpacked, &s.expansion}, read)
}

// randomAccess calls read with the whole of a stream, copied to a temporary file if it must be.
func (s *source) randomAccess(in *peeked, read func(*io.SectionReader) error) error {
	if len(in.head) < headBytes {
		if _, err := io.Copy(io.Discard, in); err != nil {
			return err
		}
		return read(io.NewSectionReader(bytes.NewReader(in.head), 0, int64(len(in.head))))
	}
	if file, ok := in.origin.(*stored); ok {
		if seeker, ok := file.in.(interface {
			io.ReaderAt
			io.Seeker
		}); ok {
			if size, err := seeker.Seek(0, io.SeekEnd); err == nil { // a pipe cannot seek
				s.expansion.packed = size
				return read(io.NewSectionReader(file, 0, size))
			}
		}
	}
	spool, err := os.CreateTemp("", "emend-input-")
	if err != nil {
		s.failure = err
		return err
	}
	defer func() { _, _ = spool.Close(), os.Remove(spool.Name()) }()
	size, err := io.Copy(spool, in)
	if err != nil {
		if disk := (*os.PathError)(nil); errors.As(err, &disk) {
			s.failure = err
		}
		return err
	}
	return read(io.NewSectionReader(spool, 0, size))
}

// openZip refuses an archive whose members add up to too much, before it unpacks any.
// The zip package holds each member to the size that it declares.
func (s *source) openZip(file *io.SectionReader, format string) (*zip.Reader, error) {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("not a whole .%s file: copy or save it again", format)
	}
	for _, member := range archive.File {
		if err := s.expansion.add(member.UncompressedSize64); err != nil {
			return nil, err
		}
	}
	return archive, nil
}

func findMember(archive *zip.Reader, pattern string) *zip.File {
	for _, member := range archive.File {
		if ok, _ := path.Match(pattern, strings.ReplaceAll(member.Name, `\`, "/")); ok {
			return member
		}
	}
	return nil
}

// readZipped reads the formats that are zip files inside: documents, workbooks, and archives proper.
func (s *source) readZipped(in *peeked, format string) error {
	if !slices.Contains(officeFormats, format) {
		format = "zip"
	}
	return s.randomAccess(in, func(file *io.SectionReader) error {
		archive, err := s.openZip(file, format)
		if err != nil {
			return err
		}
		if document := findMember(archive, "word/document*.xml"); document != nil {
			return s.readWord(document, findMember(archive, "word/styles.xml"))
		}
		packaged := findMember(archive, "mimetype") != nil || findMember(archive, `\[Content_Types\].xml`) != nil
		switch kind := openDocumentKind(archive); {
		case kind == "text":
			return s.readOpenText(archive)
		case kind == "spreadsheet", findMember(archive, "xl/workbook.*") != nil:
			return s.readWorkbook(file, archive)
		case format != "zip":
			return fmt.Errorf("not a real .%s file: save it again from Office", format)
		case formatByName(s.path) != "zip" && packaged:
			return s.skip("a document that emend cannot read: save it as .docx or .xlsx")
		}
		return s.readZip(archive)
	})
}

// member is a file of an archive.
type member struct {
	name    string
	regular bool
	open    func() (io.ReadCloser, error)
	// companions are other members.
	companions []member
}

// readZip reads members in the order of their names, as if the archive were a folder.
func (s *source) readZip(archive *zip.Reader) error {
	files := slices.DeleteFunc(slices.Clone(archive.File), func(file *zip.File) bool { return file.FileInfo().IsDir() })
	slices.SortStableFunc(files, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	members, listed := make([]member, len(files)), make([]Listed, len(files))
	for i, file := range files {
		members[i] = zipMember(file)
		if m := s.sourceOf(members[i]); members[i].regular && !isEncrypted(file) && m.notEssays() == "" {
			listed[i] = Listed{Path: m.path, Size: int64(file.UncompressedSize64)}
		}
	}
	owners := FindOwners(listed, s.options)
	for i := range members {
		if owner, owned := owners[i]; owned {
			members[owner].companions = append(members[owner].companions, members[i])
		}
	}
	seen := map[string]int{}
	for i := range members {
		if _, owned := owners[i]; owned {
			continue
		}
		if err := s.readMember(members[i], seen); err != nil {
			return err
		}
	}
	return nil
}

func isEncrypted(file *zip.File) bool { return file.Flags&1 != 0 }

func zipMember(file *zip.File) member {
	m := member{name: file.Name, regular: file.Mode().IsRegular(), open: file.Open}
	if !utf8.ValidString(m.name) {
		m.name, _ = charmap.CodePage437.NewDecoder().String(m.name) // the format's own default
	}
	if isEncrypted(file) {
		m.open = func() (io.ReadCloser, error) {
			return nil, errors.New("the archive is password-protected: unpack it first")
		}
	}
	return m
}

func (s *source) readTar(in io.Reader) error {
	archive := tar.NewReader(in)
	seen := map[string]int{}
	for {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && !errors.Is(err, tar.ErrInsecurePath):
			return err
		case header.Typeflag == tar.TypeDir || header.Typeflag == tar.TypeXGlobalHeader:
			continue
		}
		open := func() (io.ReadCloser, error) { return io.NopCloser(archive), nil }
		next := member{name: printable(header.Name), regular: header.Typeflag == tar.TypeReg, open: open}
		if err := s.readMember(next, seen); err != nil {
			return err
		}
	}
}

func (s *source) sourceOf(m member) *source {
	name := path.Clean("/" + strings.ReplaceAll(m.name, `\`, "/"))[1:]
	inner := &source{
		reading: s.reading, name: s.name + "/" + name, path: name, found: true, inArchive: true, layers: s.layers + 1,
	}
	if folder := WithoutEnding(s.path); s.found {
		inner.path = folder + "/" + name // archives in one folder often hold the same names
	}
	for _, companion := range m.companions {
		other := s.sourceOf(companion)
		inner.companions = append(inner.companions, File{Name: other.name, Path: other.path, Found: true, Open: companion.open})
	}
	return inner
}

// readMember reads one file of an archive. Seen keeps the names of members apart when they repeat.
func (s *source) readMember(m member, seen map[string]int) error {
	if s.layers >= maxLayers {
		return errLayers
	}
	inner := s.sourceOf(m)
	if seen[inner.path]++; seen[inner.path] > 1 {
		inner.name += fmt.Sprintf(" (%d)", seen[inner.path])
	}
	if !m.regular {
		return inner.skip("a link or special file")
	}
	if reason := inner.notEssays(); reason != "" {
		return inner.skip(reason)
	}
	in, err := m.open()
	if err != nil {
		return inner.reject(wholeFile, err, "")
	}
	defer func() { _ = in.Close() }()
	return inner.readWithCompanions(in)
}
