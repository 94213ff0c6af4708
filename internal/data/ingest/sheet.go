package ingest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
)

// Sheet is a whole spreadsheet. Every row is as long as the header.
type Sheet struct {
	// Header holds the column names, without stray spaces.
	Header []string
	Rows   [][]string
	// Positions gives each row's place in the file, such as "line 12" or "row 12".
	Positions []string
}

// Column returns the index of the first of names that the header has, whatever its case and spacing, or -1.
func (s *Sheet) Column(names ...string) int { return findName(s.Header, names...) }

// ReadSheet reads a CSV, TSV, .xlsx or .ods file, however it was saved. Empty rows and a title above
// the header are left out, and a row that cannot be read is an error. Options may be nil.
func ReadSheet(file File, options *Options) (*Sheet, error) {
	sheet := &Sheet{}
	if err := readWhole(file, options, sheet.read); err != nil {
		return nil, err
	}
	if len(sheet.Header) == 0 {
		return nil, fmt.Errorf("%s: the table is empty", file.Name)
	}
	return sheet, nil
}

func (s *Sheet) read(from *source, in *peeked) error {
	from.ofDetails = true
	if bytes.HasPrefix(in.head, oleMagic) {
		return errOldOffice
	}
	if bytes.HasPrefix(in.head, zipMagic) {
		return from.randomAccess(in, func(file *io.SectionReader) error { return s.readWorkbook(from, file) })
	}
	text, err := from.decode(in)
	if err != nil {
		return err
	}
	if isBinary(text.head) {
		return errors.New("the file is not a table: save it as .csv or .xlsx")
	}
	d, err := from.openDelimited(text, formatByName(from.path))
	if d == nil {
		return err
	}
	s.Header = namesOf(d.columns)
	return d.each(s.add, func(position string, reason error, _ string) error { return fmt.Errorf("%s: %w", position, reason) })
}

func (s *Sheet) readWorkbook(from *source, file *io.SectionReader) error {
	archive, err := from.openZip(file, cmp.Or(formatByName(from.path), "xlsx"))
	if err != nil {
		return err
	}
	return from.withWorksheets(file, archive, func(sheets []worksheet) error {
		if len(sheets) == 0 {
			return nil
		}
		sheet := fullestSheet(sheets)
		s.Header = namesOf(sheet.columns)
		return sheet.each(s.add)
	})
}

func (s *Sheet) add(position string, cells []string) error {
	row := make([]string, len(s.Header))
	copy(row, cells)
	s.Rows, s.Positions = append(s.Rows, row), append(s.Positions, position)
	return nil
}

// ReadText returns the content of a text file as UTF-8, with its line ends as they are. Options may be nil.
func ReadText(file File, options *Options) (string, error) {
	var content string
	err := readWhole(file, options, func(from *source, in *peeked) error {
		text, err := from.decode(in)
		if err != nil {
			return err
		}
		if isBinary(text.head) || bytes.HasPrefix(in.head, zipMagic) {
			return errors.New("the file is not plain text: save it as .txt")
		}
		raw, err := io.ReadAll(text)
		if err != nil {
			return err
		}
		content, err = text.toUTF8(string(raw))
		return err
	})
	return content, err
}

// readWhole reads a file that is of no use in part, so that a reject is an error.
func readWhole(file File, options *Options, read func(*source, *peeked) error) error {
	s := newSource(file, options, func(item Item) error {
		if item.Reject != nil {
			return fmt.Errorf("%s: %s: %s", file.Name, item.Reject.Position, item.Reject.Reason)
		}
		return nil
	})
	return s.open(file, func(in io.Reader) error {
		err := s.guarded(func() error { return s.unpack(in, func(in *peeked) error { return read(s, in) }) })
		if flag := (*FlagError)(nil); err != nil && !errors.As(err, &flag) {
			return fmt.Errorf("%s: %w", file.Name, err)
		}
		return err
	})
}
