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
	// Corrected and Treebanks name the corpora. The heads follow the conventions of the first of each.
	Corrected []string `json:"corrected"`
	Treebanks []string `json:"treebanks"`

	// These name the heads' outputs. Words carry the space that goes before them, and a tag is "UPOS XPOS".
	Steps     []string `json:"steps"`
	Types     []string `json:"types"`
	Words     []string `json:"words"`
	Tags      []string `json:"tags"`
	Relations []string `json:"relations"`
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
	if len(a.Corrected) == 0 || len(a.Treebanks) == 0 || a.SyntaxLayer < 1 || a.SyntaxLayer > a.Config.Layers {
		return nil, errors.New("it needs corrected text, a treebank, and a syntax layer inside the encoder")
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
