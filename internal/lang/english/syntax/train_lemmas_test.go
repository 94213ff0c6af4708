package syntax

import (
	"strings"
	"testing"
)

// The made-up text turns English on its head, so that only what was learned from it can pass.
func TestLemmasAreLearnedFromUnlabelledText(t *testing.T) {
	loaded := builtInModel(t)
	m := &Model{
		lexicon: loaded.lexicon, clusters: loaded.clusters, tagger: loaded.tagger, feats: loaded.feats, lemmas: loaded.lemmas,
	}
	m.setTags(loaded.tags)
	trainer := newLemmaTrainer(m)
	for _, line := range []string{
		"The purple axis was sweet.", "The yellow axe was sour.", "He is taken it.", "She has made of wood.",
		"They had like tea.", "We would come home.", "I want to bathe.",
	} {
		trainer.read(strings.Repeat(line+"\n\n", 50))
	}
	m.homographs = trainer.fit()
	for _, c := range []struct {
		text, want string
		at         int
	}{
		{"The purple axes were sweet .", "axis/NNS", 2}, {"The yellow axes were sour .", "axe/NNS", 2},
		{"He 's taken it .", "be/VBZ", 1}, {"She 's made of wood .", "have/VBZ", 1},
		{"They 'd like tea .", "have/VBD", 1}, {"We 'd come home .", "would/MD", 1},
	} {
		if got := lemmaAndTag(tagged(m.Analyser(), c.text)[c.at]); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
	if verbs := m.homographs.Verbs; verbs["bathed"] != "bathe" || verbs["routed"] != "" {
		t.Errorf("the verbs are %v", verbs)
	}
}
