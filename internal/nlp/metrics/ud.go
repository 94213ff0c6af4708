package metrics

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/schemas"
)

// Tagging is the score of tags, lemmas and trees.
type Tagging struct {
	Measure string `json:"measure"`
	Subject
	Words int     `json:"words"`
	UPOS  float64 `json:"upos"`
	XPOS  float64 `json:"xpos"`
	// Feats leaves out the Typo feature, which describes the spelling and not the word.
	Feats float64 `json:"feats"`
	// Lemma covers the words that have a gold lemma, and TypoLemma the Typos among them.
	Lemma     float64 `json:"lemma"`
	Typos     int     `json:"typos"`
	TypoLemma float64 `json:"typo_lemma"`
	// UAS and LAS cover the words that have a gold head.
	UAS float64 `json:"uas"`
	LAS float64 `json:"las"`
	// Classes divides the words by their gold UPOS.
	Classes []ClassScore `json:"classes"`
	// Review and Calibration judge lemma_confidence, over the words that the run did not call punctuation.
	Review      []ReviewYield `json:"review,omitempty"`
	Calibration []Tenth       `json:"calibration,omitempty"`
}

// ClassScore is the accuracy on one part of speech.
type ClassScore struct {
	Class string  `json:"class"`
	Words int     `json:"words"`
	UPOS  float64 `json:"upos"`
	XPOS  float64 `json:"xpos"`
	Lemma float64 `json:"lemma"`
}

// ReviewYield is what a review of the least certain Percent of the words would find.
type ReviewYield struct {
	Percent     int     `json:"percent_of_words"`
	Words       int     `json:"words"`
	Caught      int     `json:"caught"`
	LemmaErrors int     `json:"lemma_errors"`
	Share       float64 `json:"share_caught"`
}

var reviewPercents = []int{1, 2, 5, 10, 20}

type tagCounts struct{ words, upos, xpos, feats, lemmas, lemma, typos, typoLemma, inTrees, uas, las int }

// UD scores a run over the gold's own words. It reads the tokens table.
func UD(gold []conllu.Sentence, rows *tabulate.Rows) (*Tagging, error) {
	var words []conllu.Word
	for _, s := range gold {
		words = append(words, s.Words...)
	}
	const cure = "run `emend annotate` on the gold file itself, and on nothing else"
	if len(words) != len(rows.Tokens) {
		return nil, fmt.Errorf("the run has %d words and the gold has %d; %s", len(rows.Tokens), len(words), cure)
	}
	var all tagCounts
	classes := map[string]tagCounts{}
	for i := range words {
		if words[i].Form != rows.Tokens[i].Form {
			return nil, fmt.Errorf("word %d is %q in the run and %q in the gold; %s",
				i+1, rows.Tokens[i].Form, words[i].Form, cure)
		}
		class := classes[words[i].UPOS]
		class.add(&words[i], &rows.Tokens[i])
		classes[words[i].UPOS] = class
		all.add(&words[i], &rows.Tokens[i])
	}
	t := &Tagging{
		Measure: MeasureUD, Words: all.words,
		UPOS: percent(all.upos, all.words), XPOS: percent(all.xpos, all.words), Feats: percent(all.feats, all.words),
		Lemma: percent(all.lemma, all.lemmas), Typos: all.typos, TypoLemma: percent(all.typoLemma, all.typos),
		UAS: percent(all.uas, all.inTrees), LAS: percent(all.las, all.inTrees),
	}
	for name, c := range classes {
		t.Classes = append(t.Classes, ClassScore{
			Class: cmp.Or(name, "_"), Words: c.words,
			UPOS: percent(c.upos, c.words), XPOS: percent(c.xpos, c.words), Lemma: percent(c.lemma, c.lemmas),
		})
	}
	slices.SortFunc(t.Classes, func(a, b ClassScore) int { return cmp.Or(b.Words-a.Words, cmp.Compare(a.Class, b.Class)) })
	if all.lemmas > 0 && slices.ContainsFunc(rows.Tokens, func(row schemas.Token) bool { return row.LemmaConfidence > 0 }) {
		t.judgeLemmaConfidence(words, rows.Tokens)
	}
	return t, nil
}

// TokensOf turns another tool's CoNLL-U into rows that UD can score.
func TokensOf(sentences []conllu.Sentence) *tabulate.Rows {
	var rows tabulate.Rows
	for _, s := range sentences {
		for _, w := range s.Words {
			row := schemas.Token{Form: w.Form, Lemma: w.Lemma, UPOS: w.UPOS, XPOS: w.XPOS, Feats: w.Feats, Deprel: w.Deprel}
			if w.Deprel != "" {
				row.Head = new(int32(w.Head))
			}
			rows.Tokens = append(rows.Tokens, row)
		}
	}
	return &rows
}

func (c *tagCounts) add(gold *conllu.Word, row *schemas.Token) {
	c.words++
	c.upos += count(gold.UPOS == blank(row.UPOS))
	c.xpos += count(gold.XPOS == blank(row.XPOS))
	c.feats += count(conllu.Without(gold.Feats, "Typo") == conllu.Without(blank(row.Feats), "Typo"))
	if gold.Lemma != "" {
		right := count(sameLemma(gold, row))
		c.lemmas, c.lemma = c.lemmas+1, c.lemma+right
		if gold.Typo() || strings.Contains(gold.Misc, "Error=Spelling") {
			c.typos, c.typoLemma = c.typos+1, c.typoLemma+right
		}
	}
	c.inTrees += count(gold.Deprel != "")
	if row.Head != nil && gold.Deprel != "" && int(*row.Head) == gold.Head {
		relation, _, _ := strings.Cut(row.Deprel, ":")
		goldRelation, _, _ := strings.Cut(gold.Deprel, ":")
		c.uas, c.las = c.uas+1, c.las+count(relation == goldRelation)
	}
}

// blank reads "_" as CoNLL-U does.
func blank(column string) string {
	if column == "_" {
		return ""
	}
	return column
}

func sameLemma(gold *conllu.Word, row *schemas.Token) bool {
	return unmarked(gold.Lemma) == unmarked(row.Lemma)
}

// unmarked drops the marks of compounds (_) and derivation (=) that the Estonian treebanks put inside a lemma.
func unmarked(lemma string) string {
	if len(lemma) < 3 {
		return lemma
	}
	last := len(lemma) - 1
	return lemma[:1] + strings.ReplaceAll(strings.ReplaceAll(lemma[1:last], "_", ""), "=", "") + lemma[last:]
}

// judgeLemmaConfidence ranks words as a review does: the least certain first, and ties in input order.
func (t *Tagging) judgeLemmaConfidence(gold []conllu.Word, rows []schemas.Token) {
	var order []int
	var bins calibration
	errors := 0
	wrong := func(i int) bool { return gold[i].Lemma != "" && !sameLemma(&gold[i], &rows[i]) }
	for i := range rows {
		errors += count(wrong(i))
		if rows[i].UPOS != "PUNCT" && rows[i].Lemma != "" {
			order = append(order, i)
			if gold[i].Lemma != "" {
				bins.add(rows[i].LemmaConfidence, !wrong(i))
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rows[a].LemmaConfidence, rows[b].LemmaConfidence) })
	for _, share := range reviewPercents {
		y := ReviewYield{Percent: share, Words: (len(order)*share + 99) / 100, LemmaErrors: errors}
		for _, i := range order[:y.Words] {
			y.Caught += count(wrong(i))
		}
		y.Share = percent(y.Caught, errors)
		t.Review = append(t.Review, y)
	}
	t.Calibration = bins.table()
}
