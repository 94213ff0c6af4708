package morph

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func randomWord(random *rand.Rand) string {
	letters := []rune("aäbkõ")
	word := make([]rune, 1+random.IntN(7))
	for i := range word {
		word[i] = letters[random.IntN(len(letters))]
	}
	return string(word)
}

func stored(t *testing.T, x *Lexicon) *Lexicon {
	t.Helper()
	w := modelfile.NewWriter(1)
	x.Put(w, "x")
	r, err := modelfile.Parse("x", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return ReadLexicon(r, "x")
}

func TestLexiconHoldsExactlyWhatWasAdded(t *testing.T) {
	random, want := rand.New(rand.NewPCG(1, 1)), map[string][]Entry{}
	var b Builder
	for range 5000 {
		form, entry := randomWord(random), Entry{Lemma: randomWord(random), Tag: TagID(random.IntN(3))}
		if b.Add(form, entry.Lemma, entry.Tag); !slices.Contains(want[form], entry) {
			want[form] = append(want[form], entry)
		}
	}
	x := stored(t, b.Build())
	for range 20000 {
		form := randomWord(random)
		got := slices.Collect(x.Entries(form))
		stray := slices.ContainsFunc(got, func(e Entry) bool { return !slices.Contains(want[form], e) })
		if stray || len(got) != len(want[form]) {
			t.Fatalf("%s: got %v, want %v", form, got, want[form])
		}
		for size := range x.Prefixes(form) {
			if want[form[:size]] == nil {
				t.Fatalf("%s is no listed prefix of %s", form[:size], form)
			}
		}
	}
}

func TestWordsThatInflectAlikeShareTheirEndings(t *testing.T) {
	size := func(endings ...string) int {
		var b Builder
		random := rand.New(rand.NewPCG(2, 2))
		for range 500 {
			stem := randomWord(random) + "i"
			for tag, ending := range endings {
				b.Add(stem+ending, stem, TagID(tag))
			}
		}
		return len(b.Build().states)
	}
	if one, many := size(""), size("", "s", "st", "sse", "l", "le", "lt", "de", "des", "dest"); many > one+100 {
		t.Errorf("ten forms a word take %d elements, and one takes %d", many, one)
	}
}

func TestNearFindsEveryWordOneEditAway(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var b Builder
	var words []string
	for range 1500 {
		words = append(words, randomWord(random))
		b.Add(words[len(words)-1], "x", 0)
	}
	x := b.Build()
	for range 200 {
		written, found := randomWord(random), map[string]bool{}
		x.Near(written, nil, PlainEdit+firstLetterExtra, func(form string, _ int) { found[form] = true })
		for _, word := range words {
			if distance := align.Distance(written, word); distance <= 1 && !found[word] || distance > 3 && found[word] {
				t.Fatalf("from %s, %s is %d edits away, and found is %v", written, word, distance, found[word])
			}
		}
	}
}

func TestLightEditsAreCheap(t *testing.T) {
	var b Builder
	for _, word := range []string{"rõõm", "room", "ruum", "Rooma", "Ida-Viru"} {
		b.Add(word, word, 0)
	}
	x := b.Build()
	for written, want := range map[string]string{
		"rom": "room rõõm", "roma": "Rooma", "ida-viiru": "Ida-Viru", strings.Repeat("o", 99): "",
	} {
		var got []string
		x.Near(written, NewConfusions([]string{"oõ"}), 2*LightEdit, func(form string, _ int) { got = append(got, form) })
		slices.Sort(got)
		if got = slices.Compact(got); strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", written, got, want)
		}
	}
}

func TestCountsKeepTheirLevels(t *testing.T) {
	c := NewCounts(map[uint64]float64{OfForm.Key("a"): 1, OfName.Key("a"): 1024})
	if c.Level(OfForm.Key("a")) != 1 || Count(c.Level(OfName.Key("a"))) != 1024 || c.Level(OfForm.Key("b")) != 0 {
		t.Errorf("got %v", c)
	}
}

func plurals() *Analyser {
	tags := NewTagset([]Tag{{UPOS: "NOUN", Feats: "Number=Sing"}, {UPOS: "NOUN", Feats: "Number=Plur"}})
	var words []Example
	for stem := range strings.FieldsSeq("gatt libr tren lett camp") {
		words = append(words, Example{stem + "o", stem + "o", 0}, Example{stem + "i", stem + "o", 1})
	}
	for stem := range strings.FieldsSeq("can pont mont") {
		words = append(words, Example{stem + "e", stem + "e", 0}, Example{stem + "i", stem + "e", 1})
	}
	return &Analyser{Tags: tags, Observed: Observe(words, tags)}
}

func TestUnseenWordsAreGuessedFromTheirEndings(t *testing.T) {
	a := plurals()
	if got := a.Analyse("muri"); got.Known() || got.Readings[0].Lemma != "muro" || got.Readings[0].Tag != 1 {
		t.Errorf("got %+v", got)
	}
	if got := a.Analyse("Gatti"); !got.Known() || got.Readings[0].Lemma != "gatto" {
		t.Errorf("got %+v", got)
	}
	if got := a.Analyse("☃"); len(got.Readings) == 0 || got.Readings[0].Lemma != "☃" {
		t.Errorf("got %+v", got)
	}
}

func TestLemmaThatExplainsMoreFormsGetsTheCount(t *testing.T) {
	counts := plurals().CountLemmas([]Counted{{"fiori", 20}, {"fiore", 20}})
	if right, wrong := counts[LemmaKey("fiore", "NOUN")], counts[LemmaKey("fioro", "NOUN")]; right < 2*wrong || right < 25 {
		t.Errorf("fiore has %.1f and fioro %.1f", right, wrong)
	}
}
