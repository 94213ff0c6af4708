package main

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

const inSmallParts = "annotate --batch-bytes 1000 "

// asASingleRun checks that out has the very files of a run that was given all the inputs at once.
func asASingleRun(t *testing.T, inputs string) {
	t.Helper()
	emend(t, inSmallParts+inputs+" -o single --overwrite").expect(t, 0)
	sameFiles(t, contents(t, "out"), contents(t, "single"))
}

func TestAddEndsAsASingleRun(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "autumn/b.csv", essays(30))
	writeFile(t, "autumn/c.txt", "Ma elan väikeses linnas ja käin iga päev koolis. "+
		"Mulle meeldib väga raamatuid lugeda ja sõpradega olla.")
	emend(t, inSmallParts+"autumn -o out --add").expect(t, 0, "Annotated 31 essays", "Left 1 essay uncorrected")

	untouched := sameInodes(t, "out/tokens/part-00000.parquet")
	writeFile(t, "autumn/d.txt", "This one comes last, and is a duplicate.")
	emend(t, inSmallParts+"autumn -o out").expect(t, 2, "autumn/d.txt is new", "--add")
	emend(t, inSmallParts+"autumn -o out --add").expect(t, 0, "Annotated 32 essays", "read 1 new essay")
	untouched()

	// A file that comes first and whose text is known, and more rows in a spreadsheet.
	writeFile(t, "autumn/a.txt", "This one comes last, and is a duplicate.")
	writeFile(t, "autumn/b.csv", essays(30)+"9,B2,A row was adedd here.\n")
	emend(t, inSmallParts+"autumn -o out --add").expect(t, 0, "Annotated 34 essays", "read 1 new essay")
	asASingleRun(t, "autumn")

	// Only the new folder is named, and every id gains a folder's name.
	writeFile(t, "spring/a.txt", "We was late.")
	emend(t, inSmallParts+"spring -o out --add").expect(t, 0, "Annotated 35 essays", "read 1 new essay")
	emend(t, inSmallParts+"spring -o out --add").expect(t, 0, "already holds all")
	asASingleRun(t, "autumn spring")

	// The corpus moves, and its learners get details.
	must(t, os.Rename("spring", "summer"))
	writeFile(t, "pupils.csv", "file,age\nc.txt,14\n")
	emend(t, inSmallParts+"autumn summer --metadata pupils.csv -o out --add").
		expect(t, 0, "Annotated 35 essays", "read 0 new essays")
	asASingleRun(t, "autumn summer --metadata pupils.csv")
}

func TestAddKeepsEssaysWhoseFilesAreGone(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "autumn/essays.csv", essays(12))
	emend(t, inSmallParts+"autumn -o out").expect(t, 0)
	must(t, os.RemoveAll("autumn"))
	untouched := sameInodes(t, "out/tokens/part-00000.parquet")
	writeFile(t, "spring/essays.csv", "text\nWe was late.\n")
	emend(t, inSmallParts+"spring -o out --add").expect(t, 0, "Annotated 13 essays")
	emend(t, inSmallParts+"spring -o out --add").expect(t, 0, "already holds all")
	writeFile(t, "spring/a.txt", "She go home.")
	emend(t, inSmallParts+"spring -o out --add").expect(t, 0, "Annotated 14 essays", "read 1 new essay")
	for _, text := range []string{"One more.", "And another.", "One more."} {
		run := emend(t, inSmallParts+"- --input-format txt -o out --add")
		run.Stdin = strings.NewReader(text)
		run.expect(t, 0)
	}
	untouched()
	all, manifest := documents(t, "out")
	var got []string
	for _, d := range all[11:] {
		got = append(got, d.DocID)
	}
	const want = "[essays.csv#0000012 added-1/a.txt#0000001 added-1/essays.csv#0000001 stdin#0000001 added-1/stdin#0000001]"
	if fmt.Sprint(got) != want || all[12].Metadata["path"] != "a.txt" || manifest.Inputs.Files != 5 {
		t.Errorf("got %q, %v and %+v", got, all[12].Metadata, manifest.Inputs)
	}
	must(t, os.Remove("out/tokens/part-00000.parquet"))
	emend(t, inSmallParts+"spring -o out --add").expect(t, 2, "tokens/part-00000.parquet", "name every input")
}

func TestAddRefusesToLoseOrMixAnything(t *testing.T) {
	inFolderWithEssays(t, 5)
	writeFile(t, "new.txt", "We was late.")
	emend(t, "annotate essays.csv -o out --l1 de").expect(t, 0)
	before := contents(t, "out")
	const add = "annotate essays.csv new.txt -o out --add"
	emend(t, add).expect(t, 2, "--l1 was de")
	emend(t, add+" --l1 de --overwrite").expect(t, 2, "only one of the two")
	emend(t, add+" --l1 de --min-confidence 0.9").expect(t, 2, "--min-confidence was 0.4")
	writeFile(t, "essays.csv", essays(4))
	emend(t, add+" --l1 de").expect(t, 2, "essays.csv#0000005", "would lose it")
	sameFiles(t, contents(t, "out"), before)
}
