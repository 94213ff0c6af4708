package generic

import (
	"io/fs"

	"github.com/klauspost/compress/zstd"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// A model with a lexicon has its components compressed. That halves its size, and adds a twentieth of a second to loading it.
// A packed component has one array, which is the plain component in Zstandard.
const (
	packedVersion = 2
	packedArray   = "packed"
)

func savePacked(w *modelfile.Writer, dir, name string) error {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedBestCompression), zstd.WithEncoderConcurrency(1))
	if err != nil {
		return err
	}
	packed := modelfile.NewWriter(packedVersion)
	modelfile.Put(packed, packedArray, encoder.EncodeAll(w.Bytes(), nil))
	return packed.Save(dir, name)
}

// open reads a component, packed or not.
func open(folder fs.FS, name string) (*modelfile.Reader, error) {
	r, err := modelfile.Open(folder, name, packedVersion)
	if err != nil || !r.Has(packedArray) {
		return r, err
	}
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	plain, err := decoder.DecodeAll(modelfile.Get[byte](r, packedArray), nil)
	if err != nil {
		r.Fail(err)
		return nil, r.Err()
	}
	return modelfile.Parse(name+".bin", plain, version)
}
