// Package models holds the files of the built-in models.
package models

import (
	"embed"
	"io/fs"
	"path"
)

// Files has one model folder for each language code, such as "en". Folder adds what several of them share.
//
//go:embed */*.json */*.bin
var Files embed.FS

// A model that has a best quality and no adapter of its own uses the one in the shared folder.
const (
	sharedFolder = "shared"
	adapterFile  = "adapter.bin"
	bestFile     = "best.bin"
)

// Has tells whether a language has a built-in model.
func Has(language string) bool {
	_, err := Files.ReadDir(language)
	return err == nil && language != sharedFolder
}

// Folder returns a language's built-in model. It is empty where there is none.
func Folder(language string) fs.FS { return folder{Files, language} }

type folder struct {
	files    fs.FS
	language string
}

func (f folder) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) || !fs.ValidPath(f.language) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	if name == adapterFile && !f.holds(adapterFile) && f.holds(bestFile) {
		return f.files.Open(path.Join(sharedFolder, name))
	}
	return f.files.Open(path.Join(f.language, name))
}

func (f folder) holds(name string) bool {
	_, err := fs.Stat(f.files, path.Join(f.language, name))
	return err == nil
}
