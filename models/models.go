// Package models holds the files of the built-in models.
package models

import "embed"

// Files has one model folder for each language code, such as "en".
//
//go:embed */*.json */*.bin
var Files embed.FS

// Has tells whether a language has a built-in model.
func Has(language string) bool {
	_, err := Files.ReadDir(language)
	return err == nil
}
