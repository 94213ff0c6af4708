package fullform

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Material is what Words are made from.
type Material struct {
	Rules
	Tagset Tagset
	// Files hold lines of a form, a lemma and tag columns. The last column may have several tags with "|" between.
	Files []string
	// Text counts the words of edited text, each in the letter case that it has inside a sentence.
	Text map[string]float64
}

// Check finds mistakes in the keys of the recipe.
func (m *Material) Check() error {
	_, ofTagset := newConverter(m.Tagset)
	_, ofEntries := parseEntries(m.Tagset.Entries)
	_, ofEnclitics := compileEnclitics(m.Enclitics)
	if err := cmp.Or(ofTagset, ofEntries); err != nil {
		return fmt.Errorf("tagset: %w", err)
	}
	return ofEnclitics
}

// row is one reading of a form.
type row struct {
	form, lemma string
	tag         morph.TagID
	class       *class
}

// group is the forms that one class takes from one lemma.
type group struct {
	lemma string
	class *class
}

type builder struct {
	*Material
	tags  *morph.Tagset
	rows  []row
	cited map[group][]string
	used  map[group]bool
}

// Train reads the lexicon, and learns the parts of compounds from it and from the text.
func Train(material Material, logf func(format string, args ...any)) (*Words, error) {
	if err := material.Check(); err != nil {
		return nil, err
	}
	b := builder{Material: &material, tags: morph.NewTagset(nil), cited: map[group][]string{}, used: map[group]bool{}}
	c, _ := newConverter(material.Tagset)
	for _, path := range material.Files {
		if err := recipe.Lines(path, func(line string) error { return b.read(c, line) }); err != nil {
			return nil, err
		}
	}
	b.rows = slices.DeleteFunc(b.rows, func(r row) bool { return r.class.IfUsed && !b.used[group{r.lemma, r.class}] })
	for i := range b.rows {
		b.rows[i].lemma = b.lemma(b.rows[i])
	}
	b.dropOldSpellings()
	entries, _ := parseEntries(material.Tagset.Entries)
	for _, entry := range entries {
		b.rows = append(b.rows, row{form: entry.Text, lemma: entry.Lemma, tag: b.tags.Add(entry.Tag)})
	}
	if len(b.rows) == 0 {
		return nil, errors.New("the recipe's tagset leaves no form of the lexicon; give its classes a upos")
	}
	var forms, paradigms morph.Builder
	for i, r := range b.rows {
		if forms.Add(r.form, r.lemma, r.tag); i == 0 || r.form != b.rows[i-1].form || r.lemma != b.rows[i-1].lemma {
			paradigms.Add(r.lemma, r.form, 0)
		}
	}
	w := &Words{Rules: material.Rules, Tags: b.tags.List, Lexicon: forms.Build(), Paradigms: paradigms.Build()}
	w.enclitics, _ = compileEnclitics(w.Enclitics)
	b.countParts(w)
	logf("forms: %d readings with %d tags", len(b.rows), len(w.Tags))
	return w, nil
}

