package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/job"
	"github.com/emend-nlp/emend/internal/run/progress"
)

func init() {
	register.DoFn3x1[context.Context, []byte, func(batch.Batch), error](&cutFn{})
	register.DoFn2x2[context.Context, batch.Batch, batch.Batch, error](&loadFn{})
	register.Emitter1[batch.Batch]()
}

// ReadParams says what to read.
type ReadParams struct {
	// Inputs are files, folders, globs, or "-" for standard input.
	Inputs []string
	// Options holds the reading flags of `emend annotate` by name, such as "text-field", "id-field",
	// "encoding", "metadata", "l1" and "l1-field". What is not given is detected.
	Options map[string]string
	// BatchBytes is how much text makes one unit of work, and one part file.
	// Zero means 512 KiB, and 64 KiB in the best quality.
	BatchBytes int64
}

// Read finds the inputs, cuts them into batches, and spreads those over the runner's workers.
// A record that cannot be read goes on as a reject.
func Read(s beam.Scope, params ReadParams) Essays {
	source, err := job.NewSource(params.Inputs, params.Options, params.BatchBytes)
	if err != nil {
		return Essays{err: err}
	}
	s = s.Scope("emend.Read")
	// This is the only shuffle: annotated essays are many times larger than raw ones.
	batches := beam.Reshuffle(s, beam.ParDo(s, &cutFn{Source: source}, beam.Impulse(s)))
	loaded := beam.ParDo(s, &loadFn{Reader: &source.Reader}, batches)
	return Essays{batches: loaded, after: "Read", chain: &chain{source: source, last: "Read"}}
}

type cutFn struct{ Source *job.Source }

func (f *cutFn) ProcessElement(ctx context.Context, _ []byte, emit func(batch.Batch)) error {
	return progress.Fail(ctx, f.Source.Batches(ctx, emit))
}

type loadFn struct{ Reader *batch.Reader }

func (f *loadFn) ProcessElement(ctx context.Context, b batch.Batch) (batch.Batch, error) {
	b, err := f.Reader.Load(ctx, b)
	return b, progress.Fail(ctx, err)
}
