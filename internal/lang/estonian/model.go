package estonian

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/generic"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Family is the name of this family in a recipe and in a model folder.
const Family = "estonian"

const (
	lexiconComponent = "lexicon"
	version          = 1
)

// Load reads an Estonian model.
func Load(folder fs.FS, options essay.Options) (*generic.Model, error) {
	f, err := readFormation(folder)
	if err != nil {
		return nil, err
	}
	return generic.Load(folder, f.knowledge(), options)
}

// CommonWords lists at most so many words of the native text, the commonest first.
func CommonWords(folder fs.FS, most int) ([]string, error) {
	f, err := readFormation(folder)
	if err != nil {
		return nil, err
	}
	return generic.CommonWords(folder, f.knowledge(), most)
}

func (f *formation) knowledge() generic.Knowledge {
	return generic.Knowledge{Tags: f.tags.List, Lexicon: f.lexicon, Paradigms: f.paradigms, Formation: f, Suggester: f}
}

func (f *formation) put(w *modelfile.Writer) {
	w.PutJSON("tags", f.tags.List)
	f.lexicon.Put(w, "forms")
	f.paradigms.Put(w, "paradigms")
	f.modifiers.Put(w, "modifiers")
	modelfile.Put(w, "uses", f.uses)
}

func readFormation(folder fs.FS) (*formation, error) {
	r, err := modelfile.Open(folder, lexiconComponent, version)
	if err != nil {
		return nil, err
	}
	var tags []morph.Tag
	r.JSON("tags", &tags)
	f := &formation{
		tags: morph.NewTagset(tags), lexicon: morph.ReadLexicon(r, "forms"), paradigms: morph.ReadLexicon(r, "paradigms"),
		modifiers: morph.ReadLexicon(r, "modifiers"), uses: modelfile.Get[uint32](r, "uses"),
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	f.index()
	return f, nil
}
