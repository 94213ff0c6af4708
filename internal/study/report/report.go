// Package report turns an output folder into one self-contained HTML page.
//
// It reads the folder twice. The first pass counts, and draws a sample of essays. The second
// counts the commonest edits exactly, and finds their concordance lines and examples of use.
package report

import (
	"context"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/examples"
	"github.com/emend-nlp/emend/schemas"
)

// DefaultEssays is the size of the sample that the page shows in full.
const DefaultEssays = 500

// Options holds the user's choices for a report.
type Options struct {
	// Title is the name of the run's inputs when empty.
	Title string
	// By lists metadata columns to compare, besides those that look like groups. The page opens on the first.
	By []string
	// Essays is the most essays to embed.
	Essays int
	// Examples names a reference corpus. Without one, examples come from the run's own unedited sentences.
	Examples []string
	// Accuracy names a file from `emend eval --json`, to show in the place of the model's own.
	Accuracy string
	// Gold names a corrected random sample of the essays, or is gold.Own.
	Gold string
	// Learner names the column that tells whose essay each is. It is guessed when empty, and "none" turns that off.
	Learner string
}

// Build returns the page for a finished folder.
func Build(ctx context.Context, folder *output.Folder, options Options) ([]byte, error) {
	p, err := gather(ctx, folder, options)
	if err != nil {
		return nil, err
	}
	return p.render()
}

func gather(ctx context.Context, folder *output.Folder, options Options) (*page, error) {
	if options.Essays < 0 {
		return nil, usererr.Errorf("--essays is %d; give 0 or more", options.Essays)
	}
	found, err := newFindings(ctx, folder, options)
	if err != nil {
		return nil, err
	}
	p, err := newPage(ctx, folder, options, found.Gold)
	if err != nil {
		return nil, err
	}
	var reference examples.Corpus
	if len(options.Examples) > 0 {
		if reference, err = examples.FindCorpus(ctx, options.Examples); err != nil {
			return nil, err
		}
	}

	frequent, drawn := newFrequentEdits(maxDistinctEdits), newSample(options.Essays)
	position := 0
	for d, err := range found.Gold.Overlay(folder.Documents(ctx)) {
		if err != nil {
			return nil, err
		}
		if err := found.add(d); err != nil {
			return nil, err
		}
		frequent.add(d)
		drawn.add(d, position)
		p.countReviewed(d)
		position++
	}
	if err := found.finish(ctx, folder, p); err != nil {
		return nil, err
	}

	var finder examples.Finder
	drawn.ask(&finder)
	common := frequent.commonest()
	for d, err := range folder.DocumentsWithoutTokens(ctx) {
		if err != nil {
			return nil, err
		}
		common.add(d)
		if reference == nil {
			offerUnedited(&finder, d)
		}
	}
	if err := finder.OfferCorpus(ctx, reference); err != nil {
		return nil, err
	}
	p.sample, p.common = drawn, common
	return p, nil
}

// offerUnedited offers the sentences in which the model found nothing, not even something doubtful.
func offerUnedited(finder *examples.Finder, d *output.Document) {
	suspect := map[int32]bool{}
	for i := range d.Edits {
		if worthShowing(&d.Edits[i]) {
			suspect[d.Edits[i].Sentence] = true
		}
	}
	for i := range d.Sentences {
		if !suspect[d.Sentences[i].Sentence] {
			finder.Offer(d.Sentences[i].Text)
		}
	}
}

// minDoubtful is the confidence from which an edit that was not applied is still shown.
const minDoubtful = 0.2

func worthShowing(e *schemas.Edit) bool {
	return e.Applied || e.Confidence >= minDoubtful || isFlag(e)
}

// isFlag tells whether an edit marks an unknown word, and no reviewer has cleared the word.
func isFlag(e *schemas.Edit) bool {
	return e.Type == essay.TypeUnknown && (!e.Reviewed || e.Confidence > 0)
}

// shorten cuts a text to at most limit characters, the last of which is then an ellipsis.
func shorten(text string, limit int) string {
	characters, cut := 0, 0
	for at := range text {
		if characters++; characters == limit {
			cut = at
		} else if characters > limit {
			return text[:cut] + "…"
		}
	}
	return text
}