func (b *builder) read(c *converter, line string) error {
	if strings.TrimSpace(line) == "" || line[0] == '#' {
		return nil
	}
	cells := strings.Split(line, "\t")
	if len(cells) < 3 {
		return errors.New("write a form, its lemma and its tag, with tabs between")
	}
	form, lemma, first := letters.Plain(cells[0]), letters.Plain(cells[1]), len(b.rows)
	if strings.Contains(form, " ") {
		return nil
	}
	start := strings.Join(append(cells[2:len(cells)-1:len(cells)-1], ""), ":")
	for tag := range strings.SplitSeq(cells[len(cells)-1], "|") {
		err := c.convert(lemma, start+tag, func(found conversion) {
			g := group{lemma, found.class}
			if found.Cite != "" && found.cite.MatchString(start+tag) {
				b.cited[g] = append(b.cited[g], form)
			}
			if found.IfUsed && b.Text[form] > 0 {
				b.used[g] = true
			}
			for _, converted := range found.tags {
				if r := (row{form, lemma, b.tags.Add(converted), found.class}); !slices.Contains(b.rows[first:], r) {
					b.rows = append(b.rows, r)
				}
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// lemma returns what a row's class puts in the place of the lexicon's lemma. Of several cited forms it takes the most alike.
func (b *builder) lemma(r row) string {
	lemma, longest := cmp.Or(r.class.Lemma, r.lemma), -1
	if r.class.Cite == "" {
		return lemma
	}
	for _, cited := range b.cited[group{r.lemma, r.class}] {
		if shared := sharedBytes(cited, r.form); shared > longest {
			lemma, longest = cited, shared
		}
	}
	return lemma
}

func sharedBytes(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// dropOldSpellings leaves out a form or lemma whose new spelling has the same tag, unless the text prefers the old one.
// It respells a form whose lemma has the new spelling in that place: "einpaßte" of "einpassen".
func (b *builder) dropOldSpellings() {
	if len(b.OldSpellings) == 0 {
		return
	}
	successors := map[row]bool{}
	for _, r := range b.rows {
		if modern := b.respell(r.form); modern != r.form && b.Text[r.form] <= b.Text[modern] {
			successors[row{form: modern, tag: r.tag}] = false
		}
	}
	lemmas := map[string]bool{}
	for _, r := range b.rows {
		if _, wanted := successors[row{form: r.form, tag: r.tag}]; wanted {
			successors[row{form: r.form, tag: r.tag}] = true
		}
	}
	b.rows = slices.DeleteFunc(b.rows, func(r row) bool {
		modern := b.respell(r.form)
		old := modern != r.form && successors[row{form: modern, tag: r.tag}]
		if old && r.form == r.lemma {
			lemmas[r.lemma] = true
		}
		return old
	})
	for i, r := range b.rows {
		if modern := b.respell(r.form); sharedBytes(modern, r.lemma) > sharedBytes(r.form, r.lemma)+1 {
			b.rows[i].form = modern
		}
		if lemmas[r.lemma] && b.respell(r.form) == r.form {
			b.rows[i].lemma = b.respell(r.lemma)
		}
	}
}

// countParts counts the compounds that each modifier and each head is found in, and marks the words that are mostly nouns.
func (b *builder) countParts(w *Words) {
	counts, words := map[uint64]float64{}, map[string]bool{}
	for _, r := range b.rows {
		upos := w.Tags[r.tag].UPOS
		if r.form == r.lemma && (upos == "NOUN" || upos == "ADJ") && !r.class.isSparse() {
			words[strings.ToLower(r.form)] = true
		}
		if lower := strings.ToLower(r.form); upos == "NOUN" && b.Text[r.form] > b.Text[lower] && w.Lexicon.Has(lower) {
			counts[ofNoun.Key(lower)] = 1
		}
	}
	for word := range b.Text {
		if lower := strings.ToLower(word); !w.Lexicon.Has(word) && !w.Lexicon.Has(lower) && !strings.Contains(word, "-") {
			words[lower] = true
		}
	}
	var modifiers morph.Builder
	heads := w.headsByModifier(words)
	for _, start := range slices.Sorted(maps.Keys(heads)) {
		uses := float64(len(heads[start]))
		isWord := w.isLinkedNoun(start) || uses > 1 && w.Lexicon.Has(start)
		if !isWord && (morph.Level(uses) < boundModifierUses || utf8.RuneCountInString(start) == minPart) {
			continue
		}
		if counts[ofModifier.Key(start)] = uses; uses > 1 {
			modifiers.Add(start, start, 0)
		}
		for head := range heads[start] {
			counts[ofHead.Key(head)]++
		}
	}
	w.modifiers, w.uses = modifiers.Build(), morph.NewCounts(counts)
}

func (c *class) isSparse() bool { return c != nil && c.IfUsed }

// headsByModifier cuts each word before every noun and adjective that it ends in.
func (w *Words) headsByModifier(words map[string]bool) map[string]map[string]bool {
	heads := map[string]map[string]bool{}
	if len(w.CompoundLinks) == 0 {
		return heads
	}
	for word := range words {
		for at := range word {
			start, length := word[:at], utf8.RuneCountInString(word[at:])
			if at < minPart || length < minPart || length == minPart && !w.isLinkedNoun(start) {
				continue
			}
			w.heads(word[at:], func(head morph.Entry) {
				if heads[start] == nil {
					heads[start] = map[string]bool{}
				}
				heads[start][strings.ToLower(head.Lemma)] = true
			})
		}
	}
	return heads
}
