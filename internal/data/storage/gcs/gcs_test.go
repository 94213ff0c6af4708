//go:build cloud

package gcs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/data/storage/gcs/gcstest"
)

func start(t *testing.T) *gcstest.Server {
	server := gcstest.Start(t)
	backoff.Initial, backoff.Max = time.Millisecond, 2*time.Millisecond
	Register(func() string { return "" })
	return server
}

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func TestListingFollowsPagesAndStopsAtTheFolder(t *testing.T) {
	server := start(t)
	var want []string
	for i := range 10 {
		name := fmt.Sprintf("in/%d why? #1 100%%.txt", i)
		server.Put(name, []byte("text"))
		want = append(want, "gs://bucket/"+name)
	}
	server.Put("in/empty/", nil)
	server.Put("inner/other.txt", nil)
	pages := 0
	server.SetFault(func(_ http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		if gcstest.IsListing(r) {
			pages++
		}
		return false
	})
	entries, err := storage.List(t.Context(), "gs://bucket/in")
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Path)
	}
	if err != nil || !slices.Equal(got, want) || pages < 4 {
		t.Fatalf("got %q in %d pages, %v", got, pages, err)
	}
	if data, err := storage.ReadFile(t.Context(), want[0]); string(data) != "text" {
		t.Errorf("read %q, %v", data, err)
	}
	for path, isDir := range map[string]bool{
		"gs://bucket": true, "gs://bucket/in": true, "gs://bucket/in/": true, want[0]: false,
	} {
		if entry, err := storage.Stat(t.Context(), path); err != nil || entry.IsDir != isDir {
			t.Errorf("Stat(%s) = %+v, %v", path, entry, err)
		}
	}
}

func TestMissingObjectAndMissingBucketDiffer(t *testing.T) {
	start(t)
	if _, err := storage.Stat(t.Context(), "gs://bucket/nothing"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("missing object: %v", err)
	}
	_, statErr := storage.Stat(t.Context(), "gs://absent/a.csv")
	_, listErr := storage.List(t.Context(), "gs://absent")
	for _, err := range []error{statErr, listErr, storage.WriteFile(t.Context(), "gs://absent/a", nil)} {
		if !usererr.Is(err) || !strings.Contains(err.Error(), "the bucket absent does not exist") {
			t.Errorf("missing bucket: %v", err)
		}
	}
}

// everything lists, writes, reads and removes, and returns each error.
func everything(t *testing.T) []error {
	_, listErr := storage.List(t.Context(), "gs://bucket")
	writeErr := storage.WriteFile(t.Context(), "gs://bucket/a", []byte("text"))
	_, statErr := storage.Stat(t.Context(), "gs://bucket/a")
	_, readErr := storage.ReadFile(t.Context(), "gs://bucket/a")
	return []error{listErr, writeErr, statErr, readErr, storage.Remove(t.Context(), "gs://bucket/a")}
}

func TestLastingRefusalsNameTheirCure(t *testing.T) {
	server := start(t)
	for code, cure := range map[int]string{
		http.StatusForbidden: "roles/storage.objectUser", http.StatusServiceUnavailable: "kept answering 503",
	} {
		server.SetFault(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) bool { return gcstest.Refuse(w, code) })
		for i, err := range everything(t) {
			if err == nil || !strings.Contains(err.Error(), cure) || !strings.Contains(err.Error(), "gs://bucket") {
				t.Errorf("status %d, call %d: %v", code, i, err)
			}
		}
	}
}

func TestBusyRepliesAreRetried(t *testing.T) {
	server := start(t)
	requests := 0
	server.SetFault(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) bool {
		requests++
		statuses := []int{0, http.StatusTooManyRequests, http.StatusServiceUnavailable}
		return requests%3 != 0 && gcstest.Refuse(w, statuses[requests%3])
	})
	if err := errors.Join(everything(t)...); err != nil || requests < 15 {
		t.Errorf("after %d requests: %v", requests, err)
	}
}

func TestUploadCutShortAppearsWholeOrNotAtAll(t *testing.T) {
	server := start(t)
	for _, size := range []int{100_000, chunkSize + 100_000} {
		for _, cuts := range []int{1, 1000} {
			left, name, data := cuts, fmt.Sprint(size, "-", cuts), noise(size)
			server.SetFault(func(_ http.ResponseWriter, r *http.Request, _ http.Handler) bool {
				if !gcstest.IsUpload(r) || left == 0 {
					return false
				}
				if r.URL.Query().Get("uploadType") == "multipart" || r.Header.Get("Content-Range") != "" {
					left--
					_, _ = io.CopyN(io.Discard, r.Body, 50_000)
					panic(http.ErrAbortHandler)
				}
				return false
			})
			err := storage.WriteFile(t.Context(), "gs://bucket/"+name, data)
			stored, exists := server.Objects(t, "")[name]
			if cuts == 1 && (err != nil || stored != string(data) || left != 0) || cuts > 1 && (err == nil || exists) {
				t.Errorf("%d bytes cut %d times: %d stored, %v", size, cuts-left, len(stored), err)
			}
		}
	}
}

func TestDiscardedUploadLeavesNothing(t *testing.T) {
	server := start(t)
	file, err := storage.Create(t.Context(), "gs://bucket/large")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := file.Write(noise(2*chunkSize + 1)); err != nil {
		t.Fatal(err)
	}
	file.Discard()
	if objects := server.Objects(t, ""); len(objects) != 0 {
		t.Errorf("%d objects are left", len(objects))
	}
}

func TestDownloadCutShortGoesOn(t *testing.T) {
	server := start(t)
	data, cut := noise(300_000), false
	server.Put("a", data)
	server.SetFault(func(w http.ResponseWriter, r *http.Request, service http.Handler) bool {
		if cut {
			return false
		}
		cut = true
		whole := httptest.NewRecorder()
		service.ServeHTTP(whole, r)
		for name, values := range whole.Header() {
			w.Header()[name] = values
		}
		_, _ = w.Write(whole.Body.Bytes()[:100_000])
		panic(http.ErrAbortHandler)
	})
	if got, err := storage.ReadFile(t.Context(), "gs://bucket/a"); !bytes.Equal(got, data) {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func TestReadingOutOfOrder(t *testing.T) {
	data := noise(2*blockSize + 1000)
	start(t).Put("a", data)
	file, err := storage.Open(t.Context(), "gs://bucket/a")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	across := make([]byte, blockSize+10)
	if _, err := file.ReadAt(across, 5); err != nil || !bytes.Equal(across, data[5:blockSize+15]) {
		t.Errorf("across two blocks: %v", err)
	}
	for _, from := range []int{len(data) - 10, 0} {
		if _, err := file.Seek(int64(from-len(data)), io.SeekEnd); err != nil {
			t.Fatal(err)
		}
		if rest, err := io.ReadAll(file); err != nil || !bytes.Equal(rest, data[from:]) {
			t.Errorf("from %d: %d bytes, %v", from, len(rest), err)
		}
	}
}
