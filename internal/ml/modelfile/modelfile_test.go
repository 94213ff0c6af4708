package modelfile

import (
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
