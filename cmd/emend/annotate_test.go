package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/version"
	"github.com/emend-nlp/emend/internal/data/output"
)

func TestAnnotate(t *testing.T) {
	inFolderWithEssays(t, 40)
	run := emend(t, "annotate essays.csv -o out --batch-bytes 1000").
		expect(t, 0, "Annotated 40 essays", "R:SPELL", "The tables are in out")
	all, manifest := documents(t, "out")
	if run.stdout.Len() > 0 || manifest.Parts < 5 || manifest.Counts.Records != 40 || manifest.Model.Language != "en" {
		t.Errorf("got %+v, and the output %q", manifest, &run.stdout)
	}
	if !slices.IsSortedFunc(all, func(a, b *output.Document) int { return strings.Compare(a.DocID, b.DocID) }) {
		t.Error("the ids do not sort in input order")
	}
	d := all[8]
	if d.DocID != "essays.csv#0000009" || d.SourceID != "1" || d.Source != "essays.csv" || d.Metadata["level"] != "B1" {
		t.Errorf("got %+v", d.Document)
	}
	for _, workers := range []string{"1", "7"} {
		emend(t, "annotate essays.csv --batch-bytes 1000 -o out"+workers+" --workers "+workers).expect(t, 0)
		sameFiles(t, contents(t, "out"+workers), contents(t, "out"))
	}
}

func TestManyLargeFilesKeepTheirOrder(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := range 3 {
		writeFile(t, fmt.Sprintf("in/%d.csv", i), essays(90)) // each is a segment of its own
	}
	emend(t, "annotate in -o out --batch-bytes 500 --no-parse --correct none").expect(t, 0, "Annotated 270 essays")
	all, _ := documents(t, "out")
	if !slices.IsSortedFunc(all, func(a, b *output.Document) int { return strings.Compare(a.DocID, b.DocID) }) {
		t.Error("the essays are out of order")
	}
}

func TestOptionsReachTheModel(t *testing.T) {
	t.Chdir(t.TempDir())
	const written = "I borrowed two books from the libary."
	writeFile(t, "words.txt", "\uFEFFlibary \r\n\r\n")
	writeFile(t, "overrides.csv", "form,norm\nlibary,lobby\n")
	for flags, want := range map[string]string{
		"--correct spelling --min-confidence 0": "I borrowed two books from the library.",
		"--correct none --no-parse":             written,
		"--overrides overrides.csv":             "I borrowed two books from the lobby.",
		"--words words.txt":                     written,
	} {
		run := emend(t, "annotate - -o out --overwrite --input-format txt "+flags)
		run.Stdin = strings.NewReader(written)
		run.expect(t, 0)
		all, _ := documents(t, "out")
		d := all[0]
		unparsed := d.Tokens[0].Head == nil
		if d.CorrectedText != want || d.DocID != "stdin#0000001" || unparsed != strings.Contains(flags, "--no-parse") {
			t.Errorf("%s: got %+v with the token %+v", flags, d.Document, d.Tokens[0])
		}
	}
}

func TestBadRecordsAreRejectedAndTheRestGoOn(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "in/a.jsonl", `{"text": "One essay."}`+"\n"+`{"text": "Two`+"\n"+`{"text": ""}`+"\n")
	writeFile(t, "in/scan.pdf", "%PDF-1.4")
	for _, opening := range []string{"Annotating", "already holds the results of this run"} {
		emend(t, "annotate in -o in/out").
			expect(t, 3, opening, "Annotated 2 essays", "Rejected 1 record", "line 2", "Skipped 1 file", "scan.pdf")
	}
	if all, manifest := documents(t, "in/out"); manifest.Counts.Records != 3 || len(all[1].Tokens) != 0 {
		t.Errorf("got %+v", manifest)
	}
}

func TestOnlyEssaysMakeUpARun(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"beside/a.txt", "work/.data/b.txt", "work/in/c.txt"} {
		writeFile(t, name, "An essay.")
	}
	t.Chdir("work")
	const line = "annotate ../beside .data in -o out"
	emend(t, line).expect(t, 0, "Annotated 3 essays")
	writeFile(t, "in/.DS_Store", "new")
	emend(t, line).expect(t, 0, "already holds the results of this run")
	writeFile(t, "in/d.txt", "Another essay.")
	emend(t, line).expect(t, 2, "inputs have changed")
}

func TestWrongCallsGetOneMessageAndChangeNothing(t *testing.T) {
	inFolderWithEssays(t, 3)
	emend(t, "annotate essays.csv -o done").expect(t, 0)
	writeFile(t, "marks.csv", "pupil,mark\n1,7\n2,9\n")
	writeFile(t, "scans/a.pdf", "%PDF-1.4")
	before := contents(t, ".")
	const dataflow = "annotate gs://b/in -o gs://b/out --runner dataflow"
	for line, message := range map[string]string{
		"anotate":                                             "annotate",
		"annotate":                                            "no input",
		"annotate essays.csv":                                 "-o",
		"annotate essays.csv -o out --colour":                 "unknown flag",
		"annotate absent.csv -o out":                          "absent.csv does not exist",
		"annotate marks.csv -o out":                           "--text-field",
		"annotate marks.csv -o done --overwrite":              "--text-field",
		"annotate scans -o out":                               "no essays were found",
		"annotate essays.csv -o scans":                        "not empty",
		"annotate essays.csv -o marks.csv":                    "is a file",
		"annotate essays.csv -o done --no-parse":              "--overwrite",
		"annotate essays.csv -o out --lang xx":                "built-in languages",
		"annotate essays.csv -o out --model scans":            "not a model folder",
		"annotate essays.csv -o out --correct style":          `no module "style"`,
		"annotate essays.csv -o out --min-confidence 50":      "from 0 to 1",
		"annotate essays.csv -o out --workers 0":              "1 or more",
		"annotate essays.csv -o out --words absent":           "--words absent does not exist",
		"annotate essays.csv -o out --runner hadoop":          "choose one of",
		"annotate essays.csv -o out --async":                  "remote runner",
		"annotate essays.csv -o gs://b/out --runner dataflow": "essays.csv is a local path",
		"annotate gs://b/in -o out --runner flink":            "out is a local path",
		"annotate gs://b/in -o gs://b/out --runner spark":     "--endpoint",
		dataflow + " --model scans":                           "scans is a local path",
		dataflow + " --project p --region r":                  "--staging_location",
	} {
		said := emend(t, line).expect(t, 2, message).stderr.String()
		if strings.Count(said, "emend: ") != 1 {
			t.Errorf("%s: said %q", line, said)
		}
	}
	sameFiles(t, contents(t, "."), before)
	if _, err := os.Stat("out"); err == nil {
		t.Error("an output folder was left")
	}
}

func TestVersion(t *testing.T) {
	if got := emend(t, "--version").expect(t, 0).stdout.String(); !strings.HasPrefix(got, "emend "+version.Release) {
		t.Errorf("got %q", got)
	}
}
