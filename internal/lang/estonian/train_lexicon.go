package estonian

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/generic"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// parts counts the distinct compounds that each modifier and each head is found in.
type parts struct{ modifiers, heads map[string]float64 }

func newParts() parts { return parts{map[string]float64{}, map[string]float64{}} }

var innerMarks = strings.NewReplacer("=", "", "+", "")

// add counts the parts of a lemma that has "_" between them.
func (p parts) add(marked string) {
	all := strings.Split(innerMarks.Replace(strings.ToLower(marked)), "_")
	if len(all) == 1 {
		return
	}
	for _, modifier := range all[:len(all)-1] {
		p.modifiers[modifier]++
	}
	p.heads[all[len(all)-1]]++
}

func (p parts) counts() morph.Counts {
	counts := map[uint64]float64{}
	for part, count := range p.modifiers {
		counts[ofModifier.Key(part)] = count
	}
	for part, count := range p.heads {
		counts[ofHead.Key(part)] = count
	}
	return morph.NewCounts(counts)
}

func trainFormation(job recipe.Job, path string, material *generic.Material, treebankCompounds []string) (*formation, error) {
	var rows []row
	err := recipe.Lines(path, func(line string) error {
		r, err := parseRow(line)
		rows = append(rows, r)
		return err
	})
	if err != nil {
		return nil, err
	}
	f, used := buildFormation(rows, newConverter(morph.NewTagset(nil), rows, material.Sentences), treebankCompounds)
	words, err := material.TextCounts(job.Path)
	if err != nil {
		return nil, err
	}
	f.learnParts(words, used)
	job.Logf("lexicon: %d forms, %d modifiers and %d heads of compounds", len(rows), len(used.modifiers), len(used.heads))
	return f, nil
}

func buildFormation(rows []row, c *converter, treebankCompounds []string) (*formation, parts) {
	var forms, paradigms, modifiers morph.Builder
	used, counted := newParts(), map[string]bool{}
	for _, r := range rows {
		if !r.standard { // slang and common misspellings, which would hide learners' errors
			continue
		}
		c.convert(r, func(lemma string, tag morph.TagID) {
			if forms.Add(r.form, lemma, tag); lemma == r.lemma {
				paradigms.Add(lemma, r.form, tag)
			}
		})
		if modifier := asModifier(r); modifier != "" {
			modifiers.Add(modifier, modifier, 0)
		}
		if r.parts != r.lemma && !counted[r.parts] {
			counted[r.parts] = true
			used.add(r.parts)
		}
	}
	// A part of just one of the treebank's compounds is left out: training would find every word there easy to build.
	inTreebank := newParts()
	for _, marked := range treebankCompounds {
		if !counted[marked] {
			inTreebank.add(marked)
		}
	}
	for part, count := range inTreebank.modifiers {
		if count > 1 {
			used.modifiers[part] += count - 1
		}
	}
	for _, modifier := range slices.Sorted(maps.Keys(used.modifiers)) { // among them bound ones, such as "inim"
		modifiers.Add(modifier, modifier, 0)
	}
	f := &formation{
		tags: c.tags, lexicon: forms.Build(), paradigms: paradigms.Build(), modifiers: modifiers.Build(), uses: used.counts(),
	}
	f.index()
	return f, used
}

// asModifier returns the form in which a row's word can start a compound, or "".
func asModifier(r row) string {
	if letters.CaseOf(r.form) != letters.Lower {
		return ""
	}
	switch {
	case r.class == "V" && r.formTag == "ma": // parkimis-koht
		return strings.TrimSuffix(r.form, "a") + "is"
	case r.formTag == "sg n" && strings.HasSuffix(r.form, "ne") && len(r.form) > 5: // soolis-
		return strings.TrimSuffix(r.form, "ne") + "s"
	case strings.Contains("SANC", r.class) && (r.formTag == "sg n" || r.formTag == "sg g"),
		r.class == "S" && r.formTag == "pl g", r.class == "D", r.class == "G", r.class == "K":
		return r.form
	}
	return ""
}

// learnParts counts the parts of the compounds in running text, which has many more than the lexicon.
func (f *formation) learnParts(words []morph.Counted, used parts) {
	counted := map[string]bool{}
	for _, word := range words {
		if len(word.Form) >= maxWordBytes || len(f.derive(word.Form, f.listed(word.Form, nil))) > 0 {
			continue
		}
		if host, found := cutClitic(word.Form); found && f.lexicon.Has(host) {
			continue
		}
		starts := f.starts(word.Form)
		splits := f.splits(word.Form, &starts)
		if len(splits) == 0 {
			continue
		}
		best := slices.MinFunc(splits, func(a, b split) int { return cmp.Compare(a.cost, b.cost) })
		if counted[best.Lemma] {
			continue
		}
		counted[best.Lemma] = true
		used.heads[best.Lemma[best.head:]]++
		for end := best.head; end > 0; end = int(starts[end].last) {
			used.modifiers[word.Form[starts[end].last:end]]++
		}
	}
	f.uses = used.counts()
}
