package hub

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

var (
	content = bytes.Repeat([]byte("weights "), 500)
	pinned  = File{Name: "w.bin", Size: int64(len(content)), SHA256: fmt.Sprintf("%x", sha256.Sum256(content))}
	model   = Model{Name: "org/tiny", Revision: "abc", Files: []File{pinned}}
)

// fakeHub answers its first requests with the faults, and the rest properly.
type fakeHub struct {
	*httptest.Server
	cache  string
	mu     sync.Mutex
	ranges []string
}

func newHub(t *testing.T, faults ...http.HandlerFunc) *fakeHub {
	retryPause = 0
	h := &fakeHub{}
	h.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h.mu.Lock()
		number := len(h.ranges)
		h.ranges = append(h.ranges, r.Header.Get("Range"))
		h.mu.Unlock()
		switch {
		case r.URL.Path != "/org/tiny/resolve/abc/w.bin":
			http.NotFound(w, r)
		case number < len(faults):
			faults[number](w, r)
		default:
			http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
		}
	}))
	t.Cleanup(h.Close)
	home := t.TempDir()
	h.cache = filepath.Join(home, "hub", "models--org--tiny")
	for name, value := range map[string]string{
		"HF_ENDPOINT": h.URL + "/", "HF_HOME": home, "HF_HUB_CACHE": "", "HUGGINGFACE_HUB_CACHE": "", "HF_HUB_OFFLINE": "",
	} {
		t.Setenv(name, value)
	}
	return h
}

func (h *fakeHub) put(t *testing.T, path string, data []byte) {
	path = filepath.Join(h.cache, path)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
}

func (h *fakeHub) mustFetch(t *testing.T, log io.Writer, snapshot string, ranges ...string) {
	t.Helper()
	dir, err := model.Fetch(t.Context(), log)
	got, _ := os.ReadFile(filepath.Join(dir, "w.bin"))
	if err != nil || dir != filepath.Join(h.cache, "snapshots", snapshot) || !bytes.Equal(got, content) {
		t.Errorf("got %d bytes in %s: %v", len(got), dir, err)
	}
	if !slices.Equal(h.ranges, ranges) {
		t.Errorf("the requests asked for %q, want %q", h.ranges, ranges)
	}
}

func mustFail(t *testing.T, says ...string) {
	t.Helper()
	_, err := model.Fetch(t.Context(), io.Discard)
	for _, want := range says {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func breakOff(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Length", fmt.Sprint(len(content)))
	_, _ = w.Write(content[:1000])
}

func TestDownloadsOnceAndSaysWhere(t *testing.T) {
	h := newHub(t)
	var log strings.Builder
	h.mustFetch(t, &log, "abc", "")
	t.Setenv("HF_HUB_OFFLINE", "1")
	h.mustFetch(t, io.Discard, "abc", "")
	for _, want := range []string{"4.0 kB", h.cache, "[====================] 100%"} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("%q lacks %q", log.String(), want)
		}
	}
}

func TestResumesABrokenDownload(t *testing.T) {
	busy := func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) }
	newHub(t, breakOff, busy).mustFetch(t, io.Discard, "abc", "", "bytes=1000-", "bytes=1000-")
}

func TestStartsAgainWhenTheServerIgnoresRanges(t *testing.T) {
	whole := func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(content) }
	newHub(t, breakOff, whole).mustFetch(t, io.Discard, "abc", "", "bytes=1000-")
}

func TestLeavesASilentConnection(t *testing.T) {
	defer func(before time.Duration) { maxSilence = before }(maxSilence)
	maxSilence = 50 * time.Millisecond
	silent := func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	newHub(t, silent, silent, silent)
	mustFail(t, "stopped answering", "--encoder")
}

func TestReplacesDamagedFiles(t *testing.T) {
	h := newHub(t)
	h.put(t, "snapshots/abc/w.bin", bytes.ToUpper(content))
	h.put(t, "blobs/"+pinned.SHA256+".incomplete", []byte("junk"))
	h.mustFetch(t, io.Discard, "abc", "bytes=4-", "")
}

func TestReusesAnotherRevisionWithTheSameFiles(t *testing.T) {
	h := newHub(t)
	h.put(t, "snapshots/def/w.bin", content)
	h.mustFetch(t, io.Discard, "def")
}

func TestTwoFirstRunsShareOneDownload(t *testing.T) {
	h := newHub(t)
	var runs sync.WaitGroup
	for range 2 {
		runs.Go(func() {
			if _, err := model.Fetch(t.Context(), io.Discard); err != nil {
				t.Error(err)
			}
		})
	}
	runs.Wait()
	h.mustFetch(t, io.Discard, "abc", "")
}

func TestKeepsNoWrongFile(t *testing.T) {
	h := newHub(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(bytes.ToUpper(content)) })
	mustFail(t, "SHA-256 is wrong", "HF_ENDPOINT")
	h.mustFetch(t, io.Discard, "abc", "", "")
}

func TestNamesTheCure(t *testing.T) {
	h := newHub(t, http.NotFound)
	mustFail(t, "404", "--encoder")
	h.Close()
	mustFail(t, "cannot be fetched", "--encoder")
	t.Setenv("HF_HUB_OFFLINE", "true")
	mustFail(t, "HF_HUB_OFFLINE is set", "--encoder")
}

func TestFullDisk(t *testing.T) {
	h := newHub(t)
	h.put(t, "blobs/other", nil)
	_, err := os.Stat("/dev/full")
	if err != nil || os.Symlink("/dev/full", filepath.Join(h.cache, "blobs", pinned.SHA256+".incomplete")) != nil {
		t.Skip("this system has no device that is always full")
	}
	mustFail(t, "no space left", "HF_HOME")
}

func TestCheckNamesTheFile(t *testing.T) {
	h := newHub(t)
	h.put(t, "short/w.bin", content[:10])
	for dir, want := range map[string]string{
		"short": "it has 10 bytes and should have 4000", "none": "w.bin is not the w.bin of org/tiny",
	} {
		if err := model.Check(t.Context(), filepath.Join(h.cache, dir)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
