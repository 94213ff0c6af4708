package transforms

import (
	"cmp"
	"encoding/json"
	"errors"
	"hash/fnv"
	"reflect"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/job"
)

func init() {
	beam.RegisterType(reflect.TypeFor[Text]())
	register.Function1x1(plainText)
	register.Function1x2(emptyGroup)
	registerDoFn[groupFn]()
	registerDoFn[countTextsFn]()
	registerDoFn[cutTextsFn]()
}

// Text is one essay of a collection.
type Text struct {
	// ID becomes the document's source_id. It may repeat or be empty.
	ID string
	// Text is annotated as it is: no markup is taken out. One that is not UTF-8, or is over 10 MB, becomes a reject.
	Text string
	// L1 is the writer's first language, if known.
	L1 string
	// Metadata becomes the document's.
	Metadata map[string]string
}

// TextParams says how to take a collection of texts. The zero value suits up to about a gigabyte.
type TextParams struct {
	// Name stands where a file's name would, in source and doc_id. Empty means "texts".
	Name string
	// Groups is the number of pieces that the collection is shuffled into. A worker holds one whole piece in memory,
	// so allow one for every 50 MB of text. Zero means 16.
	Groups int
	// BatchBytes is as in ReadParams.
	BatchBytes int64
}

const defaultGroups = 16

// FromTexts takes the place of Read, for a bounded PCollection of Text or of string in the global window.
//
// A collection has no order, so the essays get one from their ids and texts. The same collection and params
// always give the same rows, and Write resumes from the parts whose essays have not changed.
func FromTexts(s beam.Scope, texts beam.PCollection, params TextParams) Essays {
	s, name := s.Scope("emend.FromTexts"), strings.ToValidUTF8(cmp.Or(params.Name, "texts"), "\uFFFD")
	if texts.IsValid() && texts.Type().Type() == reflect.TypeFor[string]() {
		texts = beam.ParDo(s, plainText, texts)
	}
	source, err := job.NewSource([]string{name}, nil, params.BatchBytes)
	switch {
	case err != nil:
		return Essays{err: err}
	case !texts.IsValid() || texts.Type().Type() != reflect.TypeFor[Text]():
		return Essays{err: errors.New("transforms.FromTexts takes a PCollection of transforms.Text or of string")}
	case params.Groups < 0:
		return Essays{err: errors.New("transforms.FromTexts needs a positive number of Groups")}
	}
	source.Unlisted = true
	keyed := beam.ParDo(s, &groupFn{Groups: cmp.Or(params.Groups, defaultGroups)}, texts)
	groups := beam.GroupByKey(s, beam.Flatten(s, keyed, beam.ParDo(s, emptyGroup, beam.Impulse(s))))
	extents := beam.ParDo(s, &countTextsFn{Name: name, Reading: &source.Reading}, groups)
	cut := &cutTextsFn{Name: name, Reading: &source.Reading}
	return spread(s, source, beam.ParDo(s, cut, groups, beam.SideInput{Input: extents}))
}

func plainText(text string) Text { return Text{Text: text} }

// emptyGroup gives even an empty collection one batch, and so a manifest.
func emptyGroup([]byte) (int, []byte) { return 0, nil }

type groupFn struct{ Groups int }

func (f *groupFn) ProcessElement(t Text) (int, []byte, error) {
	digest := fnv.New32a()
	_, _ = digest.Write([]byte(t.ID + t.Text)) // a hash never fails
	data, err := batch.Encode(batch.Text(t))
	return int(digest.Sum32()>>1) % f.Groups, data, err
}

func decodeTexts(next func(*[]byte) bool) ([]batch.Text, error) {
	var texts []batch.Text
	for data := []byte(nil); next(&data); {
		if len(data) == 0 {
			continue
		}
		text, err := batch.Decode[batch.Text](data)
		if err != nil {
			return nil, err
		}
		texts = append(texts, text)
	}
	return texts, nil
}

type countTextsFn struct {
	Name    string
	Reading *job.Reading
}

func (f *countTextsFn) ProcessElement(group int, next func(*[]byte) bool) ([]byte, error) {
	texts, err := decodeTexts(next)
	if err != nil {
		return nil, err
	}
	batches := batch.CutTexts(texts, f.Name, f.Reading.BatchBytes, batch.Extent{})
	return json.Marshal(batch.Extent{Segment: group, Batches: len(batches), Records: len(texts)})
}

type cutTextsFn struct {
	Name    string
	Reading *job.Reading
}

func (f *cutTextsFn) ProcessElement(group int, next, nextExtent func(*[]byte) bool, emit func(batch.Batch)) error {
	texts, textsErr := decodeTexts(next)
	extents, extentsErr := decodeAll[batch.Extent](nextExtent)
	if err := errors.Join(textsErr, extentsErr); err != nil {
		return err
	}
	before, more := batch.Before(extents, group)
	batches := batch.CutTexts(texts, f.Name, f.Reading.BatchBytes, before)
	batches[len(batches)-1].Last = !more
	emitAll(batches, emit)
	return nil
}
