package estonian

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

var caseNames = map[string]string{
	"n": "Nom", "g": "Gen", "p": "Par", "ill": "Ill", "adt": "Add", "in": "Ine", "el": "Ela", "all": "All",
	"ad": "Ade", "abl": "Abl", "tr": "Tra", "ter": "Ter", "es": "Ess", "ab": "Abe", "kom": "Com",
}

const (
	activePresent  = "Tense=Pres|VerbForm=Part|Voice=Act"
	passivePresent = "Tense=Pres|VerbForm=Part|Voice=Pass"
	activePast     = "Tense=Past|VerbForm=Part|Voice=Act"
	passivePast    = "Tense=Past|VerbForm=Part|Voice=Pass"
	adjectivalMata = "Case=Abe|Degree=Pos|VerbForm=Sup|Voice=Act"
)

// finite writes the features of a finite verb. Person is like "3s" or "1p", or "" or "passive".
func finite(mood, tense, person string) string {
	feats := "Mood=" + mood + "|Tense=" + tense + "|VerbForm=Fin|Voice="
	switch {
	case person == "passive":
		return feats + "Pass"
	case person == "":
		return feats + "Act"
	case person[1] == 's':
		return feats + "Act|Number=Sing|Person=" + person[:1]
	}
	return feats + "Act|Number=Plur|Person=" + person[:1]
}

func connegative(feats string) string { return feats + "|Connegative=Yes" }
func negative(feats string) string    { return feats + "|Polarity=Neg" }
func supine(caseName string) string   { return "Case=" + caseName + "|VerbForm=Sup|Voice=Act" }

// verbForms gives the features that the Estonian treebanks use for each of Vabamorf's verb tags.
var verbForms = map[string][]string{
	"n": {finite("Ind", "Pres", "1s")}, "d": {finite("Ind", "Pres", "2s")}, "b": {finite("Ind", "Pres", "3s")},
	"me": {finite("Ind", "Pres", "1p")}, "te": {finite("Ind", "Pres", "2p")}, "vad": {finite("Ind", "Pres", "3p")},
	"sin": {finite("Ind", "Past", "1s")}, "s": {finite("Ind", "Past", "3s")},
	"sid":  {finite("Ind", "Past", "3p"), finite("Ind", "Past", "2s")},
	"sime": {finite("Ind", "Past", "1p")}, "site": {finite("Ind", "Past", "2p")},
	"takse": {finite("Ind", "Pres", "passive")}, "ti": {finite("Ind", "Past", "passive")},
	"ta":   {connegative(finite("Ind", "Pres", "passive"))},
	"ks":   {finite("Cnd", "Pres", ""), connegative(finite("Cnd", "Pres", ""))},
	"ksin": {finite("Cnd", "Pres", "1s")}, "ksime": {finite("Cnd", "Pres", "1p")}, "ksite": {finite("Cnd", "Pres", "2p")},
	"ksid": {finite("Cnd", "Pres", "3p"), finite("Cnd", "Pres", "2s")},
	"nuks": {finite("Cnd", "Past", "")}, "nuksin": {finite("Cnd", "Past", "1s")}, "nuksid": {finite("Cnd", "Past", "3p")},
	"nuksime": {finite("Cnd", "Past", "1p")}, "nuksite": {finite("Cnd", "Past", "2p")},
	"taks": {finite("Cnd", "Pres", "passive")}, "tuks": {finite("Cnd", "Past", "passive")},
	"o":  {connegative(finite("Ind", "Pres", "")), finite("Imp", "Pres", "2s"), connegative(finite("Imp", "Pres", "2s"))},
	"ge": {finite("Imp", "Pres", "2p")}, "gem": {finite("Imp", "Pres", "1p")},
	"gu": {finite("Imp", "Pres", "3s"), finite("Imp", "Pres", "3p")}, "tagu": {finite("Imp", "Pres", "passive")},
	"vat": {finite("Qot", "Pres", "")}, "nuvat": {finite("Qot", "Past", "")},
	"tavat": {finite("Qot", "Pres", "passive")}, "tuvat": {finite("Qot", "Past", "passive")},
	"da": {"VerbForm=Inf"}, "des": {"VerbForm=Conv"},
	"ma": {supine("Ill")}, "mas": {supine("Ine")}, "mast": {supine("Ela")}, "maks": {supine("Tra")}, "mata": {supine("Abe")},
	"tama": {"Case=Ill|VerbForm=Sup|Voice=Pass"},
	"nud":  {activePast, connegative(finite("Ind", "Past", ""))},
	"tud":  {passivePast, connegative(finite("Ind", "Past", "passive"))},

	"neg o": {negative(finite("Ind", "Pres", ""))}, "neg nud": {negative(finite("Ind", "Past", ""))},
	"neg ks": {negative(finite("Cnd", "Pres", ""))}, "neg nuks": {negative(finite("Cnd", "Past", ""))},
	"neg vat": {negative(finite("Qot", "Pres", ""))}, "neg tud": {negative(finite("Ind", "Past", "passive"))},
	"neg ge": {negative(finite("Imp", "Pres", "2p"))}, "neg gu": {negative(finite("Imp", "Pres", "3s"))},
	"neg gem": {negative(finite("Imp", "Pres", "1p"))}, "neg me": {negative(finite("Imp", "Pres", "1p"))},
}

