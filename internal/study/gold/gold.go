// Package gold draws a random sample of a run's essays for a person to correct, and finds the corrected ones in the run.
package gold

import (
	"cmp"
	"context"
	"iter"
	"path"
	"regexp"
	"slices"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/study/rates"
	"github.com/emend-nlp/emend/schemas"
)

// Own is the name by which a user asks for the corrections that came with the corpus.
const Own = "reference_edits"

// Sample is the essays of a run that a person has corrected.
type Sample struct {
	// Name is Own, or the name of the file.
	Name string
	// Unfinished counts the essays of the file that have no corrections yet.
	Unfinished int
	// byDocument is nil for Own.
	byDocument map[string]corrections
	// edits counts those that Marked has seen, and typed those of them with a type like ERRANT's.
	edits, typed int
}

// corrections are those of one essay.
type corrections struct {
	edits      []schemas.ReferenceEdit
	annotators int32
}

// Open reads a file or a folder of corrected essays, and finds each in the run by its text.
func Open(ctx context.Context, folder *output.Folder, name string) (*Sample, error) {
	if name == Own && folder.Manifest.Counts.ReferenceEdits == 0 {
		return nil, usererr.Errorf("--gold %s: the corpus in %s came with no corrections of its own; "+
			"draw essays to correct with `emend sample`", Own, folder.Dir)
	} else if name == Own {
		return &Sample{Name: Own}, nil
	}
	r := reader{rules: engine.Tokenizer(folder.Manifest.Model.Language)}
	if err := r.readAll(ctx, name); err != nil {
		return nil, err
	}
	if len(r.pieces) == 0 {
		return nil, usererr.Errorf("--gold %s holds no corrected essay; fill in its column %s, and save the file",
			name, correctedColumn)
	}
	byDocument, err := match(ctx, folder, r.pieces)
	return &Sample{Name: path.Base(name), Unfinished: r.unfinished, byDocument: byDocument}, err
}

// Overlay yields the documents with the sample's corrections in the place of the corpus's own.
func (s *Sample) Overlay(documents iter.Seq2[*output.Document, error]) iter.Seq2[*output.Document, error] {
	if s == nil || s.byDocument == nil {
		return documents
	}
	return func(yield func(*output.Document, error) bool) {
		for d, err := range documents {
			if err == nil {
				found := s.byDocument[d.DocID]
				d.ReferenceEdits = slices.Clone(found.edits)
				for i := range d.Sentences {
					d.Sentences[i].ReferenceAnnotators = found.annotators
				}
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

var errantType = regexp.MustCompile(`\A([MRU]:[A-Z:]+|UNK)\z`)

// Marked counts the corrections of a document from Overlay, as the mean of its annotators'.
// It returns nil unless every sentence was checked. Types that are not ERRANT's count only towards all errors.
func (s *Sample) Marked(d *output.Document, types *rates.Types) rates.Counts {
	unchecked := func(row schemas.Sentence) bool { return row.ReferenceAnnotators == 0 }
	if s == nil || len(d.Sentences) == 0 || slices.ContainsFunc(d.Sentences, unchecked) {
		return nil
	}
	counts := rates.Counts{0}
	for i := range d.ReferenceEdits {
		edit, name := &d.ReferenceEdits[i], ""
		if s.edits++; errantType.MatchString(edit.Type) {
			name, s.typed = edit.Type, s.typed+1
		}
		at, _ := slices.BinarySearchFunc(d.Sentences, edit.Sentence, func(row schemas.Sentence, number int32) int {
			return cmp.Compare(row.Sentence, number)
		})
		counts = types.Add(counts, name, 1/float64(d.Sentences[min(at, len(d.Sentences)-1)].ReferenceAnnotators))
	}
	return counts
}

// minTypedShare is the share of a sample's corrections that must have ERRANT's types for its rates by type to be true.
const minTypedShare = 0.98

// IsTyped tells whether the corrections that Marked has counted have ERRANT's types.
func (s *Sample) IsTyped() bool {
	return s.typed > 0 && float64(s.typed) >= minTypedShare*float64(s.edits)
}
