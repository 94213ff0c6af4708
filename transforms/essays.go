// Package transforms holds emend's Beam transforms, for building pipelines of your own.
//
//	Read or FromTexts -> Tokenize -> Lemmatize -> DetectErrors -> Infer -> Write, Rows or both
//
// Parameters are checked, and the model is loaded, while the graph is built. The first mistake
// travels on with the Essays, and Write or Rows returns it.
//
// Paths may be local or gs://BUCKET/NAME. The package registers no runner.
package transforms

import (
	"fmt"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/gcsx"

	"github.com/emend-nlp/emend/internal/data/storage/gcs"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/job"
)

func init() {
	beam.RegisterCoder(reflect.TypeFor[batch.Batch](), encodeBatch, decodeBatch)
	beam.RegisterCoder(reflect.TypeFor[batch.Segment](), encodeSegment, decodeSegment)
	gcs.Register(gcsx.GetGcsEndpoint)
}

// Beam finds a coder by its function's name, which a generic one does not have.
func encodeBatch(b batch.Batch) ([]byte, error)        { return batch.Encode(b) }
func decodeBatch(data []byte) (batch.Batch, error)     { return batch.Decode[batch.Batch](data) }
func encodeSegment(s batch.Segment) ([]byte, error)    { return batch.Encode(s) }
func decodeSegment(data []byte) (batch.Segment, error) { return batch.Decode[batch.Segment](data) }

// Essays is a collection of essays on their way through the transforms.
//
// It hides its PCollection because the stages annotate in place, which spares a copy of every
// word, and is safe only while each stage has one consumer. Rows gives ordinary PCollections.
type Essays struct {
	batches beam.PCollection
	// after names the transform that made the collection.
	after string
	chain *chain
	err   error
}

// chain is what the transforms from one Read share. Later ones complete the source,
// which works because a runner serialises DoFns only when the pipeline is run.
type chain struct {
	source  *job.Source
	target  *job.Target
	model   *job.Model
	workers int
	// last names the latest transform that changes the essays.
	last string
}

// check fails unless the essays come straight from the transform named want.
func (e Essays) check(name, want string) error {
	switch {
	case e.err != nil:
		return e.err
	case e.after != want:
		return fmt.Errorf("transforms.%s takes the result of transforms.%s", name, want)
	case e.chain.last != want:
		return fmt.Errorf("the result of transforms.%s can feed only one transform; call Read again for a second branch", want)
	}
	return nil
}

// registerDoFn lets a worker find a DoFn. Beam's typed registration would add a minute to every build,
// and only save a reflective call for each batch or text.
func registerDoFn[Fn any]() { beam.RegisterType(reflect.TypeFor[Fn]()) }
