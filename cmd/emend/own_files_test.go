package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"slices"
	"testing"
)

func TestNoExportReplacesAnEssayOrTheMetadata(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("essays", 0o777))
	writeFile(t, "essays/ann.txt", "I like owls.")
	writeFile(t, "who.csv", "file,level\nann.txt,B1\n")
	emend(t, "annotate essays --metadata who.csv -o out").expect(t, 0)
	before := contents(t, ".")
	for _, line := range []string{"export out -o who.csv", "measure out -o ./who.csv", "export out -o essays/ann.txt"} {
		emend(t, line).expect(t, 2, "is part of this run's input")
	}
	emend(t, "export out --format csv -o words.xlsx").expect(t, 2, "end the name in .csv")
	emend(t, "eval out --gold sample.xlsx").expect(t, 2, "emend report --gold")
	sameFiles(t, contents(t, "."), before)
	for range 2 { // an earlier export is no input, even beside the essays
		emend(t, "export out -o essays/words.csv").expect(t, 0)
	}
}

func TestAReviewedFolderIsNotAddedTo(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "ann.txt", "I go to the libary.")
	writeFile(t, "bob.txt", "I like owls.")
	emend(t, "annotate ann.txt -o out").expect(t, 0)
	emend(t, "review export out -o sheet.csv").expect(t, 0)
	sheet, err := os.ReadFile("sheet.csv")
	must(t, err)
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(sheet, []byte("\uFEFF")))).ReadAll()
	must(t, err)
	writeFile(t, "sheet.csv", "id,decision\n"+rows[1][slices.Index(rows[0], "id")]+",accept\n")
	emend(t, "review apply out sheet.csv -o reviewed").expect(t, 0)
	emend(t, "annotate bob.txt -o reviewed --add").expect(t, 2, "holds reviewed results")
}
