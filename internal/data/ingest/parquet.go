package ingest

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// parquetColumn is a leaf column of a Parquet file.
type parquetColumn struct {
	name     string
	kind     parquet.Type
	repeated bool
	// mapKeys is set for the keys of a map, whose values are the next column.
	mapKeys bool
}

func (s *source) readParquet(in *peeked) error {
	return s.randomAccess(in, func(section *io.SectionReader) error {
		file, err := parquet.OpenFile(section, section.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
		if err != nil {
			return fmt.Errorf("not a whole Parquet file (%w): copy or write it again", err)
		}
		for _, group := range file.Metadata().RowGroups {
			if err := s.expansion.add(uint64(group.TotalByteSize)); err != nil {
				return err
			}
		}
		columns := parquetColumns(file.Schema())
		out := &keyed{source: s, noun: "column"}
		first := int64(1)
		for _, group := range file.RowGroups() {
			if err := readRowGroup(group, first, columns, out); err != nil {
				return out.finish(err)
			}
			first += group.NumRows()
		}
		return out.finish(nil)
	})
}

func parquetColumns(schema *parquet.Schema) []parquetColumn {
	var columns []parquetColumn
	paths := schema.Columns()
	for i, path := range paths {
		leaf, _ := schema.Lookup(path...)
		c := parquetColumn{kind: leaf.Node.Type(), repeated: leaf.MaxRepetitionLevel > 0}
		last := len(path) - 1
		if c.repeated && last >= 2 && path[last] == "key" && i+1 < len(paths) &&
			slices.Equal(paths[i+1], append(path[:last:last], "value")) {
			c.mapKeys, path = true, path[:last-1]
		} else if c.repeated {
			path = slices.DeleteFunc(slices.Clone(path), func(part string) bool {
				return last > 0 && (part == "list" || part == "element" || part == "item")
			})
		}
		c.name = printable(strings.Join(path, "."))
		columns = append(columns, c)
	}
	return columns
}

// readRowGroup rejects what is left of a damaged group, so that the groups after it are still read.
func readRowGroup(group parquet.RowGroup, first int64, columns []parquetColumn, out *keyed) error {
	rows := group.Rows()
	defer func() { _ = rows.Close() }()
	const rowsAtOnce = 16
	batch := make([]parquet.Row, rowsAtOnce)
	for number, end := first, first+group.NumRows(); number < end; {
		n, err := rows.ReadRows(batch)
		for _, row := range batch[:n] {
			if err := out.add(parquetEntry(number, row, columns)); err != nil {
				return err
			}
			number++
		}
		if (err != nil || n == 0) && number < end {
			problem := fmt.Errorf("these rows are damaged (%w): write the file again", err)
			return out.add(entry{position: fmt.Sprintf("rows %d to %d", number, end-1), problem: problem})
		}
	}
	return nil
}

func parquetEntry(number int64, row parquet.Row, columns []parquetColumn) entry {
	e := entry{position: "row " + strconv.FormatInt(number, 10)}
	values := make([][]parquet.Value, len(columns))
	row.Range(func(column int, of []parquet.Value) bool {
		values[column] = of
		return true
	})
	for i := 0; i < len(columns); i++ {
		switch c := columns[i]; {
		case c.mapKeys && len(values[i]) == len(values[i+1]):
			for j, key := range values[i] {
				if !key.IsNull() {
					e.fields = append(e.fields,
						field{name: c.name + "." + printable(c.format(key)), value: columns[i+1].format(values[i+1][j])})
				}
			}
			i++
		case c.repeated:
			e.fields = append(e.fields, field{name: c.name, value: c.formatList(values[i]), typed: true})
		case len(values[i]) > 0:
			value := values[i][0]
			typed := !value.IsNull() && value.Kind() != parquet.ByteArray
			e.fields = append(e.fields, field{name: c.name, value: c.format(value), typed: typed})
		}
	}
	for i, f := range e.fields {
		if utf8.ValidString(f.value) {
			continue
		}
		if e.fields[i].value = printable(f.value); isSentence(f.value) {
			e.raw = f.value
			e.problem = errors.New("the value of " + strconv.Quote(f.name) + " is not UTF-8: " +
				"write the file again from correctly decoded text")
		}
	}
	return e
}

func (c parquetColumn) formatList(values []parquet.Value) string {
	items := []any{}
	for _, value := range values {
		if value.IsNull() {
			continue
		}
		if text := c.format(value); value.Kind() != parquet.ByteArray && json.Valid([]byte(text)) {
			items = append(items, json.RawMessage(text))
		} else {
			items = append(items, text)
		}
	}
	text, _ := json.Marshal(items) // strings and checked JSON cannot fail
	return string(text)
}

// format writes a value as the tool that stored it would show it.
func (c parquetColumn) format(value parquet.Value) string {
	const secondsPerDay = 24 * 60 * 60
	const timestamp = "2006-01-02 15:04:05.999999999"
	logical := c.kind.LogicalType()
	switch {
	case value.IsNull():
		return ""
	case value.Kind() == parquet.Double:
		return strconv.FormatFloat(value.Double(), 'f', -1, 64)
	case value.Kind() == parquet.Float:
		return strconv.FormatFloat(float64(value.Float()), 'f', -1, 32)
	case value.Kind() == parquet.Int96: // Spark's old timestamps: nanoseconds, then a Julian day
		const julianEpoch = 2440588
		parts := value.Int96()
		return time.Unix((int64(parts[2])-julianEpoch)*secondsPerDay, int64(parts[1])<<32|int64(parts[0])).UTC().Format(timestamp)
	case logical == nil:
		return value.String()
	}
	switch kind := logical.Value.(type) {
	case *format.DateType:
		return time.Unix(int64(value.Int32())*secondsPerDay, 0).UTC().Format(time.DateOnly)
	case *format.TimestampType:
		perSecond := int64(time.Second / kind.Unit.Value.Duration())
		nanoseconds := value.Int64() % perSecond * int64(kind.Unit.Value.Duration())
		return time.Unix(value.Int64()/perSecond, nanoseconds).UTC().Format(timestamp)
	case *format.DecimalType:
		return formatDecimal(value, int(kind.Scale))
	case *format.UUIDType:
		if h := hex.EncodeToString(value.ByteArray()); len(h) == 32 {
			return h[:8] + "-" + h[8:12] + "-" + h[12:16] + "-" + h[16:20] + "-" + h[20:]
		}
	case *format.IntType:
		if !kind.IsSigned && value.Kind() == parquet.Int64 {
			return strconv.FormatUint(value.Uint64(), 10)
		} else if !kind.IsSigned {
			return strconv.FormatUint(uint64(value.Uint32()), 10)
		}
	}
	return value.String()
}

func formatDecimal(value parquet.Value, scale int) string {
	const mostDigits = 76
	scale = min(max(scale, 0), mostDigits)
	unscaled := new(big.Int)
	switch value.Kind() {
	case parquet.Int32:
		unscaled.SetInt64(int64(value.Int32()))
	case parquet.Int64:
		unscaled.SetInt64(value.Int64())
	default:
		digits := value.ByteArray()
		if unscaled.SetBytes(digits); len(digits) > 0 && digits[0] >= 0x80 { // two's complement
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(digits))))
		}
	}
	return new(big.Rat).SetFrac(unscaled, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)).FloatString(scale)
}
