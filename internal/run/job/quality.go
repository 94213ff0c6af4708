package job

import (
	"context"
	"io"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// bestBatchBytes is about half a minute's work for one core, which is the most that a killed run loses.
const bestBatchBytes = 64 << 10

func (m *Model) batchBytes() int64 {
	if m.Options.Quality == essay.QualityBest {
		return bestBatchBytes
	}
	return output.PartBytes
}

// Check finds a wrong option without fetching the encoder.
func (m *Model) Check(ctx context.Context, l1 string) error {
	if err := engine.CheckQuality(m.files(ctx), m.Options); err != nil {
		return err
	}
	standard := *m
	if m.Options.Quality == essay.QualityBest { // any other change of options would load the model a second time
		standard.Options.Quality, standard.Options.Encoder = "", ""
	}
	g, err := standard.Engine(ctx) // only the model knows its modules and decoders
	if err != nil {
		return err
	}
	return g.CheckFirstLanguage(l1)
}

// Download fetches and prepares the encoder of the best quality, and returns the folder of its pretrained files.
func (m *Model) Download(ctx context.Context, log io.Writer) (dir string, err error) {
	if err := engine.CheckQuality(m.files(ctx), essay.Options{Quality: essay.QualityBest}); err != nil {
		return "", err
	}
	adapter, err := encoder.LoadAdapter(m.files(ctx))
	if err != nil {
		return "", err
	}
	if dir, err = adapter.Pretrained.Fetch(ctx, log); err != nil {
		return "", err
	}
	_, err = adapter.Load(ctx, m.Language, encoder.Source{Dir: dir, Log: log})
	return dir, err
}
