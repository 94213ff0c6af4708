package encoder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"

	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/safetensors"
	"github.com/emend-nlp/emend/internal/ml/subword"
	"github.com/emend-nlp/emend/internal/ml/transformer"
)

// The pretrained files that an adapter pins.
const (
	weightsFile   = "model.safetensors"
	tokenizerFile = "tokenizer.json"
)

// preparedVersion is part of a cached file's name. Raise it whenever prepare stores something different.
const preparedVersion = 1

// Source says where the pretrained files come from.
type Source struct {
	// Dir, local or in a bucket, stands in for the hub.
	Dir string
	// Log, if set, is told about downloads and other long waits.
	Log io.Writer
}

// Model is safe for concurrent use.
type Model struct {
	Description
	// Checksum is the adapter's.
	Checksum    string
	subwords    subword.Tokenizer
	transformer *transformer.Model
	heads       heads
	wordPlaces  map[string]int
	readers     sync.Pool
}

// Load merges the adapter into the pretrained encoder. The result is cached, so only the first run needs the pretrained files.
func (a *Adapter) Load(ctx context.Context, from Source) (*Model, error) {
	log, checksum := cmp.Or(from.Log, io.Discard), a.Checksum()
	if from.Dir != "" {
		if _, err := storage.Stat(ctx, storage.Join(from.Dir, weightsFile)); err != nil {
			return nil, fmt.Errorf("--encoder %s: %w; name a folder that holds the %s and %s of %s, "+
				"as `emend download` fetches them", from.Dir, err, weightsFile, tokenizerFile, a.Pretrained.Name)
		}
	}
	cache, cacheErr := cacheFolder()
	name := fmt.Sprintf("encoder-%s-%d", checksum, preparedVersion)
	if cacheErr == nil {
		if r, err := modelfile.Open(os.DirFS(cache), name, preparedVersion); err == nil { // a damaged one is made again
			return a.get(r, checksum)
		}
	}
	dir, err := a.find(ctx, from.Dir, log)
	if err != nil {
		return nil, err
	}
	fmt.Fprintln(log, "Preparing the encoder, which is done only once.")
	data, err := a.prepare(ctx, dir)
	if err != nil {
		return nil, err
	}
	debug.FreeOSMemory() // or the run would start from the peak that the pretrained weights left
	if cacheErr == nil {
		cacheErr = storage.WriteFile(ctx, filepath.Join(cache, name+".bin"), data)
	}
	if cacheErr != nil {
		fmt.Fprintf(log, "The prepared encoder cannot be kept for the next run: %v; set EMEND_CACHE to a folder with room.\n",
			cacheErr)
	}
	r, err := modelfile.Parse(name, data, preparedVersion)
	if err != nil {
		return nil, err
	}
	return a.get(r, checksum)
}

func cacheFolder() (string, error) {
	if dir := os.Getenv("EMEND_CACHE"); dir != "" {
		return dir, nil
	}
	dir, err := os.UserCacheDir()
	return filepath.Join(dir, "emend"), err
}

// find returns a folder that holds the pinned files.
func (a *Adapter) find(ctx context.Context, dir string, log io.Writer) (string, error) {
	if dir == "" {
		return a.Pretrained.Fetch(ctx, log)
	}
	return dir, a.Pretrained.Check(ctx, dir)
}

func (a *Adapter) prepare(ctx context.Context, dir string) ([]byte, error) {
	tokenizerPath, weightsPath := storage.Join(dir, tokenizerFile), storage.Join(dir, weightsFile)
	vocabulary, err := storage.ReadFile(ctx, tokenizerPath)
	if err != nil {
		return nil, err
	}
	subwords, err := subword.Parse(vocabulary)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be used: %w; train the adapter on another encoder", tokenizerPath, err)
	}
	weights, err := storage.Open(ctx, weightsPath)
	if err != nil {
		return nil, err
	}
	defer func() { _ = weights.Close() }() // it was only read
	pretrained, pretrainedErr := safetensors.Open(weights)
	trained, trainedErr := a.open()
	w := modelfile.NewWriter(preparedVersion)
	if err = errors.Join(pretrainedErr, trainedErr); err == nil {
		embeddings := transformer.Embeddings(pretrained, a.Config)
		subwords.Put(w, "tokenizer")
		headMaker{Description: &a.Description, out: w, pretrained: pretrained, trained: trained}.put(embeddings, subwords)
		transformer.Prepare(w, a.Config, embeddings, pretrained, trained)
		err = errors.Join(pretrained.Err(), trained.Err())
	}
	if err != nil {
		return nil, fmt.Errorf("%s does not fit the model's adapter: %w; train the adapter again", weightsPath, err)
	}
	return w.Bytes(), nil
}

func (a *Adapter) get(r *modelfile.Reader, checksum string) (*Model, error) {
	places := make(map[string]int, len(a.Words))
	for i, word := range a.Words {
		places[word] = i
	}
	return &Model{
		Description: a.Description, Checksum: checksum, wordPlaces: places,
		subwords: subword.Get(r, "tokenizer"), transformer: transformer.Get(r, a.Config), heads: getHeads(r),
	}, r.Err()
}
