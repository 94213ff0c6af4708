package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/emend-nlp/emend/internal/nlp/encoder/encodertest"
)

func TestReadsEachWordAndEachSentencesEnd(t *testing.T) {
	file := filepath.Join(t.TempDir(), "essays.txt")
	if err := os.WriteFile(file, []byte("He makes a cake. We read.\nThey watch a film.\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if places, err := read(encodertest.Load(t), file); err != nil || places != 6+4+6 {
		t.Errorf("read %d places: %v", places, err)
	}
}