// verbalAdjectives are the verb forms that the treebanks also tag as adjectives, with the form as lemma.
var verbalAdjectives = map[string]string{
	"v": "Case=Nom|Degree=Pos|Number=Sing|" + activePresent, "tav": "Case=Nom|Degree=Pos|Number=Sing|" + passivePresent,
	"nud": "Degree=Pos|" + activePast, "tud": "Degree=Pos|" + passivePast, "mata": adjectivalMata,
}

var auxiliaries = []string{"olema", "võima", "saama", "pidama", "tohtima", "tunduma", "näima", "paistma"}

// declinable gives the tag of each declinable word class, before its case and number.
var declinable = map[string]morph.Tag{
	"S": {UPOS: "NOUN", XPOS: "S"},
	"H": {UPOS: "PROPN", XPOS: "S"},
	"A": {UPOS: "ADJ", XPOS: "A", Feats: "Degree=Pos"},
	"C": {UPOS: "ADJ", XPOS: "A", Feats: "Degree=Cmp"},
	"U": {UPOS: "ADJ", XPOS: "A", Feats: "Degree=Sup"},
	"N": {UPOS: "NUM", XPOS: "N", Feats: "NumForm=Word|NumType=Card"},
	"O": {UPOS: "ADJ", XPOS: "N", Feats: "NumForm=Word|NumType=Ord"},
}

var indeclinable = map[string][]morph.Tag{
	"D": {{UPOS: "ADV", XPOS: "D"}},
	"X": {{UPOS: "ADV", XPOS: "D"}},
	"G": {{UPOS: "ADJ", XPOS: "G"}},
	"I": {{UPOS: "INTJ", XPOS: "I"}},
	"Y": {{UPOS: "NOUN", XPOS: "Y", Feats: "Abbr=Yes"}},
	"K": {{UPOS: "ADP", XPOS: "K", Feats: "AdpType=Post"}, {UPOS: "ADP", XPOS: "K", Feats: "AdpType=Prep"}},
	"J": {{UPOS: "CCONJ", XPOS: "J"}, {UPOS: "SCONJ", XPOS: "J"}},
}

