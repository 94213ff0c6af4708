// Package hub fetches a pretrained model's files from Hugging Face. It follows the conventions of
// the hub's own clients, and shares their cache.
package hub

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/storage"
)

const defaultEndpoint = "https://huggingface.co"

// Model pins one version of a model on the hub.
type Model struct {
	// Name is like "FacebookAI/roberta-base", and Revision is a commit.
	Name     string `json:"name"`
	Revision string `json:"revision"`
	Files    []File `json:"files"`
}

// File pins one file's content.
type File struct {
	Name   string `json:"name"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

// errDiffers marks a file that is there, but is not the pinned one.
var errDiffers = errors.New("it is damaged, or comes from another model")

// Check verifies that a folder, local or in a bucket, holds the model's files.
func (m Model) Check(ctx context.Context, dir string) error {
	for _, file := range m.Files {
		path := storage.Join(dir, file.Name)
		if err := file.check(ctx, path); err != nil {
			return fmt.Errorf("%s is not the %s of %s: %w; copy it from the folder that `emend download` names",
				path, file.Name, m.Name, err)
		}
	}
	return nil
}

func (f File) check(ctx context.Context, path string) error {
	content, err := storage.Open(ctx, path)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }() // it was only read
	if content.Size() != f.Size {
		return fmt.Errorf("it has %d bytes and should have %d, so %w", content.Size(), f.Size, errDiffers)
	}
	digest := sha256.New()
	if _, err := io.Copy(digest, content); err != nil {
		return err
	}
	if hex.EncodeToString(digest.Sum(nil)) != f.SHA256 {
		return fmt.Errorf("its SHA-256 is wrong, so %w", errDiffers)
	}
	return nil
}

// Fetch returns a folder of the hub's cache that holds the model's files, verified.
// It downloads those that are missing or damaged, and tells log about it.
func (m Model) Fetch(ctx context.Context, log io.Writer) (dir string, err error) {
	cache, err := cacheFolder()
	if err != nil {
		return "", fmt.Errorf("there is no folder for the encoder; set HF_HOME to one: %w", err)
	}
	folder := "models--" + strings.ReplaceAll(m.Name, "/", "--")
	snapshots := filepath.Join(cache, folder, "snapshots")
	dir = filepath.Join(snapshots, m.Revision)
	// Another program may have fetched the same files from another revision.
	others, _ := os.ReadDir(snapshots)
	for _, other := range others {
		if path := filepath.Join(snapshots, other.Name()); m.Check(ctx, path) == nil {
			return path, nil
		}
	}
	if isOffline() {
		return "", fmt.Errorf("HF_HUB_OFFLINE is set, and %s holds no whole copy of the encoder %s; "+
			"unset it, or name a folder of the encoder's files with --encoder", cache, m.Name)
	}
	endpoint := strings.TrimRight(cmp.Or(os.Getenv("HF_ENDPOINT"), defaultEndpoint), "/")
	for _, file := range m.Files {
		d := download{
			File: file, model: m.Name, log: log,
			url:     strings.Join([]string{endpoint, m.Name, "resolve", m.Revision, file.Name}, "/"),
			target:  filepath.Join(dir, file.Name),
			partial: filepath.Join(cache, folder, "blobs", file.SHA256+".incomplete"),
			lock:    filepath.Join(cache, ".locks", folder, file.SHA256+".lock"),
		}
		if err := d.run(ctx); err != nil {
			return "", err
		}
	}
	return dir, nil
}

func cacheFolder() (string, error) {
	if dir := cmp.Or(os.Getenv("HF_HUB_CACHE"), os.Getenv("HUGGINGFACE_HUB_CACHE")); dir != "" {
		return dir, nil
	}
	if dir := os.Getenv("HF_HOME"); dir != "" {
		return filepath.Join(dir, "hub"), nil
	}
	if dir := os.Getenv("XDG_CACHE_HOME"); dir != "" {
		return filepath.Join(dir, "huggingface", "hub"), nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".cache", "huggingface", "hub"), err
}

func isOffline() bool {
	return slices.Contains([]string{"1", "ON", "YES", "TRUE"}, strings.ToUpper(os.Getenv("HF_HUB_OFFLINE")))
}
