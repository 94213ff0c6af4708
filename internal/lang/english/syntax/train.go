package syntax

import (
	"fmt"
	"os"
	"slices"

	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/cluster"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/editscript"
	"github.com/emend-nlp/emend/internal/nlp/feats"
	"github.com/emend-nlp/emend/internal/nlp/parser"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
	"github.com/emend-nlp/emend/internal/nlp/wellformed"
)

// Recipe is the [syntax] section of an English recipe.
type Recipe struct {
	// Treebanks lists CoNLL-U files. The model follows the conventions of the first.
	Treebanks []string `toml:"treebanks"`
}

// Train writes those of the package's components that the job asks for.
func Train(job recipe.Job, r Recipe, words *lexicon.Lexicon, text []edited.Source) error {
	if job.Wants(Clusters) {
		if err := trainClusters(job, text); err != nil {
			return err
		}
	}
	if len(r.Treebanks) == 0 && slices.ContainsFunc([]string{Tagger, Parser, Relations}, job.Wants) {
		return fmt.Errorf("%s names no treebank; add treebanks = [\"FILE.conllu\"] under [syntax]", job.File)
	}
	if job.Wants(Tagger) || job.Wants(Parser) {
		if err := trainOnTrees(job, r, words); err != nil {
			return err
		}
	}
	if job.Wants(Lemmas) {
		if err := trainLemmas(job, words, text); err != nil {
			return err
		}
	}
	if job.Wants(Relations) {
		return trainRelations(job, r)
	}
	return nil
}

func trainRelations(job recipe.Job, r Recipe) error {
	treebank, err := conllu.Read(job.Path(r.Treebanks[0]))
	if err != nil {
		return err
	}
	return wellformed.Train(treebank, nil).Save(job.Out)
}

func trainOnTrees(job recipe.Job, r Recipe, words *lexicon.Lexicon) error {
	m := &Model{lexicon: words}
	if err := m.loadClusters(os.DirFS(job.Out)); err != nil {
		return err
	}
	trees, err := readTrees(job, r.Treebanks, words)
	if err != nil {
		return err
	}
	sentences := m.taggerSentences(trees)
	if job.Wants(Tagger) {
		if err := m.trainTagger(job, trees, sentences); err != nil {
			return err
		}
	}
	if job.Wants(Parser) {
		return m.trainParser(job, trees, sentences)
	}
	return nil
}

// stepOf says how much of a source to read. A third of the least wanted text is enough to bring in its words.
func stepOf(source edited.Source) int {
	if source.Weight <= 1 {
		return 3
	}
	return 1
}

func trainClusters(job recipe.Job, sources []edited.Source) error {
	var text cluster.Text
	for _, source := range sources {
		if err := edited.Sentences(job.Path(source.File), edited.Train, stepOf(source), orthography.Rules, text.Add); err != nil {
			return err
		}
	}
	job.Logf("clusters: grouping the words")
	w := modelfile.NewWriter(version)
	text.Train(cluster.Settings{Words: 120000}).Put(w)
	return w.Save(job.Out, Clusters)
}

// taggerSentences sets the tag set, and describes each tree for the tagger.
func (m *Model) taggerSentences(trees []tree) []tagger.Sentence {
	var all []tagger.Tag
	for _, t := range trees {
		for _, w := range t.words {
			all = append(all, tagOf(w))
		}
	}
	tags, places := tagger.Inventory(all)
	m.setTags(tags)
	sentences := make([]tagger.Sentence, len(trees))
	for i, t := range trees {
		s := &sentences[i]
		s.Domain, s.Copy = t.domain, t.noisy
		for _, w := range t.words {
			s.Words, s.Tags = append(s.Words, m.describe(w.Form, nil)), append(s.Tags, places[tagOf(w)])
		}
	}
	return sentences
}

func (m *Model) trainTagger(job recipe.Job, trees []tree, sentences []tagger.Sentence) error {
	settings := taggerSettings
	settings.Log = job.Logf
	trained, err := tagger.Train(m.tags, sentences, settings)
	if err != nil {
		return err
	}
	var examples []editscript.Example
	var featured [][]feats.Word
	for i, t := range trees {
		// A treebank without lemmas has no FEATS either.
		if t.noisy || t.words[0].Lemma == "" {
			continue
		}
		words := make([]feats.Word, len(t.words))
		for j, w := range t.words {
			words[j] = feats.Word{Form: w.Form, Tag: sentences[i].Tags[j], Feats: w.Feats}
			example := editscript.Example{Form: w.Form, Tag: sentences[i].Tags[j], Lemma: w.Lemma, Minor: t.domain != 0}
			examples = append(examples, example)
		}
		featured = append(featured, words)
	}
	w := modelfile.NewWriter(version)
	trained.Put(w)
	feats.Train(m.tags, featured).Put(w)
	editscript.Train(m.tags, examples, m.hint).Put(w)
	return w.Save(job.Out, Tagger)
}

func (m *Model) trainParser(job recipe.Job, trees []tree, sentences []tagger.Sentence) error {
	examples := make([]parser.Sentence, len(trees))
	for fold := range folds {
		job.Logf("parser: tagging part %d of %d with a tagger that has not seen it", fold+1, folds)
		var others []tagger.Sentence
		for i, t := range trees {
			if t.source%folds != fold {
				others = append(others, sentences[i])
			}
		}
		quick, err := tagger.Train(m.tags, others, foldSettings)
		if err != nil {
			return err
		}
		decoder := quick.NewDecoder()
		for i, t := range trees {
			if t.source%folds == fold {
				examples[i] = m.parserSentence(t, decoder.Tag(sentences[i].Words))
			}
		}
	}
	settings := parserSettings
	settings.Log = job.Logf
	trained, err := parser.Train(examples, settings)
	if err != nil {
		return err
	}
	w := modelfile.NewWriter(version)
	trained.Put(w)
	return w.Save(job.Out, Parser)
}

func (m *Model) parserSentence(t tree, guesses []tagger.Tagged) parser.Sentence {
	s := parser.Sentence{Domain: t.domain}
	for _, w := range t.words {
		node := m.node(w.Form, w.UPOS, w.XPOS)
		node.Head, node.Deprel = int32(w.Head), w.Deprel
		s.Words = append(s.Words, node)
	}
	s.Guessed = slices.Clone(s.Words)
	for i, guess := range guesses {
		node := m.node(t.words[i].Form, m.tags[guess.Tag].UPOS, m.tags[guess.Tag].XPOS)
		s.Guessed[i].Tag, s.Guessed[i].UPOS = node.Tag, node.UPOS
	}
	return s
}
