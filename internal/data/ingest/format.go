package ingest

import (
	"bytes"
	"errors"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/ingest/markup"
)

func formatNames() []string {
	return []string{
		"txt", "docx", "odt", "rtf", "html", "csv", "tsv", "xlsx", "ods", "jsonl", "json", "parquet", "xml", "m2", "conllu",
		"zip", "tar",
	}
}

// officeFormats are zip files inside. With the other packedFormats, they are never what a .txt file holds.
var (
	officeFormats = []string{"docx", "xlsx", "odt", "ods"}
	packedFormats = append([]string{"zip", "tar", "parquet"}, officeFormats...)
)

var otherEndings = map[string]string{
	"text": "txt", "tab": "tsv", "xlsm": "xlsx", "ndjson": "jsonl", "pq": "parquet", "tei": "xml", "tgz": "tar", "docm": "docx",
	"htm": "html", "xhtml": "html", "sgml": "xml", "sgm": "xml", "exb": "xml", "cha": "txt", bratEnding: "txt",
}

var compressedEndings = []string{".gz", ".gzip", ".zst", ".zstd"}

// foreignEndings are documents that may well hold essays, in formats that emend does not read.
var foreignEndings = map[string]string{
	"doc": ".docx or .txt", "pages": ".docx or .txt", "pdf": ".docx or .txt",
	"xls": ".xlsx or .csv", "numbers": ".xlsx or .csv", "sav": ".xlsx or .csv",
	"7z": ".zip", "rar": ".zip", "bz2": ".zip", "xz": ".zip",
}

// ending returns a file's extension in lower case, without the dot and past any compression.
func ending(name string) string {
	return strings.ToLower(strings.TrimPrefix(path.Ext(uncompressedName(name)), "."))
}

func uncompressedName(name string) string {
	for slices.Contains(compressedEndings, strings.ToLower(path.Ext(name))) {
		name = strings.TrimSuffix(name, path.Ext(name))
	}
	return name
}

// WithoutEnding removes a known format's ending and any compression from a file name, and leaves other dots alone.
func WithoutEnding(name string) string {
	name = uncompressedName(name)
	if formatByName(name) != "" || foreignEndings[ending(name)] != "" {
		return strings.TrimSuffix(name, path.Ext(name))
	}
	return name
}

func formatByName(name string) string {
	if end := ending(name); slices.Contains(formatNames(), end) {
		return end
	}
	return otherEndings[ending(name)]
}

// notEssays says why the file's name alone rules it out, or returns "".
func (s *source) notEssays() string {
	base := strings.ToLower(path.Base(s.path))
	hidden := slices.ContainsFunc(strings.Split(s.path, "/"), func(part string) bool {
		return strings.HasPrefix(part, ".") && strings.Trim(part, ".") != ""
	})
	forced := s.options.Format != ""
	switch {
	case strings.HasPrefix(base, "~$") || strings.HasPrefix(base, ".~lock."):
		return "an Office lock file"
	case s.found && hidden, strings.HasPrefix(base, "._"), strings.Contains(s.path, "__MACOSX/"),
		base == ".ds_store", base == "thumbs.db", base == "desktop.ini":
		return "a hidden or system file"
	case s.options.MetadataFile != "" && samePath(s.name, s.options.MetadataFile):
		return "the --metadata file"
	case s.found && slices.Contains([]string{"readme", "license", "licence"}, strings.TrimSuffix(WithoutEnding(base), ".md")):
		return "a README or licence file"
	case foreignEndings[ending(base)] != "" && (s.found || !forced):
		return "a ." + ending(base) + " file, which emend cannot read: save it as " + foreignEndings[ending(base)]
	case s.found && !forced && formatByName(base) == "":
		return "not a known kind of file: if it holds essays, give --input-format"
	}
	return ""
}

func samePath(a, b string) bool {
	if filepath.Base(a) != filepath.Base(b) {
		return false
	}
	a, errA := filepath.Abs(a)
	b, errB := filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}

// format returns the format that the user or the file's name gives, or "".
func (s *source) format() string {
	byName := formatByName(s.path)
	archive := byName == "zip" || byName == "tar"
	anyText := byName == "txt" && !slices.Contains(packedFormats, s.options.Format) // corpora save every text format as .txt
	if s.options.Format != "" && (byName == "" || anyText || !s.found && !archive) {
		return s.options.Format
	}
	return byName
}

var (
	zipMagic     = []byte("PK\x03\x04")
	parquetMagic = []byte("PAR1")
	tarMagic     = []byte("ustar")
	oleMagic     = []byte("\xD0\xCF\x11\xE0")

	errOldOffice = errors.New("the file is password-protected or in an old Office format: save it as plain .docx or .xlsx")
	errBinary    = errors.New("the file is not plain text: save it as .txt or .docx, or give --encoding if it is text")
)

const tarMagicOffset = 257

