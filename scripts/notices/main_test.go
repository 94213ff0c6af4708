package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestNoticesKeepWhatEachLibraryAdds(t *testing.T) {
	const apache = "Apache License\n Version 2.0, January 2004\nTerms.\nEND OF TERMS AND CONDITIONS\n"
	root := t.TempDir()
	if err := os.CopyFS(root, fstest.MapFS{
		"a/LICENSE":         {Data: []byte("Use it. \r\nFreely.\n")},
		"a/linked/COPYING":  {Data: []byte(apache + "Copyright B")},
		"a/unused/LICENSE":  {Data: []byte("Not linked.")},
		"c/LICENSE.txt":     {Data: []byte("Use it.\nFreely.")},
		"unlicensed/one.go": {},
	}); err != nil {
		t.Fatal(err)
	}
	at := func(module, dir string) library {
		return library{module, filepath.Join(root, module), filepath.Join(root, dir)}
	}
	rule := "\n" + strings.Repeat("=", 80) + "\n"
	want := heading + rule + "a/LICENSE\nc/LICENSE.txt\n\nUse it.\nFreely.\n" +
		rule + "a/linked/COPYING\n\n[The Apache License, Version 2.0: see LICENSE.]\nCopyright B\n"
	if got, err := notices([]library{at("c", "c"), at("a", "a/linked")}); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := notices([]library{at("unlicensed", "unlicensed")}); err == nil {
		t.Error("a library without a licence passed")
	}
}
