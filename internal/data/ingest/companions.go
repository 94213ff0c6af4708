package ingest

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/ingest/markup"
)

// takeCompanions adds to the one essay of a file what its companions say. Content is the whole text of the file.
// Those that turn out to be about something else stay in s.companions.
func (s *source) takeCompanions(record *Record, content string) {
	if len(s.companions) == 0 {
		return
	}
	s.cleanMarkup(record) // first, since the companions' edits are placed in the clean text
	var others []File
	for _, companion := range s.companions {
		// Reading a companion by itself will show what is wrong with it.
		if taken, err := s.takeCompanion(record, content, companion); !taken || err != nil {
			others = append(others, companion)
		}
	}
	s.companions = others
}

func (s *source) takeCompanion(record *Record, content string, companion File) (taken bool, err error) {
	options := &Options{Encoding: s.options.Encoding, Language: s.options.Language, TrackedChanges: s.options.TrackedChanges}
	kind := versionOf(companion.Path, s.path)
	if isAnn := ending(companion.Path) == bratEnding; isAnn || kind == original || kind == learnerDetails {
		text, err := ReadText(companion, options)
		if err != nil {
			return false, err
		} else if !isAnn || markup.IsBrat(text) || isBlank(text) {
			return s.takeStandoff(record, content, companion.Path, text), nil
		}
		kind = annotated // UA-GEC gives that ending to a text with inline corrections
	}
	var copies []*Record
	err = Read(companion, options, func(item Item) error {
		if item.Note == nil {
			copies = append(copies, item.Record)
		}
		return nil
	})
	return err == nil && len(copies) == 1 && copies[0] != nil && s.takeCopy(record, copies[0], kind), err
}

// takeStandoff takes a file that holds no version of the essay, but annotations or details.
func (s *source) takeStandoff(record *Record, content, name, text string) bool {
	switch ending(name) {
	case bratEnding:
		start := strings.Index(content, record.Text)
		if start < 0 || isBlank(text) {
			return isBlank(text)
		}
		reference := markup.Brat(content, text)
		for i := range reference.Edits {
			reference.Edits[i].Start -= int32(start)
			reference.Edits[i].End -= int32(start)
		}
		addReference(record, reference)
		s.noteMarkup("the corrections in brat's .ann files were kept as reference edits")
		return true
	case "json":
		if text = strings.TrimSpace(text); !strings.HasPrefix(text, "{") || !json.Valid([]byte(text)) {
			return false
		}
		fields, err := appendMembers(nil, "", []byte(text), 1)
		for _, f := range fields {
			addField(record.Metadata, f.name, f.value)
		}
		return err == nil
	}
	details := markup.LabelledLines(text)
	if len(details) == 0 {
		details = []markup.Detail{{Name: "metadata", Value: text}}
	}
	for _, detail := range details {
		addField(record.Metadata, detail.Name, detail.Value)
	}
	s.noteMarkup("the files named as metadata were joined to their essays")
	return true
}

func (s *source) takeCopy(record, other *Record, kind version) bool {
	edits, same := markup.Realign(other.Reference.Edits, other.Text, record.Text)
	if same && (kind < perhapsCorrected || len(edits) > 0) {
		if kind != reformatted {
			addReference(record, essay.Reference{Edits: edits, Annotators: 1})
		}
		s.noteMarkup("annotated and reformatted copies are not essays; their corrections were kept as reference edits")
		return true
	}
	if kind != corrected && !isBlank(other.Text) && !alike(record.Text, other.Text) {
		return false
	}
	switch kind {
	case annotated:
		s.noteMarkup("some annotated copies differ from their essays in more than the corrections, and were left out")
	case reformatted:
		s.noteMarkup("copies that are cut into sentences or words were left out")
	default:
		addField(record.Metadata, CorrectedKey, other.Text)
		s.noteMarkup("corrected copies are not essays; each was kept with its original, as the metadata \"corrected\"")
	}
	return true
}

// addReference adds one more annotator's corrections.
func addReference(record *Record, more essay.Reference) {
	for _, edit := range more.Edits {
		if record.Reference.Annotators > 0 {
			edit.Annotator = strconv.Itoa(int(record.Reference.Annotators))
		}
		record.Reference.Edits = append(record.Reference.Edits, edit)
	}
	record.Reference.Annotators += more.Annotators
}

// minSharedPairs is the share of a text's pairs of neighbouring words that a corrected copy keeps at the least.
const minSharedPairs = 0.3

// alike tells a version of an essay from another text.
func alike(text, other string) bool {
	pairsOf := func(text string) (pairs [][2]string) {
		previous := ""
		for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) }) {
			pairs, previous = append(pairs, [2]string{previous, word}), word
		}
		return pairs
	}
	inOther := map[[2]string]int{}
	for _, pair := range pairsOf(other) {
		inOther[pair]++
	}
	pairs, shared := pairsOf(text), 0
	for _, pair := range pairs {
		if inOther[pair]--; inOther[pair] >= 0 {
			shared++
		}
	}
	return float64(shared) >= minSharedPairs*float64(len(pairs))
}

// readWithCompanions reads a file, and then those of its companions that it had no use for, as files of their own.
func (s *source) readWithCompanions(in io.Reader) error {
	if err := s.read(in); err != nil {
		return err
	}
	for _, file := range s.companions {
		other := &source{
			reading: s.reading, name: printable(file.Name), path: printable(file.Path),
			found: file.Found, layers: s.layers, inArchive: s.inArchive,
		}
		if err := other.readCompanion(file); err != nil {
			return err
		}
	}
	return nil
}

// readCompanion rejects a file that is beyond reading, and fails only for a fault of the storage.
func (s *source) readCompanion(file File) error {
	in, err := file.Open()
	if err != nil && (s.inArchive || errors.Is(err, fs.ErrPermission) || errors.Is(err, fs.ErrNotExist)) {
		return s.reject(wholeFile, err, "")
	} else if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	if s.inArchive {
		return s.read(in)
	}
	return s.read(&stored{in, s.reading})
}
