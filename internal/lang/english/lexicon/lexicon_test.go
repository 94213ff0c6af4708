package lexicon_test

import (
	"maps"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
)

var tinyFiles = map[string]string{
	"words": strings.NewReplacer(" ", "\t", ";", "\twords\n").Replace("word level variety;the 10 english;cat 35 english;" +
		"cat 20 english;cat's 10 english;colour 10 british;color 10 american;tire 10 american;tire 10 english;" +
		"Paris 35 english;weir 50 english;yclept 80 english;hour 10 english;unit 10 english;ugly 10 english;egg 10 english;" +
		"herb 10 english;historic 10 english;"),
	"names":   "Ann Lee\tforename\nTartu\tcity\n",
	"books":   "cat\t3000\nCat\t4000\nblog\t3000\nblorp\t2999\n",
	"sounds":  "hour AW1 ER0\nunit Y UW1\nherb ER1 B\nhistoric HH IH0\nhistoric(2) IH0 S\n",
	"wordnet": "ugly\tugly\tadj\n",
	"text":    strings.Repeat("See the cat in Paris on the BBC. ", 7) + strings.Repeat("zork ", 4),
}

func train(t *testing.T, files map[string]string) (*lexicon.Lexicon, error) {
	t.Helper()
	r := lexicon.Recipe{Words: "words", Names: "names", Books: "books", Pronunciations: "sounds", WordNet: "wordnet"}
	return lexicon.Train(lexicontest.Job(t, files), r, []edited.Source{{File: "text", Weight: 1}})
}

