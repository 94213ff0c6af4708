package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/progress"
)

// settle decides whether the run may go ahead in its folder, and whether it has anything to do.
func (r *Run) settle(ctx context.Context, mode Mode) error {
	switch {
	case mode.Add && mode.Overwrite:
		return usererr.Errorf("--add keeps the earlier results, and --overwrite replaces them; give only one of the two")
	case mode.Add && r.source.Unlisted:
		return usererr.Errorf("only files can be added to a folder; write the collection to a new one")
	}
	if err := r.claim.CheckRoom(mode.Overwrite); err != nil || mode.Overwrite {
		return err
	}
	if r.claim.Done != nil {
		return r.settleWithResults(ctx, mode.Add)
	}
	if !r.claim.HasParts() {
		return nil
	}
	changes := r.changes(ctx, r.claim.Begun)
	if len(changes) == 0 {
		return nil
	}
	if len(r.annotationChanges(r.claim.Begun)) == 0 {
		if same, err := r.partsStillHold(ctx); same || err != nil {
			return err
		}
	}
	return r.refuseUnfinished(changes)
}

func (r *Run) refuseUnfinished(changes []string) error {
	return r.refuse("an unfinished run", changes,
		"undo that to resume it, choose another folder, or add --overwrite to start again")
}

func (r *Run) refuse(state string, changes []string, cure string) error {
	return usererr.Errorf("the output folder %s already holds %s, and %s; %s",
		r.target.Dir, state, strings.Join(changes, ", and "), cure)
}

// settleWithResults lets a run mend finished results, add to them, or go on with replacing them.
func (r *Run) settleWithResults(ctx context.Context, add bool) error {
	done, begun := r.claim.Done, r.claim.Begun
	alike := len(r.annotationChanges(done)) == 0
	if add && done.Options[output.ReviewOption] != "" {
		return usererr.Errorf("%s holds reviewed results, which cannot be added to; annotate the new files into another folder, "+
			"and name both folders in later commands", r.target.Dir)
	} else if add && !alike {
		return r.refuse("results", r.annotationChanges(done), "add to them with the same emend, model and options, "+
			"or annotate the new files into another folder")
	} else if add {
		if err := r.extend(ctx); err != nil {
			return err
		}
	}
	changes := r.changes(ctx, done)
	resumes := begun != nil && len(r.changes(ctx, begun)) == 0
	if len(changes) > 0 && !add && !resumes {
		cure := "choose another folder, or add --overwrite to replace them"
		if alike && !r.source.Unlisted {
			cure += ", or --add to annotate only what is new"
		}
		return r.refuse("the results of another run", changes, cure)
	}
	if !alike || r.source.Unlisted {
		return nil
	}
	if err := r.drawOnResults(ctx); err != nil {
		return err
	}
	r.Complete = len(changes) == 0 && len(r.target.Damaged) == 0
	switch {
	case r.Complete && (resumes || !r.claim.HasParts()):
		return r.claim.Tidy(ctx)
	case !r.Complete && r.claim.HasParts() && len(r.annotationChanges(begun)) > 0:
		return r.refuseUnfinished(r.annotationChanges(begun))
	}
	return nil
}

// drawOnResults finds the finished parts that are damaged, so that the run uses only the others.
func (r *Run) drawOnResults(ctx context.Context) error {
	folder := &output.Folder{Dir: r.target.Dir, Manifest: *r.claim.Done}
	names, parts, err := folder.Damage(ctx)
	if err != nil {
		return err
	}
	if len(parts) > 0 && parts[0] < r.source.FirstPart {
		return usererr.Errorf("%s in %s is missing or damaged, and these inputs lack its essays; "+
			"name every input of the folder, or copy the folder again", names[0], folder.Dir)
	}
	if log := progress.Log(ctx); log != nil && len(parts) > 0 {
		fmt.Fprintf(log, "%s in %s is missing or damaged. Making it again (damaged files in all: %d).\n",
			names[0], folder.Dir, len(names))
	}
	r.target.Damaged = parts
	if len(parts) > 0 || len(r.changes(ctx, r.claim.Done)) > 0 {
		_, err := output.ReadLedger(ctx, folder.Dir, true)
		r.target.Draws = err == nil
	}
	return nil
}

// partsStillHold tells whether the inputs, as they are now read, give the very records of every finished part.
func (r *Run) partsStillHold(ctx context.Context) (bool, error) {
	left, err := output.FinishedParts(ctx, r.target.Dir)
	if err != nil || r.source.Unlisted { // then the workers compare each part, and make again those that differ
		return err == nil, err
	}
	edited := r.editedFiles(ctx)
	differs, enough := errors.New("a part differs"), errors.New("every part was seen")
	err = r.source.scan(ctx, r.files, func(b batch.Batch) error {
		if !left[b.Number] {
			return nil
		}
		receipt, err := output.ReadReceipt(ctx, r.target.Dir, b.Number)
		if err != nil {
			return err
		}
		fromEdited := slices.ContainsFunc(b.Items, func(item batch.Item) bool {
			return edited[output.FileOf(item.Document.DocID)]
		})
		if b.Seal(); fromEdited || receipt != nil && receipt.Input != b.Input {
			return differs
		}
		if delete(left, b.Number); len(left) == 0 {
			return enough
		}
		return nil
	})
	if errors.Is(err, differs) || errors.Is(err, enough) {
		return len(left) == 0, nil
	}
	return false, err
}

// editedFiles names the inputs whose content is not what the unfinished run found.
func (r *Run) editedFiles(ctx context.Context) map[string]bool {
	earlier, _ := output.ReadLedger(ctx, r.target.Dir, false) // without it, the parts' records alone decide
	states, edited := statesOf(earlier.Files), map[string]bool{}
	for _, file := range r.ledger.Files {
		if state, known := states[file.Path]; known && state != file.State {
			edited[file.Name] = true
		}
	}
	return edited
}
