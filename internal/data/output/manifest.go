// Package output writes and reads an output folder.
//
//	TABLE/part-NNNNN.parquet  part N of every table holds the rows of the same documents, in input order
//	manifest.json             written last
//	_receipts.json            the ledger: which files and records each part was made from
//	_unfinished/              until then: what the run was asked to do, and a receipt for each finished part
//	_unfinished/TABLE/        the staging area: new parts, while earlier results have their place
//	.emend.lock               while a run holds the folder
package output

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/emend-nlp/emend/internal/data/storage"
)

// Manifest says how a folder was made and what it holds.
type Manifest struct {
	FormatVersion int    `json:"format_version"`
	EmendVersion  string `json:"emend_version"`
	Inputs        Inputs `json:"inputs"`
	// Options maps each flag that shapes the rows to its value, such as "min-confidence" to "0.5".
	// A flag that names a file has a checksum of its content.
	Options map[string]string `json:"options"`
	Model   Model             `json:"model"`
	// Parts is the number of part files in each table.
	Parts  int    `json:"parts"`
	Counts Counts `json:"counts"`
	// Checksums is empty in format 1.
	Checksums Checksums `json:"checksums,omitempty"`
}

// ReviewOption is the entry of Options that names the sheets whose decisions a folder holds.
const ReviewOption = "review"

// Inputs describes what a run read.
type Inputs struct {
	// Paths are the inputs as the user named them.
	Paths []string `json:"paths"`
	Files int      `json:"files"`
	Bytes int64    `json:"bytes"`
	// Fingerprint changes with the name or content of any file.
	Fingerprint string `json:"fingerprint"`
}

// Model identifies a model.
type Model struct {
	// Path is empty for a built-in model.
	Path          string `json:"path,omitempty"`
	Language      string `json:"language"`
	FormatVersion int    `json:"format_version"`
	Fingerprint   string `json:"fingerprint"`
	// Correctors says whose standard the estimated errors follow. It is empty for a model that makes no estimates.
	Correctors string `json:"correctors,omitempty"`
}

// Counts sums up a part or a whole run.
type Counts struct {
	// Records is Documents plus Rejects.
	Records   int64 `json:"records"`
	Documents int64 `json:"documents"`
	Sentences int64 `json:"sentences"`
	Tokens    int64 `json:"tokens"`
	Edits     int64 `json:"edits"`
	Rejects   int64 `json:"rejects"`
	// ReferenceEdits counts the corrections that came with the corpus.
	ReferenceEdits int64 `json:"reference_edits"`
	// CorrectedTokens is 0 unless the corrected layer was analysed.
	CorrectedTokens int64 `json:"corrected_tokens,omitempty"`
	// AppliedEdits counts the edits that are in the corrected text, and AppliedByType divides them by type.
	AppliedEdits  int64            `json:"applied_edits"`
	AppliedByType map[string]int64 `json:"applied_by_type,omitempty"`
	// ForeignDocuments counts the documents that were left uncorrected because they are in another language.
	ForeignDocuments int64 `json:"foreign_documents"`
	// SkippedFiles counts the input files that hold no essays, and SkippedExamples names the first few.
	SkippedFiles    int64    `json:"skipped_files"`
	SkippedExamples []string `json:"skipped_examples,omitempty"`
	// Notes are what the user should know about how the files were read, such as a guessed encoding.
	Notes []Note `json:"notes,omitempty"`
}

// Note is one remark, with the number of times it was made and the first file that it was made about.
type Note struct {
	Text  string `json:"text"`
	Count int64  `json:"count"`
	First string `json:"first"`
}

const (
	maxSkippedExamples = 5
	maxNotes           = 20
)

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Records += other.Records
	c.Documents += other.Documents
	c.Sentences += other.Sentences
	c.Tokens += other.Tokens
	c.Edits += other.Edits
	c.Rejects += other.Rejects
	c.ReferenceEdits += other.ReferenceEdits
	c.CorrectedTokens += other.CorrectedTokens
	c.ForeignDocuments += other.ForeignDocuments
	c.SkippedFiles += other.SkippedFiles
	for kind, n := range other.AppliedByType {
		c.addApplied(kind, n)
	}
	for _, note := range other.Notes {
		if i := slices.IndexFunc(c.Notes, func(n Note) bool { return n.Text == note.Text }); i >= 0 {
			c.Notes[i].Count += note.Count
		} else if len(c.Notes) < maxNotes {
			c.Notes = append(c.Notes, note)
		}
	}
	room := max(0, maxSkippedExamples-len(c.SkippedExamples))
	c.SkippedExamples = append(c.SkippedExamples, other.SkippedExamples[:min(room, len(other.SkippedExamples))]...)
}

func (c *Counts) addApplied(kind string, n int64) {
	if c.AppliedByType == nil {
		c.AppliedByType = map[string]int64{}
	}
	c.AppliedByType[kind] += n
	c.AppliedEdits += n
}

func readJSON(ctx context.Context, path string, value any) error {
	data, err := storage.ReadFile(ctx, path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, value); err != nil {
		return fmt.Errorf("%s is %w: %w", path, errDamaged, err)
	}
	return nil
}

func writeJSON(ctx context.Context, path string, value any) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return storage.WriteFile(ctx, path, append(data, '\n'))
}
