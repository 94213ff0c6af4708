package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

// minTenth is the number of edits from which a tenth of the confidence range is judged.
const minTenth = 100

var fiveTypes = essay.Options{
	Correct: []string{"article", "preposition", "noun-number", "agreement", "verb-form"}, MinConfidence: 0.2,
}

// headline measures the figures that have floors. Raise a floor when its figure improves.
func (b *bench) headline() *table {
	t := newTable("headline", "Measure", "emend", "Checked limit")
	atLeast := func(name string, figure, floor float64) {
		t.add(name, figure, fmt.Sprint("≥ ", floor))
		if figure < floor {
			b.missed = append(b.missed, fmt.Errorf("%s is %.2f, below its floor of %v", name, figure, floor))
		}
	}
	atMost := func(name string, figure, ceiling float64) {
		t.add(name, fmt.Sprintf("%.2f", figure), fmt.Sprint("≤ ", ceiling))
		if figure > ceiling {
			b.missed = append(b.missed, fmt.Errorf("%s is %.2f, above its ceiling of %v", name, figure, ceiling))
		}
	}
	misspellings, spelling := b.misspellings(essay.Options{}), b.spelling()
	atLeast("FCE non-words, F1", misspellings.F1, 93)
	atMost("FCE non-words, false alarms per 1,000 words", *misspellings.FalseAlarms, 0.2)
	for _, k := range misspellings.KBest {
		if k.K == 5 {
			atLeast("FCE non-words detected, right word in the top five", k.OfDetected, 96.5)
		}
	}
	atLeast("FCE seven kinds of spelling error, F1", spelling.F1, 80)
	atLeast("FCE seven kinds of spelling error, precision", spelling.Precision, 89)

	b.wiResult = b.maxMatch(b.wi, essay.Options{})
	atLeast("Write & Improve, F0.5", b.wiResult.F05, 50.5)
	atLeast("Write & Improve, precision", b.wiResult.Precision, 68)
	atLeast("Write & Improve, recall", b.wiResult.Recall, 24.5)
	atMost("Write & Improve, widest gap between confidence and confirmed share", widestGap(b.wiResult.Calibration), 10)
	atLeast("CoNLL-2013, all types, F0.5", b.maxMatch(b.conll, essay.Options{}).F05, 33.5)
	atLeast("CoNLL-2013, five types, F1", b.maxMatch(b.five, fiveTypes).F1, 39)
	atMost("Edited native prose, applied edits per 1,000 words", b.editNative(), 1.3)

	ewt, _ := b.tagging(b.ewt, essay.Options{})
	tle, _ := b.tagging(b.tle, essay.Options{})
	atLeast("EWT, UPOS", ewt.UPOS, 96)
	atLeast("EWT, XPOS", ewt.XPOS, 95.3)
	atLeast("EWT, FEATS", ewt.Feats, 94.7)
	atLeast("EWT, lemma", ewt.Lemma, 97.5)
	atLeast("EWT, lemma of misspelt words", ewt.TypoLemma, 70)
	atLeast("EWT, LAS", ewt.LAS, 82.2)
	atLeast("TLE, XPOS", tle.XPOS, 96.8)
	return t
}

func widestGap(tenths []metrics.Tenth) (gap float64) {
	for _, tenth := range tenths {
		if tenth.Count >= minTenth {
			gap = max(gap, math.Abs(tenth.Share-tenth.Claimed))
		}
	}
	return gap
}

// nativeSources are edited prose of several genres. Training reads none of their Test passages.
var nativeSources = []string{
	"openstax", "nc-saylor", "oanc", "nc-clear", "europarl-original", "standardebooks", "wikipedia-general",
}

// editNative returns the applied edits per 1,000 words over all the sources, and keeps the figure of each.
func (b *bench) editNative() float64 {
	const wordsPerSource = 15_000
	b.nativeTable = newTable("native", "Source", "Words", "Applied edits per 1,000 words")
	allWords, allEdits := 0, 0
	for _, source := range nativeSources {
		var essays []*essay.Essay
		words, edits := 0, 0
		keep[any](b)(nil, edited.Passages(b.path("native/"+source+".txt.zst"), edited.Test, 1, func(text string) {
			if words < wordsPerSource {
				essays, words = append(essays, &essay.Essay{Text: text}), words+len(strings.Fields(text))
			}
		}))
		for _, edit := range b.annotate(essay.Options{}, essays).Edits {
			if edit.Applied {
				edits++
			}
		}
		b.nativeTable.add(source, words, 1000*float64(edits)/float64(words))
		allWords, allEdits = allWords+words, allEdits+edits
	}
	return 1000 * float64(allEdits) / float64(allWords)
}
