package ingest

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// textStream is a text file in UTF-8 or, when nothing says what it is, as stored.
// Each record must therefore pass through toUTF8 or decoderFor.
type textStream struct {
	io.Reader
	head   string
	source *source
	// guessing is set when the encoding is unknown, and page is then the code page that fitted last.
	guessing bool
	page     *codePage
}

var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{byteOrderMark, unicode.UTF8},
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xFE\xFF", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

var encodingAliases = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
	"latin-1": "latin1", "macroman": "macintosh", "mac-roman": "macintosh", "baltic": "windows-1257",
	"utf-8-sig": "utf-8", "utf16": "utf-16le", "utf-16-le": "utf-16le", "utf-16-be": "utf-16be",
}

func namedEncoding(name string) encoding.Encoding {
	name = strings.ToLower(name)
	if alias, ok := encodingAliases[name]; ok {
		name = alias
	}
	if found, err := htmlindex.Get(name); err == nil && found != encoding.Replacement {
		return found
	}
	found, _ := ianaindex.IANA.Encoding(name)
	return found
}

// declaredEncoding finds the claim of an XML declaration, or of a web page's <meta>.
var declaredEncoding = regexp.MustCompile(
	`(?is)\A(?:<\?xml\s[^>]*?encoding|\s*<(?:!DOCTYPE html|html).*?<meta\s[^>]*?charset)\s*=\s*["']?([\w.-]+)`)

// decode starts to read a text file. A byte-order mark outranks --encoding, which outranks an XML declaration.
func (s *source) decode(in *peeked) (*textStream, error) {
	known := s.knownEncoding(in.head)
	if known != nil && known != unicode.UTF8 {
		in = peek(known.NewDecoder().Reader(in), headBytes)
	}
	text := &textStream{
		Reader: &watchingLines{Reader: in, reading: s.reading}, head: string(in.head), source: s, guessing: known == nil,
	}
	for strings.HasPrefix(text.head, byteOrderMark) {
		text.head = text.head[len(byteOrderMark):]
		if _, err := io.CopyN(io.Discard, in, int64(len(byteOrderMark))); err != nil {
			return nil, err
		}
	}
	if text.guessing && !isUTF8(in.head) {
		text.page = guessCodePage(text.head, s.options.Language, nil)
	}
	return text, nil
}

func (s *source) knownEncoding(head []byte) encoding.Encoding {
	for _, bom := range byteOrderMarks {
		if bytes.HasPrefix(head, []byte(bom.mark)) {
			return bom.encoding
		}
	}
	if wide := unmarkedUTF16(head); wide != nil {
		return wide
	}
	name := s.options.Encoding
	match := declaredEncoding.FindSubmatch(head)
	if name == "" && match != nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		name = string(match[1]) // editors change a file's encoding and leave "UTF-8" standing, so that claim is not trusted
	}
	if name == "" {
		return nil
	}
	named := namedEncoding(name)
	if plainlyUTF8(head, named) {
		return unicode.UTF8
	}
	return named
}

// plainlyUTF8 lets one --encoding serve a folder in which only some files need it.
func plainlyUTF8(head []byte, named encoding.Encoding) bool {
	least := rune(0x800) // the pairs of a two-byte encoding can pass for shorter sequences
	if _, oneByte := named.(*charmap.Charmap); oneByte {
		least = utf8.RuneSelf
	}
	return isUTF8(head) && bytes.ContainsFunc(head, func(r rune) bool { return r >= least && r != utf8.RuneError })
}

// isUTF8 allows for a character that the end of a full head cuts.
func isUTF8(head []byte) bool {
	for cut := 0; cut < utf8.UTFMax && len(head) == headBytes; cut++ {
		if utf8.Valid(head[:len(head)-cut]) {
			return true
		}
	}
	return utf8.Valid(head)
}

// unmarkedUTF16 recognises mostly Latin text by the zero in every other byte.
func unmarkedUTF16(head []byte) encoding.Encoding {
	const zerosPerStray = 10 // the other half of the bytes may have one zero for so many
	head = head[:min(len(head), sampleBytes)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch third := len(head) / 3; {
	case len(head) < 4:
	case zeros[1] > third && zeros[0] <= zeros[1]/zerosPerStray:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > third && zeros[1] <= zeros[0]/zerosPerStray:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decoderFor returns the code page of a record, or nil if it is UTF-8. Deciding for each record
// keeps one bad byte from costing the file, and reads files that were pasted together.
func (t *textStream) decoderFor(raw string) (*codePage, error) {
	if utf8.ValidString(raw) {
		return nil, nil
	}
	if t.guessing {
		if page := guessCodePage(raw, t.source.options.Language, t.page); page != nil {
			t.usePage(page)
			return page, nil
		}
	}
	at := firstInvalid(raw)
	const contextBytes = 15
	start, end := max(0, at-contextBytes), min(len(raw), at+contextBytes)
	for start < at && !utf8.RuneStart(raw[start]) {
		start++
	}
	for end < len(raw) && end > at+contextBytes-(utf8.UTFMax-1) && !utf8.RuneStart(raw[end]) {
		end--
	}
	near := printable(strings.Join(strings.Fields(raw[start:end]), " "))
	if strayByte := utf8.ValidString(raw[at+1:]) && hasUTF8Sequence(raw); strayByte || !t.guessing {
		return nil, fmt.Errorf("the file is meant to be UTF-8, but the bytes near \"%s\" are not: "+
			"retype them, and save it in the UTF-8 encoding", near)
	}
	return nil, fmt.Errorf("the text near \"%s\" is not UTF-8, and its encoding is unclear: %s", near, encodingCure)
}

const encodingCure = "save the file as UTF-8, or give --encoding " +
	"(such as windows-1252, windows-1257, windows-1251, macintosh or gbk)"

func (t *textStream) usePage(page *codePage) {
	t.page = page
	t.source.note("not UTF-8, so read as " + page.name + "; if accented letters look wrong, give --encoding")
}

func (t *textStream) toUTF8(raw string) (string, error) {
	page, err := t.decoderFor(raw)
	if page != nil {
		raw = page.decode(raw)
	}
	return raw, err
}

func firstInvalid(s string) int {
	for i, r := range s {
		if r == utf8.RuneError && !strings.HasPrefix(s[i:], "\uFFFD") {
			return i
		}
	}
	return len(s)
}
