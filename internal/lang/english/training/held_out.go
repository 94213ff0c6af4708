package training

import (
	"errors"
	"slices"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english"
	"github.com/emend-nlp/emend/internal/lang/english/grammar"
	"github.com/emend-nlp/emend/internal/lang/english/refine"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// heldOutCleanTokens is the most that one native source adds to the blends' text without errors.
const heldOutCleanTokens = 2500

// heldOut prepares the components that have not learned from the held-out fold, once.
func (r *run) heldOut(chosen func(e *corrected.Essay) bool) (*correct.HeldOut, error) {
	if r.heldOutFold == nil {
		prepare, err := r.foldMaker()
		if err != nil {
			return nil, err
		}
		r.heldOutFold = new(prepare(corrected.HeldOutFold))
	}
	f := r.heldOutFold
	model, modelErr := grammar.Load(r.model, f.Parts)
	records, recordsErr := grammar.LoadRecords(r.model)
	clean, cleanErr := r.nativeEssays(edited.Tune, 1, func(edited.Source) int { return heldOutCleanTokens })
	essays := slices.DeleteFunc(slices.Clone(r.essays), func(e corrected.Essay) bool { return !chosen(&e) })
	return &correct.HeldOut{
		Job: r.Job, Model: model, Fold: grammar.NewFold(f.Parts, f.speller, f.seen, records),
		Seen: f.seen, Essays: append(essays, clean...), Correctors: r.Correctors,
	}, errors.Join(modelErr, recordsErr, cleanErr)
}

func (r *run) trainDetector() error {
	h, err := r.heldOut(func(e *corrected.Essay) bool { return e.Fold == corrected.HeldOutFold })
	if err != nil {
		return err
	}
	return h.TrainDetector()
}

func (r *run) packAdapter() error { return encoder.PackAdapter(r.Job, english.Code) }

func (r *run) loadEncoder() (*encoder.Model, error) { return encoder.LoadPacked(r.Job, english.Code) }

func (r *run) trainBest() error {
	model, err := r.loadEncoder()
	if err != nil {
		return err
	}
	h, err := r.heldOut(func(e *corrected.Essay) bool { return e.HeldOut })
	if err != nil {
		return err
	}
	refiner, err := refine.New(model, r.heldOutFold.Syntax, r.heldOutFold.speller)
	if err != nil {
		return err
	}
	r.Logf("best: reading %d held-out texts", len(h.Essays))
	return h.TrainBest(model, refiner.Refine)
}
