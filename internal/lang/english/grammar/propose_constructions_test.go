package grammar

import "testing"

func TestARulesCureCarriesItsRecord(t *testing.T) {
	v := tinyVocabulary(t)
	s := tagged(v, "Where he can go?", "WRB PRP MD VB .")
	slate := s.slateOf(nil)
	constructionProposer{&language{vocabulary: v, confirmed: Records{"question order": {Offered: 8, Made: 7}}}}.Propose(slate)
	if c := slate.Candidates; len(c) != 1 || s.after(c[0].Change) != "Where can he go?" || c[0].Confirmed != 0.8 {
		t.Errorf("got %+v", c)
	}
}
