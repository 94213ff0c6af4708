package english_test

import (
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/models"
	"github.com/emend-nlp/emend/schemas"
)

func load(options essay.Options) *engine.Engine {
	if options.MinConfidence == 0 {
		options.MinConfidence = essay.DefaultMinConfidence
	}
	files, err := fs.Sub(models.Files, "en")
	if err != nil {
		panic(err)
	}
	g, err := engine.New(files, options)
	if err != nil {
		panic(err)
	}
	return g
}

var standard = sync.OnceValue(func() *engine.Engine { return load(essay.Options{}) })

func annotate(g *engine.Engine, e *essay.Essay) *tabulate.Rows {
	var rows tabulate.Rows
	g.Annotate(e)
	rows.Add(schemas.Document{}, e)
	return &rows
}

func run(text string) *tabulate.Rows { return annotate(standard(), &essay.Essay{Text: text}) }

func column(rows *tabulate.Rows, of func(schemas.Token) string) string {
	var cells []string
	for _, token := range rows.Tokens {
		cells = append(cells, of(token))
	}
	return strings.Join(cells, "|")
}

func TestLeavesGoodTextAlone(t *testing.T) {
	for _, text := range []string{
		"It costs £12.75, or 2/3 of the old price.",
		"We visited Oyelaran and Kadri in Viljandi.",
		"I realise that the colour of the harbour is grey.",
		"I realize that the color of the harbor is gray.",
		"I visit my aunt every Sunday.",
		"The heron stood on the weir.",
		"He is an MP and a European.",
		"Write to ann.smtih@example.org or see www.exmaple.com/libary now.",
		"Dear Madam,\r\n\r\nThank you for your letter.\r\n",
		"They won't come.\u2029We don’t mind.",
		"In Poland, we say tak all the time.",
		"That was probably because we were late, and possibly because of me.",
		"Use the code XK29B at the door.",
		"Wir haben gestern einen langen Spaziergang durch den Wald gemacht und waren danach sehr müde.",
	} {
		if got := run(text).Documents[0].CorrectedText; got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestNormalizesEveryKindOfMisspelling(t *testing.T) {
	for written, want := range map[string]string{
		"Definately, my bycicle (the red one) is broken!": "Definitely, my bicycle (the red one) is broken!",
		"WE WERE VERY DISAPOINTED.":                       "WE WERE VERY DISAPPOINTED.",
		"I look forward to hearing form you.":             "I look forward to hearing from you.",
		"I want to by a new car.":                         "I want to buy a new car.",
		"In a store, it wouldnt be that hard.":            "In a store, it wouldn't be that hard.",
		"We cannot live with out water.":                  "We cannot live without water.",
		"The hotel has a big swimingpool.":                "The hotel has a big swimming pool.",
		"Yesterday she teached us a song.":                "Yesterday she taught us a song.",
		"We runned home.":                                 "We ran home.",
		"It was a realy intresting lesson.":               "It was a really interesting lesson.",
		"I’m sure he doesnt know.":                        "I’m sure he doesn’t know.",
		"🎉 A mar\u00advellous suprise.":                   "🎉 A mar\u00advellous surprise.",
	} {
		if got := run(written).Documents[0].NormalizedText; got != want {
			t.Errorf("%q became %q, want %q", written, got, want)
		}
	}
}

func TestEachModuleCorrectsItsOwnErrors(t *testing.T) {
	for _, c := range []struct{ module, errorType, written, want string }{
		{module: "article", errorType: "M:DET", written: "My father is doctor.", want: "My father is a doctor."},
		{module: "article", errorType: "R:DET", written: "She is a honest person.", want: "She is an honest person."},
		{module: "article", errorType: "U:DET", written: "The most people like music.", want: "Most people like music."},
		{module: "preposition", errorType: "R:PREP", written: "It depends of the weather.", want: "It depends on the weather."},
		{module: "preposition", errorType: "M:PREP", written: "I like to listen music.", want: "I like to listen to music."},
		{
			module: "noun-number", errorType: "R:NOUN:NUM",
			written: "I have many friend in my town.", want: "I have many friends in my town.",
		},
		{module: "agreement", errorType: "R:VERB:SVA", written: "My brother like football.", want: "My brother likes football."},
		{
			module: "verb-form", errorType: "R:VERB:FORM",
			written: "I look forward to see you.", want: "I look forward to seeing you.",
		},
		{
			module: "tense", errorType: "R:VERB:TENSE", written: "Yesterday, I go to the cinema and I saw a good film.",
			want: "Yesterday, I went to the cinema and I saw a good film.",
		},
		{module: "auxiliary", errorType: "U:VERB:TENSE", written: "I am agree with you.", want: "I agree with you."},
		{
			module: "word-form", errorType: "R:MORPH",
			written: "It is a very importance problem.", want: "It is a very important problem.",
		},
		{
			module: "word-order", errorType: "R:WO", written: "I do not know what should I do.",
			want: "I do not know what I should do.",
		},
		{
			module: "word-order", errorType: "R:WO",
			written: "Can you tell me where is it?", want: "Can you tell me where it is?",
		},
		{module: "word-order", errorType: "R:WO", written: "Why he is so angry?", want: "Why is he so angry?"},
		{module: "word-form", errorType: "R:ADJ:FORM", written: "My town is more big.", want: "My town is bigger."},
		{
			module: "punctuation", errorType: "M:PUNCT",
			written: "For example I like pizza.", want: "For example, I like pizza.",
		},
		{module: "punctuation", errorType: "M:PUNCT", written: "However we were late.", want: "However, we were late."},
		{module: "punctuation", errorType: "R:ORTH", written: "Then i went home.", want: "Then I went home."},
		{module: "usage", errorType: "R:VERB", written: "We have to make our homework.", want: "We have to do our homework."},
	} {
		rows := run(c.written)
		typed := slices.ContainsFunc(rows.Edits, func(e schemas.Edit) bool {
			return e.Applied && e.Module == c.module && e.Type == c.errorType
		})
		if got := rows.Documents[0].CorrectedText; got != c.want || !typed {
			t.Errorf("%q became %q, want %q by %s as %s: %+v", c.written, got, c.want, c.module, c.errorType, rows.Edits)
		}
	}
}

func TestLayersOfTheTokensTable(t *testing.T) {
	rows := run("He go to the libary alot with out me.")
	corrected := column(rows, func(t schemas.Token) string { return t.Corrected })
	for name, c := range map[string][2]string{
		"form":      {column(rows, func(t schemas.Token) string { return t.Form }), "He|go|to|the|libary|a|lot|with|out|me|."},
		"norm":      {column(rows, func(t schemas.Token) string { return t.Norm }), "He|go|to|the|library|a|lot|without||me|."},
		"corrected": {corrected, "He|goes|to|the|library|a|lot|without||me|."},
		"lemma":     {column(rows, func(t schemas.Token) string { return t.Lemma }), "he|go|to|the|library|a|lot|without||I|."},
	} {
		if c[0] != c[1] {
			t.Errorf("%s is %s, want %s", name, c[0], c[1])
		}
	}
	if piece := rows.Tokens[8]; piece.Deprel != "goeswith" || *piece.Head != 8 {
		t.Errorf("the second piece is %+v", piece)
	}
}

func TestGivenWordsKeepTheirRowsAndSpaces(t *testing.T) {
	rows := annotate(standard(), essay.FromWords([][]string{{"However", "I", "dont", "read", "alot", "."}}))
	if got := rows.Documents[0].CorrectedText; got != "However , I do n't read a lot ." || len(rows.Tokens) != 6 {
		t.Errorf("got %q in %d rows", got, len(rows.Tokens))
	}
}

// Each sentence has two cures that exclude each other, and the low threshold lets both through.
func TestNeverBreaksAgreement(t *testing.T) {
	const low = 0.05
	joint, independent := load(essay.Options{MinConfidence: low}), load(essay.Options{MinConfidence: low, Decoder: "independent"})
	tempted := false
	for written, right := range map[string][]string{
		"We must avoid such situation in future.": {"such a situation ", "such situations "},
		"The cars is very fast.":                  {"car is ", "cars are "},
		"My friend live in the village.":          {"friend lives ", "friends live "},
		"This problems are serious.":              {"This problem is ", "These problems are "},
	} {
		agrees := func(g *engine.Engine) (string, bool) {
			got := annotate(g, &essay.Essay{Text: written}).Documents[0].CorrectedText
			return got, slices.ContainsFunc(right, func(phrase string) bool { return strings.Contains(got, phrase) })
		}
		if got, ok := agrees(joint); !ok {
			t.Errorf("%q became %q, want one of %q in it", written, got, right)
		}
		_, ok := agrees(independent)
		tempted = tempted || !ok
	}
	if !tempted {
		t.Error("these sentences come out right without joint inference, so they do not test it; add one that does not")
	}
}

func TestOptionsShapeEditsButNotLemmas(t *testing.T) {
	const text = "My freind live in the vilage."
	lemma := func(t schemas.Token) string { return t.Lemma + t.XPOS }
	for want, options := range map[string]essay.Options{
		text:                              {Correct: []string{"none"}, NoParse: true},
		"My friend live in the village.":  {Correct: []string{"spelling"}},
		"My freind lives in the vilage.":  {Correct: []string{"agreement"}},
		"My friend lives in the village.": {NoParse: true},
	} {
		rows := annotate(load(options), &essay.Essay{Text: text})
		sameLemmas, parsed := column(rows, lemma) == column(run(text), lemma), rows.Tokens[0].Head != nil
		if got := rows.Documents[0].CorrectedText; got != want || !sameLemmas || parsed == options.NoParse {
			t.Errorf("%+v gave %q and %+v", options, got, rows.Tokens)
		}
	}
}

func TestOwnWordsAreLeftAndHopelessOnesFlagged(t *testing.T) {
	const text = "I saw a libary and a qzxvwk."
	rows := annotate(load(essay.Options{Words: []string{"Libary"}}), &essay.Essay{Text: text})
	if got := rows.Documents[0].CorrectedText; got != text {
		t.Errorf("got %q", got)
	}
	if got := column(rows, func(t schemas.Token) string { return t.ErrorType }); got != "||||||UNK|" {
		t.Errorf("error types are %s", got)
	}
}

func TestProfileMovesConfidence(t *testing.T) {
	const text = "My father is doctor."
	g := load(essay.Options{Profile: `{"format": 1, "language": "en", "shifts": {"M:DET": -9}}`})
	if got := annotate(g, &essay.Essay{Text: text}).Documents[0].CorrectedText; got != text {
		t.Errorf("got %q", got)
	}
}

func TestExtremeTextsLoseNoToken(t *testing.T) {
	for _, text := range []string{
		"", strings.Repeat("a", 200_000), strings.Repeat("and teh dog runs ", 2000), strings.Repeat("x\u0301'-. ", 500),
	} {
		got := strings.ReplaceAll(column(run(text), func(t schemas.Token) string { return t.Form }), "|", "")
		if got != strings.Join(strings.Fields(text), "") {
			t.Errorf("tokens of %.20q do not add up to it", text)
		}
	}
}

func BenchmarkAnnotate(b *testing.B) {
	text := strings.Repeat("Last year me and my freind go to a small vilage near the sea, it was realy beautiful place. "+
		"In my opinion peoples should spend more time in the nature because is good for their helth. ", 10)
	for name, options := range map[string]essay.Options{
		"everything": {}, "spelling": {Correct: []string{"spelling"}, NoParse: true},
	} {
		g := load(options)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				annotate(g, &essay.Essay{Text: text})
			}
		})
	}
}
