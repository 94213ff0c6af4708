package construction_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/lang/english/construction"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
	"github.com/emend-nlp/emend/internal/lang/english/parsed/parsedtest"
)

func TestEachRuleCuresItsErrorAndLeavesWhatLooksLikeIt(t *testing.T) {
	words := parsedtest.Lexicon(t)
	counts := parsedtest.Fluency(t, words)
	for _, c := range []struct{ written, want string }{
		{"Where/WRB you/PRP are/VBP/be going/VBG/go ?", "question order: Where are you going ?"},
		{"Why/WRB he/PRP does/VBZ/do n't/RB go/VB ?", "question order: Why does n't he go ?"},
		{"When/WRB you/PRP are/VBP/be here/RB , can/MD we/PRP go/VB ?", ""},
		{"Where/WRB you/PRP live/VBP ?", "question without do: Where do you live ?"},
		{"Where/WRB she/PRP lived/VBD/live ?", "question without do: Where did she live ?"},
		{"Where/WRB lives/VBZ/live my/PRP$ aunt/NN ?", "question without do: Where does my aunt live ?"},
		{"What/WP makes/VBZ/make the/DT rain/NN ?", ""},
		{"Tell/VB her/PRP where/WRB is/VBZ/be the/DT car/NN .", "question in a clause: Tell her where the car is ."},
		{"I/PRP know/VBP where/WRB does/VBZ/do he/PRP live/VB .", "question in a clause: I know where he lives ."},
		{"I/PRP know/VBP what/WP is/VBZ/be in/IN it/PRP .", ""},
		{"I/PRP know/VBP what/WP people/NNS are/VBP/be making/NN .", ""},
		{"It/PRP does/VBZ/do not/RB stop/VB doing/VBG/do nothing/NN .", ""},
		{"He/PRP not/RB eats/VBZ/eat .", "negation without do: He does not eat ."},
		{"I/PRP did/VBD/do not/RB eat/VB nothing/NN .", "double negation: I did not eat anything ."},
		{"I/PRP did/VBD/do not/RB go/VB for/IN nothing/NN .", ""},
		{`" I/PRP did/VBD/do not/RB eat/VB nothing/NN . "`, ""},
		{"He/PRP is/VBZ/be more/RBR old/JJ .", "comparison: He is older ."},
		{"He/PRP is/VBZ/be more/RBR older/JJR/old .", "comparison: He is older ."},
		{"the/DT most/RBS old/JJ car/NN", "comparison: the oldest car"},
		{"We/PRP met/VBD/meet more/JJR old/JJ people/NNS .", ""},
		{"He/PRP is/VBZ/be more/RBR happy/JJ .", ""},
		{"here/RB since/IN two/CD years/NNS/year .", "since or for: here for two years ."},
		{"here/RB since/IN two/CD years/NNS/year ago/RB .", ""},
		{"I/PRP have/VBP//3/aux lived/VBN/live here/RB for/IN 2010/CD .", "since or for: I have lived here since 2010 ."},
		{"I/PRP have/VBP//3/aux made/VBN/make it/PRP for/IN 2030/CD .", ""},
		{"I/PRP have/VBP gone/VBN/go last/JJ week/NN .", "tense against time: I went last week ."},
		{"I/PRP have/VBP gone/VBN/go since/IN last/JJ week/NN .", ""},
		{"Go/VB there/EX when/WRB it/PRP will/MD stop/VB .", "future in a time clause: Go there when it stops ."},
		{"Go/VB/go when/WRB it/PRP will/MD stop/VB .", "future in a time clause: Go when it stops ."},
		{"I/PRP have/VBP gone/VBN/go her/PRP$ last/JJ week/NN .", "tense against time: I went her last week ."},
		{"I/PRP know/VBP when/WRB it/PRP will/MD stop/VB .", ""},
		{"a/DT man/NN who/WP car/NN is/VBZ/be old/JJ", "whose: a man whose car is old"},
		{"She/PRP live/VBP here/RB .", "third person: She lives here ."},
		{"My/PRP$ aunt/NN know/VBP it/PRP .", "third person: My aunt knows it ."},
		{"She/PRP go/VBP last/JJ week/NN .", ""},
		{"Does/VBZ/do she/PRP live/VB here/RB ?", ""},
		{"all/DT what/WP I/PRP know/VBP", "relative what: all that I know"},
		{"a/DT cake/NN that/WDT I/PRP made/VBD/make it/PRP .", "resumptive object: a cake that I made ."},
		{"the/DT fact/NN that/IN I/PRP made/VBD/make it/PRP .", ""},
		{"My/PRP$ aunt/NN she/PRP lives/VBZ/live here/RB .", "doubled subject: My aunt lives here ."},
		{"The/DT people/NNS they/PRP met/VBD/meet are/VBP/be old/JJ .", ""},
		{"We/PRP very/RB happy/JJ .", "missing copula: We are very happy ."},
		{"We/PRP do/VBP a/DT decision/NN//2/obj .", "light verb: We make a decision ."},
		{"We/PRP do/VBP a/DT cake/NN//2/obj .", ""},
		{"We/PRP have/VBP a/DT garden/NN it/PRP is/VBZ/be old/JJ .", "run-on: We have a garden . it is old ."},
		{"We/PRP have/VBP a/DT garden/NN we/PRP made/VBD/make .", ""},
		{"todays/NNS news/NN", "bare genitive: today 's news"},
	} {
		s := parsed.New(words, parsedtest.Words(c.written))
		var got []string
		construction.Find(s, counts, func(cure *construction.Cure) {
			cured := slices.Concat(s.Text(0, cure.From), cure.Words, s.Text(cure.To, len(s.Words)))
			got = append(got, cure.Rule+": "+strings.Join(cured, " "))
		})
		if strings.Join(got, "; ") != c.want {
			t.Errorf("%s: got %q, want %q", c.written, got, c.want)
		}
	}
}
