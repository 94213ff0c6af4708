package job

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// maxNamedInputs is the most paths of an earlier run that a message lists.
const maxNamedInputs = 3

// changes says how this run differs from one in the folder.
func (r *Run) changes(ctx context.Context, was *output.Manifest) (changes []string) {
	if r.source.Unlisted {
		changes = append(changes, "a collection of texts cannot be compared with its inputs")
	} else if was.Inputs.Fingerprint != r.Manifest.Inputs.Fingerprint {
		changes = append(changes, "the inputs have changed ("+r.inputChange(ctx, was)+")")
	}
	return slices.Concat(changes, r.optionChanges(was, true), r.annotationChanges(was))
}

// optionChanges compares either the reading options or the others.
func (r *Run) optionChanges(was *output.Manifest, reading bool) []string {
	var options []string
	names := slices.AppendSeq(slices.Collect(maps.Keys(was.Options)), maps.Keys(r.Manifest.Options))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if before, after := was.Options[name], r.Manifest.Options[name]; before != after && isReadingOption(name) == reading {
			options = append(options, optionChange(name, before, after))
		}
	}
	switch {
	case len(options) == 0:
		return nil
	case reading:
		return []string{"the reading options have changed (" + strings.Join(options, "; ") + ")"}
	}
	return []string{"the options have changed (" + strings.Join(options, "; ") + ")"}
}

// annotationChanges lists the changes after which the same essay may get other rows.
func (r *Run) annotationChanges(was *output.Manifest) []string {
	now, changes := &r.Manifest, r.optionChanges(was, false)
	if was.Model.Fingerprint != now.Model.Fingerprint || was.Model.Language != now.Model.Language {
		changes = append(changes, fmt.Sprintf("the model has changed (from %s %s to %s %s)",
			was.Model.Language, was.Model.Fingerprint, now.Model.Language, now.Model.Fingerprint))
	}
	if was.EmendVersion != now.EmendVersion {
		changes = append(changes, fmt.Sprintf("emend has changed (from %s to %s)", was.EmendVersion, now.EmendVersion))
	} else if was.FormatVersion != schemas.FormatVersion { // parts of two formats would not make one table
		changes = append(changes, fmt.Sprintf("emend has changed (from tables format %d to %d)",
			was.FormatVersion, schemas.FormatVersion))
	}
	return changes
}

func optionChange(name, before, after string) string {
	switch {
	case before == "", before == "false":
		return "--" + name + " was not given"
	case before == "true", after == "" && strings.HasPrefix(before, checksumLabel):
		return "--" + name + " was given"
	case strings.HasPrefix(before, checksumLabel):
		return "the --" + name + " file differs"
	}
	return fmt.Sprintf("--%s was %s", name, before)
}

func statesOf(files []output.InputFile) map[string]string {
	states := make(map[string]string, len(files))
	for _, file := range files {
		states[file.Path] = file.State
	}
	return states
}

func (r *Run) inputChange(ctx context.Context, was *output.Manifest) string {
	if paths := was.Inputs.Paths; !slices.Equal(paths, r.Manifest.Inputs.Paths) && len(paths) <= maxNamedInputs {
		return "they were " + strings.Join(paths, " ")
	}
	ledger, err := output.ReadLedger(ctx, r.target.Dir, was == r.claim.Done)
	if err != nil || len(ledger.Files) == 0 { // format 1 has no ledger
		return "a file was added, removed or edited"
	}
	var changes []string
	earlier, now := statesOf(ledger.Files), statesOf(r.ledger.Files)
	for path, state := range now {
		if before, known := earlier[path]; !known {
			changes = append(changes, path+" is new")
		} else if before != state {
			changes = append(changes, path+" was edited")
		}
	}
	for path := range earlier {
		if _, kept := now[path]; !kept {
			changes = append(changes, path+" is gone")
		}
	}
	switch len(changes) {
	case 0:
		return "they are named in another order or way"
	case 1:
		return changes[0]
	}
	return fmt.Sprintf("%s, among %d changes", slices.Min(changes), len(changes))
}
