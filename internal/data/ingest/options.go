package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

// none is the value that turns off quoting or the header row.
const none = "none"

// Options holds the user's choices about reading. The zero value finds everything by itself.
// It survives a round trip through JSON.
type Options struct {
	// TextField and IDField name the column or key of the essay and of its id.
	// For XML, TextField selects the elements that hold the text.
	TextField string `json:"text_field,omitempty"`
	IDField   string `json:"id_field,omitempty"`
	// Format is the format of standard input, of named files, and of found files whose ending is .txt or unknown.
	Format string `json:"format,omitempty"`
	// Encoding names the character encoding of text files that have no byte-order mark.
	Encoding string `json:"encoding,omitempty"`
	// Delimiter is the character between cells, or "tab".
	Delimiter string `json:"delimiter,omitempty"`
	// Quotes is "none" when quotation marks in a delimited file are ordinary text, or "csv" when they enclose cells.
	Quotes string `json:"quotes,omitempty"`
	// HeaderRow is the number of a table's header row, counted from 1, or "none".
	HeaderRow string `json:"header_row,omitempty"`
	// Sheet is the name or number of the worksheet to read, or "all".
	Sheet string `json:"sheet,omitempty"`
	// XMLRecord selects the element that is one essay.
	XMLRecord string `json:"xml_record,omitempty"`
	// Markup is "keep" to read headers, tags and inline corrections as the learner's text, and otherwise "auto".
	Markup string `json:"markup,omitempty"`
	// TrackedChanges is "accept" to read a document with its tracked changes made, or "reject" to read it without them.
	TrackedChanges string `json:"tracked_changes,omitempty"`
	// MetadataFile is a spreadsheet of learner details, and MetadataKey its column of file names or ids.
	MetadataFile string `json:"metadata_file,omitempty"`
	MetadataKey  string `json:"metadata_key,omitempty"`
	// Metadata is the content of MetadataFile, set by Prepare, so that workers need no access to it.
	Metadata *Details `json:"metadata,omitempty"`
	// Language is the code of the essays' language, if known. It helps to tell code pages apart.
	Language string `json:"language,omitempty"`
}

// AddFlags registers a flag for each choice. Call Prepare once they are parsed.
func (o *Options) AddFlags(flags *pflag.FlagSet) {
	add := func(value *string, name, usage string) { flags.StringVar(value, name, "", usage) }
	add(&o.TextField, "text-field",
		"the `column`, key, XML elements (div[type=answer]) or CHAT speaker with the essay (default: found by name)")
	add(&o.IDField, "id-field", "the `column` or key that holds your id for the essay (default: found by name)")
	add(&o.Format, "input-format", "the `format` of standard input or of oddly named files: "+strings.Join(formatNames(), ", "))
	add(&o.Markup, "markup", "the `rule` for headers, tags and inline corrections: "+
		"auto (the default) takes them out of the essays, and keep reads them as text")
	add(&o.Encoding, "encoding", "the `name` of the input's character encoding, such as windows-1252 (default: detected)")
	add(&o.Delimiter, "delimiter", "the `character` between cells, or \"tab\" (default: detected)")
	add(&o.Quotes, "quotes", "the `rule` for quotation marks in a table: csv (they enclose cells) or none (they are text)")
	add(&o.HeaderRow, "header-row", "the `number` of the row with the column names, or \"none\" (default: detected)")
	add(&o.Sheet, "sheet", "the `name` or number of the worksheet to read, or \"all\" (default: the one with essays)")
	add(&o.XMLRecord, "xml-record", "the XML `element` that is one essay (default: detected)")
	add(&o.TrackedChanges, "tracked-changes", "the `rule` for tracked changes in documents: accept (the default) or reject")
	add(&o.MetadataFile, "metadata", "a spreadsheet `file` of learner details to join to the essays by file name or id")
	add(&o.MetadataKey, "metadata-key", "the `column` of --metadata that holds the file names or ids (default: found by name)")
}

// Prepare checks the options and loads the metadata spreadsheet, which it finds through file:
// LocalFile, or a function that also knows other places. A wrong option matches usererr.ErrOption.
func (o *Options) Prepare(file func(name string) File) error {
	if err := o.check(); err != nil {
		return fmt.Errorf("%w: %w", usererr.ErrOption, err)
	}
	if o.MetadataFile == "" {
		return nil
	}
	var err error
	o.Metadata, err = readDetails(file(o.MetadataFile), o)
	return err
}

func (o *Options) check() error {
	for _, choice := range []struct {
		flag, value string
		allowed     []string
	}{
		{"input-format", o.Format, formatNames()},
		{"markup", o.Markup, []string{"auto", "keep"}},
		{"quotes", o.Quotes, []string{"csv", none}},
		{"tracked-changes", o.TrackedChanges, []string{"accept", "reject"}},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("--%s %s: choose one of %s", choice.flag, choice.value, strings.Join(choice.allowed, ", "))
		}
	}
	if d := o.delimiter(); o.Delimiter != "" && (len(d) != 1 || d[0] >= utf8.RuneSelf || strings.ContainsAny(d, "\"\r\n")) {
		return fmt.Errorf("--delimiter %s: give one plain character such as ';', or \"tab\"", o.Delimiter)
	}
	if n, err := strconv.Atoi(o.HeaderRow); o.HeaderRow != "" && o.HeaderRow != none && (err != nil || n < 1) {
		return fmt.Errorf("--header-row %s: give a row number from 1, or \"none\"", o.HeaderRow)
	}
	if o.Encoding != "" && namedEncoding(o.Encoding) == nil {
		return fmt.Errorf("--encoding %s: unknown name; "+
			"try utf-8, utf-16le, windows-1252, windows-1257, macintosh, gbk or shift_jis", o.Encoding)
	}
	if _, err := parseSelector(o.XMLRecord); err != nil {
		return fmt.Errorf("--xml-record %s: %w", o.XMLRecord, err)
	}
	if o.MetadataKey != "" && o.MetadataFile == "" {
		return errors.New("--metadata-key needs --metadata")
	}
	return nil
}

func (o *Options) delimiter() string {
	if strings.EqualFold(o.Delimiter, "tab") || o.Delimiter == `\t` {
		return "\t"
	}
	return o.Delimiter
}

func (o *Options) keepsMarkup() bool { return o.Markup == "keep" }

func (o *Options) rejectsChanges() bool { return o.TrackedChanges == "reject" }
