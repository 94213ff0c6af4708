package syntax

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/nlp/parser"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// The kinds of feature that describe adds. Stored models depend on these numbers.
const (
	levelFeature = iota + 1
	nameFeature
	lastPartFeature
	readingFeature
	maxFeatures = iota
)

// describe tells the tagger what the lexicon and the clusters know of a plain word.
// It appends the word's features to an empty buffer.
func (m *Model) describe(form string, features []uint32) tagger.Word {
	id := m.lexicon.ID(form)
	entry, classes := m.lexicon.Entry(id), m.clusters.Find(form)
	kind := uint32(entry.Forms)<<2 | bit(entry.IsWord())<<1 | bit(id != lexicon.Absent)
	capitals := uint32(letters.CaseOf(form))
	features = append(features,
		linear.Mix(levelFeature, uint32(entry.Level/20)<<16|uint32(entry.NameLevel/30)<<8|capitals),
		linear.Mix(nameFeature, uint32(entry.Flags&(lexicon.Person|lexicon.AllCapitals))<<8|bit(entry.IsWord())<<4|capitals))
	// "Well-dressed" is tagged much as "dressed" is.
	if at := strings.LastIndexByte(form, '-'); at > 0 {
		features = append(features, linear.Mix(lastPartFeature, uint32(m.lexicon.Entry(m.lexicon.ID(form[at+1:])).Forms)))
	}
	if entry.Is(lexicon.Base) || entry.Is(lexicon.Third) || entry.Is(lexicon.Past) || entry.Is(lexicon.Gerund) {
		features = append(features, linear.Mix(readingFeature, kind<<8|m.verbUse(id)))
	}
	return tagger.Word{
		Form: form, Features: features,
		Classes: [4]uint32{kind, classes.Fine, classes.Coarse, classes.Capital},
	}
}

// verbUse compares a word's frequency with that of its participle or base, which is high only for a real verb.
func (m *Model) verbUse(id int32) uint32 {
	other := m.lexicon.Reinflect(id, lexicon.Participle)
	if other == id {
		other = m.lexicon.Reinflect(id, lexicon.Base)
	}
	const step = 12 // a factor of three
	difference := int(m.lexicon.Entry(other).Count) - int(m.lexicon.Entry(id).Count)
	return uint32(min(max(difference+5*step, 0), 7*step) / step)
}

func bit(set bool) uint32 {
	if set {
		return 1
	}
	return 0
}

func (m *Model) node(form, upos, xpos string) parser.Word {
	return parser.Describe(form, upos, xpos, m.clusters.Find(form))
}

// uninflected marks a tag whose words are their own lemmas, as far as the lexicon goes.
const uninflected = lexicon.Singular

var inflections = map[string]lexicon.Form{
	"NNS": lexicon.Plural, "NNPS": lexicon.Plural, "VBD": lexicon.Past, "VBN": lexicon.Participle, "VBG": lexicon.Gerund,
	"VBZ": lexicon.Third, "JJR": lexicon.Comparative, "RBR": lexicon.Comparative,
	"JJS": lexicon.Superlative, "RBS": lexicon.Superlative,
}

func (m *Model) setTags(tags []tagger.Tag) {
	m.tags, m.inflections = tags, nil
	for _, tag := range tags {
		m.inflections = append(m.inflections, inflections[tag.XPOS])
	}
}

// listedLemma returns the id of the commonest lemma that the lexicon inflects to a form with a tag, or Absent.
func (m *Model) listedLemma(form string, tag uint16) int32 {
	wanted := m.inflections[tag]
	if wanted == uninflected {
		return lexicon.Absent
	}
	for _, a := range m.lexicon.Analyses(m.lexicon.ID(form)) {
		// Learners swap the past and the participle: "had went".
		if a.Form() == wanted || a.Form()+wanted == lexicon.Past+lexicon.Participle && a.Form().Lemma() == lexicon.Base {
			return m.lexicon.Inflect(a, wanted.Lemma())
		}
	}
	return lexicon.Absent
}

// hint implements lemma.Hint.
func (m *Model) hint(form, lemma string, tag uint16) uint32 {
	id, listed := m.lexicon.ID(lemma), m.listedLemma(form, tag)
	entry := m.lexicon.Entry(id)
	return bit(id != lexicon.Absent) | bit(entry.IsWord())<<1 | bit(entry.Is(m.inflections[tag].Lemma()))<<2 |
		bit(listed != lexicon.Absent)<<3 | bit(listed == id)<<4 | bit(form == lemma)<<5 | bit(entry.IsName())<<6
}

// listedTrust is how often the lexicon's lemma is right for a word that the treebanks lack.
const listedTrust = 0.97

// rivalTrust is an estimate of the same for a verb form that has several lemmas.
const rivalTrust = 0.8

// lemma asks the treebanks, then the lexicon, which knows irregular forms that no edit script makes, then guesses.
func (m *Model) lemma(form string, tag uint16) (string, float32) {
	if lemma, probability, found := m.lemmas.Seen(form, tag); found {
		return lemma, probability
	}
	if m.homographs != nil && m.inflections[tag].Lemma() == lexicon.Base {
		if lemma, found := m.homographs.Verbs[strings.ToLower(form)]; found {
			return lemma, rivalTrust
		}
	}
	if m.tags[tag].UPOS != "PROPN" {
		if id := m.listedLemma(form, tag); id != lexicon.Absent && !m.lexicon.Entry(id).IsName() {
			return m.lexicon.Word(id), listedTrust
		}
	}
	if m.tags[tag].XPOS == "CD" && isGroupedNumber(form) {
		return strings.ReplaceAll(form, ",", ""), listedTrust
	}
	return m.lemmas.Guess(form, tag)
}

// isGroupedNumber tells whether commas part a number's thousands, which its lemma does without.
func isGroupedNumber(form string) bool {
	whole, _, _ := strings.Cut(form, ".")
	return len(whole) > 4 && whole[len(whole)-4] == ',' && strings.Trim(form, "0123456789,.") == ""
}
