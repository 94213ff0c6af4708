package modelfile

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
)

// FormatVersion is the version of the model folder's layout.
const FormatVersion = 1

const infoFile = "model.json"

// Info describes a model folder.
type Info struct {
	Format int `json:"format"`
	// Language is an ISO 639 code.
	Language string `json:"language"`
	// Family names the code that runs the model: "english", "estonian" or "treebank".
	Family string `json:"family"`
	// Fingerprint changes whenever a component does. It is computed, not stored.
	Fingerprint string `json:"-"`
}

// WriteInfo marks dir as a model folder.
func WriteInfo(dir, language, family string) error {
	data, err := json.MarshalIndent(Info{Format: FormatVersion, Language: language, Family: family}, "", "  ")
	if err != nil {
		return err
	}
	return writeWhole(filepath.Join(dir, infoFile), append(data, '\n'))
}

// ReadInfo describes a model, reading only the headers of its components.
func ReadInfo(model fs.FS) (Info, error) {
	var info Info
	data, err := fs.ReadFile(model, infoFile)
	if err != nil {
		return info, fmt.Errorf("this is not a model folder; name one that `emend train` wrote: %w", err)
	}
	if err := json.Unmarshal(data, &info); err != nil {
		return info, fmt.Errorf("%s is damaged; copy the model again: %w", infoFile, err)
	}
	if info.Format > FormatVersion {
		return info, fmt.Errorf("%s has format %d, and this emend reads up to %d; install a newer emend",
			infoFile, info.Format, FormatVersion)
	}
	files, err := fs.Glob(model, "*"+extension)
	if err != nil {
		return info, err
	}
	digest := sha256.New()
	for _, name := range files {
		if err := copyHeader(digest, model, name); err != nil {
			return info, fmt.Errorf("%s cannot be read; copy the model again: %w", name, err)
		}
	}
	info.Fingerprint = hex.EncodeToString(digest.Sum(nil)[:8])
	return info, nil
}

func copyHeader(to io.Writer, model fs.FS, name string) error {
	file, err := model.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	_, err = io.CopyN(to, file, headerSize)
	return err
}
