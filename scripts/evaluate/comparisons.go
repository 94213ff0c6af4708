package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

func (b *bench) byType() *table {
	const minApplied, minGold = 15, 150 // edits of a type that earn it a row
	t := newTable(b.tableName("types"), "Type", "In the gold", "Applied", "Precision", "Recall")
	types := slices.Clone(b.wiResult.Types)
	slices.SortStableFunc(types, func(x, y metrics.TypeScore) int { return y.Gold - x.Gold })
	for _, s := range types {
		if s.Applied >= minApplied || s.Gold >= minGold {
			t.add(s.Type, s.Gold, s.Applied, s.Precision, s.Recall)
		}
	}
	return t
}

func (b *bench) calibration() *table {
	t := newTable(b.tableName("calibration"), "Confidence", "Edits", "Mean confidence, %", "Confirmed, %")
	return t.addTenths(b.wiResult.Calibration)
}

func (b *bench) detection() *table {
	t := newTable(b.tableName("detection"), "`error_probability`", "Words and marks", "Mean, %", "Marked wrong, %")
	return t.addTenths(b.detectionTenths)
}

func (t *table) addTenths(tenths []metrics.Tenth) *table {
	for _, tenth := range tenths {
		t.add(fmt.Sprintf("%.1f to %.1f", tenth.From, tenth.To), tenth.Count, tenth.Claimed, tenth.Share)
	}
	return t
}

func (b *bench) thresholds() *table {
	t := newTable("thresholds", "`--min-confidence`", "Precision", "Recall", "F0.5")
	for _, confidence := range []float64{0.2, 0.3, 0.4, 0.6, 0.8} {
		r := b.maxMatch(b.wi, essay.Options{MinConfidence: confidence})
		t.add(fmt.Sprint(confidence), r.Precision, r.Recall, r.F05)
	}
	return t
}

func (b *bench) decoders() *table {
	t := newTable("decoders", "Decoder", "FCE non-words, F1", "EWT misspelt words, lemma", "EWT misspelt words, XPOS",
		"EWT all words, XPOS", "TLE all words, XPOS")
	for _, decoder := range []string{spelling.NoCorrection, spelling.NoContext, spelling.Pipeline, ""} {
		options := essay.Options{Decoder: decoder, NoParse: true}
		ewt, rows := b.tagging(b.ewt, options)
		tle, _ := b.tagging(b.tle, options)
		tokens, typos, right := rows.Tokens, 0, 0
		for _, sentence := range b.ewt.gold {
			for _, word := range sentence.Words {
				if len(tokens) > 0 && strings.Contains(word.Feats, "Typo=Yes") {
					if typos++; tokens[0].XPOS == word.XPOS {
						right++
					}
				}
				tokens = tokens[min(1, len(tokens)):]
			}
		}
		t.add(cmp.Or(decoder, "joint (the default)"), b.misspellings(options).F1,
			ewt.TypoLemma, 100*float64(right)/float64(typos),
			fmt.Sprintf("%.2f", ewt.XPOS), fmt.Sprintf("%.2f", tle.XPOS))
	}
	return t
}

func (b *bench) inference() *table {
	t := newTable("inference", "Inference", "CoNLL-2013 five types, precision", "F1", "Write & Improve, precision", "F0.5")
	for _, decoder := range []string{correct.Independent, ""} {
		options := fiveTypes
		options.Decoder = decoder
		five, wi := b.maxMatch(b.five, options), b.maxMatch(b.wi, essay.Options{Decoder: decoder})
		t.add(cmp.Or(decoder, "joint (the default)"), five.Precision, five.F1, wi.Precision, wi.F05)
	}
	return t
}

func (b *bench) adaptation() *table {
	t := newTable("adaptation", "Test", "Priors", "Precision", "Recall", "F0.5")
	add := func(test, priors string, r *metrics.Result) { t.add(test, priors, r.Precision, r.Recall, r.F05) }

	sample, rest := b.conll[:len(b.conll)/5], b.conll[len(b.conll)/5:]
	mended := corrected.Essay{Minimal: true}
	for _, sentence := range sample {
		mended.Sentences = append(mended.Sentences, corrected.FromM2(sentence))
	}
	file := profile.File{Format: profile.FormatVersion, Language: english.Code}
	if g := b.engine(essay.Options{}); g != nil {
		file.Shifts = keep[profile.Shifts](b)(g.Adapt([]corrected.Essay{mended}))
	}
	add("CoNLL-2013, last four fifths", "general", b.maxMatch(rest, essay.Options{}))
	adapted := essay.Options{Profile: string(keep[[]byte](b)(json.Marshal(file)))}
	add("CoNLL-2013, last four fifths", "`adapt` on the first fifth", b.maxMatch(rest, adapted))

	sources := []corrected.Source{{Essays: "fce.dev.jsonl", Ignore: []string{"SA"}}}
	fce := keep[[]corrected.Essay](b)(corrected.Read(recipe.Job{Data: b.path("learner")}, sources, orthography.Rules))
	for _, priors := range []string{"general", "`--l1-field l1`"} {
		var essays []*essay.Essay
		var gold []m2.Sentence
		for _, e := range fce {
			written := e.AsWritten()
			if priors != "general" {
				written.L1 = e.L1
			}
			essays = append(essays, written)
			for _, s := range e.Sentences {
				gold = append(gold, asM2(s))
			}
		}
		add("FCE", priors, b.result(metrics.MaxMatch(gold, b.annotate(essay.Options{}, essays))))
	}
	return t
}

func asM2(s corrected.Sentence) m2.Sentence {
	var annotation m2.Annotation
	for _, edit := range s.Edits {
		annotation.Edits = append(annotation.Edits, m2.Edit{
			Start: edit.Start, End: edit.End, Type: edit.Type, Corrections: []string{strings.Join(edit.To, " ")},
		})
	}
	return m2.Sentence{Tokens: s.Tokens, Annotations: []m2.Annotation{annotation}}
}
