package ingest

import (
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/ingest/markup"
)

// readPlain reads a text file: one essay, or the several that its layout shows.
func (s *source) readPlain(text *textStream) error {
	if markup.IsBrat(text.head) || ending(s.path) == bratEnding && isBlank(text.head) {
		return s.skip("brat annotations, which are read only beside their text, in a folder or a .zip file")
	}
	content, ok, err := s.wholeText(text)
	if !ok {
		return err
	}
	if s.options.keepsMarkup() {
		return s.wholeEssay(content)
	}
	essays, note, err := markup.Split(content, s.options.TextField)
	if err != nil {
		return flagErrorf(s.name, "%v", err)
	} else if len(essays) == 0 {
		return s.wholeEssay(content)
	}
	s.noteMarkup(note)
	if len(essays) == 1 {
		return s.onlyEssay(s.laidOutRecord(&essays[0]), content)
	}
	for _, e := range essays {
		record := s.laidOutRecord(&e)
		s.nameAfterFile(record)
		if err := s.record(record); err != nil {
			return err
		}
	}
	return nil
}

func (s *source) noteMarkup(text string) { s.note(text + "; --markup keep turns this off") }

// wholeText returns all of a text file. Unless ok is set, the file was rejected or could not be read.
func (s *source) wholeText(text *textStream) (content string, ok bool, err error) {
	raw, err := io.ReadAll(io.LimitReader(text, maxRecordBytes+1))
	if err != nil {
		return "", false, err
	}
	if len(raw) > maxRecordBytes {
		return "", false, s.reject(wholeFile, errTooBig, excerpt(string(raw)))
	}
	if content, err = text.toUTF8(string(raw)); err != nil {
		return "", false, s.reject(wholeFile, err, string(raw))
	}
	return content, true, nil
}

func (s *source) laidOutRecord(e *markup.Essay) *Record {
	record := &Record{Position: wholeFile, ID: e.ID, Text: e.Text, Reference: e.Reference, Metadata: map[string]string{}}
	details, idLabels := &fieldSet{}, []string{s.options.IDField}
	if e.Line > 0 { // the file's name would not tell its essays apart
		record.Position, idLabels = atLine(e.Line), append(idLabels, idNames...)
	}
	for _, detail := range e.Details {
		details.add(detail.Name, detail.Value)
	}
	details.fill(record, findName(details.names, idLabels...))
	return record
}

func (s *source) readHTML(text *textStream) error {
	if strings.Contains(text.head, "· emend report</title>") {
		return s.skip("a report of emend's")
	}
	page, ok, err := s.wholeText(text)
	if !ok {
		return err
	}
	if s.options.keepsMarkup() {
		return s.wholeEssay(page)
	}
	s.noteMarkup("read as a web page, of which the text that shows is the essay")
	record := &Record{Position: wholeFile, Text: markup.HTMLText(page), Metadata: map[string]string{}, cleaned: true}
	return s.onlyEssay(record, page)
}

// cleanMarkup takes tags and inline corrections out of an essay, unless its corrections came apart from its text.
func (s *source) cleanMarkup(record *Record) {
	if s.options.keepsMarkup() || record.cleaned || record.Sentences != nil || record.Reference.Annotators > 0 {
		return
	}
	e := markup.Essay{Text: record.Text}
	notes := s.cleaner.Clean(&e)
	for _, note := range notes {
		s.noteMarkup(note)
	}
	if len(notes) == 0 && markup.MayBeHTML(e.Text) {
		s.note("some essays hold a few HTML tags or entities, which the learner may have typed, and were read as written")
	}
	record.Text, record.Reference, record.cleaned = e.Text, e.Reference, true
}

// settleReference puts a record's reference edits in text order, without those that do not fit the text.
func (s *source) settleReference(record *Record) {
	edits := slices.DeleteFunc(record.Reference.Edits, func(e essay.ReferenceEdit) bool {
		return e.Start < 0 || e.Start > e.End || int(e.End) > len(record.Text)
	})
	if len(edits) < len(record.Reference.Edits) {
		s.note(misfitNote)
	}
	slices.SortStableFunc(edits, func(a, b essay.ReferenceEdit) int {
		if a.Start != b.Start {
			return int(a.Start - b.Start)
		}
		return int(a.End - b.End)
	})
	markup.SpaceInsertions(record.Text, edits)
	record.Reference.Edits = edits
}

const misfitNote = "some of the corpus's own corrections are malformed or do not fit the text, and are not in reference_edits"

var (
	// In a .txt file, these signs are beyond doubt. Those of sniff are not, since most such files are essays.
	m2Annotation = regexp.MustCompile(`(?:\A|[\r\n])S [^\r\n]*[\r\n]+A -?\d+ -?\d+\|\|\|`)
	m2Sentences  = regexp.MustCompile(`\A\s*(?:S [^\r\n]*(?:[\r\n]\s*|\z)){3,}\z`)
	jsonRecord   = regexp.MustCompile(`\A\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:`)
	xmlRoot      = regexp.MustCompile(`\A\s*<(\?xml|[\pL][\w.:-]*)(\s[^<>]*)?>\s*(<?)`)
)

// disguisedFormat recognises a corpus that was saved as .txt, and otherwise returns "".
func disguisedFormat(head string) string {
	switch {
	case strings.Contains(head, "|||") && m2Annotation.MatchString(head), m2Sentences.MatchString(head):
		return "m2"
	case conlluStart.MatchString(head):
		return "conllu"
	case jsonRecord.MatchString(head):
		return "jsonl"
	}
	root := xmlRoot.FindStringSubmatch(head)
	if root == nil || markup.IsNUCLE(head) || htmlStart.MatchString(head) || markup.IsHTML(head) {
		return ""
	}
	structured := strings.Contains(root[2], "=") || root[3] != ""
	isCorrection := root[1] == "change" || root[1] == "NS"
	if root[1] == "?xml" || structured && !isCorrection && strings.HasSuffix(strings.TrimSpace(head), "</"+root[1]+">") {
		return "xml"
	}
	return ""
}
