// Package encoder reads sentences with a pretrained transformer, our adapters and our heads.
// One pass gives each word its likely edits, its chance of being wrong, its tag and its head. It knows no language.
package encoder

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/hub"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/safetensors"
	"github.com/emend-nlp/emend/internal/ml/transformer"
)

// Component is the adapter's name in a model folder.
const Component = "adapter"

const version = 1

// Description is what the trainer says about an adapter.
type Description struct {
	Pretrained hub.Model          `json:"pretrained"`
	Config     transformer.Config `json:"config"`
	// The ids of the special subwords.
	Start     int32 `json:"start"`
	Separator int32 `json:"separator"`
	Unknown   int32 `json:"unknown"`

	SyntaxLayer    int `json:"syntax_layer"`
	HeadWidth      int `json:"head_width"`
	WindowSubwords int `json:"window_subwords"`
	// Corrected and Treebanks name the corpora. The heads follow the conventions of the first of each, in each language.
	// An adapter with no treebank gives no tags and no trees.
	Corrected []string `json:"corrected"`
	Treebanks []string `json:"treebanks"`

	// These name the heads' outputs. Words carry the space that goes before them, and a tag is "UPOS XPOS".
	Steps     []string `json:"steps"`
	Types     []string `json:"types"`
	Words     []string `json:"words"`
	Tags      []string `json:"tags"`
	Relations []string `json:"relations"`

	// Languages is set in an adapter that they can share. Each has its stretch of the Words, from one place and up to another,
	// and its own corpora, which are named by CorpusOf.
	Languages map[string][2]int `json:"languages"`
}

// CorpusOf names a language's corpus in an adapter that languages can share.
func CorpusOf(language, name string) string { return language + "/" + name }

// stretches returns Languages, or else all the words under no name.
func (d *Description) stretches() map[string][2]int {
	if len(d.Languages) == 0 {
		return map[string][2]int{"": {0, len(d.Words)}}
	}
	return d.Languages
}

// corporaOf returns the places in Corrected of the corpora of one of the stretches' languages.
func (d *Description) corporaOf(language string) (corpora []int) {
	for i, name := range d.Corrected {
		if language == "" || strings.HasPrefix(name, CorpusOf(language, "")) {
			corpora = append(corpora, i)
		}
	}
	return corpora
}

// CheckLanguage refuses a language that an adapter with Languages has not learned.
func (d *Description) CheckLanguage(language string) error {
	if _, known := d.Languages[language]; known || len(d.Languages) == 0 {
		return nil
	}
	return fmt.Errorf("the adapter is for %s, and the model for %s; train one with scripts/encoder/train",
		strings.Join(slices.Sorted(maps.Keys(d.Languages)), ", "), language)
}

// Adapter is all that we trained. It holds no pretrained weight.
type Adapter struct {
	Description
	data []byte
}

// ParseAdapter reads the file that scripts/encoder writes.
func ParseAdapter(data []byte) (*Adapter, error) {
	a := &Adapter{data: data}
	file, err := a.open()
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal([]byte(file.Metadata["emend"]), &a.Description); err != nil {
		return nil, fmt.Errorf("it does not describe an adapter: %w", err)
	}
	if a.SyntaxLayer < 1 || a.SyntaxLayer > a.Config.Layers {
		return nil, errors.New("its syntax layer is outside the encoder")
	}
	for language, words := range a.stretches() {
		if len(a.corporaOf(language)) == 0 || words[0] < 0 || words[0] >= words[1] || words[1] > len(a.Words) {
			return nil, errors.New("it needs corrected text and a list of words for each language")
		}
	}
	return a, a.Config.Check()
}

func (a *Adapter) open() (*safetensors.File, error) { return safetensors.Open(bytes.NewReader(a.data)) }

// Checksum identifies the adapter, and with it the pretrained files that it pins.
func (a *Adapter) Checksum() string { return fmt.Sprintf("%.8x", sha256.Sum256(a.data)) }

// LoadAdapter reads the component from a model folder.
func LoadAdapter(model fs.FS) (*Adapter, error) {
	r, err := modelfile.Open(model, Component, version)
	if err != nil {
		return nil, err
	}
	a, err := ParseAdapter(modelfile.Get[byte](r, "safetensors"))
	if err != nil {
		r.Fail(err)
	}
	return a, r.Err()
}

// Save writes the component into a model folder.
func (a *Adapter) Save(dir string) error {
	w := modelfile.NewWriter(version)
	modelfile.Put(w, "safetensors", a.data)
	return w.Save(dir, Component)
}
