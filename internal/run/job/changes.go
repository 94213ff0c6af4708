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

// changes says how this run differs from the one in the folder.
func (r *Run) changes(ctx context.Context) (changes []string) {
	was, now := r.claim.Earlier, &r.Manifest
	if was.Inputs.Fingerprint != now.Inputs.Fingerprint {
		changes = append(changes, "the inputs have changed ("+r.inputChange(ctx)+")")
	}
	var options []string
	names := slices.AppendSeq(slices.Collect(maps.Keys(was.Options)), maps.Keys(now.Options))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if before, after := was.Options[name], now.Options[name]; before != after {
			options = append(options, optionChange(name, before, after))
		}
	}
	if len(options) > 0 {
		changes = append(changes, "the options have changed ("+strings.Join(options, "; ")+")")
	}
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

func (r *Run) inputChange(ctx context.Context) string {
	was := r.claim.Earlier.Inputs.Paths
	if !slices.Equal(was, r.Manifest.Inputs.Paths) && len(was) <= maxNamedInputs {
		return "they were " + strings.Join(was, " ")
	}
	earlier, err := output.ReadListing(ctx, r.source.Query.Output)
	if err != nil { // a finished run keeps no listing
		return "a file was added, removed or edited"
	}
	var changes []string
	for path, state := range r.listing {
		if before, known := earlier[path]; !known {
			changes = append(changes, path+" is new")
		} else if before != state {
			changes = append(changes, path+" was edited")
		}
	}
	for path := range earlier {
		if _, kept := r.listing[path]; !kept {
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
