package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// twoColumns cannot be read until --text-field chooses between its columns.
const twoColumns = "id,text,essay\n1,This is the first one.,This is the second one.\n"

// sameInodes returns a check that the files are still the ones that they are now.
func sameInodes(t *testing.T, paths ...string) func() {
	var before []fs.FileInfo
	for _, path := range paths {
		info, err := os.Stat(path)
		must(t, err)
		before = append(before, info)
	}
	return func() {
		t.Helper()
		for i, path := range paths {
			if after, err := os.Stat(path); err != nil || !os.SameFile(before[i], after) {
				t.Errorf("%s was written again", path)
			}
		}
	}
}

// failAt runs a command that writes dir's first parts, and then finds a folder in the place of the given one.
func failAt(t *testing.T, line, dir string, part int) {
	t.Helper()
	obstacle := fmt.Sprintf("%s/edits/part-%05d.parquet", dir, part)
	must(t, os.MkdirAll(obstacle, 0o777))
	emend(t, line).expect(t, 1, "is a folder", "same command resumes")
	must(t, os.Remove(obstacle))
}

func TestAFileThatNeedsAFlagIsFoundBeforeAnyWork(t *testing.T) {
	inFolderWithEssays(t, 60)
	writeFile(t, "late.csv", twoColumns)
	emend(t, resumable+"done").expect(t, 0)
	before := contents(t, "done")
	emend(t, resumable+"done late.csv --overwrite").expect(t, 2, "late.csv", "--text-field")
	sameFiles(t, contents(t, "done"), before)

	emend(t, resumable+"new late.csv").expect(t, 2, "late.csv", "--text-field")
	if _, err := os.Stat("new"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the run left %d files", len(contents(t, "new")))
	}

	failAt(t, resumable+"half", "half", 3)
	before = contents(t, "half")
	emend(t, resumable+"half late.csv --overwrite --no-parse").expect(t, 2, "late.csv", "--text-field")
	sameFiles(t, contents(t, "half"), before)
}

func TestOverwriteKeepsTheOldResultsAndResumes(t *testing.T) {
	inFolderWithEssays(t, 60)
	emend(t, "annotate essays.csv --batch-bytes 500 -o out").expect(t, 0)
	emend(t, resumable+"unbroken --no-parse").expect(t, 0)
	old := emend(t, "export out --format jsonl").expect(t, 0).stdout.String()
	failAt(t, resumable+"out --overwrite --no-parse", "out/_unfinished", 3)
	if emend(t, "export out --format jsonl").expect(t, 0).stdout.String() != old {
		t.Error("the old results changed")
	}
	emend(t, "annotate essays.csv --batch-bytes 500 -o out").expect(t, 0, "already holds the results")
	emend(t, resumable+"out --overwrite --no-parse").expect(t, 0, "Resuming")
	sameFiles(t, contents(t, "out"), contents(t, "unbroken"))
}

func TestAChangeThatSparesTheFinishedPartsResumes(t *testing.T) {
	inFolderWithEssays(t, 60)
	writeFile(t, "late.csv", "text\nThis is the first one.\n")
	failAt(t, resumable+"out late.csv", "out", 3)
	untouched := sameInodes(t, "out/tokens/part-00000.parquet")
	emend(t, resumable+"out late.csv --text-field level").expect(t, 2, "--text-field was not given")
	writeFile(t, "late.csv", twoColumns)
	emend(t, resumable+"out late.csv").expect(t, 2, "late.csv", "choose with --text-field")
	emend(t, resumable+"out late.csv --text-field text").expect(t, 0, "Resuming")
	untouched()
	emend(t, resumable+"unbroken late.csv --text-field text").expect(t, 0)
	sameFiles(t, contents(t, "out"), contents(t, "unbroken"))
}

func TestTheSameCommandMendsDamagedParts(t *testing.T) {
	inFolderWithEssays(t, 60)
	emend(t, resumable+"unbroken").expect(t, 0)
	want := contents(t, "unbroken")
	failAt(t, resumable+"out", "out", 5)
	for _, said := range []string{"Resuming", "documents/part-00003.parquet in out is missing or damaged"} {
		untouched := sameInodes(t, "out/tokens/part-00000.parquet")
		must(t, os.Truncate("out/tokens/part-00001.parquet", 100))
		must(t, os.Remove("out/sentences/part-00002.parquet"))
		const flipped = "documents/part-00003.parquet"
		writeFile(t, "out/"+flipped, strings.Replace(want[flipped], "essays.csv", "essayz.csv", 1))
		emend(t, resumable+"out").expect(t, 0, said, "Annotated 60 essays")
		sameFiles(t, contents(t, "out"), want)
		untouched()
	}
}

func TestAHalfFinishedFolderOfTheFirstFormatIsKnown(t *testing.T) {
	fixture := contents(t, "../../internal/data/output/testdata/format-1")
	inFolderWithEssays(t, 3)
	for name, content := range fixture {
		writeFile(t, "out/"+strings.Replace(name, "manifest.json", "_unfinished/run.json", 1), content)
	}
	writeFile(t, "out/_unfinished/inputs.json", `{"essays.csv": "1:00000000"}`)
	writeFile(t, "out/_unfinished/part-00000.json", `{"part": 0, "counts": {"records": 2}}`)
	before := contents(t, "out")
	emend(t, "export out --format text").expect(t, 1, "unfinished run")
	emend(t, resumable+"out").expect(t, 2, "an unfinished run", "emend has changed", "--overwrite")
	sameFiles(t, contents(t, "out"), before)
	emend(t, resumable+"out --overwrite").expect(t, 0)
	emend(t, resumable+"new").expect(t, 0)
	sameFiles(t, contents(t, "out"), contents(t, "new"))
}
