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
