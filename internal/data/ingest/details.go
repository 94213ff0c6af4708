package ingest

import (
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Details is a spreadsheet of learner details, ready to be joined to essays.
type Details struct {
	// Columns names the values of each row. The key column is not among them.
	Columns []string `json:"columns"`
	// Rows maps the key of a file name or id to its values.
	Rows map[string][]string `json:"rows"`
}

var (
	fileNames    = []string{"filename", "file", "path", "filepath", "essayfile", "textfile"}
	learnerNames = []string{
		"essay", "text", "document", "name", "learnerid", "studentid", "participantid", "code", "learner", "student",
	}
)

func readDetails(file File, options *Options) (*Details, error) {
	own := Options{Encoding: options.Encoding, Language: options.Language, MetadataKey: options.MetadataKey}
	sheet, err := ReadSheet(file, &own)
	if err != nil {
		return nil, flagErrorf("--metadata", "%v", err)
	}
	key := keyColumn(sheet, options.MetadataKey)
	if key < 0 {
		return nil, flagErrorf(file.Name, "no column of file names or ids found (the file has %s): name it with --metadata-key",
			list(sheet.Header))
	}
	var kept []int
	details := &Details{Rows: make(map[string][]string, len(sheet.Rows))}
	for i, name := range sheet.Header {
		unused := strings.HasPrefix(name, unnamedPrefix) && !slices.ContainsFunc(sheet.Rows, func(row []string) bool {
			return row[i] != ""
		})
		if i != key && !unused {
			kept, details.Columns = append(kept, i), append(details.Columns, name)
		}
	}
	positions := map[string]string{}
	for r, row := range sheet.Rows {
		name, values := detailsKey(row[key]), make([]string, len(kept))
		for i, column := range kept {
			values[i] = strings.TrimSpace(row[column])
		}
		if earlier, ok := details.Rows[name]; ok && !slices.Equal(earlier, values) {
			return nil, flagErrorf(file.Name, "%s and %s both describe %q: remove one, "+
				"or name another column with --metadata-key",
				positions[name], sheet.Positions[r], row[key])
		}
		if name != "" {
			details.Rows[name], positions[name] = values, sheet.Positions[r]
		}
	}
	details.addBaseNames()
	return details, nil
}

func keyColumn(sheet *Sheet, wanted string) int {
	if wanted != "" {
		return sheet.Column(wanted)
	}
	if i := sheet.Column(fileNames...); i >= 0 {
		return i
	}
	if len(sheet.Rows) > 0 {
		if i := slices.IndexFunc(sheet.Rows[0], isFileName); i >= 0 {
			return i
		}
	}
	return sheet.Column(slices.Concat(idNames, learnerNames)...)
}

// detailsKey removes the differences between a name as typed and as stored: case, accents' form, slashes and the ending.
func detailsKey(name string) string {
	name = strings.ToLower(norm.NFC.String(strings.TrimSpace(name)))
	return WithoutEnding(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "./"))
}

// addBaseNames lets "corpus/b1/007.txt" describe a file that was found as "007.txt", unless another row could too.
func (d *Details) addBaseNames() {
	owners := map[string][]string{}
	for name := range d.Rows {
		for rest, ok := name, true; ok; _, rest, ok = strings.Cut(rest, "/") {
			owners[rest] = append(owners[rest], name)
		}
	}
	for short, names := range owners {
		if len(names) == 1 && short != names[0] {
			d.Rows[shortenedMark+short] = d.Rows[names[0]]
		}
	}
}

// shortenedMark starts a key that lost its first folders.
// It matches only a whole path, so b2/007.txt never gets b1/007.txt's row.
const shortenedMark = "…/"

// join adds the details of a record's file or id to its metadata, and tells whether there were any.
func (d *Details) join(record *Record, file string) bool {
	file = detailsKey(file)
	id := detailsKey(record.ID)
	var keys []string
	if id != path.Base(file) {
		keys = append(keys, id)
	}
	keys = append(keys, file, shortenedMark+file)
	for _, rest, ok := strings.Cut(file, "/"); ok; _, rest, ok = strings.Cut(rest, "/") {
		keys = append(keys, rest)
	}
	if isNumber(id) {
		keys = append(keys, strings.TrimLeft(id, "0")) // Excel turns a typed 007 into 7
	}
	for _, key := range keys {
		if values, ok := d.Rows[key]; ok {
			for i, value := range values {
				addField(record.Metadata, d.Columns[i], value)
			}
			return true
		}
	}
	return false
}
