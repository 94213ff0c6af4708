package main

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
)

// nativeSources are edited prose of several genres. Training reads none of their Test passages.
var nativeSources = []string{
	"openstax", "nc-saylor", "oanc", "nc-clear", "europarl-original", "standardebooks", "wikipedia-general",
}

// editedGenres are those of GUM that an editor has seen. None is among the sources of the native text.
var editedGenres = []string{"news", "academic", "bio", "voyage", "textbook", "essay", "whow"}

func countWords(essays []*essay.Essay) (words int) {
	for _, e := range essays {
		words += len(strings.Fields(e.Text))
	}
	return words
}

// editRate returns the applied edits per 1,000 words.
func (b *bench) editRate(essays []*essay.Essay) float64 {
	edits := 0
	for _, edit := range b.annotate(essay.Options{}, essays).Edits {
		if edit.Applied {
			edits++
		}
	}
	return 1000 * float64(edits) / float64(max(countWords(essays), 1))
}

// editNative returns the edit rate over all the sources, and keeps the figure of each.
func (b *bench) editNative() float64 {
	const wordsPerSource = 15_000
	b.nativeTable = newTable(b.tableName("native"), "Source", "Words", "Applied edits per 1,000 words")
	allWords, weighted := 0, 0.0
	for _, source := range nativeSources {
		var essays []*essay.Essay
		keep[any](b)(nil, edited.Passages(b.path("native/"+source+".txt.zst"), edited.Test, 1, func(text string) {
			if countWords(essays) < wordsPerSource {
				essays = append(essays, &essay.Essay{Text: text})
			}
		}))
		words, rate := countWords(essays), b.editRate(essays)
		b.nativeTable.add(source, words, rate)
		allWords, weighted = allWords+words, weighted+rate*float64(words)
	}
	return weighted / float64(max(allWords, 1))
}

// editedGUM returns each document of the edited genres, with only the sentences that end in a stop.
func (b *bench) editedGUM() (essays []*essay.Essay) {
	wanted := false
	keep[any](b)(nil, recipe.Lines(b.path("treebank/gum.dev.conllu.zst"), func(line string) error {
		if genre, opens := strings.CutPrefix(line, "# meta::genre = "); opens {
			if wanted = slices.Contains(editedGenres, genre); wanted {
				essays = append(essays, &essay.Essay{})
			}
		}
		if text, found := strings.CutPrefix(line, "# text = "); found && wanted && strings.TrimRight(text, ".!?") != text {
			essays[len(essays)-1].Text += text + "\n\n"
		}
		return nil
	}))
	return essays
}
