package sheet

import (
	"io"

	"github.com/parquet-go/parquet-go"
)

// groupRows is the size of a row group, which is what the writer holds in memory.
const groupRows = 50_000

// orderedGroup keeps its columns in their order, where parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

type parquetWriter struct {
	writer *parquet.GenericWriter[any]
	row    parquet.Row
}

func newParquet(out io.Writer, columns []Column) *parquetWriter {
	leaves := map[Kind]parquet.Node{
		Text: parquet.String(), Prose: parquet.String(), Count: parquet.Int(64), Decimal: parquet.Leaf(parquet.DoubleType),
	}
	group := orderedGroup{Group: parquet.Group{}}
	for _, column := range columns {
		node := parquet.Optional(parquet.Encoded(leaves[column.Kind], &parquet.Plain))
		group.Group[column.Name] = node
		group.fields = append(group.fields, parquet.Group{column.Name: node}.Fields()...)
	}
	return &parquetWriter{writer: parquet.NewGenericWriter[any](out, parquet.NewSchema("table", group),
		parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1), parquet.MaxRowsPerRowGroup(groupRows))}
}

func (w *parquetWriter) add(cells []any) error {
	w.row = w.row[:0]
	for i, cell := range cells {
		defined := 1
		if cell == nil {
			defined = 0
		}
		w.row = append(w.row, parquet.ValueOf(cell).Level(0, defined, i))
	}
	_, err := w.writer.WriteRows([]parquet.Row{w.row})
	return err
}

func (w *parquetWriter) finish() error { return w.writer.Close() }
