package report

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/grouping"
)

const (
	// The two values of --learner that name no metadata.
	noLearners, idColumn = "none", "source_id"
	// A column with fewer values than this, such as "native" and "learner", is not taken for one of names.
	minGuessedLearners = 5
)

var usualLearners = regexp.MustCompile(
	`(?i)\A(learner|student|pupil|author|writer|participant|candidate|user)[ _.-]?(id|code|number|no|name)?\z`)

// findLearnerColumn returns the column that tells whose essay each is, or "" if every essay counts as another learner's.
func findLearnerColumn(ctx context.Context, folder *output.Folder, asked string) (string, error) {
	if asked == noLearners {
		return "", nil
	}
	lengths, err := folder.MetadataLengths(ctx)
	if err != nil {
		return "", err
	}
	names := append(slices.Sorted(maps.Keys(lengths)), idColumn)
	if asked == "" {
		candidates := slices.DeleteFunc(names, func(name string) bool { return !usualLearners.MatchString(name) })
		return guessLearnerColumn(ctx, folder, candidates)
	}
	if at := slices.IndexFunc(names, func(name string) bool { return grouping.Names(asked, name) }); at >= 0 {
		return names[at], nil
	}
	return "", usererr.Errorf("--learner %s: the run has no such column; choose from: %s", asked, strings.Join(names, ", "))
}

func guessLearnerColumn(ctx context.Context, folder *output.Folder, candidates []string) (string, error) {
	for _, name := range candidates {
		values := map[string]bool{}
		for d, err := range folder.DocumentsWithoutTokens(ctx) {
			if err != nil {
				return "", err
			}
			if values[learnerOf(d, name)] = true; len(values) >= minGuessedLearners {
				return name, nil
			}
		}
	}
	return "", nil
}

func learnerOf(d *output.Document, column string) string {
	value, isMetadata := d.Metadata[column]
	if !isMetadata && column == idColumn {
		value = d.SourceID
	}
	return strings.TrimSpace(value)
}
