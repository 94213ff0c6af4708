package cluster

import "testing"

func TestWordsInTheSameCompanyShareAClass(t *testing.T) {
	groups := [][]string{{"the", "a"}, {"heron", "otter", "vole"}, {"saw", "met", "followed"}, {"Ines", "Tariq"}}
	var text Text
	for _, article := range groups[0] {
		for _, noun := range groups[1] {
			for _, verb := range groups[2] {
				for _, name := range groups[3] {
					text.Add([]string{article, noun, verb, name})
				}
			}
		}
	}
	text.Add([]string{"once"})
	m := text.Train(Settings{Fine: 4, Coarse: 2})
	fine, coarse := map[uint32]bool{}, map[uint32]bool{}
	for _, group := range groups {
		first := m.Find(group[0])
		fine[first.Fine], coarse[first.Coarse] = true, true
		for _, word := range group {
			if m.Find(word) != first {
				t.Errorf("%s has %v and %s %v", word, m.Find(word), group[0], first)
			}
		}
	}
	if len(fine) != 4 || len(coarse) != 2 {
		t.Errorf("fine classes %v, coarse %v", fine, coarse)
	}
	if m.Find("TARIQ").Capital != 5 || m.Find("Otter").Capital != 1 || m.Find("once") != (Classes{}) {
		t.Errorf("found %v, %v and %v", m.Find("TARIQ"), m.Find("Otter"), m.Find("once"))
	}
}

func TestEmptyTextGivesAnEmptyModel(t *testing.T) {
	if got := new(Text).Train(Settings{Fine: 4, Coarse: 2}).Find("word"); got != (Classes{}) {
		t.Errorf("found %v", got)
	}
}
