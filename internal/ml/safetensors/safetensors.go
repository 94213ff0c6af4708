// Package safetensors reads arrays from Hugging Face's file format, one at a time, so that a large file is never whole in memory.
package safetensors

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/x448/float16"
)

const (
	maxHeaderBytes = 16 << 20
	// So many numbers are read at a time.
	blockValues = 1 << 20
)

// typeBytes gives the size of each type of number that can be read.
var typeBytes = map[string]int{"F32": 4, "F16": 2}

// File reads a file's arrays. The first failure is kept for Err, and a failed read gives zeros.
type File struct {
	// Metadata holds the texts that the writer added.
	Metadata map[string]string
	source   io.ReaderAt
	start    int64
	arrays   map[string]array
	// buffer is kept, or a large file would leave its own size in garbage.
	buffer []byte
	err    error
}

type array struct {
	Type    string   `json:"dtype"`
	Shape   []int    `json:"shape"`
	Offsets [2]int64 `json:"data_offsets"`
}

// Open reads the list of arrays.
func Open(source io.ReaderAt) (*File, error) {
	var size uint64
	rest := io.NewSectionReader(source, 0, math.MaxInt64)
	if err := binary.Read(rest, binary.LittleEndian, &size); err != nil || size > maxHeaderBytes {
		return nil, errors.New("it is not a safetensors file")
	}
	header := make([]byte, size)
	_, err := io.ReadFull(rest, header)
	f := &File{source: source, start: int64(binary.Size(size) + len(header))}
	about := struct {
		Metadata *map[string]string `json:"__metadata__"`
	}{&f.Metadata}
	if err := errors.Join(err, json.Unmarshal(header, &f.arrays), json.Unmarshal(header, &about)); err != nil {
		return nil, fmt.Errorf("its list of arrays is damaged: %w", err)
	}
	return f, nil
}

// Floats returns an array of 16-bit or 32-bit numbers, row by row, which must have the given shape.
func (f *File) Floats(name string, shape ...int) []float32 {
	count := 1
	for _, size := range shape {
		count *= size
	}
	values := make([]float32, count)
	f.fill(values, 0, name, shape...)
	return values
}

// EachRow lends visit the rows of a table that is too large to read at once.
func (f *File) EachRow(name string, cols int, visit func(number int, row []float32)) {
	rows, blockRows := f.Rows(name), max(blockValues/cols, 1)
	block := make([]float32, min(rows, blockRows)*cols)
	for first := 0; first == 0 || first < rows; first += blockRows { // a missing table must fail too
		count := min(blockRows, rows-first)
		f.fill(block[:count*cols], first*cols, name, rows, cols)
		for i := range count {
			visit(first+i, block[i*cols:][:cols])
		}
	}
}

// fill reads the values of an array from a place on.
func (f *File) fill(values []float32, from int, name string, shape ...int) {
	switch a, found := f.arrays[name]; {
	case f.err != nil:
		clear(values)
	case !found:
		f.err = fmt.Errorf("it has no array %q", name)
	case typeBytes[a.Type] == 0 || !slices.Equal(a.Shape, shape):
		f.err = fmt.Errorf("its array %q is %s %v, and should be F32 %v", name, a.Type, a.Shape, shape)
	default:
		size := typeBytes[a.Type]
		if err := f.read(values, f.start+a.Offsets[0]+int64(from*size), size); err != nil {
			f.err = fmt.Errorf("its array %q cannot be read: %w", name, err)
		}
	}
}

func (f *File) read(values []float32, offset int64, size int) error {
	source := io.NewSectionReader(f.source, offset, int64(len(values)*size))
	f.buffer = slices.Grow(f.buffer, min(len(values), blockValues)*size)
	buffer := f.buffer[:cap(f.buffer)]
	for block := range slices.Chunk(values, blockValues) {
		if _, err := io.ReadFull(source, buffer[:len(block)*size]); err != nil {
			return err
		}
		for i := range block {
			if size == typeBytes["F16"] {
				block[i] = float16.Frombits(binary.LittleEndian.Uint16(buffer[i*size:])).Float32()
			} else {
				block[i] = math.Float32frombits(binary.LittleEndian.Uint32(buffer[i*size:]))
			}
		}
	}
	return nil
}

// Rows returns an array's first dimension, or 0 if there is no such array.
func (f *File) Rows(name string) int {
	if shape := f.arrays[name].Shape; len(shape) > 0 {
		return shape[0]
	}
	return 0
}

// Err reports the first failure.
func (f *File) Err() error { return f.err }
