package encoder

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/emend-nlp/emend/internal/data/recipe"
)

// TrainsetFolder is the step of `emend train` that writes the adapter's training set, and its folder inside the model's.
const TrainsetFolder = "trainset"

// trainedFile is where scripts/encoder leaves its result, inside the TrainsetFolder.
const trainedFile = "adapter.safetensors"

// PackAdapter puts the adapter that scripts/encoder has trained into the job's model.
func PackAdapter(job recipe.Job, language string) error {
	path := filepath.Join(job.Out, TrainsetFolder, trainedFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("there is no adapter to put in the model; train one with scripts/encoder/train: %w", err)
	}
	adapter, err := ParseAdapter(data)
	if err != nil {
		return fmt.Errorf("%s cannot be used: %w; train it again with scripts/encoder/train", path, err)
	}
	if err := adapter.CheckLanguage(language); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return adapter.Save(job.Out)
}

// LoadPacked loads the encoder with the adapter of the job's model.
func LoadPacked(job recipe.Job, language string) (*Model, error) {
	adapter, err := LoadAdapter(os.DirFS(job.Out))
	if err != nil {
		return nil, err
	}
	return adapter.Load(context.Background(), language, Source{Log: job.Log})
}
