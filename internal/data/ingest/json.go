package ingest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// flattenDepth is how deep objects are spread into fields such as "learner.l1". Deeper ones stay JSON.
const flattenDepth = 4

// wrapperBytes is how far into an object its array of essays is looked for.
const wrapperBytes = 1 << 20

// readJSON reads JSON Lines, an array, objects one after another, or an object around an array, whatever the file is called.
func (s *source) readJSON(text *textStream, format string) error {
	out := &keyed{source: s, noun: "key"}
	add := func(position, raw string, problem error) error {
		e := entry{position: position, raw: raw, problem: problem}
		if problem == nil {
			e.fields, e.problem = jsonFields(text, raw)
		}
		return out.add(e)
	}
	start := peek(text, wrapperBytes)
	if offset := s.wrappedArray(start.head); offset > 0 {
		if _, err := io.CopyN(io.Discard, start, offset); err != nil {
			return err
		}
		s.note("the essays were read from a list inside the file's one object, and its other keys were left out")
		splitter := newJSONSplitter(start, add)
		splitter.line += bytes.Count(start.head[:offset], []byte("\n"))
		splitter.oneArray = true
		return out.finish(splitter.run())
	}
	if !isJSONLines(text.head, format) {
		return out.finish(newJSONSplitter(start, add).run())
	}
	in := newLines(start)
	for line, ok := in.next(); ok; line, ok = in.next() {
		var problem error
		if len(line) > maxRecordBytes {
			line, problem = strings.Clone(excerpt(line)), errTooBig
		}
		if isDecoration(line) {
			continue
		}
		if problem == nil && strings.HasPrefix(line, `"`) {
			problem = errNotObject
		}
		if err := add(atLine(in.taken), strings.TrimSuffix(strings.TrimSpace(line), ","), problem); err != nil {
			return out.finish(err)
		}
	}
	return out.finish(in.failure())
}

// isDecoration is true of a line that holds no record: a blank, a comment or a code fence.
func isDecoration(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "```")
}

// isJSONLines tells whether each line can be taken as one record, which keeps a broken one from touching the next.
func isJSONLines(head, format string) bool {
	var content []string
	for _, line := range strings.FieldsFunc(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if !isDecoration(line) {
			content = append(content, line)
		}
	}
	whole := 0
	for _, line := range content {
		if strings.HasPrefix(line, "{") && strings.HasSuffix(strings.TrimSpace(line), "}") {
			whole++
		}
	}
	if len(content) == 0 || whole > 1 && 2*whole >= len(content) {
		return true
	}
	first := strings.TrimSpace(content[0])
	array := strings.HasPrefix(first, "[") && (whole == 0 || first == "[")
	indented := first == "{" || len(content) > 1 && strings.HasPrefix(strings.TrimSpace(content[1]), `"`) && whole == 0
	return format == "jsonl" && !array && !indented
}

// wrappedArray returns the offset of the array in a file like {"name": …, "essays": [{"text": …}]}, or 0.
func (s *source) wrappedArray(head []byte) int64 {
	decoder := json.NewDecoder(bytes.NewReader(head))
	if token, _ := decoder.Token(); token != json.Delim('{') {
		return 0
	}
	var found int64
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			break
		}
		name, _ := key.(string)
		value := bytes.TrimLeft(head[decoder.InputOffset():], ": \t\r\n")
		if s.isTextName(name) && bytes.HasPrefix(value, []byte(`"`)) {
			return 0
		}
		if bytes.HasPrefix(value, []byte("[")) && s.startsWithEssay(value[1:]) {
			if found > 0 {
				return 0
			}
			found = int64(len(head) - len(value))
		}
		if err := decoder.Decode(&json.RawMessage{}); err != nil {
			return found // the array runs past the head
		}
	}
	if _, err := decoder.Token(); err == nil && decoder.More() {
		return 0 // the object is one record of many
	}
	return found
}

