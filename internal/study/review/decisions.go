package review

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/storage"
)

type verdict int

const (
	undecided verdict = iota
	accept
	reject
	retype
)

var verdicts = map[string]verdict{
	"": undecided, "accept": accept, "accepted": accept, "yes": accept, "y": accept, "ok": accept,
	"reject": reject, "rejected": reject, "no": reject, "n": reject, "retype": retype, "retyped": retype,
}

// decision is one row of a filled-in sheet.
type decision struct {
	place
	id string
	// where names the file and the row.
	where               string
	verdict             verdict
	correction, newType string
	// written and proposal are hints only: the spreadsheet program may have changed them.
	written, proposal string
}

// problems collects all that is wrong with the sheets, so that the reviewer can mend it in one go.
type problems []string

func (p *problems) add(d *decision, format string, args ...any) {
	*p = append(*p, d.where+": "+fmt.Sprintf(format, args...))
}

func (p problems) err() error {
	const listed = 20
	if len(p) == 0 {
		return nil
	}
	if len(p) > listed {
		p = append(p[:listed:listed], fmt.Sprintf("and %d more", len(p)-listed))
	}
	return fmt.Errorf("nothing was written; mend these rows and give the command again:\n  %s", strings.Join(p, "\n  "))
}

var (
	// spoiled matches what a spreadsheet program leaves of text that it took for a formula or could not encode.
	spoiled = regexp.MustCompile(`^#[A-Z/0]+[?!]$|\x{FFFD}|\pL\?+\pL`)
	upos    = strings.Fields("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X")
)

// readDecisions returns the rows of the sheets by their document's position. Two sheets may share a row if they agree on it.
func readDecisions(ctx context.Context, paths []string, wrong *problems) (map[int][]*decision, error) {
	byDocument, byID := map[int][]*decision{}, map[string]*decision{}
	for _, path := range paths {
		rows, err := readSheet(ctx, path, wrong)
		if err != nil {
			return nil, err
		}
		for _, d := range rows {
			earlier := byID[d.id]
			switch {
			case d.verdict == undecided || earlier == nil:
				byDocument[d.document] = append(byDocument[d.document], d)
			case earlier.verdict != d.verdict || earlier.correction != d.correction || earlier.newType != d.newType:
				wrong.add(d, "it disagrees with %s; clear one of the two", earlier.where)
			}
			if d.verdict != undecided && earlier == nil {
				byID[d.id] = d
			}
		}
	}
	return byDocument, nil
}

func readSheet(ctx context.Context, path string, wrong *problems) ([]*decision, error) {
	open := func() (io.ReadCloser, error) { return storage.Open(ctx, path) }
	sheet, err := ingest.ReadSheet(ingest.File{Name: path, Open: open}, nil)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, usererr.Errorf("%s does not exist; check its path", path)
	} else if err != nil {
		return nil, err
	}
	indexes := map[string]int{}
	for _, column := range columns {
		indexes[column.name] = sheet.Column(column.name)
	}
	for _, name := range []string{idColumn, decisionColumn} {
		if indexes[name] < 0 {
			return nil, fmt.Errorf("%s has no %s column; name a sheet from `emend review export`, with its first row as it was",
				path, name)
		}
	}
	var rows []*decision
	for i, cells := range sheet.Rows {
		d := &decision{where: path + ", " + sheet.Positions[i]}
		err := d.parse(func(name string) string {
			if indexes[name] < 0 {
				return ""
			}
			return strings.Join(strings.Fields(cells[indexes[name]]), " ")
		})
		if err != nil {
			wrong.add(d, "%v", err)
		} else if d.id != "" {
			rows = append(rows, d)
		}
	}
	return rows, nil
}

func (d *decision) parse(cell func(column string) string) error {
	var known, found bool
	d.id, d.correction, d.newType = strings.ToLower(cell(idColumn)), cell(correctionColumn), cell(newTypeColumn)
	d.written, d.proposal = cell(writtenColumn), cell(proposalColumn)
	if d.verdict, known = verdicts[strings.ToLower(cell(decisionColumn))]; !known {
		return fmt.Errorf("the decision is %q; write accept, reject or retype", cell(decisionColumn))
	}
	switch {
	case d.correction != "":
		d.verdict = retype
	case d.newType != "" && d.verdict != reject:
		d.verdict = accept
	case d.verdict == retype:
		return errors.New("the decision is retype; fill in correction or new_type")
	}
	if d.place, found = parseID(d.id); !found {
		if d.id = ""; d.verdict == undecided {
			return nil
		}
		return errors.New("its id is missing or changed; copy it from a fresh export")
	}
	if spoiled.MatchString(d.correction) {
		return fmt.Errorf("the correction %q was spoiled when the sheet was saved; type it again, and save as .xlsx",
			d.correction)
	}
	if strings.EqualFold(d.correction, nothing) {
		d.correction = ""
	} else if d.correction == "TRUE" || d.correction == "FALSE" { // Excel makes truth values of these words
		d.correction = strings.ToLower(d.correction)
	}
	if d.kind == lemmaKind && d.newType != "" {
		if d.newType = strings.ToUpper(d.newType); !slices.Contains(upos, d.newType) {
			return fmt.Errorf("the new_type of a lemma is its part of speech; write one of %s", strings.Join(upos, ", "))
		}
	}
	return nil
}

// plainWords matches text that no spreadsheet program changes by itself.
var plainWords = regexp.MustCompile(`^[A-Za-z][A-Za-z' ]{0,80}$`)

// overtyped tells whether the reviewer changed the proposal in its own cell, where it would go unnoticed.
func (d *decision) overtyped(proposed string) bool {
	truthValue := strings.EqualFold(proposed, "true") || strings.EqualFold(proposed, "false")
	return d.verdict != retype && d.proposal != proposed && !truthValue && plainWords.MatchString(d.proposal) &&
		(plainWords.MatchString(proposed) || proposed == nothing)
}
