package ingest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/ingest/markup"
)

// field is a named value of a record.
type field struct {
	name, value string
	// typed is set for a number, list or other value that the format tells from text.
	typed bool
}

// entry is a record of a format that names each value, such as JSON or Parquet.
type entry struct {
	position, raw string
	fields        []field
	problem       error
}

// keyed turns entries into records. It holds back the first few, which show where the essays are.
type keyed struct {
	source   *source
	noun     string
	held     []entry
	heldSize int
	settled  bool
	text, id string
}

func (k *keyed) add(e entry) error {
	if k.settled {
		return k.emit(e)
	}
	k.held = append(k.held, e)
	k.heldSize += len(e.raw)
	for _, f := range e.fields {
		k.heldSize += len(f.value)
	}
	if len(k.held) < sampleRecords && k.heldSize < maxTextBytes {
		return nil
	}
	return k.flush()
}

// flush passes on the entries that were held back.
func (k *keyed) flush() error {
	if slices.ContainsFunc(k.held, func(e entry) bool { return e.problem == nil }) {
		if err := k.settle(); err != nil {
			k.held = nil
			return err
		}
	}
	held := k.held
	k.held, k.heldSize = nil, 0
	for _, e := range held {
		if err := k.emit(e); err != nil {
			return err
		}
	}
	return nil
}

// finish ends a file whose reader stopped with err, keeping the records from before it.
func (k *keyed) finish(err error) error {
	if flushErr := k.flush(); flushErr != nil {
		err = flushErr
	}
	return k.source.skipIfNoEssays(err)
}

func (k *keyed) settle() error {
	var columns []column
	index := map[string]int{}
	for _, e := range k.held {
		for _, f := range e.fields {
			key := f.name
			if k.source.options.TextField == "" {
				key = fold(key)
			}
			i, ok := index[key]
			if !ok {
				i, index[key], columns = len(columns), len(columns), append(columns, column{name: f.name})
			}
			if f.typed {
				columns[i].filled++
			} else {
				columns[i].add(f.value)
			}
		}
	}
	text, err := k.source.chooseText(columns, k.noun)
	if err != nil {
		return err
	}
	id, err := k.source.chooseID(columns, text, k.noun)
	if id >= 0 {
		k.id = columns[id].name
	}
	k.text, k.settled = columns[text].name, true
	return err
}

func (k *keyed) emit(e entry) error {
	if e.problem != nil {
		return k.source.reject(e.position, e.problem, e.raw)
	}
	names := make([]string, len(e.fields))
	for i, f := range e.fields {
		names[i] = f.name
	}
	text, id := findName(names, k.text), findName(names, k.id)
	switch {
	case text < 0:
		e.problem = fmt.Errorf("the record has no %q %s: add it, or name another with --text-field", k.text, k.noun)
	case e.fields[text].typed:
		e.problem = fmt.Errorf("the value of %q is not text: store the essay as one string", k.text)
	case slices.Contains(names[text+1:], names[text]):
		e.problem = fmt.Errorf("the record has %q twice: remove one", k.text)
	}
	if e.problem != nil {
		return k.source.reject(e.position, e.problem, e.raw)
	}
	record := &Record{Position: e.position, Text: e.fields[text].value, Metadata: make(map[string]string, len(e.fields))}
	for i, f := range e.fields {
		if i == id {
			record.ID = strings.TrimSpace(f.value)
		} else if i != text {
			addField(record.Metadata, strings.TrimSpace(f.name), f.value)
		}
	}
	if edits := record.Metadata["edits"]; beaEdits.MatchString(edits) {
		var err error
		if record.Reference, err = markup.BEA(record.Text, edits); err != nil {
			k.source.note(misfitNote)
		}
	}
	return k.source.record(record)
}

// beaEdits is the start of the corrections in the JSON of FCE and Write & Improve: an annotator, and a list.
var beaEdits = regexp.MustCompile(`\A\[\[(?:\d+|"[^"]*"),\[`)
