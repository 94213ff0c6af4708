package english_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/schemas"
)

func tokenOf(t *testing.T, text, form string) schemas.Token {
	t.Helper()
	tokens := run(text).Tokens
	at := slices.IndexFunc(tokens, func(token schemas.Token) bool { return token.Form == form })
	if at < 0 {
		t.Fatalf("%q has no token %q", text, form)
	}
	return tokens[at]
}

func TestHomographsGetTheLemmaThatIsMeant(t *testing.T) {
	for _, c := range [][3]string{
		{"He's broken his leg.", "'s", "have VBZ"},
		{"It’s been a long day.", "’s", "have VBZ"},
		{"The teacher's given us homework.", "'s", "have VBZ"},
		{"It's made of wood.", "'s", "be VBZ"},
		{"The teacher's broken chair is here.", "'s", "'s POS"},
		{"He'd taken it.", "'d", "have VBD"},
		{"I'd like tea.", "'d", "would MD"},
		{"They cut trees with axes.", "axes", "axe NNS"},
		{"Draw the x and y axes of the graph.", "axes", "axis NNS"},
		{"The army built new bases.", "bases", "base NNS"},
		{"Both students finished their theses.", "theses", "thesis NNS"},
		{"She was bathing the baby.", "bathing", "bathe VBG"},
		{"A snake bit the farmer.", "bit", "bite VBD"},
		{"She ground the coffee.", "ground", "grind VBD"},
		{"On the football ground the players ran.", "ground", "ground NN"},
		{"The drill bit the man bought broke.", "bit", "bit NN"},
	} {
		if token := tokenOf(t, c[0], c[1]); token.Lemma+" "+token.XPOS != c[2] {
			t.Errorf("%q: %s is %s %s, want %s", c[0], c[1], token.Lemma, token.XPOS, c[2])
		}
	}
}

func TestAVerbThatLacksItsEndingIsAThirdPersonPresent(t *testing.T) {
	const present = "VBP Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"
	for text, want := range map[string]string{
		"He go to school.": present, "She always go home.": present, "I think that he go there.": present,
		"If a student go there, we are glad.": present, "Does he go?": "VB VerbForm=Inf", "Let it go.": "VB VerbForm=Inf",
	} {
		if token := tokenOf(t, text, "go"); token.XPOS+" "+token.Feats != want {
			t.Errorf("%q: go is %s %s", text, token.XPOS, token.Feats)
		}
	}
}

func TestSentencesEndWhereAReaderWouldEndThem(t *testing.T) {
	for _, want := range []string{
		"The govt. should pay for it.", "Wait ten min. for the bus.", "Oranges have vitamin C.| They are good.",
		"I met Max.| he is my friend.", "I love maths.| it is fun.", "We read J. K. Rowling and John F. Kennedy.",
		"The U.S. Army is big.", "She lives in the U.K.| Her son does not.", "Dear Tom,|\n\nthank you for the letter.",
		"My holiday|\nLast summer I went to\nItaly with my parents.", "I met @PERSON1 and @PERSON2 at school.",
	} {
		text, got := strings.ReplaceAll(want, "|", ""), ""
		for _, s := range run(text).Sentences {
			got += "|" + text[len(strings.ReplaceAll(got, "|", "")):s.CharEnd]
		}
		if got[1:] != want {
			t.Errorf("got %q, want %q", got[1:], want)
		}
	}
}

func TestNoEditTouchesALineBreakInsideASentence(t *testing.T) {
	const written = "I think that the the teacher can not discuss about it , because he have a lot of home work every days ."
	words := strings.Fields(written)
	edited := 0
	for at := 1; at < len(words); at++ {
		for _, lineBreak := range []string{"\n", " \r\n", "\n\n"} {
			text := strings.Join(words[:at], " ") + lineBreak + strings.Join(words[at:], " ")
			rows := run(text)
			for _, edit := range rows.Edits {
				if strings.ContainsAny(edit.Original+edit.Replacement, "\r\n") {
					t.Errorf("%q has the edit %q to %q", text, edit.Original, edit.Replacement)
				}
			}
			if len(rows.Sentences) == 1 && rows.Documents[0].CorrectedText != text {
				edited++
			}
		}
	}
	if edited < len(words) {
		t.Errorf("only %d of the texts were one sentence with an edit", edited)
	}
}
