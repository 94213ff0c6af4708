// Package estonian holds the rules of Estonian words: compounds, derivation, clitics, and the
// ways in which learners misspell them. The rest of the model is that of package generic.
package estonian

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// maxWordBytes is the length from which a word is not taken apart.
const maxWordBytes = 64

// formation reads the words that the lexicon does not list.
type formation struct {
	tags    *morph.Tagset
	lexicon *morph.Lexicon
	// paradigms is the lexicon turned round: from a lemma to its forms.
	paradigms *morph.Lexicon
	// modifiers lists the forms that can start a compound.
	modifiers *morph.Lexicon
	// uses counts the compounds that each modifier and each head is found in.
	uses morph.Counts

	classes     []class // by tag
	derivations map[string][]derivedEnding
	endings     map[string][]morph.TagID
	coded       map[string][]codedTags
	adverb      morph.TagID
}

// class is what the rules need to know of a tag.
type class struct {
	upos, caseName   string
	plural           bool
	verbForm, degree string
	tense            string
	canBeName        bool
	asName           morph.TagID
}

func (c *class) isGenitive() bool { return c.caseName == "Gen" && !c.plural }

// index prepares the tables that follow from the lexicon and the tags.
func (f *formation) index() {
	f.indexCoded()
	f.classes = make([]class, len(f.tags.List))
	for id, tag := range f.tags.List {
		c := class{
			upos: tag.UPOS, caseName: tag.Feature("Case"), plural: tag.Feature("Number") == "Plur",
			verbForm: tag.Feature("VerbForm"), degree: tag.Feature("Degree"), tense: tag.Feature("Tense"),
		}
		if (c.upos == "NOUN" || c.upos == "ADJ") && c.caseName != "" {
			name := morph.Tag{UPOS: "PROPN", XPOS: "S", Feats: "Case=" + c.caseName + "|Number=" + tag.Feature("Number")}
			if nameID, found := f.tags.Find(name); found {
				c.asName, c.canBeName = nameID, true
			}
		}
		f.classes[id] = c
	}
	f.adverb, _ = f.tags.Find(indeclinable["D"][0])
	f.indexDerivations()
	f.indexEndings()
}

// Extend adds the readings that rules give to a word.
func (f *formation) Extend(word string, readings []morph.Reading) []morph.Reading {
	if len(word) >= maxWordBytes {
		return readings
	}
	readings = f.readHost(word, readings)
	if host, found := cutClitic(word); found {
		for _, r := range f.readHost(host, f.listedAnyCase(host)) {
			if r.Origin <= morph.Compound {
				readings = morph.Merge(readings, r)
			}
		}
	}
	if letters.StartsUpper(word) {
		readings = f.addNames(readings)
	}
	return readings
}

// readHost adds the readings of a word that has no clitic.
func (f *formation) readHost(word string, readings []morph.Reading) []morph.Reading {
	if len(readings) == 0 {
		readings = f.readCoded(word, readings)
	}
	lower := strings.ToLower(word)
	isListed := len(readings) > 0 && readings[0].Origin == morph.Listed
	switch hyphen := strings.LastIndexByte(word, '-'); {
	case letters.CaseOf(word) == letters.NoLetters:
		return readings
	case hyphen >= 0 && !isListed:
		readings = f.readHyphenated(word, hyphen, readings)
	default:
		readings = f.build(lower, readings, !isListed)
	}
	return readings
}

func (f *formation) listedAnyCase(word string) []morph.Reading {
	return f.listed(strings.ToLower(word), f.listed(word, nil))
}

func (f *formation) listed(form string, readings []morph.Reading) []morph.Reading {
	for entry := range f.lexicon.Entries(form) {
		readings = morph.Merge(readings, morph.Reading{Lemma: entry.Lemma, Tag: entry.Tag, Support: morph.MaxSupport})
	}
	return readings
}

// build adds the derived readings of a lower-case word, and if asked its readings as a compound.
func (f *formation) build(word string, readings []morph.Reading, compounds bool) []morph.Reading {
	readings = f.derive(word, readings)
	if compounds {
		readings = f.readCompound(word, readings)
	}
	return readings
}

// cliticAfter returns the form of the clitic "even, too" that follows a word: ki after a voiceless sound.
func cliticAfter(host string) string {
	if last, _ := utf8.DecodeLastRuneInString(host); strings.ContainsRune("kptgbdshfšzž", unicode.ToLower(last)) {
		return "ki"
	}
	return "gi"
}

func cutClitic(word string) (host string, found bool) {
	if len(word) < 4 {
		return "", false
	}
	host = word[:len(word)-2]
	return host, strings.EqualFold(word[len(host):], cliticAfter(host))
}

// maxCodeBytes is the length up to which a part before a hyphen need not be a word.
const maxCodeBytes = 3

// readHyphenated reads "e-kirju" by its last part, and "ilu-" and "-tööstusi" without their hyphen.
func (f *formation) readHyphenated(word string, hyphen int, readings []morph.Reading) []morph.Reading {
	start, last := word[:hyphen+1], word[hyphen+1:]
	if last == "" {
		start, last = "", word[:hyphen]
	} else if hyphen == 0 {
		start = ""
	}
	origin := morph.Compound
	for part := range strings.SplitSeq(strings.TrimSuffix(start, "-"), "-") {
		mayBeCode := len(part) <= maxCodeBytes || letters.StartsUpper(part) || strings.ContainsFunc(part, unicode.IsDigit)
		if !mayBeCode && !f.isWord(strings.ToLower(part)) {
			origin = morph.Headed
		}
	}
	for _, r := range f.Extend(last, f.listedAnyCase(last)) {
		lemma := r.Lemma
		r.Lemma, r.Origin = start+lemma, max(r.Origin, origin)
		readings = morph.Merge(readings, r)
		if !letters.StartsUpper(lemma) && letters.CaseOf(start) == letters.Title {
			r.Lemma, r.Support = strings.ToLower(start)+lemma, r.Support-min(r.Support, 1)
			readings = morph.Merge(readings, r)
		}
	}
	return readings
}

func (f *formation) isWord(lower string) bool {
	if f.modifiers.Has(lower) || f.lexicon.Has(lower) {
		return true
	}
	built := f.build(lower, nil, true)
	return len(built) > 0 && built[0].Origin <= morph.Compound
}

// addNames lets a capitalised noun or adjective be a name: "Liidu" is a form of "Liit".
func (f *formation) addNames(readings []morph.Reading) []morph.Reading {
	for _, r := range readings {
		if c := &f.classes[r.Tag]; c.canBeName {
			name := morph.Reading{Lemma: letters.Capitalize(r.Lemma), Tag: c.asName, Origin: morph.AsName, Support: r.Support}
			if r.Origin != morph.Listed {
				name.Support /= 2
			}
			readings = morph.Merge(readings, name)
		}
	}
	return readings
}
