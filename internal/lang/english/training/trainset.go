package training

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/lang/english/wording"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/internal/nlp/encoder/trainset"
)

const (
	replacementWords = 16384
	// A treebank is cut into documents of so many sentences.
	treebankSentences = 16
	// Each native source gives at most nativeTokens for each unit of its weight, from every nativeStep-th passage.
	nativeTokens, nativeStep = 4000, 9
)

// encoderRecipe is the [encoder] section of an English recipe.
type encoderRecipe struct {
	// Learner lists the corpora that only the encoder, and the reader in its study, learn from.
	Learner []corrected.Source `toml:"learner"`
	// Unlabelled lists essays with no corrections, which the encoder labels for the standard quality to learn from.
	Unlabelled []string `toml:"unlabelled"`
	// Artificial is how many sentences get each kind of artificial error.
	Artificial int `toml:"artificial"`
}

func (r *run) writeTrainset() error {
	parts, model, partsErr := r.loadAnalysers()
	more, moreErr := corrected.Read(r.Job, r.Encoder.Learner, orthography.Rules)
	clean, cleanErr := r.nativeEssays(edited.Train, nativeStep, func(s edited.Source) int { return int(s.Weight * nativeTokens) })
	if err := errors.Join(partsErr, moreErr, cleanErr); err != nil {
		return err
	}
	speller, analyser := spelling.NewSpeller(model, essay.Options{}), parts.Syntax.Analyser()
	language := wording.English{Lexicon: r.words}
	defer analyser.Release()
	var documents []trainset.Document
	add := func(e *corrected.Essay, corpus string, heldOut bool) {
		written, document := e.AsWritten(), trainset.Document{Corpus: corpus, HeldOut: heldOut}
		speller.Normalize(written, analyser)
		for i := range written.Sentences {
			sentence := trainset.FromCorrected(&e.Sentences[i], written.Sentences[i].Words, language)
			document.Sentences = append(document.Sentences, sentence)
		}
		documents = append(documents, document)
	}
	for _, e := range r.essays {
		add(&e, trainset.CorpusName(r.Learner[e.Corpus].File()), e.HeldOut)
	}
	for _, e := range more {
		add(&e, trainset.CorpusName(r.Encoder.Learner[e.Corpus].File()), false)
	}
	for _, e := range clean {
		add(&e, "native", false)
	}
	seen := slices.DeleteFunc(slices.Clone(r.essays), func(e corrected.Essay) bool { return e.HeldOut })
	spoilt, err := r.artificialEssays(seen, seen, r.Encoder.Artificial)
	if err != nil {
		return err
	}
	for _, e := range spoilt {
		add(&e, "artificial", false)
	}
	treebanks, err := syntax.ReadTreebanks(r.Job, r.Syntax, r.words)
	if err != nil {
		return err
	}
	for i, trees := range treebanks {
		for chunk := range slices.Chunk(trees, treebankSentences) {
			document := trainset.Document{Corpus: trainset.CorpusName(r.Syntax.Treebanks[i])}
			for _, tree := range chunk {
				document.Sentences = append(document.Sentences, trainset.FromTree(tree, language))
			}
			documents = append(documents, document)
		}
	}
	return trainset.Write(filepath.Join(r.Out, encoder.TrainsetFolder), documents, language.Replacements(replacementWords))
}
