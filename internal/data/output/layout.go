package output

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/emend-nlp/emend/internal/data/storage"
)

const (
	manifestFile  = "manifest.json"
	lockFile      = ".emend.lock"
	unfinishedDir = "_unfinished"
	runFile       = unfinishedDir + "/run.json"
	listingFile   = unfinishedDir + "/inputs.json"

	documentsTable = "documents"
	sentencesTable = "sentences"
	tokensTable    = "tokens"
	editsTable     = "edits"
	referenceTable = "reference_edits"
	rejectsTable   = "rejects"
)

var (
	tables      = []string{documentsTable, sentencesTable, tokensTable, editsTable, referenceTable, rejectsTable}
	partName    = regexp.MustCompile(`^(` + strings.Join(tables, "|") + `)/part-(\d{5,})\.parquet$`)
	receiptName = regexp.MustCompile(`^` + unfinishedDir + `/part-(\d{5,})\.json$`)

	errDamaged = errors.New("damaged, or not emend's")
)

func partPath(dir, table string, part int) string {
	return storage.Join(dir, table, fmt.Sprintf("part-%05d.parquet", part))
}

func receiptPath(dir string, part int) string {
	return storage.Join(dir, unfinishedDir, fmt.Sprintf("part-%05d.json", part))
}

// isScratch tells whether a name inside an output folder is one that only an unfinished run has.
func isScratch(name string) bool {
	return name == runFile || name == listingFile || receiptName.MatchString(name) || storage.IsDraft(name)
}

// IsOwnName tells whether emend gives this name to a file inside an output folder.
func IsOwnName(name string) bool {
	return name == manifestFile || name == lockFile || isScratch(name) || partName.MatchString(name)
}

// FolderShownBy returns the output folder that a slash-separated path gives away, if it does.
// The folder keeps its final slash.
func FolderShownBy(path string) (string, bool) {
	for _, name := range []string{runFile, rejectsTable + "/part-00000.parquet"} {
		if strings.HasSuffix(path, "/"+name) {
			return strings.TrimSuffix(path, name), true
		}
	}
	return "", false
}