// with returns a tag with more features, in the order that CoNLL-U asks for.
func with(tag morph.Tag, feats ...string) morph.Tag {
	all := strings.FieldsFunc(tag.Feats+"|"+strings.Join(feats, "|"), func(r rune) bool { return r == '|' })
	slices.SortFunc(all, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	tag.Feats = strings.Join(all, "|")
	return tag
}

// inflection turns a tag such as "sg g" into features, and any other into "".
func inflection(formTag string) string {
	number, name := "Sing", strings.TrimPrefix(formTag, "sg ")
	if plural, found := strings.CutPrefix(formTag, "pl "); found {
		number, name = "Plur", plural
	}
	if caseNames[name] == "" {
		return ""
	}
	return "Case=" + caseNames[name] + "|Number=" + number
}

// row is a line of Vabamorf's list of forms.
type row struct {
	form, lemma, class, formTag string
	// parts is the lemma with "_" between the parts of a compound.
	parts    string
	standard bool
}

func parseRow(line string) (row, error) {
	var cells [5]string
	for i := range cells {
		cells[i], line, _ = strings.Cut(line, "\t")
	}
	if cells[4] == "" {
		return row{}, errors.New("give five columns with tabs between: form, lemma, word class, form tag, and _ or nonstandard")
	}
	return row{
		form: cells[0], lemma: unmarked(cells[1]), class: cells[2], formTag: cells[3], parts: cells[1], standard: cells[4] == "_",
	}, nil
}

// unmarked removes the marks of compounding (_), derivation (=) and inner inflection (+) from a lemma.
func unmarked(lemma string) string {
	if len(lemma) < 3 || !strings.ContainsAny(lemma[1:len(lemma)-1], "_=+") || strings.ContainsAny(lemma, "@/.") {
		return lemma
	}
	return lemma[:1] + marks.Replace(lemma[1:len(lemma)-1]) + lemma[len(lemma)-1:]
}

var marks = strings.NewReplacer("_", "", "=", "", "+", "")

// converter gives Vabamorf's rows the lemmas and tags of the treebanks.
type converter struct {
	tags *morph.Tagset
	// participles has the features of each adjective that is a verb form.
	participles map[string]string
	// pronouns has each pronoun's tags, less case and number. Only a treebank can tell PRON from DET.
	pronouns map[string][]morph.Tag
	known    map[[2]morph.Tag]morph.TagID
}

const minPronounUses = 3

func newConverter(tags *morph.Tagset, rows []row, sentences []conllu.Sentence) *converter {
	c := &converter{
		tags: tags, participles: map[string]string{}, pronouns: map[string][]morph.Tag{}, known: map[[2]morph.Tag]morph.TagID{},
	}
	forms := map[string]string{"v": activePresent, "tav": passivePresent, "nud": activePast, "tud": passivePast}
	for _, r := range rows {
		if r.class == "V" && forms[r.formTag] != "" {
			c.participles[r.form] = forms[r.formTag]
		}
	}
	uses := map[string]int{}
	for _, sentence := range sentences {
		for _, w := range sentence.Words {
			if w.XPOS == "P" && conllu.Value(w.Feats, "Case") != "" {
				lexical := conllu.Without(conllu.Without(w.Feats, "Case"), "Number")
				uses[strings.Join([]string{w.Lemma, w.UPOS, lexical}, "\t")]++
			}
		}
	}
	for _, use := range slices.Sorted(maps.Keys(uses)) {
		if cells := strings.Split(use, "\t"); uses[use] >= minPronounUses {
			c.pronouns[cells[0]] = append(c.pronouns[cells[0]], morph.Tag{UPOS: cells[1], XPOS: "P", Feats: cells[2]})
		}
	}
	return c
}

func (c *converter) id(tag morph.Tag, feats string) morph.TagID {
	key := [2]morph.Tag{tag, {Feats: feats}}
	id, found := c.known[key]
	if !found {
		id = c.tags.Add(with(tag, feats))
		c.known[key] = id
	}
	return id
}

// convert calls add with each reading of a row.
func (c *converter) convert(r row, add func(lemma string, tag morph.TagID)) {
	inflected := inflection(r.formTag)
	switch tag, declines := declinable[r.class]; {
	case r.class == "V":
		c.convertVerb(r, add)
	case r.class == "P":
		tags := c.pronouns[r.lemma]
		if tags == nil {
			tags = []morph.Tag{{UPOS: "PRON", XPOS: "P"}, {UPOS: "DET", XPOS: "P"}}
		}
		for _, tag := range tags {
			add(r.lemma, c.id(tag, inflected))
		}
	case r.class == "A" && c.participles[r.lemma] != "":
		// A past participle agrees with nothing, so its nominative is the bare form.
		if r.form != r.lemma || !strings.HasSuffix(r.lemma, "ud") {
			add(r.lemma, c.id(tag, inflected+"|"+c.participles[r.lemma]))
		}
	case declines:
		add(r.lemma, c.id(tag, inflected))
	default:
		for _, tag := range indeclinable[r.class] {
			add(r.lemma, c.id(tag, ""))
		}
	}
}

func (c *converter) convertVerb(r row, add func(lemma string, tag morph.TagID)) {
	if r.lemma == "ei" || r.lemma == "ära" && r.formTag == "neg o" {
		return // the treebanks have their own tags for these
	}
	for _, feats := range verbForms[r.formTag] {
		if r.lemma != "ära" {
			add(r.lemma, c.id(morph.Tag{UPOS: "VERB", XPOS: "V"}, feats))
		}
		if r.lemma == "ära" || slices.Contains(auxiliaries, r.lemma) {
			add(r.lemma, c.id(morph.Tag{UPOS: "AUX", XPOS: "V"}, feats))
		}
	}
	if feats := verbalAdjectives[r.formTag]; feats != "" {
		add(r.form, c.id(morph.Tag{UPOS: "ADJ", XPOS: "A"}, feats))
	}
}
