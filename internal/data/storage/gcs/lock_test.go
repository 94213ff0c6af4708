//go:build cloud

package gcs

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/data/storage/gcs/gcstest"
)

const lockPath = "gs://bucket/lock"

func TestLockIsTakenOnlyFromTheDead(t *testing.T) {
	server := start(t)
	ended := exec.Command("true")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	here, _ := os.Hostname()
	now, yesterday := time.Now(), time.Now().Add(-24*time.Hour)
	for name, c := range map[string]struct {
		holder       holder
		force, taken bool
	}{
		"live process here":        {holder: holder{Host: here, PID: os.Getpid(), Renewed: now}},
		"dead process here":        {holder: holder{Host: here, PID: ended.Process.Pid, Renewed: now}, taken: true},
		"renewed elsewhere":        {holder: holder{Host: "elsewhere", PID: ended.Process.Pid, Renewed: now}},
		"stale elsewhere":          {holder: holder{Host: "elsewhere", Renewed: yesterday}, taken: true},
		"job whose submitter died": {holder: holder{Host: here, PID: ended.Process.Pid, Job: "a job", Renewed: yesterday}},
		"job, unlocked":            {holder: holder{Job: "a job", Renewed: now}, force: true, taken: true},
	} {
		content, _ := json.Marshal(c.holder)
		server.Put("lock", content)
		release, err := storage.Lock(t.Context(), lockPath, storage.LockOptions{Break: c.force})
		if c.taken && err != nil || !c.taken && !errors.Is(err, storage.ErrLocked) {
			t.Errorf("%s: %v", name, err)
		}
		if err == nil {
			release()
		}
		if _, left := server.Objects(t, "")["lock"]; left == c.taken {
			t.Errorf("%s: lock file left: %v", name, left)
		}
	}
}

func TestLockSurvivesALostReply(t *testing.T) {
	lost := false
	start(t).SetFault(func(w http.ResponseWriter, r *http.Request, service http.Handler) bool {
		if lost {
			return false
		}
		lost = true
		service.ServeHTTP(httptest.NewRecorder(), r)
		return gcstest.Refuse(w, http.StatusServiceUnavailable)
	})
	release, err := storage.Lock(t.Context(), lockPath, storage.LockOptions{})
	if err != nil {
		t.Fatal(err)
	}
	release()
}

func TestHolderLearnsThatItsLockWasTaken(t *testing.T) {
	server := start(t)
	defer func(usual time.Duration) { renewEvery = usual }(renewEvery)
	renewEvery = 10 * time.Millisecond
	lost := make(chan struct{})
	release, err := storage.Lock(t.Context(), lockPath, storage.LockOptions{Lost: func() { close(lost) }})
	if err != nil {
		t.Fatal(err)
	}
	const rival = `{"token": "rival"}`
	server.Put("lock", []byte(rival))
	select {
	case <-lost:
	case <-time.After(time.Minute):
		t.Error("the holder was not told")
	}
	release()
	if got := server.Objects(t, "")["lock"]; got != rival {
		t.Errorf("the rival's lock became %q", got)
	}
}
