package tokenize

import (
	"strings"
	"testing"
)

func TestPlaceholdersAreOneTokenAndALearnersBracketsAreNot(t *testing.T) {
	rules := Rules{Clitics: []string{"'s"}}
	// A placeholder is shown between § signs.
	for text, want := range map[string]string{
		"@CAPS12, (@ORGANIZATION1's) @ana":          "§@CAPS12§ , ( §@ORGANIZATION1§ 's ) @ana",
		"<school>. [NAME_2]! {nimi} <R> <*>":        "§<school>§ . §[NAME_2]§ ! §{nimi}§ §<R>§ §<*>§",
		"[*EMAIL*] *PET_KIND* *VERY* *name*":        "[ §*EMAIL*§ ] §*PET_KIND*§ * VERY * * name *",
		"Generic_City's ANON_NAME_0 self_help My_1": "§Generic_City§ 's §ANON_NAME_0§ self_help My_1",
		"[sic] [1] <Lemonade> <3 name":              "[ sic ] [ 1 ] < Lemonade > <3 name",
	} {
		var got []string
		for _, span := range rules.Tokens(text) {
			if token := span.In(text); IsPlaceholder(token) {
				got = append(got, "§"+token+"§")
			} else {
				got = append(got, token)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gave %s", text, strings.Join(got, " "))
		}
	}
}
