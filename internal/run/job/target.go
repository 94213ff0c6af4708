package job

import (
	"context"
	"fmt"
	"sync"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/run/batch"
)

// Target tells workers where a run's parts go, and what finished work they may use.
type Target struct {
	Dir string
	// Attempt differs each time a run begins, so that no process uses what it has cached for another.
	Attempt string
	// Staged is set while earlier results have the parts' places.
	Staged bool
	// Draws is set when those results have this run's model and options. Damaged lists their parts that are not whole.
	Draws   bool
	Damaged []int
	// Redo annotates every essay, for a pipeline that has another use for the rows.
	Redo bool
}

// Check fails on a worker that does not see the submitter's output folder, and so would write to a disk of its own.
func (t *Target) Check(ctx context.Context) error {
	if !output.HasBegun(ctx, t.Dir) {
		return fmt.Errorf("a worker finds no run in %s; every worker needs that same folder, at that path", t.Dir)
	}
	return nil
}

// Spare takes out of a loaded batch whatever an earlier attempt or run has done.
func (t *Target) Spare(ctx context.Context, b batch.Batch) (batch.Batch, error) {
	if b.Seal(); t.Redo {
		return b, nil
	}
	receipt, err := output.ReadReceipt(ctx, t.Dir, b.Number)
	if receipt != nil && receipt.Input == b.Input {
		var intact bool
		if intact, err = receipt.IsIntact(ctx, t.Dir); intact {
			b.Keep(receipt)
			return b, nil
		}
	}
	if err != nil || !t.Draws {
		return b, err
	}
	held, err := t.held(ctx)
	if err != nil {
		return b, err
	}
	if receipt := held.Receipt(b.Number); receipt != nil && receipt.Input == b.Input {
		b.Keep(receipt)
	} else {
		b.Borrow(held)
	}
	return b, nil
}

// Save writes an annotated batch.
func (t *Target) Save(ctx context.Context, b batch.Batch) (output.Receipt, error) {
	held, err := t.held(ctx)
	if err != nil {
		return output.Receipt{}, err
	}
	return b.Save(ctx, batch.Destination{Dir: t.Dir, Staged: t.Staged, Held: held, Shared: t.Redo})
}

var heldCache latest[*output.Held]

func (t *Target) held(ctx context.Context) (*output.Held, error) {
	if !t.Draws {
		return nil, nil
	}
	return heldCache.get(t.Attempt, func() (*output.Held, error) { return output.OpenHeld(ctx, t.Dir, t.Damaged) })
}

// latest keeps one large value for all the bundles of a process.
type latest[T any] struct {
	mu    sync.Mutex
	key   string
	value T
}

func (l *latest[T]) get(key string, load func() (T, error)) (T, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.key != key {
		value, err := load()
		if err != nil {
			return value, err
		}
		l.key, l.value = key, value
	}
	return l.value, nil
}