// readFormat reads an uncompressed file. What its first bytes show outranks its name.
func (s *source) readFormat(in *peeked) error {
	format := s.format()
	switch {
	case bytes.HasPrefix(in.head, oleMagic):
		return errOldOffice
	case bytes.HasPrefix(in.head, zipMagic), format == "zip", slices.Contains(officeFormats, format):
		return s.readZipped(in, format)
	case bytes.HasPrefix(in.head, rtfMagic):
		return s.readRTF(in)
	case format == "parquet", format == "" && bytes.HasPrefix(in.head, parquetMagic):
		return s.readParquet(in)
	case format == "tar", format == "" && bytes.HasPrefix(in.head[min(len(in.head), tarMagicOffset):], tarMagic):
		return s.readTar(in)
	}
	text, err := s.decode(in)
	if err != nil {
		return err
	}
	switch {
	case isBinary(text.head) && format == "":
		return s.skip("not a text file")
	case isBinary(text.head):
		return errBinary
	case format == "":
		format = s.sniff(text.head)
	case format == "txt" && s.options.Format == "" && s.looksTabular(text.head):
		s.note("read as a table, since it starts with column names; --input-format txt reads it as one essay")
		format = "csv"
	case format == "txt" && s.options.Format == "" && !s.options.keepsMarkup():
		if disguised := disguisedFormat(text.head); disguised != "" {
			s.note("read as " + disguised + ", which its content shows it to be; --input-format txt reads it as one essay")
			format = disguised
		}
	}
	return s.readTextFormat(text, format)
}

func (s *source) readTextFormat(text *textStream, format string) error {
	switch format {
	case "html":
		return s.readHTML(text)
	case "csv", "tsv":
		return s.readDelimited(text, format)
	case "json", "jsonl":
		return s.readJSON(text, format)
	case "xml":
		if !markup.IsNUCLE(text.head) || s.options.keepsMarkup() || s.options.TextField != "" || s.options.XMLRecord != "" {
			return s.readXML(text)
		}
	case "m2":
		return s.readM2(text)
	case "conllu":
		return s.readCoNLLU(text)
	}
	return s.readPlain(text)
}

// A file is binary when its first sampleBytes hold more than strayControls control characters,
// and more than one in controlSpacing.
const (
	sampleBytes    = 4096
	strayControls  = 4
	controlSpacing = 20
)

// isBinary tolerates a stray control character, which real essays have.
func isBinary(head string) bool {
	if strings.HasPrefix(head, "%PDF-") || strings.HasPrefix(head, `{\rtf`) {
		return true
	}
	head = strings.TrimRight(head[:min(len(head), sampleBytes)], "\x00")
	controls := 0
	for i := range len(head) {
		if c := head[i]; c < '\t' || c > '\r' && c < ' ' && c != 0x1B {
			controls++
		}
	}
	return controls > strayControls && controls > len(head)/controlSpacing
}

var (
	conlluStart = regexp.MustCompile(`\A\s*(#[^\n]*\n\s*)*1(-\d+)?(\t[^\t\n]*){9}`)
	htmlStart   = regexp.MustCompile(`(?i)\A\s*(<\?xml[^>]*>\s*)?<(!DOCTYPE html|html)[\s>]`)
)

type signature struct {
	format  string
	pattern *regexp.Regexp
}

var signatures = []signature{
	{"jsonl", regexp.MustCompile(`\A\s*\{\s*"`)},
	{"json", regexp.MustCompile(`\A\s*\[\s*[{"]`)},
	{"html", htmlStart},
	{"xml", regexp.MustCompile(`(?s)\A\s*<(\?xml|!DOCTYPE|!--|[\w:]+[\s>].*</)`)},
	{"m2", regexp.MustCompile(`(?s)\A\s*S .*[\r\n](A -?\d+ -?\d+\|\|\||\r?\nS )`)},
	{"conllu", conlluStart},
}

// sniff tells the format of text that came with no telling name.
func (s *source) sniff(head string) string {
	format := ""
	if i := slices.IndexFunc(signatures, func(s signature) bool { return s.pattern.MatchString(head) }); i >= 0 {
		format = signatures[i].format
	}
	if (format == "xml" || format == "") && !s.options.keepsMarkup() && !s.looksTabular(head) { // a header can pass for XML
		if essays, _, err := markup.Split(head, s.options.TextField); len(essays) > 0 || err != nil {
			return "txt"
		}
	}
	if format != "" {
		return format
	}
	if s.looksTabular(head) || s.options.TextField != "" || s.options.Delimiter != "" {
		return "csv"
	}
	s.note("read as one essay of plain text; --input-format names another format")
	return "txt"
}

// looksTabular recognises a header line, as in the .txt files that Excel saves.
func (s *source) looksTabular(head string) bool {
	end := strings.IndexAny(head, "\r\n")
	if end < 0 {
		return false
	}
	for _, delimiter := range delimiters {
		names := strings.Split(head[:end], delimiter)
		if len(names) < 2 || slices.ContainsFunc(names, isSentence) || strings.Count(head[end:], delimiter) < len(names)-1 {
			continue
		}
		// "Essay, draft 2" is a title: a header also names an id, or is as plain as "text".
		plain := findName(names, "text", "fulltext", s.options.TextField) >= 0 && !strings.Contains(head[:end], delimiter+" ")
		if plain || slices.ContainsFunc(names, s.isTextName) && findName(names, idNames...) >= 0 {
			return true
		}
	}
	return false
}
