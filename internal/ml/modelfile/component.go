// Package modelfile reads and writes model folders.
//
// A folder holds model.json and one file per component. A component file is a set of
// named flat arrays, little-endian and aligned, that are used in place once read.
package modelfile

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"unsafe"
)

// Layout: magic, version (4 bytes), checksum of all that follows it (4), file size (8),
// offset of the JSON index (8), the arrays, and last the index.
const (
	magic      = "emendbin"
	headerSize = 32
	alignment  = 64
	extension  = ".bin"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Number is an element of a stored array.
type Number interface {
	~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64 | ~float32
}

// Writer collects the arrays of one component.
type Writer struct {
	data  []byte
	index map[string][2]int
}

// NewWriter starts a component in the given format version.
func NewWriter(version uint32) *Writer {
	w := &Writer{data: make([]byte, headerSize), index: map[string][2]int{}}
	copy(w.data, magic)
	binary.LittleEndian.PutUint32(w.data[8:], version)
	return w
}

// Put stores an array under a name.
func Put[T Number](w *Writer, name string, values []T) {
	w.data = append(w.data, make([]byte, -len(w.data)&(alignment-1))...)
	size := len(values) * int(unsafe.Sizeof(*new(T)))
	w.index[name] = [2]int{len(w.data), size}
	w.data = append(w.data, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), size)...)
}

// Reserve is Put for an array too large to hold twice. It must be filled before anything else is stored.
func Reserve[T Number](w *Writer, name string, count int) []T {
	start, size := (len(w.data)+alignment-1)&^(alignment-1), count*int(unsafe.Sizeof(*new(T)))
	const spareShare = 4 // room for what follows, which would otherwise copy the array
	grown := make([]byte, start+size, start+size+size/spareShare+1)
	copy(grown, w.data)
	w.data, w.index[name] = grown, [2]int{start, size}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(grown[start:]))), count)
}

// PutJSON stores a small value, such as a tag set or the names of the feature templates.
func (w *Writer) PutJSON(name string, value any) {
	data, err := json.Marshal(value)
	if err != nil {
		panic(fmt.Sprintf("modelfile: %s cannot be stored: %v", name, err))
	}
	Put(w, name, data)
}

// Bytes returns the finished file. The writer must not be used afterwards.
func (w *Writer) Bytes() []byte {
	index, _ := json.Marshal(w.index) // a map of integers always encodes
	binary.LittleEndian.PutUint64(w.data[24:], uint64(len(w.data)))
	data := append(w.data, index...)
	binary.LittleEndian.PutUint64(data[16:], uint64(len(data)))
	binary.LittleEndian.PutUint32(data[12:], crc32.Checksum(data[16:], castagnoli))
	return data
}

// Save writes the component into a model folder, whole or not at all.
func (w *Writer) Save(dir, component string) error {
	return writeWhole(Path(dir, component), w.Bytes())
}

// Path returns the file of a component in a local folder.
func Path(dir, component string) string { return filepath.Join(dir, component+extension) }

func writeWhole(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if err := os.WriteFile(path+".tmp", data, 0o644); err != nil {
		return err
	}
	return os.Rename(path+".tmp", path)
}

// Reader gives the arrays of one component. A missing array is reported by Err.
type Reader struct {
	// Version is the component's format version.
	Version uint32
	file    string
	data    []byte
	index   map[string][2]int
	err     error
}

// Open reads and verifies a component. newest is the latest version that the caller understands.
func Open(model fs.FS, component string, newest uint32) (*Reader, error) {
	data, err := readWhole(model, component+extension)
	if err != nil {
		return nil, fmt.Errorf("the model lacks a part; copy the whole model folder, or train it again: %w", err)
	}
	return Parse(component+extension, data, newest)
}

// Exists tells whether a model folder has a component that not all have.
func Exists(model fs.FS, component string) bool {
	_, err := fs.Stat(model, component+extension)
	return !errors.Is(err, fs.ErrNotExist)
}

func readWhole(model fs.FS, name string) ([]byte, error) {
	file, err := model.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	data := allocate(int(info.Size()))
	_, err = io.ReadFull(file, data)
	return data, err
}

// Parse verifies a component that is already in memory.
func Parse(file string, data []byte, newest uint32) (*Reader, error) {
	const cure = "copy the model again, or train it again"
	if len(data) < headerSize || string(data[:len(magic)]) != magic {
		return nil, fmt.Errorf("%s is not an emend model file; %s", file, cure)
	}
	r := &Reader{Version: binary.LittleEndian.Uint32(data[8:]), file: file, data: data}
	if r.Version > newest {
		return nil, fmt.Errorf("%s has version %d, and this emend reads up to %d; install a newer emend", file, r.Version, newest)
	}
	if size := binary.LittleEndian.Uint64(data[16:]); size != uint64(len(data)) {
		return nil, fmt.Errorf("%s has %d bytes but should have %d; %s", file, len(data), size, cure)
	}
	indexAt := binary.LittleEndian.Uint64(data[24:])
	if crc32.Checksum(data[16:], castagnoli) != binary.LittleEndian.Uint32(data[12:]) ||
		indexAt > uint64(len(data)) || json.Unmarshal(data[indexAt:], &r.index) != nil {
		return nil, fmt.Errorf("%s is damaged: its checksum is wrong; %s", file, cure)
	}
	return r, nil
}

// Get returns a stored array without copying it.
func Get[T Number](r *Reader, name string) []T {
	place, found := r.index[name]
	if !found || place[0] < 0 || place[1] < 0 || place[0]+place[1] > len(r.data) {
		r.Fail(fmt.Errorf("it has no array %q", name))
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(r.data[place[0]:]))), place[1]/int(unsafe.Sizeof(*new(T))))
}

// Text returns a stored byte array as a string, without copying it.
func (r *Reader) Text(name string) string {
	data := Get[byte](r, name)
	return unsafe.String(unsafe.SliceData(data), len(data))
}

// JSON decodes a value stored by PutJSON.
func (r *Reader) JSON(name string, value any) {
	if err := json.Unmarshal(Get[byte](r, name), value); err != nil {
		r.Fail(err)
	}
}

// Has tells whether the component holds an array.
func (r *Reader) Has(name string) bool {
	_, found := r.index[name]
	return found
}

// Fail records that the component cannot be used. The first cause is kept.
func (r *Reader) Fail(cause error) {
	if r.err == nil {
		r.err = fmt.Errorf("%s cannot be used: %w; train the model again", r.file, cause)
	}
}

// Err reports the first failure since the component was opened.
func (r *Reader) Err() error { return r.err }
