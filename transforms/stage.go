package transforms

import (
	"cmp"
	"context"
	"runtime"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/job"
	"github.com/emend-nlp/emend/internal/run/progress"
)

func init() { registerDoFn[stageFn]() }

// The names of the engine's stages, which a DoFn can carry to a worker where a function cannot go.
const (
	tokenize     = "Tokenize"
	lemmatize    = "Lemmatize"
	detectErrors = "DetectErrors"
	infer        = "Infer"
)

var stages = map[string]func(*engine.Engine) []engine.Pass{
	tokenize:     func(g *engine.Engine) []engine.Pass { return []engine.Pass{g.Tokenize} },
	lemmatize:    (*engine.Engine).LemmatizePasses,
	detectErrors: (*engine.Engine).DetectionPasses,
	infer:        func(g *engine.Engine) []engine.Pass { return []engine.Pass{g.Infer} },
}

// then adds the stage called name, which must follow the one called after.
func (e Essays) then(s beam.Scope, name, after string) Essays {
	if err := e.check(name, after); err != nil {
		return Essays{err: err}
	}
	fn := &stageFn{Stage: name, Model: e.chain.model, Workers: e.chain.workers}
	e.batches = beam.ParDo(s.Scope("emend."+name), fn, e.batches)
	e.after, e.chain.last = name, name
	return e
}

// stageFn spreads each batch over goroutines itself, because the local runners give a stage only one.
type stageFn struct {
	Stage   string
	Model   *job.Model
	Workers int

	engine *engine.Engine
}

func (f *stageFn) Setup(ctx context.Context) (err error) {
	f.engine, err = f.Model.Engine(ctx)
	return progress.Fail(ctx, err)
}

func (f *stageFn) ProcessElement(ctx context.Context, b batch.Batch) (batch.Batch, error) {
	for _, pass := range stages[f.Stage](f.engine) {
		if err := b.Each(ctx, workersOrAll(f.Workers), pass); err != nil {
			return b, err
		}
	}
	return b, nil
}

func workersOrAll(workers int) int { return cmp.Or(workers, runtime.GOMAXPROCS(0)) }
