package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/lang/english/englishtest"
)

func TestBestQuality(t *testing.T) {
	model, requests := englishtest.BestModel(t)
	onlyStandard := t.TempDir()
	must(t, os.CopyFS(onlyStandard, os.DirFS("../../internal/lang/generic/testdata/format-1")))
	inFolderWithEssays(t, 40)
	must(t, os.Rename(onlyStandard, "plain"))
	must(t, os.Rename(model, "model"))
	const annotate = "annotate essays.csv --model model -o "

	emend(t, annotate+"out").expect(t, 0)
	standard := contents(t, "out")
	emend(t, "annotate nothing.csv --model model -o other --quality best").expect(t, 2, "nothing.csv")
	emend(t, "annotate essays.csv -o other --quality best --model plain").expect(t, 2, "only the standard quality")
	offline := emend(t, annotate+"out --overwrite --quality best")
	offline.Env = append(offline.Env, "HF_HUB_OFFLINE=1")
	offline.expect(t, 1, "HF_HUB_OFFLINE is set", "--encoder")
	sameFiles(t, contents(t, "out"), standard)
	if requests.Load() != 0 {
		t.Fatalf("the hub had %d requests before any run needed it", requests.Load())
	}

	// Two first runs at once, with other workers and batches.
	first := emend(t, annotate+"first --quality best --workers 1")
	must(t, first.Start())
	second := emend(t, annotate+"second --quality best --workers 3 --batch-bytes 1000").expect(t, 0)
	said := first.expect(t, 0).stderr.String() + second.stderr.String()
	if !strings.Contains(said, "Downloading model.safetensors") {
		t.Errorf("they said %q", said)
	}
	rows := func(dir string) string { return emend(t, "export --format jsonl "+dir).expect(t, 0).stdout.String() }
	if rows("first") != rows("second") || rows("first") == rows("out") || requests.Load() != 2 {
		t.Errorf("the rows differ between the best runs, or not from the standard one; the hub had %d requests", requests.Load())
	}
	emend(t, annotate+"first").expect(t, 2, "--quality was best")

	// A machine with no network and no cache.
	folder := strings.TrimSpace(emend(t, "download --model model").expect(t, 0).stdout.String())
	must(t, os.Rename(folder, "carried"))
	t.Setenv("HF_HUB_OFFLINE", "1")
	t.Setenv("EMEND_CACHE", filepath.Join(t.TempDir(), "empty"))
	explain := emend(t, "explain --model model --quality best --encoder carried She make a good cake.").expect(t, 0, "Preparing")
	got := explain.stdout.String()
	if !strings.Contains(got, "She makes a good cake.") || !strings.Contains(got, "encoder's log-odds") {
		t.Errorf("explain printed %s", got)
	}
}
