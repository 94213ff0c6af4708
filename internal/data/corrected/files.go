package corrected

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/ingest"
)

const (
	// runSentences is how many neighbouring sentences stand for an essay, in a file that does not mark its essays.
	runSentences = 15
	// One run in this many can be held back for measuring.
	heldBackPeriod = 5
)

// The usual names of the columns of a corrected corpus.
var (
	correctedNames = []string{
		ingest.CorrectedKey, "corrected_text", "correction", "corrections", "target", "reference", "gold", "target hypothesis 1",
	}
	writerNames = []string{"writer", "learner", "author", "student", "user", "writer_id", "learner_id", "student_id", "userid"}
	l1Names     = []string{"l1", "first_language", "native_language"}
)

// IsHeldBack tells whether the sentence at an index of an M2 file is in the fifth that a recipe's hold_back keeps for measuring.
func IsHeldBack(sentence int) bool { return sentence/runSentences%heldBackPeriod == heldBackPeriod-1 }

// IsM2 tells whether a file is named like an M2 file, compressed or not.
func IsM2(name string) bool {
	return strings.HasPrefix(strings.ToLower(strings.TrimPrefix(name, ingest.WithoutEnding(name))), ".m2")
}

// ReadRuns reads an M2 file as essays of neighbouring sentences.
func ReadRuns(path string, holdBack bool) ([]Essay, error) {
	gold, err := readM2(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var sentences []Sentence
	for i, sentence := range gold {
		if len(sentence.Tokens) > 0 && (!holdBack || !IsHeldBack(i)) {
			sentences = append(sentences, FromM2(sentence))
		}
	}
	essays := Runs(sentences)
	for i := range essays {
		essays[i].Minimal = true
	}
	return essays, nil
}

// Runs makes essays of neighbouring sentences, whose writers are not known.
func Runs(sentences []Sentence) (essays []Essay) {
	for run := range slices.Chunk(sentences, runSentences) {
		e := Essay{Sentences: run}
		e.deal(strings.Join(run[0].Tokens, " "))
		essays = append(essays, e)
	}
	return essays
}

// ReadEssays reads any input whose essays have their own corrections, or a column of corrected text.
func ReadEssays(path string, rules *tokenize.Rules) (essays []Essay, err error) {
	err = ingest.Read(ingest.LocalFile(path), &ingest.Options{}, func(item ingest.Item) error {
		if item.Reject != nil {
			return fmt.Errorf("%s, %s: %s", item.Reject.Source, item.Reject.Position, item.Reject.Reason)
		}
		record := item.Record
		if record == nil {
			return nil
		}
		var e Essay
		if mended, _ := Text(record, ""); record.Reference.IsChecked() {
			e = FromReference(record.Text, record.Reference.Edits, rules)
		} else if strings.TrimSpace(mended) == "" { // an essay that is not corrected yet
			return nil
		} else if e, err = FromTexts(record.Text, mended, rules); err != nil {
			return fmt.Errorf("%s, %s: %w", record.Source, record.Position, err)
		}
		writer, _ := column(record, writerNames)
		e.L1, _ = column(record, l1Names)
		if e.deal(cmp.Or(writer, record.ID, record.Text)); len(e.Sentences) > 0 {
			essays = append(essays, e)
		}
		return nil
	})
	if err == nil && len(essays) == 0 {
		return nil, fmt.Errorf("%s holds no corrected essay; name an M2 file, or one with the columns text and corrected",
			filepath.Clean(path))
	}
	return essays, err
}

// Text returns a record's corrected text, from the named column or else from one with a usual name.
// Of a JSON list of corrected texts it takes the first.
func Text(record *ingest.Record, field string) (text string, hasColumn bool) {
	names := correctedNames
	if field != "" {
		names = []string{field}
	}
	text, hasColumn = column(record, names)
	var versions []string
	if strings.HasPrefix(text, "[") && json.Unmarshal([]byte(text), &versions) == nil {
		text = cmp.Or(versions...)
	}
	return text, hasColumn
}

func column(record *ingest.Record, names []string) (value string, found bool) {
	sheet := ingest.Sheet{Header: slices.Sorted(maps.Keys(record.Metadata))}
	if at := sheet.Column(names...); at >= 0 {
		return record.Metadata[sheet.Header[at]], true
	}
	return "", false
}
