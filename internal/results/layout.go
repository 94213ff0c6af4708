package results

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/emend-nlp/emend/internal/storage"
)

const (
	manifestFile  = "manifest.json"
	lockFile      = ".emend.lock"
	unfinishedDir = "_unfinished"
	runFile       = unfinishedDir + "/run.json"

	documentsTable = "documents"
	sentencesTable = "sentences"
	tokensTable    = "tokens"
	editsTable     = "edits"
	rejectsTable   = "rejects"
)

var (
	tables      = []string{documentsTable, sentencesTable, tokensTable, editsTable, rejectsTable}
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
