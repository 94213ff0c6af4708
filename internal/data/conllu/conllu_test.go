package conllu

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func read(t *testing.T, rows string) ([]Sentence, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bank.conllu")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(rows, "  ", "\t")), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func TestIntendedWords(t *testing.T) {
	sentences, err := read(t, `# text = Some one cant swimm
1  Some  someone  PRON  GW  Typo=Yes  5  nsubj  _  _
2  one  _  X  NN  _  1  goeswith  _  _
3-4  cant  _  _  _  _  _  _  _  _
3  ca  can  AUX  MD  _  5  aux  _  _
4  nt  not  PART  RB  _  5  advmod  _  _
4.1  x  _  _  _  _  _  _  _  _
5  swimm  swim  VERB  VB  Typo=Yes|VerbForm=Inf  0  root  _  CorrectForm=swim`)
	if err != nil {
		t.Fatal(err)
	}
	s := sentences[0]
	fused := []Fused{{Form: "cant", First: 2, Last: 3}}
	if s.Text != "Some one cant swimm" || !reflect.DeepEqual(s.Fused, fused) || !s.Words[4].Typo() {
		t.Errorf("read %+v", s)
	}
	words := s.Intended(nil)
	if want := (Word{Form: "Someone", Lemma: "someone", UPOS: "PRON", XPOS: "NN", Head: 4, Deprel: "nsubj"}); words[0] != want {
		t.Errorf("joined word is %+v", words[0])
	}
	if last := words[3]; last.Form != "swim" || last.Feats != "VerbForm=Inf" || last.Head != 0 {
		t.Errorf("mended word is %+v", last)
	}
	if last := s.Intended(func(*Word, string) bool { return false })[3]; last.Form != "swimm" {
		t.Errorf("a refused correction gave %q", last.Form)
	}
}

func TestBadFilesNameThePlace(t *testing.T) {
	for rows, want := range map[string]string{
		"1 a b":                               "line 1: it has 1 columns",
		"2  a  _  _  _  _  0  root  _  _":     "line 1: its ID",
		"1  a  _  _  _  _  x  root  _  _":     "line 1: its HEAD",
		"1  a  _  _  _  _  7  root  _  _\n\n": "line 2: word 1",
		"1-2  a  _  _  _  _  _  _  _  _":      "last line: the range",
		"# nothing":                           "no sentences",
	} {
		if _, err := read(t, rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", rows, err, want)
		}
	}
}
