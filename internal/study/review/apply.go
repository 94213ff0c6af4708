package review

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// Request names the sheets to apply and the new folder.
type Request struct {
	Sheets    []string
	Output    string
	Overwrite bool
}

// Outcome counts what the decisions did.
type Outcome struct {
	Accepted, Rejected, Retyped, Undecided int
	// Displaced counts the applied edits that gave way to one that the reviewer accepted.
	Displaced int
	// Reanalysed counts the words whose lemma and tags changed with a decision on their spelling.
	Reanalysed int
}

// Apply writes a copy of a folder with the sheets' decisions made. It tries them all first, and writes nothing if one is wrong.
func Apply(ctx context.Context, folder *output.Folder, request Request) (Outcome, error) {
	if slices.ContainsFunc(folder.Runs(), func(run *output.Folder) bool { return within(request.Output, run.Dir) }) {
		return Outcome{}, usererr.Errorf("-o %s is the run under review, or inside it; "+
			"name a new folder, so that the first stays as it was", request.Output)
	}
	var wrong problems
	decisions, err := readDecisions(ctx, request.Sheets, &wrong)
	if err != nil {
		return Outcome{}, err
	}
	known := newAnalyses(decisions)
	trial := reviser{analyses: known, wrong: wrong}
	if err := trial.reviseAll(ctx, folder, decisions, known.learn, func(*output.Document) error { return nil }); err != nil {
		return Outcome{}, err
	}
	if trial.Accepted+trial.Rejected+trial.Retyped == 0 {
		return Outcome{}, fmt.Errorf("%s holds no decisions; fill in the decision or correction column, and save the file",
			strings.Join(request.Sheets, ", "))
	}

	out, err := output.Create(ctx, request.Output, reviewedManifest(folder.Manifest, request.Sheets), request.Overwrite)
	if err != nil {
		return Outcome{}, err
	}
	defer out.Close(ctx)
	final := reviser{analyses: known}
	write := func(d *output.Document) error {
		d.CorrectedTokens = nil // they describe the corrected text before the decisions
		return out.Add(ctx, d)
	}
	if err := final.reviseAll(ctx, folder, decisions, func(*output.Document) {}, write); err != nil {
		return Outcome{}, err
	}
	for reject, err := range folder.Rejects(ctx) {
		if err != nil {
			return Outcome{}, err
		}
		if err := out.Reject(ctx, reject); err != nil {
			return Outcome{}, err
		}
	}
	return final.Outcome, out.Commit(ctx)
}

// within tells whether path is dir or lies in it, by whatever links.
func within(path, dir string) bool {
	resolve := func(path string) string {
		if storage.IsRemote(path) {
			return strings.TrimRight(path, "/") + "/"
		}
		path, _ = filepath.Abs(path)
		for rest := ""; filepath.Dir(path) != path; path, rest = filepath.Dir(path), filepath.Join(filepath.Base(path), rest) {
			if target, err := filepath.EvalSymlinks(path); err == nil {
				return filepath.ToSlash(filepath.Join(target, rest)) + "/"
			}
		}
		return ""
	}
	resolved := resolve(dir)
	return resolved != "" && strings.HasPrefix(resolve(path), resolved)
}

// reviewedManifest records the sheets among the options,
// so that `emend annotate` never takes the folder for its own finished run.
func reviewedManifest(manifest output.Manifest, sheets []string) output.Manifest {
	var names []string
	if earlier := manifest.Options[output.ReviewOption]; earlier != "" {
		names = append(names, earlier)
	}
	for _, sheet := range sheets {
		names = append(names, filepath.Base(sheet))
	}
	options := map[string]string{}
	maps.Copy(options, manifest.Options)
	delete(options, "tag-corrected")
	options[output.ReviewOption], manifest.Options = strings.Join(names, ","), options
	return manifest
}

// reviser makes decisions in documents, and counts them.
type reviser struct {
	Outcome
	analyses analyses
	wrong    problems
}

func (r *reviser) reviseAll(ctx context.Context, folder *output.Folder, decisions map[int][]*decision,
	before func(*output.Document), after func(*output.Document) error) error {
	position := 0
	for d, err := range folder.Documents(ctx) {
		if err != nil {
			return err
		}
		before(d)
		r.revise(d, decisions[position])
		if err := errors.Join(after(d), ctx.Err()); err != nil {
			return err
		}
		position++
	}
	for _, document := range slices.Sorted(maps.Keys(decisions)) {
		if document >= position {
			r.revise(&output.Document{}, decisions[document])
		}
	}
	return r.wrong.err()
}

func (r *reviser) revise(d *output.Document, decisions []*decision) {
	var lemmas, edits []*decision
	for _, choice := range decisions {
		switch {
		case !r.check(d, choice):
		case choice.kind == lemmaKind:
			lemmas = append(lemmas, choice)
		default:
			edits = append(edits, choice)
		}
	}
	judged := make([]string, len(lemmas)) // a decision on spelling may change the lemma that the reviewer saw
	for i, choice := range lemmas {
		judged[i] = d.Tokens[choice.row].Lemma
	}
	if len(edits) > 0 {
		r.decideEdits(d, edits)
	}
	for i, choice := range lemmas {
		decideLemma(&d.Tokens[choice.row], judged[i], choice)
	}
}

// check tells whether a row holds a decision about this document.
func (r *reviser) check(d *output.Document, choice *decision) bool {
	if !choice.existsIn(d) || choice.place.id(d) != choice.id {
		if choice.verdict != undecided {
			r.wrong.add(choice, "it is not from this run; name the folder that the sheet was exported from")
		}
		return false
	}
	var proposed string
	if choice.kind == lemmaKind {
		proposed = d.Tokens[choice.row].Lemma
	} else {
		proposed = d.Edits[choice.row].Replacement
	}
	if choice.overtyped(shown(proposed)) {
		r.wrong.add(choice, "the proposal was %q and now reads %q; put your wording in the correction column",
			shown(proposed), choice.proposal)
		return false
	}
	counts := [...]*int{undecided: &r.Undecided, accept: &r.Accepted, reject: &r.Rejected, retype: &r.Retyped}
	*counts[choice.verdict]++
	return choice.verdict != undecided
}
