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
	case bytes.HasPrefix(stream.head, []byte("\x28\xb5\x2f\xfd")), len(stream.head) > 4 && string(stream.head[1:4]) == "\x2a\x4d\x18":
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

// readZipped reads the formats that are zip files inside: Word, Excel, and archives proper.
func (s *source) readZipped(in *peeked, format string) error {
	if format != "docx" && format != "xlsx" {
		format = "zip"
	}
	return s.randomAccess(in, func(file *io.SectionReader) error {
		archive, err := s.openZip(file, format)
		if err != nil {
			return err
		}
		if document := findMember(archive, "word/document*.xml"); document != nil {
			return s.readWord(document)
		}
		switch {
		case findMember(archive, "xl/workbook.*") != nil:
			return s.readWorkbook(file)
		case format != "zip":
			return fmt.Errorf("not a real .%s file: save it again from Office", format)
		case formatByName(s.path) != "zip" && (findMember(archive, "mimetype") != nil || findMember(archive, `\[Content_Types\].xml`) != nil):
			return s.skip("a document that emend cannot read: save it as .docx or .xlsx")
		}
		return s.readZip(archive)
	})
}

// readZip reads members in the order of their names, as if the archive were a folder.
func (s *source) readZip(archive *zip.Reader) error {
	members := slices.Clone(archive.File)
	slices.SortStableFunc(members, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	seen := map[string]int{}
	for _, member := range members {
		if member.FileInfo().IsDir() {
			continue
		}
		name := member.Name
		if !utf8.ValidString(name) {
			name, _ = charmap.CodePage437.NewDecoder().String(name) // the format's own default
		}
		open := member.Open
		if member.Flags&1 != 0 {
			open = func() (io.ReadCloser, error) {
				return nil, errors.New("the archive is password-protected: unpack it first")
			}
		}
		if err := s.readMember(name, member.Mode().IsRegular(), open, seen); err != nil {
			return err
		}
	}
	return nil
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
		if err := s.readMember(printable(header.Name), header.Typeflag == tar.TypeReg, open, seen); err != nil {
			return err
		}
	}
}

// readMember reads one file of an archive. Seen keeps the names of members apart when they repeat.
func (s *source) readMember(name string, regular bool, open func() (io.ReadCloser, error), seen map[string]int) error {
	if s.layers >= maxLayers {
		return errLayers
	}
	name = path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:]
	member := &source{reading: s.reading, name: s.name + "/" + name, path: name, found: true, layers: s.layers + 1}
	if folder := WithoutEnding(s.path); s.found {
		member.path = folder + "/" + name // archives in one folder often hold the same names
	}
	if seen[name]++; seen[name] > 1 {
		member.name += fmt.Sprintf(" (%d)", seen[name])
	}
	if !regular {
		return member.skip("a link or special file")
	}
	if reason := member.notEssays(); reason != "" {
		return member.skip(reason)
	}
	in, err := open()
	if err != nil {
		return member.reject(wholeFile, err, "")
	}
	defer func() { _ = in.Close() }()
	return member.read(in)
}
