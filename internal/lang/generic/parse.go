package generic

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/ml/cluster"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/parser"
	"github.com/emend-nlp/emend/internal/nlp/wellformed"
)

// DetectErrors parses. The family has no grammar modules.
func (m *Model) DetectErrors(e *essay.Essay) {
	if m.parser == nil {
		return
	}
	for i := range e.Sentences {
		m.Parse(e.Sentences[i].Words)
	}
	m.relations.Mend(e)
}

// Parse sets the heads and relations of a sentence's tagged words, as the parser finds them. Without a parser it does nothing.
func (m *Model) Parse(words []essay.Word) {
	if m.parser == nil {
		return
	}
	k := m.worker()
	defer m.workers.Put(k)
	if k.trees == nil {
		k.trees = m.parser.NewParser()
	}
	k.nodes = k.nodes[:0]
	for i := range words {
		w := &words[i]
		k.nodes = append(k.nodes, node(w.Lemma, morph.Tag{UPOS: w.UPOS, XPOS: w.XPOS, Feats: w.Feats}))
	}
	k.trees.Parse(k.nodes)
	for i := range words {
		words[i].Head, words[i].Deprel = k.nodes[i].Head, k.nodes[i].Deprel
	}
}

// node describes a word to the parser. Where words have many forms, the lemma says more than the form.
func node(lemma string, tag morph.Tag) parser.Word {
	detail := tag.Feature("Case")
	if detail == "" {
		detail = tag.Feature("VerbForm") + tag.Feature("AdpType")
	}
	if detail == "" {
		detail = tag.XPOS
	}
	w := parser.Describe(lemma, tag.UPOS, detail, cluster.Classes{})
	w.Classes.Fine = linear.Mix(w.UPOS, linear.Hash(tag.Feats))
	w.Classes.Coarse = linear.Mix(w.Tag, linear.Hash(tag.Feature("Number")))
	return w
}

func (t *trainer) trainParser(w *modelfile.Writer) error {
	var trees []parser.Sentence
	chooser, size := t.disambiguator.NewChooser(), 0
	for _, f := range t.folds() {
		read := cached(t.disambiguator.Reader(t.analyser(f.observed), t.counts).Read)
		for _, s := range f.sentences {
			if !s.hasTree() {
				continue
			}
			size += len(s.words)
			var tree parser.Sentence
			var words []*disambig.Word
			for _, word := range s.words {
				gold := node(word.Lemma, tagOf(word))
				gold.Head, gold.Deprel = int32(word.Head), word.Deprel
				tree.Words, words = append(tree.Words, gold), append(words, read(word.Form))
			}
			for i, choice := range chooser.Choose(words, nil) {
				guessed := node(choice.Lemma, t.tags.List[choice.Tag])
				guessed.Head, guessed.Deprel = tree.Words[i].Head, tree.Words[i].Deprel
				tree.Guessed = append(tree.Guessed, guessed)
			}
			trees = append(trees, tree)
		}
	}
	trained, err := parser.Train(trees, parser.Settings{Bits: bitsFor(size), Epochs: epochsFor(size), Log: t.job.Logf})
	if err == nil {
		trained.Put(w)
	}
	return err
}

func (t *trainer) trainRelations(w *modelfile.Writer) error {
	wellformed.Train(t.material.Sentences, t.material.PlainRelations).Put(w)
	return nil
}

// cached remembers a function's results.
func cached[T any](compute func(string) T) func(string) T {
	known := map[string]T{}
	return func(key string) T {
		value, found := known[key]
		if !found {
			value = compute(key)
			known[key] = value
		}
		return value
	}
}
