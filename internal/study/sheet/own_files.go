package sheet

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// CheckNotOwn guards the user's corpus and metadata against `-o essays.csv`, and the run's tables too.
func CheckNotOwn(ctx context.Context, folder *output.Folder, name string) error {
	target := absolute(name)
	isOwn := func(run *output.Folder) bool {
		inside, err := filepath.Rel(absolute(run.Dir), target)
		return err == nil && output.IsOwnName(filepath.ToSlash(inside)) || wasRead(ctx, run, name)
	}
	if name != "-" && slices.ContainsFunc(folder.Runs(), isOwn) {
		return usererr.Errorf("%s is part of this run's input or tables; choose another name with -o", name)
	}
	return nil
}

func wasRead(ctx context.Context, run *output.Folder, name string) bool {
	target := absolute(name)
	isTarget := func(input string) bool { return input != "" && absolute(input) == target }
	if slices.ContainsFunc(run.Manifest.Inputs.Paths, isTarget) {
		return true
	}
	if _, err := storage.Stat(ctx, name); err != nil { // the ledger is large, and only a file that is there can be lost
		return false
	}
	ledger, _ := output.ReadLedger(ctx, run.Dir, true) // format 1 has none
	return isTarget(ledger.Metadata) || slices.ContainsFunc(ledger.Files, func(file output.InputFile) bool {
		return filepath.Base(file.Path) == filepath.Base(target) && isTarget(file.Path)
	})
}

func absolute(name string) string {
	if full, err := filepath.Abs(name); err == nil {
		name = full
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}
