package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// maxNameBytes is the length of the longest name that is looked up, which spares folding whole essays.
const maxNameBytes = 40

// sampleRecords is how many records are looked at before a file's layout is settled.
const sampleRecords = 100

var (
	// textNames lists the names of an essay's field, folded. The second tier counts only when the first finds nothing.
	textNames = [][]string{
		{
			"text", "fulltext", "essay", "essaytext", "learnertext", "studenttext", "originaltext", "rawtext",
			"response", "responsetext", "studentresponse", "answer", "answertext", "codedanswer", "writing", "composition",
			"tekst", "essee", "kirjand", "testo", "texto", "texte",
		},
		{"body", "content", "contents", "original", "sentence", "submission", "transcript", "document", "texts", "essays"},
	}
	idNames = []string{
		"id", "essayid", "textid", "docid", "documentid", "responseid", "sourceid", "scriptid", "fileid",
		"answerid", "writingid", "submissionid", "compositionid", "filename", "file",
	}
)

// fold reduces a name to its letters and digits, so that "Full Text " finds full_text.
func fold(name string) string {
	folded := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
	if folded == "" {
		return strings.TrimSpace(name)
	}
	return folded
}

// findName returns the index in names of the first of wanted that is there, or -1. An exact match beats a folded one.
func findName(names []string, wanted ...string) int {
	for _, want := range wanted {
		if want == "" {
			continue
		}
		if i := slices.Index(names, want); i >= 0 {
			return i
		}
		want = fold(want)
		if i := slices.IndexFunc(names, func(name string) bool { return fold(name) == want }); i >= 0 {
			return i
		}
	}
	return -1
}

func (s *source) isTextName(name string) bool {
	if s.options.TextField != "" {
		return len(name) < utf8.UTFMax*len(s.options.TextField)+maxNameBytes && fold(name) == fold(s.options.TextField)
	}
	return isUsualTextName(name)
}

func isUsualTextName(name string) bool {
	if len(name) > maxNameBytes {
		return false
	}
	name = fold(name)
	return slices.Contains(textNames[0], name) || slices.Contains(textNames[1], name)
}

// isSentence tells running text from a name, a label or a number.
func isSentence(value string) bool {
	value = strings.TrimSpace(value)
	spaces := strings.Count(value, " ") + strings.Count(value, "\u00a0")
	const alwaysEnough, enoughWithStop = 6, 2 // spaces
	return spaces >= alwaysEnough || spaces >= enoughWithStop && strings.ContainsAny(value[len(value)-1:], ".!?")
}

// column is a field's name, with a summary of its first values.
type column struct {
	name string
	// filled, lettered and spaced count the values that have anything, a letter, and more than one word.
	filled, lettered, spaced int
	// files counts the values that are file names.
	files, bytes int
}

func (c *column) add(value string) {
	if value = strings.TrimSpace(value); value == "" {
		return
	}
	c.filled++
	c.bytes += len(value)
	if isFileName(value) {
		c.files++
	} else if strings.ContainsFunc(value, unicode.IsLetter) {
		c.lettered++
		if strings.ContainsFunc(value, unicode.IsSpace) {
			c.spaced++
		}
	}
}

func namesOf(columns []column) []string {
	names := make([]string, len(columns))
	for i := range columns {
		names[i] = columns[i].name
	}
	return names
}

// errNoEssays marks a file in a folder that is some other table, such as a list of learners.
var errNoEssays = errors.New("no column of essays")

