package job

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/run/batch"
)

// extend turns the run into one that ends with all that the folder holds, and the new inputs too.
//
// While the earlier inputs can be read, that is simply a single run over everything, which copies the annotation of
// the essays that it knows. Otherwise the earlier parts are carried over as they are, and the new ones follow them.
func (r *Run) extend(ctx context.Context) error {
	done := r.claim.Done
	earlier, err := output.ReadLedger(ctx, r.target.Dir, true)
	if err != nil {
		return usererr.Errorf("--add needs the folder's record of its inputs (%v); "+
			"annotate the new files into another folder, and give both to export or report", err)
	}
	named := inputs{paths: r.source.Query.Paths, files: r.files, skipped: r.ledger.Skipped}
	if covers(named, earlier.Files, true) {
		return r.checkNothingLost(ctx, earlier)
	}
	kept := carry(earlier, earlier.Carried)
	live := earlier.Files[len(kept.Files):]
	found := named
	if !covers(found, live, true) && len(r.optionChanges(done, true)) == 0 &&
		!slices.ContainsFunc(live, func(file output.InputFile) bool { return file.Stream }) {
		paths := union(done.Inputs.Paths[min(len(kept.Carried.Paths), len(done.Inputs.Paths)):], named.paths)
		if all, err := r.source.findSummed(ctx, paths); err == nil && covers(all, live, false) {
			found = all
		}
	}
	rereads := covers(found, live, true)
	if !rereads {
		kept = carry(earlier, output.Carried{
			Files: len(earlier.Files), Parts: done.Parts, Paths: done.Inputs.Paths, Skipped: earlier.Skipped,
		})
	}
	if found.files, err = r.notHeld(found.files, kept.Files); err != nil {
		return err
	}
	r.adopt(found, kept)
	if len(found.files) == 0 { // nothing is new
		r.Manifest = *done
	}
	if !rereads {
		return nil
	}
	return r.checkNothingLost(ctx, earlier)
}

// carry returns the start of a ledger.
func carry(ledger *output.Ledger, start output.Carried) output.Ledger {
	return output.Ledger{Files: ledger.Files[:start.Files], Carried: start, Receipts: ledger.Receipts[:start.Parts]}
}

// match pairs files with those that a folder holds: by path, or else by name and content, since a corpus may have moved.
// It returns the index in held of each file's match, or -1.
func match(files, held []output.InputFile) []int {
	matches, taken := slices.Repeat([]int{-1}, len(files)), make([]bool, len(held))
	byContent := func(f output.InputFile) string { return path.Base(filepath.ToSlash(f.Path)) + " " + f.State }
	byPath := func(f output.InputFile) string {
		if f.Stream {
			return byContent(f)
		}
		return path.Clean(filepath.ToSlash(f.Path))
	}
	for _, key := range []func(output.InputFile) string{byPath, byContent} {
		free := map[string][]int{}
		for j, file := range held {
			if !taken[j] {
				free[key(file)] = append(free[key(file)], j)
			}
		}
		for i, file := range files {
			if rest := free[key(file)]; matches[i] < 0 && len(rest) > 0 {
				matches[i], taken[rest[0]], free[key(file)] = rest[0], true, rest[1:]
			}
		}
	}
	return matches
}

// covers tells whether some inputs have every one of the held files.
func covers(found inputs, held []output.InputFile, evenEdited bool) bool {
	files, matched := listed(found.files), 0
	for i, j := range match(files, held) {
		if j >= 0 && (evenEdited || files[i].State == held[j].State) {
			matched++
		}
	}
	return matched == len(held)
}

// notHeld leaves out the files that are carried over, and keeps the others' ids apart from theirs.
func (r *Run) notHeld(files []find.File, carried []output.InputFile) ([]find.File, error) {
	var fresh []find.File
	now := listed(files)
	for i, j := range match(now, carried) {
		if j < 0 {
			fresh = append(fresh, files[i])
		} else if now[i].State != carried[j].State {
			return nil, usererr.Errorf("%s has changed since it was annotated into %s; to add what is new in it, "+
				"name every input of that folder. If it holds only new essays, give it another name", now[i].Path, r.target.Dir)
		}
	}
	taken := map[string]bool{}
	for _, file := range carried {
		taken[file.Name] = true
	}
	prefix := ""
	for n := 1; slices.ContainsFunc(fresh, func(file find.File) bool { return taken[prefix+file.Name] }); n++ {
		prefix = fmt.Sprintf("added-%d/", n)
	}
	for i := range fresh {
		fresh[i].Name, fresh[i].HiddenRoot = prefix+fresh[i].Name, len(prefix)+fresh[i].HiddenRoot
	}
	return fresh, nil
}

// checkNothingLost refuses to read the earlier inputs again if that would drop an essay, or the details of one.
func (r *Run) checkNothingLost(ctx context.Context, earlier *output.Ledger) error {
	changes := r.optionChanges(r.claim.Done, true)
	for name := range r.claim.Done.Options {
		if isReadingOption(name) && r.Manifest.Options[name] == "" {
			return r.refuse("results", changes, "add to them with the flags that they were read with")
		}
	}
	edited := !covers(inputs{files: r.files}, earlier.Files[r.ledger.Carried.Files:], false)
	if !edited && len(changes) == 0 {
		return nil
	}
	texts := map[uint64]int{}
	err := r.source.scan(ctx, r.files, func(b batch.Batch) error {
		for _, item := range b.Items {
			if item.Essay != nil {
				texts[output.Fingerprint(item.Essay.Text)]++
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, receipt := range earlier.Receipts[r.source.FirstPart:] {
		for row, text := range output.Hashes(receipt.Fingerprints) {
			if texts[text]--; texts[text] >= 0 || text == 0 { // an empty essay may have been filled in
				continue
			}
			id, err := receipt.DocID(ctx, r.target.Dir, row)
			if err != nil {
				return err
			}
			return usererr.Errorf("%s holds the essay %s, which has since been edited or removed, and --add would lose it; "+
				"put the new essays in a file of their own, or give --overwrite in place of --add", r.target.Dir, id)
		}
	}
	return nil
}
