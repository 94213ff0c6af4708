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
const preparedVersion = 3

// Source says where the pretrained files come from.
type Source struct {
	// Dir, local or in a bucket, stands in for the hub.
	Dir string
	// Log, if set, is told about downloads and other long waits.
	Log io.Writer
}

// Model reads one language. It is safe for concurrent use.
type Model struct {
	// Description has only the language's own Words.
	Description
	// Checksum is the adapter's.
	Checksum    string
	subwords    subword.Tokenizer
	transformer *transformer.Model
	heads       heads
	// corpora are the places of the language's own in Corrected.
	corpora    []int
	wordPlaces map[string]int
	readers    sync.Pool
}

// Load merges the adapter into the pretrained encoder. The result is cached, so only the first run needs the pretrained files.
func (a *Adapter) Load(ctx context.Context, language string, from Source) (*Model, error) {
	if err := a.CheckLanguage(language); err != nil {
		return nil, err
	}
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
		if r, err := modelfile.Map(cache, name, preparedVersion); err == nil { // a damaged one is made again
			return a.get(r, checksum, language)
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
	if cacheErr == nil {
		cacheErr = storage.WriteFile(ctx, modelfile.Path(cache, name), data)
	}
	var r *modelfile.Reader
	if cacheErr == nil {
		debug.FreeOSMemory() // or the run would start from the peak that the pretrained weights left
		r, err = modelfile.Map(cache, name, preparedVersion)
	} else {
		fmt.Fprintf(log, "The prepared encoder cannot be kept for the next run: %v; set EMEND_CACHE to a folder with room.\n",
			cacheErr)
		debug.FreeOSMemory()
		r, err = modelfile.Parse(name, data, preparedVersion)
	}
	if err != nil {
		return nil, err
	}
	return a.get(r, checksum, language)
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
		heads := headMaker{Description: &a.Description, out: w, pretrained: pretrained, trained: trained}
		heads.cutWords(subwords)
		subwords.Put(w, "tokenizer")
		transformer.Prepare(w, a.Config, pretrained, trained, heads.keepEmbedding)
		heads.put()
		err = errors.Join(pretrained.Err(), trained.Err())
	}
	if err != nil {
		return nil, fmt.Errorf("%s does not fit the model's adapter: %w; train the adapter again", weightsPath, err)
	}
	return w.Bytes(), nil
}

func (a *Adapter) get(r *modelfile.Reader, checksum, language string) (*Model, error) {
	if len(a.Languages) == 0 {
		language = ""
	}
	m := &Model{
		Description: a.Description, Checksum: checksum, corpora: a.corporaOf(language), wordPlaces: map[string]int{},
		subwords: subword.Get(r, "tokenizer"), transformer: transformer.Get(r, a.Config),
		heads: getHeads(r, &a.Description, language),
	}
	own := a.stretches()[language]
	m.Words = a.Words[own[0]:own[1]]
	for i, word := range m.Words {
		m.wordPlaces[word] = i
	}
	return m, r.Err()
}
