package estonian

import (
	"strings"

	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// A derivation makes words that inflect like its model, from any stem that passes its test.
type derivation struct {
	// model is a listed lemma, and stem is the part of it that other stems replace.
	model, stem string
	// base is added to a stem to give the word that it is derived from.
	base    string
	accepts func(*class) bool
	// participle keeps the base's own part of speech and features, with the model's case and number.
	participle bool
	support    uint8
}

func isSupine(c *class) bool            { return c.upos == "VERB" && c.verbForm == "Sup" }
func isPresentParticiple(c *class) bool { return c.upos == "ADJ" && c.tense == "Pres" }
func isPastParticiple(c *class) bool    { return c.upos == "ADJ" && c.tense == "Past" }
func isAdjectiveStem(c *class) bool     { return c.upos == "ADJ" && c.degree == "Pos" && c.isGenitive() }
func isPluralStem(c *class) bool {
	return c.upos == "ADJ" && c.degree == "Pos" && c.caseName == "Par" && c.plural
}
func isPartitiveStem(c *class) bool { return c.upos == "ADJ" && c.caseName == "Par" && !c.plural }
func isNounStem(c *class) bool      { return c.upos == "NOUN" && c.isGenitive() }

// derivations go from the freest, which only the lexicon's size kept out of it, to the least sure.
var derivations = []derivation{
	{model: "tegemine", stem: "tege", base: "ma", accepts: isSupine, support: 7},                          // evita-mine
	{model: "tegija", stem: "tegi", base: "ma", accepts: isSupine, support: 6},                            // värba-ja
	{model: "tegev", stem: "tege", base: "v", accepts: isPresentParticiple, participle: true, support: 7}, // anu-va
	{model: "tehtu", stem: "tehtu", base: "d", accepts: isPastParticiple, participle: true, support: 5},   // õnnestunu-ks
	{model: "tehtu", stem: "tehtu", base: "d", accepts: isPastParticiple, support: 4},                     // hõivatu-te
	{model: "ilusam", stem: "ilusa", accepts: isAdjectiveStem, support: 6},                                // lõbusa-m
	{model: "ilusaim", stem: "ilusai", base: "d", accepts: isPluralStem, support: 6},                      // kergei-m
	{model: "vanim", stem: "van", base: "i", accepts: isPluralStem, support: 5},                           // sagedas-im
	{model: "keeleline", stem: "keele", accepts: isNounStem, support: 3},                                  // magneti-line
	{model: "rahulik", stem: "rahu", accepts: isNounStem, support: 2},                                     // poisi-lik
	{model: "kodutu", stem: "kodu", accepts: isNounStem, support: 1},                                      // sambla-tu
	{model: "osake", stem: "osa", accepts: isNounStem, support: 1},                                        // maja-ke
	{model: "tegevus", stem: "tegev", accepts: isPresentParticiple, support: 3},                           // loetav-us
	{model: "tegevus", stem: "tegev", base: "e", accepts: isAdjectiveStem, support: 3},                    // spetsiifilis-us
	{model: "tegevus", stem: "tegev", base: "u", accepts: isPartitiveStem, support: 3},                    // mõistuslikk-us
}

// derivedEnding is one form of a derivation's model, less the stem.
type derivedEnding struct {
	*derivation
	tag morph.TagID
}

const (
	maxEndingBytes = 14
	minStemBytes   = 3
)

func (f *formation) indexDerivations() {
	f.derivations = map[string][]derivedEnding{}
	for i := range derivations {
		d := &derivations[i]
		for form := range f.paradigms.Entries(d.model) {
			if ending, found := strings.CutPrefix(form.Lemma, d.stem); found {
				f.derivations[ending] = append(f.derivations[ending], derivedEnding{d, form.Tag})
			}
		}
	}
}

// derive adds the readings of a lower-case word as a derivative of a listed one.
func (f *formation) derive(word string, readings []morph.Reading) []morph.Reading {
	for cut := max(minStemBytes, len(word)-maxEndingBytes); cut <= len(word); cut++ {
		stem := word[:cut]
		var last *derivation // an ending often has several tags in one derivation
		var base morph.TagID
		var found bool
		for _, d := range f.derivations[word[cut:]] {
			if d.derivation != last {
				last = d.derivation
				base, found = f.base(stem+d.base, last)
			}
			if found {
				if r, possible := f.derived(stem, d, base); possible {
					readings = morph.Merge(readings, r)
				}
			}
		}
	}
	return f.addAdverbs(word, readings)
}

// Inflect lists the forms that a lemma has if it is a derivative.
func (f *formation) Inflect(lemma, upos string) (forms []string) {
	for ending, derived := range f.derivations {
		for _, d := range derived {
			c := &f.classes[d.tag]
			suffix, fits := d.model[len(d.stem):], c.upos == upos
			if d.participle {
				suffix, fits = d.base, upos == "ADJ" && (d.base != pastParticiple || c.keepsParticiple())
			}
			if stem, found := strings.CutSuffix(lemma, suffix); fits && found {
				forms = append(forms, stem+ending)
			}
		}
	}
	return forms
}

// pastParticiple is the last letter of one.
const pastParticiple = "d"

// keepsParticiple tells whether a past participle is still one in this case. In the others it is a noun.
func (c *class) keepsParticiple() bool { return c.caseName == "Tra" || c.caseName == "Ess" }

// base finds the tag under which a form can take a derivation.
func (f *formation) base(form string, d *derivation) (morph.TagID, bool) {
	for entry := range f.lexicon.Entries(form) {
		if d.accepts(&f.classes[entry.Tag]) {
			return entry.Tag, true
		}
	}
	return 0, false
}

func (f *formation) derived(stem string, d derivedEnding, base morph.TagID) (morph.Reading, bool) {
	r := morph.Reading{Lemma: stem + d.model[len(d.stem):], Tag: d.tag, Origin: morph.Derived, Support: d.support}
	if !d.participle {
		return r, true
	}
	c := &f.classes[d.tag]
	if f.classes[base].tense == "Past" && !c.keepsParticiple() {
		return r, false
	}
	model, participle := f.tags.List[d.tag], f.tags.List[base]
	var found bool
	r.Lemma = stem + d.base
	feats := "Case=" + c.caseName + "|Degree=Pos|Number=" + model.Feature("Number") +
		"|Tense=" + participle.Feature("Tense") + "|VerbForm=Part|Voice=" + participle.Feature("Voice")
	r.Tag, found = f.tags.Find(morph.Tag{UPOS: "ADJ", XPOS: "A", Feats: feats})
	return r, found
}

// addAdverbs reads "keeleliselt", "lihtsustatult" and "lõbusamini" as adverbs, each its own lemma.
func (f *formation) addAdverbs(word string, readings []morph.Reading) []morph.Reading {
	adverb := morph.Reading{Lemma: word, Tag: f.adverb, Origin: morph.Derived, Support: morph.MaxSupport}
	if stem, found := strings.CutSuffix(word, "mini"); found {
		if _, found := f.base(stem, &derivation{accepts: isAdjectiveStem}); found {
			return morph.Merge(readings, adverb)
		}
	}
	fromParticiple := strings.HasSuffix(word, "tult") || strings.HasSuffix(word, "nult")
	for _, r := range readings {
		if c := &f.classes[r.Tag]; c.caseName == "Abl" && !c.plural && (c.upos == "ADJ" || fromParticiple) {
			adverb.Support = r.Support
			return morph.Merge(readings, adverb)
		}
	}
	return readings
}
