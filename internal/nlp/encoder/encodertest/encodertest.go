// Package encodertest gives tests a tiny encoder with random weights, and an adapter that was trained on made-up
// sentences such as "He makes a good cake." In scripts/encoder, `python -m tests.tiny DIR` writes the files.
package encodertest

import (
	"embed"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

//go:embed testdata
var files embed.FS

// Shared is the folder of a second set of files, but for the weights, which are the same. Its tokeniser is a unigram one.
// Its adapter has no heads for syntax, and two languages: "xx" has the same sentences, and "zz" writes their words backwards.
const Shared = "tiny-shared"

// File returns model.safetensors, tokenizer.json, adapter.safetensors or reference.json.
func File(t testing.TB, name string) []byte {
	t.Helper()
	data, err := files.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Hub serves the pretrained files on loopback, and points the environment at it and at empty caches.
// It returns the count of requests.
func Hub(t testing.TB) *atomic.Int32 {
	requests := &atomic.Int32{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		name := path.Base(r.URL.Path)
		if strings.Contains(r.URL.Path, Shared) && name != "model.safetensors" {
			name = path.Join(Shared, name)
		}
		http.ServeFileFS(w, r, files, "testdata/"+name)
	}))
	t.Cleanup(server.Close)
	t.Setenv("HF_ENDPOINT", server.URL)
	t.Setenv("HF_HUB_CACHE", t.TempDir())
	t.Setenv("HF_HUB_OFFLINE", "")
	t.Setenv("EMEND_CACHE", t.TempDir())
	return requests
}

// Adapter returns the tiny adapter.
func Adapter(t testing.TB) *encoder.Adapter {
	t.Helper()
	adapter, err := encoder.ParseAdapter(File(t, "adapter.safetensors"))
	if err != nil {
		t.Fatal(err)
	}
	return adapter
}

// Load starts a Hub, and returns the tiny model.
func Load(t testing.TB) *encoder.Model {
	t.Helper()
	Hub(t)
	model, err := Adapter(t).Load(t.Context(), "en", encoder.Source{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}
