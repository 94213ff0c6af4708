package progress

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
)

const (
	typesShown   = 5
	rejectsShown = 3
	// searchTime ends the search for rejects to show, which in a bucket can mean thousands of requests.
	searchTime = 5 * time.Second
)

// Inputs names a run's inputs in a few words.
func Inputs(paths []string) string {
	if len(paths) > 2 {
		return fmt.Sprintf("%s and %s more", paths[0], humanize.Comma(int64(len(paths)-1)))
	}
	if slices.Equal(paths, []string{"-"}) {
		return "standard input"
	}
	return strings.Join(paths, " and ")
}

// Summarize describes a finished folder. took is left out when zero.
func Summarize(ctx context.Context, out io.Writer, folder *output.Folder, took time.Duration) {
	c := folder.Manifest.Counts
	duration := ""
	if took > 0 {
		duration = fmt.Sprintf(" in %v", took.Round(10*time.Millisecond))
	}
	fmt.Fprintf(out, "Annotated %s (%s, %s)%s.\n",
		count(c.Documents, "essay"), count(c.Sentences, "sentence"), count(c.Tokens, "token"), duration)
	fmt.Fprintf(out, "Applied %s%s.", count(c.AppliedEdits, "edit"), commonest(c.AppliedByType))
	if stored := c.Edits - c.AppliedEdits; stored > 0 {
		fmt.Fprintf(out, " Stored %s more without applying them.", humanize.Comma(stored))
	}
	fmt.Fprintln(out)
	if c.ReferenceEdits > 0 {
		fmt.Fprintf(out, "Kept %s that came with the corpus, in reference_edits. To compare, run: emend eval %s\n",
			count(c.ReferenceEdits, "correction"), quoted(folder.Dir))
	}
	if c.Records == 0 {
		fmt.Fprintln(out, "The input holds no records.")
	}
	if c.ForeignDocuments > 0 {
		fmt.Fprintf(out, "Left %s uncorrected as not in the model's language (%s): "+
			"do not rely on those lemmas and tags. To choose a language, use --lang or --model.\n",
			count(c.ForeignDocuments, "essay"), folder.Manifest.Model.Language)
	}
	if c.SkippedFiles > 0 {
		fmt.Fprintf(out, "Skipped %s with no essays:\n", count(c.SkippedFiles, "file"))
		list(out, c.SkippedExamples, c.SkippedFiles)
	}
	for _, note := range c.Notes {
		others := ""
		if note.Count > 1 {
			others = fmt.Sprintf(" (and %s more like it)", humanize.Comma(note.Count-1))
		}
		fmt.Fprintf(out, "Note: %s: %s%s\n", note.First, note.Text, others)
	}
	if c.Rejects > 0 {
		fmt.Fprintf(out, "Rejected %s, kept with the reason in %s:\n",
			count(c.Rejects, "record"), storage.Join(folder.Dir, "rejects"))
		list(out, firstRejects(ctx, folder), c.Rejects)
	}
	fmt.Fprintf(out, "The tables are in %s. For a spreadsheet: emend export %s --format csv -o words.csv\n",
		folder.Dir, quoted(folder.Dir))
}

// quoted makes a path with spaces one argument, in the one way that Windows's shells and the others share.
func quoted(path string) string {
	if strings.ContainsAny(path, " '()&;") {
		return `"` + path + `"`
	}
	return path
}

func commonest(byType map[string]int64) string {
	types := slices.SortedFunc(maps.Keys(byType), func(a, b string) int {
		return cmp.Or(cmp.Compare(byType[b], byType[a]), cmp.Compare(a, b))
	})
	if len(types) == 0 {
		return ""
	}
	var shown []string
	for _, name := range types[:min(typesShown, len(types))] {
		shown = append(shown, name+" "+humanize.Comma(byType[name]))
	}
	if len(types) > typesShown {
		shown = append(shown, "and others")
	}
	return ": " + strings.Join(shown, ", ")
}

func firstRejects(ctx context.Context, folder *output.Folder) (lines []string) {
	ctx, cancel := context.WithTimeout(ctx, searchTime)
	defer cancel()
	for reject, err := range folder.Rejects(ctx) {
		if err != nil {
			break
		}
		lines = append(lines, fmt.Sprintf("%s, %s: %s", reject.Source, reject.Position, reject.Reason))
		if int64(len(lines)) == min(rejectsShown, folder.Manifest.Counts.Rejects) {
			break
		}
	}
	return lines
}

func list(out io.Writer, lines []string, total int64) {
	for _, line := range lines {
		fmt.Fprintf(out, "  %s\n", line)
	}
	if more := total - int64(len(lines)); more > 0 {
		fmt.Fprintf(out, "  and %s more\n", humanize.Comma(more))
	}
}

func count(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return humanize.Comma(n) + " " + noun + "s"
}
