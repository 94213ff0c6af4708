package estonian

import (
	"fmt"
	"os"
	"slices"

	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/generic"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// ingredients is a recipe of the treebank family, with the files that only Estonian has.
type ingredients struct {
	generic.Recipe
	// Forms is Vabamorf's list of word forms.
	Forms string `toml:"forms"`
	// LearnerM2 and LearnerXML hold learners' sentences with their corrections, beside those of the key corrected.
	LearnerM2  generic.Files `toml:"learner_m2"`
	LearnerXML generic.Files `toml:"learner_xml"`
}

// Train trains a model of the Estonian family.
func Train(job recipe.Job) error {
	var in ingredients
	if err := job.Decode(&in); err != nil {
		return err
	}
	if in.Forms == "" {
		return fmt.Errorf(`%s: name Vabamorf's list of word forms, like forms = "vabamorf-forms.tsv"`, job.File)
	}
	in.CorrectedFiles = append(in.CorrectedFiles, in.LearnerM2...)
	if err := in.Check(job, append([]string{in.Forms}, in.LearnerXML...)...); err != nil {
		return err
	}
	material := generic.Material{Recipe: in.Recipe, Family: Family, Own: []string{lexiconComponent}}
	if err := material.ReadTreebanks(job); err != nil {
		return err
	}
	compounds := unmark(material.Sentences)
	unmark(material.HeldOut)
	if job.Wants(lexiconComponent) {
		job.Logf("lexicon: training")
		f, err := trainFormation(job, job.Path(in.Forms), &material, compounds)
		if err != nil {
			return err
		}
		w := modelfile.NewWriter(version)
		f.put(w)
		if err := w.Save(job.Out, lexiconComponent); err != nil {
			return err
		}
	}
	f, err := readFormation(os.DirFS(job.Out))
	if err != nil {
		return err
	}
	material.Knowledge = f.knowledge()
	for _, name := range in.LearnerXML {
		essays, err := readExtracts(job.Path(name))
		if err != nil {
			return err
		}
		material.OwnCorpora = append(material.OwnCorpora, generic.Corpus{File: name, Essays: essays})
	}
	return material.Train(job)
}

// unmark takes the marks out of the lemmas, and returns the marked ones.
func unmark(sentences []conllu.Sentence) (marked []string) {
	for _, s := range sentences {
		for i := range s.Words {
			if w := &s.Words[i]; unmarked(w.Lemma) != w.Lemma {
				marked, w.Lemma = append(marked, w.Lemma), unmarked(w.Lemma)
			}
		}
	}
	slices.Sort(marked)
	return slices.Compact(marked)
}