// chooseText returns the index of the column that holds the essays. Noun is what the format calls a column.
func (s *source) chooseText(columns []column, noun string) (int, error) {
	names := namesOf(columns)
	if wanted := s.options.TextField; wanted != "" {
		if i := findName(names, wanted, unnamedPrefix+wanted); i >= 0 {
			return i, nil
		}
		return -1, s.noText(columns, fmt.Sprintf("--text-field %s: there is no such %s", wanted, noun), noun)
	}
	wordy := func(c column) bool { return c.spaced > 0 }
	// With no running text in it, a column needs the plainest of names, or no rival.
	possible := func(c column) bool {
		plain := fold(c.name) == "text" || fold(c.name) == "fulltext"
		if s.found {
			return plain && c.files == 0
		}
		return plain || (c.lettered > 0 || c.filled == 0) && !slices.ContainsFunc(columns, wordy)
	}
	for _, plausible := range []func(column) bool{wordy, possible} {
		for _, tier := range textNames {
			var matches []string
			for _, c := range columns {
				if slices.Contains(tier, fold(lastPart(c.name))) && plausible(c) {
					matches = append(matches, c.name)
				}
			}
			if top := slices.DeleteFunc(slices.Clone(matches), isNested); len(top) > 0 {
				matches = top
			}
			if len(matches) > 1 {
				return -1, flagErrorf(s.name, "more than one %s could hold the essays (%s): choose with --text-field", noun,
					list(matches))
			} else if len(matches) == 1 {
				return slices.Index(names, matches[0]), nil
			}
		}
	}
	return -1, s.noText(columns, "no text "+noun+" found", noun)
}

// lastPart drops the path of a nested key, and the mark that sets a repeated column name apart.
func lastPart(name string) string {
	name, _, _ = strings.Cut(name, repeatMark)
	if isNested(name) {
		return name[strings.LastIndexByte(name, '.')+1:]
	}
	return name
}

func isNested(name string) bool {
	return strings.Contains(strings.TrimSuffix(name, "."), ".") && !strings.Contains(name, " ")
}

func (s *source) noText(columns []column, problem, noun string) error {
	var longest column
	for _, c := range columns {
		if c.spaced > 0 && c.bytes > longest.bytes {
			longest = c
		}
	}
	const shortestEssay = 100 // bytes on average: task titles and school names stay below it
	if s.found && longest.bytes < shortestEssay*max(longest.filled, 1) {
		return errNoEssays
	}
	problem = fmt.Sprintf("%s (the file has %s). Name the %s with the essays using --text-field", problem, list(namesOf(columns)),
		noun)
	const longestSuggestion = 200 // bytes
	if longest.name != "" && len(longest.name) < longestSuggestion {
		problem += fmt.Sprintf(", such as --text-field %q", longest.name)
	}
	if noun == "column" && s.options.HeaderRow == "" {
		problem += ". If those are not the column names, give --header-row (a number, or none) or --delimiter"
	}
	return flagErrorf(s.name, "%s", problem)
}

// skipIfNoEssays ends the reading of a file whose layout could not be settled.
func (s *source) skipIfNoEssays(err error) error {
	if errors.Is(err, errNoEssays) {
		return s.skip("no essays found in it: if it has some, give --text-field; if it lists learners, give it as --metadata")
	}
	return err
}

// chooseID returns the index of the column with the user's ids, or -1.
func (s *source) chooseID(columns []column, text int, noun string) (int, error) {
	names := namesOf(columns)
	if wanted := s.options.IDField; wanted != "" {
		i := findName(names, wanted, unnamedPrefix+wanted)
		if i < 0 {
			return -1, flagErrorf(s.name, "--id-field %s: there is no such %s (the file has %s)", wanted, noun, list(names))
		}
		return i, nil
	}
	if text >= 0 {
		names[text] = ""
	}
	if i := findName(names, idNames...); i >= 0 {
		return i, nil
	}
	return slices.IndexFunc(names, func(name string) bool { // such as text_id_kaggle
		words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
		return len(words) > 2 && words[1] == "id" && slices.Contains(idNames, words[0]+words[1])
	}), nil
}

// list quotes names for a message, keeping it to a few lines.
func list(names []string) string {
	const most, longest = 30, 40
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		if runes := []rune(name); len(runes) > longest {
			name = string(runes[:longest]) + "…"
		}
		quoted = append(quoted, strconv.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	if len(quoted) == 0 {
		return "none"
	}
	return strings.Join(quoted, ", ")
}

// repeatMark and a number follow a name that is already taken.
const repeatMark = "#"

// addField stores a metadata value without losing an earlier one of the same name.
func addField(metadata map[string]string, name, value string) {
	value = norm.NFC.String(strings.TrimSpace(value)) // so that equal labels group together
	if earlier := metadata[name]; earlier != "" && earlier != value {
		if value == "" {
			return
		}
		for n, base := 2, name; metadata[name] != ""; n++ {
			name = base + repeatMark + strconv.Itoa(n)
		}
	}
	metadata[name] = value
}
