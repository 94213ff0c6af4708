package training

import (
	"strings"

	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/boundary"
)

// One learner's essay in so many shows the model of sentence ends that a stray capital starts nothing.
const essayPeriod = 4

func (r *run) trainSentences() error {
	r.Logf("%s: learning where sentences end", boundary.Component)
	var documents []boundary.Document
	for domain, file := range r.Syntax.Treebanks {
		treebank, err := conllu.Read(r.Path(file))
		if err != nil {
			return err
		}
		documents = append(documents, boundary.Documents(treebank, uint32(domain))...)
	}
	for i := 0; i < len(r.essays); i += essayPeriod {
		documents = append(documents, essayDocuments(&r.essays[i])...)
	}
	material := boundary.Material{Documents: documents}
	for _, source := range r.Native {
		material.TextFiles = append(material.TextFiles, r.Path(source.File))
	}
	err := recipe.Lines(r.Path(r.Lexicon.Words), func(line string) error {
		word, _, _ := strings.Cut(line, "\t")
		if strings.HasSuffix(line, "\tabbreviations") && r.words.Entry(r.words.Find(word)).IsWord() {
			material.Abbreviations = append(material.Abbreviations, word)
		}
		return nil
	})
	if err != nil {
		return err
	}
	m, err := boundary.Train(orthography.Rules, material)
	if err != nil {
		return err
	}
	return m.Save(r.Out)
}

func essayDocuments(e *corrected.Essay) []boundary.Document {
	sentences := make([]conllu.Sentence, len(e.Sentences))
	for i, s := range e.Sentences {
		sentences[i].Text = strings.Join(orthography.Spaced(s.Tokens), "")
	}
	documents := boundary.Documents(sentences, 0)
	for i := range documents {
		documents[i].Essay = true
	}
	return documents
}
