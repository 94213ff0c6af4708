package modelfile

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func component() []byte {
	w := NewWriter(2)
	Put(w, "weights", []float32{1.5, -2})
	w.PutStrings("words", NewStrings([]string{"öö", "day"}))
	return w.Bytes()
}

func TestRoundTrip(t *testing.T) {
	r, err := Parse("a.bin", component(), 2)
	if err != nil {
		t.Fatal(err)
	}
	words, weights := r.Strings("words"), Get[float32](r, "weights")
	if !slices.Equal(weights, []float32{1.5, -2}) || words.Find("day") != 1 || words.Find("night") != -1 || r.Err() != nil {
		t.Errorf("the component came back changed: %v", r.Err())
	}
	if Get[int8](r, "absent"); r.Err() == nil {
		t.Error("a missing array was not reported")
	}
}

func TestAReservedArrayIsMappedFromAFileThatMayThenGo(t *testing.T) {
	w, dir := NewWriter(2), t.TempDir()
	Put(w, "before", []int8{1})
	copy(Reserve[int16](w, "table", 3), []int16{7, -8, 9})
	Put(w, "after", []int8{2})
	if err := w.Save(dir, "a"); err != nil {
		t.Fatal(err)
	}
	r, err := Map(dir, "a", 2)
	if err != nil || os.Remove(Path(dir, "a")) != nil {
		t.Fatal(err)
	}
	table, others := Get[int16](r, "table"), slices.Concat(Get[int8](r, "before"), Get[int8](r, "after"))
	if !slices.Equal(table, []int16{7, -8, 9}) || !slices.Equal(others, []int8{1, 2}) {
		t.Errorf("got %v and %v", table, others)
	}
	for _, damaged := range [][]byte{nil, component()[:99]} {
		if err := os.WriteFile(Path(dir, "a"), damaged, 0o644); err != nil {
			t.Fatal(err)
		}
		if _, err := Map(dir, "a", 2); err == nil {
			t.Errorf("a file of %d bytes was mapped", len(damaged))
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	whole, flipped := component(), component()
	flipped[alignment]++
	for want, c := range map[string]struct {
		data   []byte
		newest uint32
	}{
		"should have": {whole[:len(whole)-9], 2}, "checksum": {flipped, 2},
		"newer emend": {whole, 1}, "not an emend model": {[]byte("text"), 2},
	} {
		_, err := Parse("a.bin", c.data, c.newest)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "a.bin") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
