// Package review passes a run's least certain lemmas and edits to a linguist in a spreadsheet,
// and writes new tables from the decisions: the second scenario of Sirts (2012).
//
// A spreadsheet program may turn any cell into a date, a number or another encoding. So a row is
// known by its id alone, and only the cells that the reviewer fills in are read back as data.
package review

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/emend-nlp/emend/internal/data/output"
)

// The kinds of row.
const (
	lemmaKind = "lemma"
	editKind  = "edit"
)

// The sheet's columns that are read back.
const (
	idColumn         = "id"
	writtenColumn    = "written"
	proposalColumn   = "proposal"
	decisionColumn   = "decision"
	correctionColumn = "correction"
	newTypeColumn    = "new_type"
)

// nothing stands for empty text, since an empty cell means that the reviewer typed nothing.
const nothing = "(nothing)"

// place finds a row of the tables: by its document's position, and its own among that document's tokens or edits.
type place struct {
	kind          string
	document, row int
}

// id names a place, with a checksum of what was proposed there, so that a sheet cannot be applied to another run.
func (p place) id(d *output.Document) string {
	var content string
	if p.kind == lemmaKind {
		t := &d.Tokens[p.row]
		content = fmt.Sprintf("%q %d %q %q", d.DocID, t.CharStart, t.Form, t.Lemma)
	} else {
		e := &d.Edits[p.row]
		content = fmt.Sprintf("%q %d %q %q", d.DocID, e.CharStart, e.Original, e.Replacement)
	}
	digest := sha256.Sum256([]byte(content))
	return fmt.Sprintf("%s-%d-%d-%x", p.kind, p.document+1, p.row+1, digest[:4])
}

func parseID(id string) (p place, ok bool) {
	var checksum string
	_, err := fmt.Sscanf(strings.ReplaceAll(id, "-", " "), "%s %d %d %s", &p.kind, &p.document, &p.row, &checksum)
	p.document, p.row = p.document-1, p.row-1
	return p, err == nil && (p.kind == lemmaKind || p.kind == editKind) && p.document >= 0 && p.row >= 0
}

func (p place) existsIn(d *output.Document) bool {
	return p.kind == lemmaKind && p.row < len(d.Tokens) || p.kind == editKind && p.row < len(d.Edits)
}

// shown is a lemma or a replacement as the sheet has it.
func shown(text string) string {
	if text = strings.Join(strings.Fields(text), " "); text == "" {
		return nothing
	}
	return text
}
