package output

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/data/storage"
)

const (
	manifestFile      = "manifest.json"
	ledgerFile        = "_receipts.json"
	lockFile          = ".emend.lock"
	unfinishedDir     = "_unfinished"
	runFile           = unfinishedDir + "/run.json"
	pendingLedgerFile = unfinishedDir + "/inputs.json"
	commitFile        = unfinishedDir + "/commit.json"
	// PlanFile holds a run's list of input files, for its workers.
	PlanFile = unfinishedDir + "/plan.gob"
	// DetailsFile holds a large --metadata spreadsheet, for them too.
	DetailsFile = unfinishedDir + "/details.json"

	documentsTable = "documents"
	sentencesTable = "sentences"
	tokensTable    = "tokens"
	editsTable     = "edits"
	referenceTable = "reference_edits"
	correctedTable = "corrected_tokens"
	rejectsTable   = "rejects"
)

var (
	tables      = []string{documentsTable, sentencesTable, tokensTable, editsTable, referenceTable, correctedTable, rejectsTable}
	partName    = regexp.MustCompile(`^(` + strings.Join(tables, "|") + `)/part-(\d{5,})\.parquet$`)
	receiptName = regexp.MustCompile(`^` + unfinishedDir + `/part-(\d{5,})\.json$`)

	errDamaged = errors.New("damaged, or not emend's")
)

func partFile(table string, part int) string { return fmt.Sprintf("%s/part-%05d.parquet", table, part) }

func partPath(dir, table string, part int) string { return storage.Join(dir, partFile(table, part)) }

// numberIn returns the part's number in a name that matches partName or receiptName, and otherwise -1.
func numberIn(pattern *regexp.Regexp, name string) int {
	match := pattern.FindStringSubmatch(name)
	if match == nil {
		return -1
	}
	part, _ := strconv.Atoi(match[len(match)-1])
	return part
}

func receiptPath(dir string, part int) string {
	return storage.Join(dir, unfinishedDir, fmt.Sprintf("part-%05d.json", part))
}

// isScratch tells whether a name inside an output folder is one that only an unfinished run has.
func isScratch(name string) bool {
	staged, inside := strings.CutPrefix(name, unfinishedDir+"/")
	return slices.Contains([]string{runFile, pendingLedgerFile, commitFile, PlanFile, DetailsFile}, name) ||
		receiptName.MatchString(name) || inside && partName.MatchString(staged) || storage.IsDraft(name)
}

// IsOwnName tells whether emend gives this name to a file inside an output folder.
func IsOwnName(name string) bool {
	return slices.Contains([]string{manifestFile, ledgerFile, lockFile, lockFile + storage.JobEnding}, name) ||
		isScratch(name) || partName.MatchString(name)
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