// tiny returns the lexicon of tinyFiles, as it comes back from a model folder.
func tiny(t *testing.T) *lexicon.Lexicon {
	t.Helper()
	l, err := train(t, tinyFiles)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := l.Save(dir); err != nil {
		t.Fatal(err)
	}
	if l, err = lexicon.Load(os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	return l
}

func TestEntries(t *testing.T) {
	l := tiny(t)
	// Seven uses give a Count of 8 log2(1+7) = 24, and so do 7,000 in the books.
	for word, want := range map[string]lexicon.Entry{
		"cat":    {Level: 20, Count: 24, Books: 24, Capital: 32}, // 255 (0 + 2 * 4/7) / (7 + 2)
		"paris":  {NameLevel: 35, Count: 24, Capital: 255},
		"bbc":    {Count: 24, Capital: 198, Flags: lexicon.AllCapitals}, // 255 * 7 / (7 + 2)
		"see":    {Count: 24},                                           // its capitals all open a sentence
		"blog":   {Books: 16},
		"lee":    {NameLevel: 70, Capital: 255, Flags: lexicon.Person},
		"tartu":  {NameLevel: 70, Capital: 255},
		"colour": {Level: 10, Flags: lexicon.British},
		"color":  {Level: 10, Flags: lexicon.American},
		"tire":   {Level: 10},
		"hour":   {Level: 10, Flags: lexicon.VowelSound},
		"ugly":   {Level: 10, Forms: 1 << lexicon.Positive},
	} {
		if got := l.Entry(l.Find(word)); got != want {
			t.Errorf("%s: got %+v, want %+v", word, got, want)
		}
	}
	for _, word := range []string{"zork", "blorp", "yclept", "cat's", "word"} {
		if id := l.ID(word); id != lexicon.Absent {
			t.Errorf("%s was kept, as %+v", word, l.Entry(id))
		}
	}
	if got := l.Word(lexicon.Number + 1); got != "the" {
		t.Errorf("the commonest word is %q", got)
	}
}

func TestScalesTurnAtTheirSteps(t *testing.T) {
	type entry = lexicon.Entry
	for name, c := range map[string]struct {
		test    func(entry) bool
		yes, no entry
	}{
		"word":       {entry.IsWord, entry{Level: 60}, entry{Level: 61}},
		"unlisted":   {entry.IsWord, entry{Level: 10}, entry{NameLevel: 10}},
		"common":     {entry.IsCommonWord, entry{Level: 35}, entry{Level: 36}},
		"rare":       {entry.IsRareWord, entry{Level: 21}, entry{Level: 20}},
		"rare name":  {entry.IsRareWord, entry{Level: 50, Capital: 127}, entry{Level: 50, Capital: 128}},
		"name":       {entry.IsName, entry{Capital: 200}, entry{Capital: 199}},
		"known name": {entry.IsKnownName, entry{NameLevel: 50}, entry{NameLevel: 51}},
		"listed":     {entry.IsListed, entry{NameLevel: 70}, entry{Count: 99}},
	} {
		if !c.test(c.yes) || c.test(c.no) {
			t.Errorf("%s: %+v gives %v, and %+v gives %v", name, c.yes, c.test(c.yes), c.no, c.test(c.no))
		}
	}
	for count, uses := range map[uint8]float64{
		lexicon.Uses8: 8, lexicon.Uses16: 16, lexicon.Uses32: 32, lexicon.Uses64: 64, lexicon.Uses128: 128,
		lexicon.Uses180: 180, lexicon.Uses1000: 1000, lexicon.Uses14_000: 14_000, lexicon.Uses80_000: 80_000,
	} {
		if got := math.Exp(float64(entry{Count: count}.LogCount())); math.Abs(got/uses-1) > 0.03 {
			t.Errorf("the step named for %v uses stands for %.0f", uses, got)
		}
	}
}

func TestTokensStandForWordsOrTheirClasses(t *testing.T) {
	l := tiny(t)
	cat := l.Find("cat")
	for word, want := range map[string]int32{
		"CAT": cat, "c\u00adat": cat, "wild-cat": cat, "Paris": l.Find("paris"),
		"42nd": lexicon.Number, "Viljandi": lexicon.Name, "zork": lexicon.Unknown, strings.Repeat("z", 99): lexicon.Unknown,
	} {
		if got := l.Token(word, l.ID(word)); got != want {
			t.Errorf("%s is %q, want %q", word, l.Word(got), l.Word(want))
		}
	}
	if got := l.Cased(cat) + " " + l.Cased(l.Find("paris")); got != "cat Paris" {
		t.Errorf("got %s", got)
	}
}

func TestArticleFollowsTheFirstSound(t *testing.T) {
	l := tiny(t)
	for want, words := range map[string]string{
		"an": "hour hour-long egg MP x-ray",
		"a":  "unit cat BBC u-turn",
		"":   "herb historic ugly NATO zork 8 -",
	} {
		for word := range strings.FieldsSeq(words) {
			if got := l.Article(word); got != want {
				t.Errorf("%s takes %q, want %q", word, got, want)
			}
		}
	}
}

func TestInflections(t *testing.T) {
	l := lexicontest.New(t, "finding:9 founding:1 find found finds founded founds go went gone going goes "+
		"child children advice advices good better best be am are is was were been being",
		"found V: founded  founding  founds", "find V: found  finding  finds", "go V: went  gone  going  goes",
		"child N: children", "advice N: ~advices", "good A: better  best", "be V: was  been  being  is")
	for _, c := range []struct {
		word string
		form lexicon.Form
		want string
	}{
		{"goes", lexicon.Participle, "gone"}, {"find", lexicon.Participle, "found"}, {"children", lexicon.Singular, "child"},
		{"better", lexicon.Superlative, "best"}, {"are", lexicon.Past, "was"}, {"were", lexicon.Base, "be"},
		{"found", lexicon.Third, "finds"}, // "finding" is commoner than "founding"
		{"child", lexicon.Past, "zork"}, {"zork", lexicon.Plural, "zork"},
	} {
		if got := l.Reinflect(l.ID(c.word), c.form); got != l.ID(c.want) {
			t.Errorf("form %d of %s has the id %d, want %s", c.form, c.word, got, c.want)
		}
	}
	if form, related := l.Related(l.ID("went"), l.ID("going")); !related || form != lexicon.Gerund {
		t.Errorf("went and going: %v, %v", form, related)
	}
	if _, related := l.Related(l.ID("finds"), l.ID("founded")); related {
		t.Error("finds and founded are related")
	}
	if !l.Entry(l.ID("advice")).Has(lexicon.Mass) || l.Entry(l.ID("child")).Has(lexicon.Mass) {
		t.Error("advice alone should be a mass noun")
	}
}

func TestShortLineIsNamed(t *testing.T) {
	files := maps.Clone(tinyFiles)
	files["books"] = "cat\t1\ndog 2\n"
	if _, err := train(t, files); err == nil || !strings.Contains(err.Error(), "books, line 2: found 1 columns; give 2") {
		t.Errorf("got %v", err)
	}
}
