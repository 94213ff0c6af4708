package ingest

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

var (
	rtfMagic = []byte(`{\rtf`)
	// rtfAsides start a group whose text is not the essay. So does \*, which marks one that a reader may ignore.
	rtfAsides = []string{
		"*", "fonttbl", "colortbl", "stylesheet", "listtable", "listoverridetable", "info", "pict", "object", "fldinst",
		"footnote", "annotation", "header", "headerl", "headerr", "headerf", "footer", "footerl", "footerr", "footerf",
		"listtext", "pntext", "nonshppict", "shprslt", "sp", "nonesttables", "xe", "tc", "NeXTGraphic",
	}
	rtfCharacters = map[string]string{
		"par": "\n", "line": "\n", "sect": "\n", "page": "\n", "cell": "\n", "nestcell": "\n", "\n": "\n", "\r": "\n",
		"tab": "\t", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”", "emdash": "—", "endash": "–",
		"bullet": "•", "emspace": " ", "enspace": " ", "qmspace": " ", "~": "\u00a0", "_": "-",
	}
	// rtfCharsets maps the number of a font's character set to its encoding.
	rtfCharsets = map[int]string{
		0: "cp1252", 77: "macintosh", 128: "cp932", 129: "cp949", 134: "cp936", 136: "cp950", 161: "cp1253", 162: "cp1254",
		163: "cp1258", 177: "cp1255", 178: "cp1256", 186: "cp1257", 204: "cp1251", 222: "cp874", 238: "cp1250",
	}
)

// rtfGroup is the state that a pair of braces saves and restores.
type rtfGroup struct {
	aside, hidden, inserted, deleted bool
	font                             int
	// fallbackLength is how many characters follow \u, for the sake of readers that lack Unicode.
	fallbackLength int
}

// rtfReader gathers the text of a Rich Text file, a paragraph a line.
type rtfReader struct {
	rtfGroup
	outer []rtfGroup
	text  []byte
	// coded holds bytes of the font's encoding, where a character may take two.
	coded         []byte
	standard      encoding.Encoding
	fonts         map[int]encoding.Encoding
	defaultFont   int
	fallbackLeft  int
	highSurrogate rune

	rejecting, tracked, hadHidden bool
}

func (s *source) readRTF(in io.Reader) error {
	data, err := io.ReadAll(io.LimitReader(in, maxDocumentBytes+1))
	if err != nil {
		return err
	} else if len(data) > maxDocumentBytes {
		return errTooLong
	}
	r := rtfReader{standard: charmap.Windows1252, fonts: map[int]encoding.Encoding{}, rejecting: s.options.rejectsChanges()}
	r.fallbackLength = 1
	if err := r.read(data); err != nil {
		return err
	}
	return s.document(strings.TrimSuffix(string(r.text), "\n"), r.tracked, r.hadHidden)
}

func (r *rtfReader) read(data []byte) error {
	for len(data) > 0 {
		c := data[0]
		switch data = data[1:]; c {
		case '{':
			r.flush()
			if r.outer, r.fallbackLeft = append(r.outer, r.rtfGroup), 0; len(r.outer) > maxDepth {
				return errTooDeep
			}
		case '}':
			r.flush()
			last := len(r.outer) - 1
			if last <= 0 {
				return nil
			}
			r.rtfGroup, r.outer, r.fallbackLeft = r.outer[last], r.outer[:last], 0
		case '\\':
			data = r.control(data)
		case '\r', '\n':
		default:
			r.addByte(c)
		}
	}
	return io.ErrUnexpectedEOF
}

// control takes what follows a backslash, and returns the rest.
func (r *rtfReader) control(data []byte) []byte {
	rest := bytes.TrimLeftFunc(data, func(c rune) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' })
	name := string(data[:len(data)-len(rest)])
	switch {
	case len(data) == 0:
		return nil
	case data[0] == '\'' && len(data) >= len(`'ff`):
		if code, err := strconv.ParseUint(string(data[1:3]), 16, 8); err == nil {
			r.addByte(byte(code))
		}
		return data[3:]
	case bytes.IndexByte([]byte(`\{}`), data[0]) >= 0:
		r.addByte(data[0])
		return data[1:]
	case name == "":
		r.obey(string(data[:1]), 1)
		return data[1:]
	}
	after := bytes.TrimLeft(bytes.TrimPrefix(rest, []byte("-")), "0123456789")
	value, err := strconv.Atoi(string(rest[:len(rest)-len(after)]))
	if err != nil {
		value, after = 1, rest // a switch with no number is on
	}
	if after = bytes.TrimPrefix(after, []byte(" ")); name == "bin" {
		return after[min(max(value, 0), len(after)):]
	}
	r.obey(name, value)
	return after
}

func (r *rtfReader) obey(name string, value int) {
	r.flush()
	switch name {
	case "u":
		r.addUnit(rune(uint16(value)))
	case "uc":
		r.fallbackLength = value
	case "ansicpg":
		if named := namedEncoding(fmt.Sprint("cp", value)); named != nil {
			r.standard = named
		}
	case "mac":
		r.standard = charmap.Macintosh
	case "deff":
		r.font, r.defaultFont = value, value
	case "f":
		r.font = value
	case "fcharset":
		if named, known := rtfCharsets[value]; known && len(r.fonts) < maxFields {
			r.fonts[r.font] = namedEncoding(named)
		}
	case "plain":
		r.hidden, r.inserted, r.deleted, r.font = false, false, false, r.defaultFont
	case "v":
		r.hidden = value != 0
	case "revised":
		r.inserted, r.tracked = value != 0, true
	case "deleted":
		r.deleted, r.tracked = value != 0, true
	case "shpinst": // it follows \*, and holds the words of a text box
		r.aside = len(r.outer) > 0 && r.outer[len(r.outer)-1].aside
	default:
		r.aside = r.aside || slices.Contains(rtfAsides, name)
		r.write(rtfCharacters[name])
	}
}

// addUnit takes a UTF-16 code unit.
func (r *rtfReader) addUnit(unit rune) {
	const firstLowSurrogate = 0xDC00
	switch r.fallbackLeft = r.fallbackLength; {
	case !utf16.IsSurrogate(unit):
		r.write(strings.ReplaceAll(string(unit), "\u2028", "\n")) // as TextEdit writes a line break
	case unit < firstLowSurrogate:
		r.highSurrogate = unit
	default:
		r.write(string(utf16.DecodeRune(r.highSurrogate, unit)))
	}
}

func (r *rtfReader) addByte(c byte) {
	if r.fallbackLeft > 0 {
		r.fallbackLeft--
	} else if !r.aside {
		r.coded = append(r.coded, c)
	}
}

func (r *rtfReader) flush() {
	if len(r.coded) == 0 {
		return
	}
	page := r.fonts[r.font]
	if page == nil {
		page = r.standard
	}
	decoded, _ := page.NewDecoder().Bytes(r.coded) // these decoders replace what they cannot read
	r.coded = r.coded[:0]
	r.write(strings.ToValidUTF8(string(decoded), string(utf8.RuneError)))
}

func (r *rtfReader) write(text string) {
	switch {
	case r.aside, r.rejecting && r.inserted, !r.rejecting && r.deleted:
	case r.hidden:
		r.hadHidden = r.hadHidden || !isBlank(text)
	case len(r.text) <= maxTextBytes:
		r.text = append(r.text, text...)
	}
}
