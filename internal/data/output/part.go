package output

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"
	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

// Part builds one part file of every table, in memory.
type Part struct {
	// Counts is kept by Add and Reject. The caller adds what the rows do not show.
	Counts Counts
	// Fingerprints stands for the text of each document.
	Fingerprints []byte
	documents    *table[schemas.Document]
	sentences    *table[schemas.Sentence]
	tokens       *table[schemas.Token]
	edits        *table[schemas.Edit]
	reference    *table[schemas.ReferenceEdit]
	corrected    *table[schemas.CorrectedToken]
	rejects      *table[schemas.Reject]
}

// NewPart returns a part with no rows.
func NewPart() *Part {
	// Never the delta encodings, which are parquet-go's default: older Spark and pyarrow cannot read them.
	return &Part{
		documents: newTable[schemas.Document](&parquet.Plain),
		sentences: newTable[schemas.Sentence](&parquet.Plain),
		tokens:    newTable[schemas.Token](&parquet.RLEDictionary),
		edits:     newTable[schemas.Edit](&parquet.Plain),
		reference: newTable[schemas.ReferenceEdit](&parquet.Plain),
		corrected: newTable[schemas.CorrectedToken](&parquet.RLEDictionary),
		rejects:   newTable[schemas.Reject](&parquet.Plain),
	}
}

// Add appends a document's rows, and keeps no reference to them.
func (p *Part) Add(d *Document) {
	p.documents.add([]schemas.Document{d.Document})
	p.sentences.add(d.Sentences)
	p.tokens.add(d.Tokens)
	p.edits.add(d.Edits)
	p.reference.add(d.ReferenceEdits)
	p.corrected.add(d.CorrectedTokens)
	p.Fingerprints = appendFingerprint(p.Fingerprints, d.Text)
	p.Counts.Add(Counts{
		Records: 1, Documents: 1, Sentences: int64(len(d.Sentences)), Tokens: int64(len(d.Tokens)),
		Edits: int64(len(d.Edits)), ReferenceEdits: int64(len(d.ReferenceEdits)), CorrectedTokens: int64(len(d.CorrectedTokens)),
	})
	for i := range d.Edits {
		if d.Edits[i].Applied {
			p.Counts.addApplied(d.Edits[i].Type, 1)
		}
	}
}

// AddTokens appends tokens of the document that Add is given next, for one that has too many to hold at once.
func (p *Part) AddTokens(tokens []schemas.Token) {
	p.tokens.add(tokens)
	p.Counts.Tokens += int64(len(tokens))
}

// Reject appends a rejected record.
func (p *Part) Reject(reject schemas.Reject) {
	p.rejects.add([]schemas.Reject{reject})
	p.Counts.Add(Counts{Records: 1, Rejects: 1})
}

// Save writes the part's files, and returns a receipt that says all that the rows show.
// Saving the same rows twice, even at the same time, does no harm.
func (p *Part) Save(ctx context.Context, dir string, number int, staged bool) (Receipt, error) {
	receipt := Receipt{Part: number, Staged: staged, Counts: p.Counts, Checksums: Checksums{}, Fingerprints: p.Fingerprints}
	var saving errgroup.Group
	var mu sync.Mutex
	for name, table := range map[string]interface{ encode() ([]byte, error) }{
		documentsTable: p.documents, sentencesTable: p.sentences, tokensTable: p.tokens, editsTable: p.edits,
		referenceTable: p.reference, correctedTable: p.corrected, rejectsTable: p.rejects,
	} {
		saving.Go(func() error {
			path := partPath(receipt.Home(dir), name, number)
			data, err := table.encode()
			if err != nil {
				return fmt.Errorf("cannot encode %s: %w", path, err)
			}
			mu.Lock()
			receipt.Checksums[partFile(name, number)] = stateOfData(data)
			mu.Unlock()
			return storage.WriteFile(ctx, path, data)
		})
	}
	return receipt, saving.Wait()
}

type table[T any] struct {
	file   bytes.Buffer
	writer *parquet.GenericWriter[T]
	err    error
}

func newTable[T any](text encoding.Encoding) *table[T] {
	t := &table[T]{}
	// Statistics would put whole essays in page headers. SkipPageBounds would save more time, but leaves
	// a column index that calls every value empty, by which a reader may skip rows that it should find.
	t.writer = parquet.NewGenericWriter[T](&t.file, parquet.DefaultEncodingFor(parquet.ByteArray, text),
		parquet.Compression(&quickSnappy{}), parquet.DataPageVersion(1), parquet.DataPageStatistics(false))
	return t
}

func (t *table[T]) add(rows []T) {
	if t.err == nil && len(rows) > 0 {
		_, t.err = t.writer.Write(rows)
	}
}

func (t *table[T]) encode() ([]byte, error) {
	err := errors.Join(t.err, t.writer.Close())
	return t.file.Bytes(), err
}
