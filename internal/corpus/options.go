package corpus

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/emend-nlp/emend/internal/essay"
)

// Options holds the user's choices about reading. The zero value finds everything by itself.
// It survives a round trip through JSON.
type Options struct {
	// TextField and IDField name the columns, keys or XML attributes of the essay and its id.
	TextField string `json:"text_field,omitempty"`
	IDField   string `json:"id_field,omitempty"`
	// Format is the format of standard input and of named files, whatever their names say.
	Format string `json:"format,omitempty"`
	// Encoding names the character encoding of text files that have no byte-order mark.
	Encoding string `json:"encoding,omitempty"`
	// Delimiter is the character between cells, or "tab".
	Delimiter string `json:"delimiter,omitempty"`
	// Quotes is "none" when quotation marks in a delimited file are ordinary text, or "csv" when they enclose cells.
	Quotes string `json:"quotes,omitempty"`
	// HeaderRow is the number of a table's header row, counted from 1, or "none".
	HeaderRow string `json:"header_row,omitempty"`
	// Sheet is the name or number of the worksheet to read.
	Sheet string `json:"sheet,omitempty"`
	// XMLRecord selects the element that is one essay, and XMLText the elements in it that hold the text.
	XMLRecord string `json:"xml_record,omitempty"`
	XMLText   string `json:"xml_text,omitempty"`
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
	flags.StringVar(&o.TextField, "text-field", "", "the `column` or key that holds the essay (default: found by name)")
	flags.StringVar(&o.IDField, "id-field", "", "the `column` or key that holds your id for the essay (default: found by name)")
	flags.StringVar(&o.Format, "input-format", "", "the `format` of standard input or of oddly named files: "+strings.Join(formatNames(), ", "))
	flags.StringVar(&o.Encoding, "encoding", "", "the `name` of the input's character encoding, such as windows-1252 (default: detected)")
	flags.StringVar(&o.Delimiter, "delimiter", "", "the `character` between cells, or \"tab\" (default: detected)")
	flags.StringVar(&o.Quotes, "quotes", "", "the `rule` for quotation marks in a table: csv (they enclose cells) or none (they are text)")
	flags.StringVar(&o.HeaderRow, "header-row", "", "the `number` of the row with the column names, or \"none\" (default: detected)")
	flags.StringVar(&o.Sheet, "sheet", "", "the `name` or number of the worksheet to read (default: the one with essays)")
	flags.StringVar(&o.XMLRecord, "xml-record", "", "the XML `element` that is one essay (default: detected)")
	flags.StringVar(&o.XMLText, "xml-text", "", "the XML `elements` that hold the text, such as div[type=answer] (default: detected)")
	flags.StringVar(&o.MetadataFile, "metadata", "", "a spreadsheet `file` of learner details to join to the essays by file name or id")
	flags.StringVar(&o.MetadataKey, "metadata-key", "", "the `column` of --metadata that holds the file names or ids (default: found by name)")
}

// Prepare checks the options and loads the metadata spreadsheet, which it finds through file:
// LocalFile, or a function that also knows other places. A wrong option matches essay.ErrOption.
func (o *Options) Prepare(file func(name string) File) error {
	if err := o.check(); err != nil {
		return fmt.Errorf("%w: %w", essay.ErrOption, err)
	}
	if o.MetadataFile == "" {
		return nil
	}
	var err error
	o.Metadata, err = readDetails(file(o.MetadataFile), o)
	return err
}

func (o *Options) check() error {
	if o.Format != "" && !slices.Contains(formatNames(), o.Format) {
		return fmt.Errorf("--input-format %s: choose one of %s", o.Format, strings.Join(formatNames(), ", "))
	}
	if o.Delimiter != "" && (utf8.RuneCountInString(o.Delimiter) != 1 && o.Delimiter != "tab") {
		return fmt.Errorf("--delimiter %s: give one character", o.Delimiter)
	}
	return nil
}
