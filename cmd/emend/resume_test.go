//go:build unix

package main

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/emend-nlp/emend/internal/data/output"
)

// startUntil starts a run, and returns once dir has the given number of receipts or a manifest.
func startUntil(t *testing.T, line, dir string, parts int) *process {
	p := emend(t, line)
	must(t, p.Start())
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		_, noFolder := os.Stat(dir)
		_, noManifest := os.Stat(filepath.Join(dir, "manifest.json"))
		if noFolder == nil && len(receipts(dir)) >= parts || noManifest == nil {
			return p
		}
	}
	t.Fatalf("%s never had %d parts", dir, parts)
	return nil
}

func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.Wait()
}

func TestKilledRunsResumeToTheSameRows(t *testing.T) {
	inFolderWithEssays(t, 120)
	emend(t, resumable+"unbroken").expect(t, 0)
	want := contents(t, "unbroken")
	_, manifest := documents(t, "unbroken")
	const points = 20
	random, resumed := rand.New(rand.NewPCG(7, 20)), 0
	for point := range points {
		dir := fmt.Sprint("out", point)
		// The points run from just after the folder is made to just after the last part, each with a seeded delay.
		p := startUntil(t, resumable+dir, dir, point*manifest.Parts/(points-1))
		time.Sleep(time.Duration(random.IntN(3000)) * time.Microsecond)
		p.kill()

		for name, content := range contents(t, dir) {
			if filepath.Ext(name) == ".parquet" && content != want[name] {
				t.Fatalf("point %d: %s is in place but not whole", point, name)
			}
		}
		finished, err := output.FinishedParts(t.Context(), dir)
		must(t, err)
		kept := map[string]fs.FileInfo{}
		for part := range finished {
			path := fmt.Sprintf("%s/tokens/part-%05d.parquet", dir, part)
			kept[path], err = os.Stat(path)
			must(t, err)
		}
		emend(t, resumable+dir).expect(t, 0, "Annotated 120 essays")
		sameFiles(t, contents(t, dir), want)
		for path, before := range kept {
			if after, err := os.Stat(path); err != nil || !os.SameFile(before, after) {
				t.Fatalf("point %d: %s was written again", point, path)
			}
		}
		resumed += min(1, len(kept))
	}
	if resumed < points/2 {
		t.Errorf("only %d of the kills left work to resume", resumed)
	}
}

func TestInterruptedRun(t *testing.T) {
	inFolderWithEssays(t, 500)
	emend(t, resumable+"unbroken").expect(t, 0)
	p := startUntil(t, resumable+"out", "out", 2)
	must(t, p.Process.Signal(syscall.SIGSTOP))
	emend(t, resumable+"out --overwrite").expect(t, 2, "in use by another run")
	must(t, p.Process.Signal(os.Interrupt))
	must(t, p.Process.Signal(syscall.SIGCONT))
	p.expect(t, 1, "interrupted", "same command")
	stopped := contents(t, "out")

	emend(t, "export out --format text").expect(t, 1, "unfinished run")
	writeFile(t, "words.txt", "libary")
	emend(t, resumable+"out --min-confidence 0.9 --words words.txt").
		expect(t, 2, "options have changed", "--min-confidence was 0.4", "--words")
	writeFile(t, "essays.csv", "ID"+essays(500)[2:])
	emend(t, resumable+"out").expect(t, 2, "inputs have changed", "essays.csv was edited")
	writeFile(t, "essays.csv", essays(500))
	copyModel(t, "model")
	writeFile(t, "model/extra.bin", "a component that the built-in model lacks")
	emend(t, resumable+"out --model model").expect(t, 2, "model has changed")
	sameFiles(t, contents(t, "out"), stopped)

	must(t, os.Remove("out/edits/part-00000.parquet"))
	emend(t, resumable+"out").expect(t, 0, "Resuming")
	sameFiles(t, contents(t, "out"), contents(t, "unbroken"))
}
