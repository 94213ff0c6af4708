package models

import (
	"io/fs"
	"testing"
	"testing/fstest"
)

func TestOnlyAModelWithABestQualityAndNoAdapterGetsTheSharedOne(t *testing.T) {
	files := fstest.MapFS{}
	for _, name := range []string{"shared/adapter.bin", "en/adapter.bin", "en/best.bin", "de/best.bin", "es/words.bin"} {
		files[name] = &fstest.MapFile{Data: []byte(name)}
	}
	for language, want := range map[string]string{"en": "en/adapter.bin", "de": "shared/adapter.bin", "es": "", "de/../en": ""} {
		if got, err := fs.ReadFile(folder{files, language}, adapterFile); string(got) != want || (err == nil) != (want != "") {
			t.Errorf("%s got %q, want %q: %v", language, got, want, err)
		}
	}
}

func TestTheModelsFitTheirBudget(t *testing.T) {
	const mostInAll, mostInAFile = 165e6, 45e6
	var total int64
	err := fs.WalkDir(Files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		if total += info.Size(); info.Size() > mostInAFile {
			t.Errorf("%s takes %d bytes", path, info.Size())
		}
		return nil
	})
	if err != nil || total > mostInAll {
		t.Errorf("the models take %d bytes (%v)", total, err)
	}
}
