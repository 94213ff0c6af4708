//go:build cloud

package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/emend-nlp/emend/internal/data/storage/gcs/gcstest"
)

// bucketJob reads one large file, many small ones and an archive.
const bucketJob = "annotate gs://bucket/in --batch-bytes 2000 --words gs://bucket/words.txt " +
	"--metadata gs://bucket/pupils.csv -o gs://bucket/"

func bucketWithEssays(t *testing.T) *gcstest.Server {
	t.Chdir(t.TempDir())
	server := gcstest.Start(t)
	server.Put("words.txt", []byte("libary\n"))
	server.Put("pupils.csv", []byte("file,age\n3.txt,14\n"))
	server.Put("in/essays.csv", []byte(essays(60)))
	for i := range 30 {
		server.Put(fmt.Sprintf("in/small/%d.txt", i), fmt.Appendf(nil, "We visited the libary %d times becuase it rained.", i))
	}
	var archive bytes.Buffer
	members := zip.NewWriter(&archive)
	member, err := members.Create("a.txt")
	must(t, err)
	fmt.Fprint(member, "This one is in an archive.")
	must(t, members.Close())
	server.Put("in/z.zip", archive.Bytes())
	return server
}

func TestCloudStorageGivesTheSameRowsAsDisk(t *testing.T) {
	server := bucketWithEssays(t)
	for name, content := range server.Objects(t, "") {
		writeFile(t, name, content)
	}
	copyModel(t, "model")
	for name, content := range contents(t, "model") {
		server.Put("model/"+name, []byte(content))
	}
	emend(t, strings.ReplaceAll(bucketJob, "gs://bucket/", "")+"out").expect(t, 0)
	requests := 0
	server.SetFault(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) bool {
		requests++
		statuses := []int{http.StatusTooManyRequests, http.StatusServiceUnavailable}
		return requests%20 == 0 && gcstest.Refuse(w, statuses[requests/20%2])
	})
	emend(t, bucketJob+"out --model gs://bucket/model").expect(t, 0, "Annotated 91 essays")
	emend(t, "export gs://bucket/out --format jsonl -o gs://bucket/all.jsonl").expect(t, 0)
	got := strings.ReplaceAll(server.Objects(t, "")["all.jsonl"], "gs://bucket/", "")
	want := emend(t, "export out --format jsonl").expect(t, 0).stdout.String()
	if got != want || !strings.Contains(got, "libary 29 times because") {
		t.Errorf("the exports differ, or lack a correction: %d and %d bytes", len(got), len(want))
	}
	emend(t, "annotate gs://bucket/in/**/1?.txt -o gs://bucket/in/out").expect(t, 0, "Annotated 10 essays")
	emend(t, bucketJob+"in/out --overwrite").expect(t, 0, "Annotated 91 essays")
}

func TestCloudStorageAddsAndMends(t *testing.T) {
	server := bucketWithEssays(t)
	emend(t, bucketJob+"out").expect(t, 0)
	server.Put("in/first.txt", []byte("We was late."))
	emend(t, bucketJob+"out --add").expect(t, 0, "read 1 new essay")
	server.Put("out/tokens/part-00001.parquet", []byte("cut short"))
	emend(t, bucketJob+"out").expect(t, 0, "missing or damaged")
	emend(t, bucketJob+"single").expect(t, 0)
	sameFiles(t, server.Objects(t, "out/"), server.Objects(t, "single/"))
}

func TestCloudStorageRefusals(t *testing.T) {
	server := bucketWithEssays(t)
	emend(t, "annotate gs://absent/in -o out").expect(t, 2, "bucket absent does not exist")
	emend(t, "annotate gs://bucket/in -o gs://absent/out").expect(t, 2, "bucket absent does not exist")
	emend(t, "annotate gs://bucket/absent.csv -o out").expect(t, 2, "does not exist")
	server.SetFault(func(w http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		return strings.HasSuffix(r.URL.Path, "/7.txt") && gcstest.Refuse(w, http.StatusForbidden)
	})
	emend(t, bucketJob+"out").expect(t, 1, "7.txt: permission denied", "roles/storage", "same command resumes")
	server.SetFault(nil)
	emend(t, bucketJob+"out").expect(t, 0, "Resuming", "Annotated 91 essays")
}

func TestCloudRunKilledInAnUploadResumes(t *testing.T) {
	server := bucketWithEssays(t)
	emend(t, bucketJob+"unbroken").expect(t, 0)
	p := emend(t, bucketJob+"out")
	reached, uploads := make(chan struct{}), 0
	server.SetFault(func(w http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		if !gcstest.IsUpload(r) || !strings.Contains(r.URL.RawQuery, "parquet") {
			return false
		}
		if uploads++; uploads == 18 {
			close(reached)
		}
		return uploads >= 18 && gcstest.Refuse(w, http.StatusServiceUnavailable)
	})
	must(t, p.Start())
	<-reached
	must(t, p.Process.Signal(syscall.SIGSTOP))
	server.SetFault(nil)
	emend(t, bucketJob+"out").expect(t, 2, "in use by another run")
	p.kill()
	emend(t, "export gs://bucket/out --format text").expect(t, 1, "unfinished run")
	emend(t, bucketJob+"out").expect(t, 0, "Resuming")
	sameFiles(t, server.Objects(t, "out/"), server.Objects(t, "unbroken/"))
}

func TestCloudIsNotTouchedByALocalRun(t *testing.T) {
	gcstest.Start(t)
	inFolderWithEssays(t, 10)
	p := emend(t, "annotate essays.csv -o out")
	strace, err := exec.LookPath("strace")
	must(t, err)
	p.Path, p.Args = strace, append([]string{strace, "-f", "-o", "calls", "-e", "trace=%network,/^rename"}, p.Args...)
	p.expect(t, 0)
	calls, err := os.ReadFile("calls")
	must(t, err)
	usesNetwork := bytes.Contains(calls, []byte("AF_INET")) || bytes.Contains(calls, []byte("listen("))
	if !bytes.Contains(calls, []byte("manifest.json")) || usesNetwork {
		t.Errorf("want the manifest's rename and no network socket, got:\n%s", calls)
	}
}

// This test is among the cloud ones for their private mounts.
func TestCloudStepFullDiskResumes(t *testing.T) {
	gcstest.Start(t)
	inFolderWithEssays(t, 120)
	must(t, os.Mkdir("disk", 0o777))
	must(t, syscall.Mount("tmpfs", "disk", "tmpfs", 0, "size=300k"))
	defer func() { must(t, syscall.Unmount("disk", 0)) }()
	for range 2 {
		emend(t, resumable+"disk/out").expect(t, 1, "no space left on device", "same command resumes")
	}
	must(t, syscall.Mount("tmpfs", "disk", "tmpfs", syscall.MS_REMOUNT, "size=20m"))
	emend(t, resumable+"disk/out").expect(t, 0, "Resuming")
	emend(t, resumable+"unbroken").expect(t, 0)
	sameFiles(t, contents(t, "disk/out"), contents(t, "unbroken"))
}
