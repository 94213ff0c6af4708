package examples

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output/outputtest"
)

// ask asks about the last edit of a one-sentence essay.
func ask(f *Finder, markup string) *Query {
	d := outputtest.Document(markup, nil)
	return f.Ask(&d.Sentences[0], d.Edits, len(d.Edits)-1)
}

func marked(q *Query) (lines []string) {
	for _, e := range q.Examples() {
		lines = append(lines, e.Before+"["+e.Phrase+"]"+e.After)
	}
	return lines
}

func TestRanking(t *testing.T) {
	for _, c := range []struct {
		name, markup string
		corpus, want []string
	}{
		{
			name:   "shared words, then length, and no more than three",
			markup: "My grandmother must {by|buy|R:SPELL|0.9} {|a |M:DET|0.8}ticket for the ferry.",
			corpus: []string{
				"We had to wait an hour to buy a ticket.", "Please buy a ticket here.", "You can buy a ticket online.",
				"Buy a ticket for the ferry early.", "please  buy a ticket here!", "I lost a ticket.",
			},
			want: []string{
				"[Buy a ticket] for the ferry early.", "Please [buy a ticket] here.", "You can [buy a ticket] online.",
			},
		},
		{
			name:   "an article falls back on its noun",
			markup: "We sat on {|the |M:DET|0.8}roof.",
			corpus: []string{"They sat on the floor.", "Rain hit the roof hard."},
			want:   []string{"Rain hit [the roof] hard."},
		},
		{
			name:   "a preposition falls back on either side",
			markup: "It depends {of|on|R:PREP|0.8} luck.",
			corpus: []string{"That depends on you.", "Put it on now."},
			want:   []string{"That [depends on] you."},
		},
		{
			name:   "a deletion shows the words that meet",
			markup: "She went {to ||U:PREP|0.8}home.",
			corpus: []string{"He went to home plate.", "Then we went home."},
			want:   []string{"Then we [went home]."},
		},
		{
			name:   "a spelling falls back on the word",
			markup: "What a {beautifull|beautiful|R:SPELL|0.9} owl!",
			corpus: []string{"The lake was beautiful.", "She sang beautifully today."},
			want:   []string{"The lake was [beautiful]."},
		},
		{
			name:   "capitals count when they are the point",
			markup: "We study {english|English|R:ORTH|0.9} here.",
			corpus: []string{"They study english here too.", "I like English tea."},
			want:   []string{"I like [English] tea."},
		},
		{
			name:   "an unknown word has none",
			markup: "A {zorp|zorp|UNK|0.6} came in.",
			corpus: []string{"A zorp came in again."},
			want:   nil,
		},
	} {
		var f Finder
		q := ask(&f, c.markup)
		for _, sentence := range c.corpus {
			f.Offer(sentence)
		}
		if got := marked(q); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestAPoolKeepsOnlyTheShortest(t *testing.T) {
	var f Finder
	q := ask(&f, "It depends {of|on|R:PREP|0.8} luck.")
	for i := range 10 * poolSize {
		f.Offer(fmt.Sprintf("Whether team %d wins this year depends on luck.", i))
	}
	f.Offer("Fishing depends on luck.")
	if got := marked(q); len(q.tiers[0][0].matches) != poolSize || got[0] != "Fishing [depends on luck]." {
		t.Errorf("kept %d, and gave %q", len(q.tiers[0][0].matches), got)
	}
}

func TestCorpusFilesLargeAndSmall(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"small.txt": "It was late. Mr. Lee went\nhome by tram.",
		"large.txt": strings.Repeat("Nothing of use is here.\n", streamAbove/20) + "Everyone went home early.",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var f Finder
	q := ask(&f, "She went {to ||U:PREP|0.8}home.")
	corpus, err := FindCorpus(t.Context(), []string{dir})
	if err == nil {
		err = f.OfferCorpus(t.Context(), corpus)
	}
	want := []string{"Everyone [went home] early.", "Mr. Lee [went home] by tram."}
	if err != nil || !slices.Equal(marked(q), want) {
		t.Errorf("got %q, %v", marked(q), err)
	}
	if _, err := FindCorpus(t.Context(), []string{filepath.Join(dir, "missing.txt")}); err == nil {
		t.Error("a missing corpus was accepted")
	}
}
