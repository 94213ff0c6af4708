package teacher

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/data/recipe"
)

// essaysPerWrite is the most work that a stopped run loses.
const essaysPerWrite = 50

// Write labels texts on all cores, into a file with a line for each. It goes on from the lines that the file already has.
func Write(job recipe.Job, path string, texts []string, label func(text string) []Lesson) (err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	before, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o644)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if err := os.Truncate(path, int64(bytes.LastIndexByte(before, '\n')+1)); err != nil { // the last line may be unfinished
		return err
	}
	for done := bytes.Count(before, []byte("\n")); done < len(texts); done += essaysPerWrite {
		job.Logf("%s: %d of %d essays", filepath.Base(path), done, len(texts))
		lines := make([][]byte, min(essaysPerWrite, len(texts)-done))
		var work errgroup.Group
		work.SetLimit(runtime.GOMAXPROCS(0))
		for i := range lines {
			work.Go(func() (err error) {
				lines[i], err = json.Marshal(label(texts[done+i]))
				return err
			})
		}
		if err := work.Wait(); err != nil {
			return err
		}
		if _, err := file.Write(append(bytes.Join(lines, []byte("\n")), '\n')); err != nil {
			return err
		}
	}
	return nil
}

// Read returns the lessons of each essay in a file that Write made.
func Read(path string) (essays [][]Lesson, err error) {
	err = recipe.Lines(path, func(line string) error {
		var lessons []Lesson
		if err := json.Unmarshal([]byte(line), &lessons); err != nil {
			return fmt.Errorf("the labelling stopped half way; run it again: %w", err)
		}
		essays = append(essays, lessons)
		return nil
	})
	return essays, err
}
