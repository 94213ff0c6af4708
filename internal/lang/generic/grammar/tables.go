package grammar

import "github.com/emend-nlp/emend/internal/ml/modelfile"

// tables are counted in the training text. They never change, and all goroutines share them.
type tables struct {
	analyser Analyser
	// words are the commonest, in small letters, by their ids. Only these ids may be stored.
	words *modelfile.Strings
	// lemmas and classes are those that have embeddings of their own, and classCounts how many words of the text each class had.
	lemmas, classes *modelfile.Strings
	classCounts     []float32
	*features
	habits
}

// habits is the part of the tables that is stored as JSON.
type habits struct {
	// Values lists the inflectional features' values, such as "Case=Dat", one for each bit of a bundle.
	Values []string `json:"values"`
	// Forms lists the inflections that have labels. Where two describe a change, it is the earlier.
	Forms []inflection `json:"forms"`
	// Agreeing says which kinds of link hold in this language.
	Agreeing [linkKinds]bool `json:"agreeing"`
	// Fusing gives the token that two words are nearly always written as: "a el" is "al".
	Fusing map[string]string `json:"fusing"`
	// Articles are the ids of the commonest.
	Articles []int32 `json:"articles"`
}

func getTables(r *modelfile.Reader, analyser Analyser) *tables {
	t := &tables{
		analyser: analyser, words: r.Strings("words"), lemmas: r.Strings("lemmas"), classes: r.Strings("classes"),
		classCounts: modelfile.Get[float32](r, "class-counts"),
	}
	r.JSON("habits", &t.habits)
	t.features = newFeatures(t.Values)
	return t
}

func (t *tables) put(w *modelfile.Writer) {
	w.PutStrings("words", t.words)
	w.PutStrings("lemmas", t.lemmas)
	w.PutStrings("classes", t.classes)
	modelfile.Put(w, "class-counts", t.classCounts)
	w.PutJSON("habits", t.habits)
}
