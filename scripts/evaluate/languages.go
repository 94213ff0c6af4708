package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/models"
)

// language is the gold of a built-in model other than the English one, with the limits that it is held to.
type language struct {
	learners string
	// heldBack is set when only the fifth of learners that training leaves out is measured.
	heldBack       bool
	f05, precision limits
	native         []string
	nativeEdits    limits
	treebanks      []treebank
}

// treebank has the floors of one file. A figure whose floor is 0 is not shown.
type treebank struct {
	file                               string
	lemma, typoLemma, upos, feats, las float64
}

var languages = map[string]language{
	"de": {
		learners: "falko-merlin.dev.m2", f05: limits{64, 69}, precision: limits{74, 76},
		native: []string{"wikipedia", "klexikon", "sent-tatoeba"}, nativeEdits: limits{3, 3},
		treebanks: []treebank{{file: "treebank/gsd.dev.conllu", lemma: 97, upos: 94.2, feats: 82, las: 71}},
	},
	"es": {
		learners: "cowsl2h.dev.m2", f05: limits{60, 62}, precision: limits{69, 70},
		native: []string{"parlamint", "sent-tatoeba"}, nativeEdits: limits{3, 3},
		treebanks: []treebank{
			{file: "treebank/ancora.dev.conllu", lemma: 98.8, upos: 97.8, feats: 93},
			{file: "learner/arboles.dev.conllu", lemma: 97.5, upos: 96},
		},
	},
	"et": {
		learners: "estgec.train.m2", heldBack: true, f05: limits{53, 61}, precision: limits{77, 79},
		native: []string{"riigikogu", "nc-fiction"}, nativeEdits: limits{3, 3},
		treebanks: []treebank{
			{file: "treebank/edt.dev.conllu", lemma: 97.8, upos: 97, las: 74},
			{file: "learner/exams.dev.conllu", lemma: 97, typoLemma: 60},
		},
	},
}

// languageSets are the parts of a language's table.
var languageSets = []string{"learners", "native", "trees"}

func modelOf(code, path string) (fs.FS, error) {
	if _, known := languages[code]; !known && code != "en" {
		return nil, fmt.Errorf("--lang is %q; give en, %s", code, strings.Join(slices.Sorted(maps.Keys(languages)), ", "))
	}
	if path != "" {
		return os.DirFS(path), nil
	}
	return models.Folder(code), nil
}

// languageTable measures the named sets of a language, or all of them.
func (b *bench) languageTable(only []string) *table {
	s, l := &scoreboard{b, newTable(b.tableName(b.language), "Measure", "emend", "Checked limit")}, languages[b.language]
	for i, measure := range []func(language){s.learners, s.nativeProse, s.trees} {
		if len(only) == 0 || slices.Contains(only, languageSets[i]) {
			measure(l)
		}
	}
	return s.table
}

func (s *scoreboard) learners(l language) {
	var gold []m2.Sentence
	for i, sentence := range readWith(s.bench, "learner/"+l.learners, m2.Read) {
		if !l.heldBack || corrected.IsHeldBack(i) {
			gold = append(gold, sentence)
		}
	}
	name := "`" + l.learners + "`"
	if l.heldBack {
		name += ", the fifth held back"
	}
	result := s.maxMatch(gold, essay.Options{})
	s.atLeast(name+", F0.5", result.F05, l.f05)
	s.atLeast(name+", precision", result.Precision, l.precision)
	s.table.add(name+", recall", result.Recall, "")
}

func (s *scoreboard) nativeProse(l language) {
	const wordsPerSource = 20_000
	var all []*essay.Essay
	for _, source := range l.native {
		words := 0
		s.err = cmp.Or(s.err, edited.Passages(s.path("native/"+source+".txt.zst"), edited.Test, 1, func(text string) {
			if words < wordsPerSource {
				all, words = append(all, &essay.Essay{Text: text}), words+len(strings.Fields(text))
			}
		}))
	}
	s.atMost("Held-out native prose, applied edits per 1,000 words", s.editRate(all), l.nativeEdits)
}

func (s *scoreboard) trees(l language) {
	for _, t := range l.treebanks {
		scores, _ := s.tagging(s.readTrees(t.file), essay.Options{})
		_, name, _ := strings.Cut(t.file, "/")
		row := func(measure string, figure, floor float64) {
			if floor > 0 {
				s.atLeast("`"+name+"`, "+measure, figure, limits{floor, floor})
			}
		}
		row("lemma", scores.Lemma, t.lemma)
		row("lemma of misspelt words", scores.TypoLemma, t.typoLemma)
		row("UPOS", scores.UPOS, t.upos)
		row("FEATS", scores.Feats, t.feats)
		row("LAS", scores.LAS, t.las)
	}
}