func (s *source) startsWithEssay(elements []byte) bool {
	var first json.RawMessage
	if err := json.NewDecoder(bytes.NewReader(elements)).Decode(&first); err != nil || first[0] != '{' {
		return false
	}
	fields, _ := appendMembers(nil, "", first, 1)
	return slices.ContainsFunc(fields, func(f field) bool {
		return !f.typed && (s.isTextName(lastPart(f.name)) || isSentence(f.value))
	})
}

var errNotObject = errors.New(`the record is not a JSON object such as {"text": "…"}`)

func jsonFields(text *textStream, raw string) ([]field, error) {
	raw, err := text.toUTF8(raw)
	if err != nil {
		return nil, err
	}
	if strings.Count(raw, "[")+strings.Count(raw, "{") > maxDepth && jsonDepth(raw) > maxDepth {
		return nil, errTooDeep
	}
	data := []byte(raw)
	if !json.Valid(data) {
		data = []byte(mendJSON(raw))
		if !json.Valid(data) {
			return nil, fmt.Errorf("the record is not valid JSON: %w", json.Unmarshal(data, &json.RawMessage{}))
		}
	}
	switch data[0] {
	case '{':
		return appendMembers(nil, "", data, 1)
	case '"':
		return appendValue(nil, "text", data, 1)
	}
	return nil, errNotObject
}

func appendMembers(fields []field, prefix string, object []byte, depth int) ([]field, error) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if _, err := decoder.Token(); err != nil {
		return nil, err
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return nil, err
		}
		if fields, err = appendValue(fields, prefix+key.(string), value, depth); err != nil {
			return nil, err
		}
		if len(fields) > maxFields {
			return nil, errTooWide
		}
	}
	return fields, nil
}

// appendValue keeps a number as it is written, so that a long id loses no digit.
func appendValue(fields []field, name string, value []byte, depth int) ([]field, error) {
	switch {
	case value[0] == '"':
		var text string
		err := json.Unmarshal(value, &text)
		return append(fields, field{name: name, value: text}), err
	case value[0] == 'n':
		return append(fields, field{name: name}), nil
	case value[0] == '{' && depth < flattenDepth:
		return appendMembers(fields, name+".", value, depth+1)
	}
	var compact bytes.Buffer
	err := json.Compact(&compact, value)
	return append(fields, field{name: name, value: compact.String(), typed: true}), err
}

// jsonStrings follows a JSON text byte by byte, to know whether it is inside a string.
type jsonStrings struct{ inside, escaped bool }

// outside takes the next byte, and tells whether it is part of the structure.
func (j *jsonStrings) outside(c byte) bool {
	switch {
	case j.escaped:
		j.escaped = false
	case c == '"':
		j.inside = !j.inside
	case j.inside:
		j.escaped = c == '\\'
	default:
		return true
	}
	return false
}

func jsonDepth(raw string) (deepest int) {
	var state jsonStrings
	depth := 0
	for i := range len(raw) {
		if c := raw[i]; !state.outside(c) {
			continue
		} else if c == '[' || c == '{' {
			depth++
			deepest = max(deepest, depth)
		} else if c == ']' || c == '}' {
			depth--
		}
	}
	return deepest
}

// mendJSON repairs what has one meaning: a raw tab in a string, a comma before a closing bracket, and Python's NaN.
func mendJSON(raw string) string {
	var out strings.Builder
	var state jsonStrings
	for i := 0; i < len(raw); i++ {
		c := raw[i]
		switch outside := state.outside(c); {
		case !outside && c == '\t':
			out.WriteString(`\t`)
		case outside && c == ',' && strings.IndexAny(firstByte(strings.TrimLeft(raw[i+1:], " \t\r\n")), "]}") == 0:
		case outside && strings.HasPrefix(raw[i:], "NaN"):
			out.WriteString("null")
			i += len("NaN") - 1
		default:
			out.WriteByte(c)
		}
	}
	return out.String()
}

func firstByte(s string) string { return s[:min(len(s), 1)] }
