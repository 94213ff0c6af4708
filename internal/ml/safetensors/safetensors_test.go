package safetensors

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func sample() []byte {
	const header = `{"__metadata__":{"about":"x"},"w":{"dtype":"F32","shape":[1,2],"data_offsets":[4,12]},` +
		`"half":{"dtype":"F16","shape":[2],"data_offsets":[0,4]}}`
	data := append(binary.LittleEndian.AppendUint64(nil, uint64(len(header))), header...)
	return append(data, 0, 0x38, 0, 0xC2, 0, 0, 0x80, 0x3F, 0, 0, 0, 0xC0)
}

func TestReadsAnArrayAtItsOffset(t *testing.T) {
	f, err := Open(bytes.NewReader(sample()))
	if err != nil {
		t.Fatal(err)
	}
	got := append(f.Floats("w", 1, 2), f.Floats("half", 2)...)
	if !slices.Equal(got, []float32{1, -2, 0.5, -3}) || f.Err() != nil || f.Metadata["about"] != "x" || f.Rows("w") != 1 {
		t.Errorf("got %v, %v, %v", got, f.Metadata, f.Err())
	}
}

func TestReadsATableInBlocksOfRows(t *testing.T) {
	const rows, cols = 5, blockValues / 2
	header := fmt.Sprintf(`{"t":{"dtype":"F16","shape":[%d,%d],"data_offsets":[0,%d]}}`, rows, cols, 2*rows*cols)
	data := append(binary.LittleEndian.AppendUint64(nil, uint64(len(header))), header...)
	for _, high := range [rows]byte{0x38, 0x3C, 0x40, 0x42, 0x44} {
		data = append(data, bytes.Repeat([]byte{0, high}, cols)...)
	}
	f, err := Open(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	got := make([]float32, rows)
	f.EachRow("t", cols, func(number int, row []float32) { got[number] = row[0] + row[cols-1] })
	if !slices.Equal(got, []float32{1, 2, 4, 6, 8}) || f.Err() != nil {
		t.Errorf("got %v: %v", got, f.Err())
	}
	if f.EachRow("absent", cols, nil); f.Err() == nil {
		t.Error("a missing table was not reported")
	}
}

func TestSaysWhatIsWrong(t *testing.T) {
	whole := sample()
	for want, c := range map[string]struct {
		data  []byte
		name  string
		width int
	}{
		"not a safetensors file": {[]byte("<!DOCTYPE html>"), "w", 2},
		"list of arrays":         {whole[:20], "w", 2},
		"no array":               {whole, "v", 2},
		"should be F32 [1 3]":    {whole, "w", 3},
		"cannot be read":         {whole[:len(whole)-1], "w", 2},
	} {
		f, err := Open(bytes.NewReader(c.data))
		if err == nil {
			f.Floats(c.name, 1, c.width)
			err = f.Err()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
