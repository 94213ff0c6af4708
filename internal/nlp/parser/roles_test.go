package parser

import "testing"

func TestASecondObjectTakesItsNextBestLabel(t *testing.T) {
	objects := func(p *Parser) (count int) {
		words := read(t, "gulls NOUN 0 _  stole VERB 0 _  a DET 0 _  bun NOUN 0 _  a DET 0 _  bun NOUN 0 _")
		p.Parse(words)
		for _, w := range words {
			if w.Head == 2 && w.Deprel == "obj" {
				count++
			}
		}
		return count
	}
	p := toyParser(t)
	free := objects(p)
	p.model.KeepSoleRoles()
	if kept := objects(p); free != 2 || kept != 1 {
		t.Errorf("the verb has %d objects, and %d with sole roles kept; want 2 and 1", free, kept)
	}
}

func TestSoleRole(t *testing.T) {
	roles := map[string]Role{"nsubj:cop": Subject, "csubj": Subject, "nsubj:outer": 0, "obj": Object, "iobj": 0}
	for relation, want := range roles {
		if got := SoleRole(relation); got != want {
			t.Errorf("%s: got %d, want %d", relation, got, want)
		}
	}
}
