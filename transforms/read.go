package transforms

import (
	"context"
	"encoding/json"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/job"
	"github.com/emend-nlp/emend/internal/run/progress"
)

func init() {
	registerDoFn[planFn]()
	registerDoFn[surveyFn]()
	registerDoFn[cutFn]()
	registerDoFn[loadFn]()
	register.Emitter1[batch.Segment]()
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
//
// It reads the files twice. The first pass finds any that needs another option, before an essay is annotated.
// It also counts the batches, so that the second can cut on many workers and still number them in input order.
func Read(s beam.Scope, params ReadParams) Essays {
	source, err := job.NewSource(params.Inputs, params.Options, params.BatchBytes)
	if err != nil {
		return Essays{err: err}
	}
	s = s.Scope("emend.Read")
	segments := beam.Reshuffle(s, beam.ParDo(s, &planFn{Source: source}, beam.Impulse(s)))
	extents := beam.ParDo(s, &surveyFn{Reading: &source.Reading}, segments)
	return spread(s, source, beam.ParDo(s, &cutFn{Reading: &source.Reading}, segments, beam.SideInput{Input: extents}))
}

// spread is the last shuffle: annotated essays are many times larger than raw ones.
func spread(s beam.Scope, source *job.Source, batches beam.PCollection) Essays {
	target := &job.Target{}
	loaded := beam.ParDo(s, &loadFn{Reading: &source.Reading, Target: target}, beam.Reshuffle(s, batches))
	return Essays{batches: loaded, after: "Read", chain: &chain{source: source, target: target, last: "Read"}}
}

type planFn struct{ Source *job.Source }

func (f *planFn) ProcessElement(ctx context.Context, _ []byte, emit func(batch.Segment)) error {
	segments, err := f.Source.Segments(ctx)
	if err == nil {
		emitAll(segments, emit)
	}
	return progress.Fail(ctx, err)
}

type surveyFn struct{ Reading *job.Reading }

func (f *surveyFn) ProcessElement(ctx context.Context, segment batch.Segment) ([]byte, error) {
	reader, err := f.Reading.Open(ctx)
	if err != nil {
		return nil, progress.Fail(ctx, err)
	}
	extent, err := reader.Survey(ctx, segment, f.Reading.BatchBytes)
	if err != nil {
		return nil, progress.Fail(ctx, err)
	}
	return json.Marshal(extent)
}

type cutFn struct{ Reading *job.Reading }

func (f *cutFn) ProcessElement(ctx context.Context, segment batch.Segment, next func(*[]byte) bool,
	emit func(batch.Batch)) error {
	extents, err := decodeAll[batch.Extent](next)
	if err != nil {
		return err
	}
	return progress.Fail(ctx, f.Reading.Cut(ctx, segment, extents, emit))
}

// decodeAll takes the JSON values of a side input or a group.
func decodeAll[T any](next func(*[]byte) bool) ([]T, error) {
	var values []T
	for data := []byte(nil); next(&data); {
		var value T
		if err := json.Unmarshal(data, &value); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// loadFn has a Target with no folder unless the pipeline has a Write.
type loadFn struct {
	Reading *job.Reading
	Target  *job.Target
}

func (f *loadFn) ProcessElement(ctx context.Context, b batch.Batch) (batch.Batch, error) {
	reader, err := f.Reading.Open(ctx)
	if err == nil {
		b, err = reader.Load(ctx, b)
	}
	if err == nil && f.Target.Dir != "" {
		b, err = f.Target.Spare(ctx, b)
	}
	return b, progress.Fail(ctx, err)
}
