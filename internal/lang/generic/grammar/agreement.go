package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// role is the part that a word plays in agreement.
type role int

const (
	asDeterminer role = iota
	asAdjective
	asNoun
	asSubject
	asFiniteVerb
	roles
	noRole role = -1
)

// The kinds of link. Training finds out which of them hold in a language.
const (
	determinerAndNoun = iota
	adjectiveAndNoun
	nounAndAdjective
	subjectAndVerb
	linkKinds
)

// A word has two slots: for agreement within its noun phrase, and for that of subject and verb.
const (
	inPhrase = iota
	inClause
	slotsPerWord
)

// maxModifiers is the most words between a determiner and its noun.
const maxModifiers = 4

var (
	phraseFeatures = []string{"Number", "Case", "Gender"}
	clauseFeatures = []string{"Number", "Person"}
)

func (v *vocabulary) setCells(e *entry) {
	readings := e.Readings
	if e.Parts != nil { // the article in "zum" agrees as it would alone
		readings = slices.DeleteFunc(slices.Clone(v.analyser.Describe(e.Parts[len(e.Parts)-1]).Readings),
			func(r morph.Form) bool {
				return r.Tag.UPOS != "DET" || e.class != correct.Preposition
			})
	}
	for _, r := range readings {
		values := v.bundle(r.Tag)
		switch upos := r.Tag.UPOS; {
		case upos == "DET":
			e.cells[asDeterminer] |= v.cellsOf(values, phraseFeatures...)
		case upos == "ADJ":
			e.cells[asAdjective] |= v.cellsOf(values, phraseFeatures...)
		case upos == "NOUN":
			e.cells[asNoun] |= v.cellsOf(values, phraseFeatures...)
			values |= v.bits["Person=3"]
		case (upos == "VERB" || upos == "AUX") && values&v.bits["VerbForm=Fin"] != 0:
			e.cells[asFiniteVerb] |= v.cellsOf(values, clauseFeatures...)
		}
		canBeSubject := values&v.masks["Case"] == 0 || values&v.bits["Case=Nom"] != 0
		if canBeSubject && (r.Tag.UPOS == "NOUN" || r.Tag.UPOS == "PRON" && r.Tag.Feature("PronType") == "Prs") {
			e.cells[asSubject] |= v.cellsOf(values, clauseFeatures...)
		}
	}
}

// roleInPhrase goes by the tag. A preposition that is fused with an article is a determiner.
func (v *vocabulary) roleInPhrase(word *essay.Word) role {
	switch {
	case word.UPOS == "DET" || word.UPOS == "ADP" && v.entry(v.ID(word.Norm)).Parts != nil:
		return asDeterminer
	case word.UPOS == "ADJ":
		return asAdjective
	case word.UPOS == "NOUN":
		return asNoun
	}
	return noRole
}

// nounFrom returns the noun that ends the phrase starting at word i, or -1.
// It goes by the order of the words, which errors disturb less than they do the parse.
func nounFrom(words []essay.Word, i int) int {
	for end := min(len(words), i+maxModifiers+1); i < end; i++ {
		switch words[i].UPOS {
		case "NOUN":
			return i
		case "ADJ", "ADV", "NUM":
		default:
			return -1
		}
	}
	return -1
}

func (v *vocabulary) concord(words []essay.Word, i int, as role) essay.Concord {
	return concordOf(i, as, v.entry(v.ID(words[i].Norm)))
}

func concordOf(i int, as role, e *entry) essay.Concord {
	if as >= asSubject {
		return essay.Concord{Slot: int32(slotsPerWord*i + inClause), Cells: e.cells[as]}
	}
	return essay.Concord{Slot: int32(slotsPerWord*i + inPhrase), Cells: e.cells[as]}
}

// eachLink visits every pair of words that would agree in some language.
func (v *vocabulary) eachLink(words []essay.Word, visit func(kind int, link infer.Link)) {
	for i := range words {
		as, noun := v.roleInPhrase(&words[i]), nounFrom(words, i+1)
		switch {
		case as == asDeterminer && noun >= 0:
			visit(determinerAndNoun, infer.Link{v.concord(words, i, as), v.concord(words, noun, asNoun)})
			if words[noun-1].UPOS == "ADJ" { // each may agree with the noun, and yet in another case
				visit(adjectiveAndNoun, infer.Link{v.concord(words, i, as), v.concord(words, noun-1, asAdjective)})
			}
		case as == asAdjective && i > 0 && words[i-1].UPOS == "NOUN":
			visit(nounAndAdjective, infer.Link{v.concord(words, i-1, asNoun), v.concord(words, i, as)})
		case as == asAdjective && noun >= 0:
			visit(adjectiveAndNoun, infer.Link{v.concord(words, i, as), v.concord(words, noun, asNoun)})
		}
		if verb := finiteVerbOf(words, i); verb >= 0 {
			visit(subjectAndVerb, infer.Link{v.concord(words, i, asSubject), v.concord(words, verb, asFiniteVerb)})
		}
	}
}

func isVerb(word *essay.Word) bool { return word.UPOS == "VERB" || word.UPOS == "AUX" }

func isFinite(word *essay.Word) bool {
	return isVerb(word) && strings.Contains(word.Feats, "VerbForm=Fin")
}

// finiteVerbOf returns the verb that must agree with word i as its subject, or -1.
func finiteVerbOf(words []essay.Word, i int) int {
	if words[i].UPOS != "NOUN" && words[i].UPOS != "PRON" {
		return -1
	}
	if words[i].Deprel == "" {
		return verbAfterOpening(words, i)
	}
	head := int(words[i].Head) - 1
	isJoined := func(w essay.Word) bool { return int(w.Head) == i+1 && w.Deprel == "conj" }
	if !strings.HasPrefix(words[i].Deprel, "nsubj") || head < 0 ||
		slices.ContainsFunc(words[i:min(len(words), i+clauseReach)], isJoined) {
		return -1
	}
	for j := max(0, head-clauseReach); j < min(len(words), head+clauseReach); j++ {
		if int(words[j].Head)-1 == head && words[j].UPOS == "AUX" && words[j].Deprel != "conj" && isFinite(&words[j]) {
			return j
		}
	}
	if !isFinite(&words[head]) {
		return -1
	}
	return head
}

// clauseReach is how many words away a subject's conjunct, or a verb's auxiliary, is looked for.
const clauseReach = 12

// verbAfterOpening serves a model with no parser. It takes a phrase that opens a clause for the subject of a verb just after it.
func verbAfterOpening(words []essay.Word, i int) int {
	start, verb := i, i+1
	for start > 0 && i-start < maxModifiers && (words[start-1].UPOS == "DET" || words[start-1].UPOS == "ADJ") {
		start--
	}
	for verb < min(len(words), i+maxModifiers) && (words[verb].UPOS == "ADV" || words[verb].UPOS == "ADJ") {
		verb++
	}
	opens := start == 0 || words[start-1].UPOS == "SCONJ"
	isObject := words[i].UPOS == "PRON" && !strings.Contains(words[i].Feats, "Nom")
	if !opens || isObject || verb == len(words) || !isFinite(&words[verb]) {
		return -1
	}
	return verb
}

func (v *vocabulary) LinksOf(words []essay.Word) (links []infer.Link) {
	v.eachLink(words, func(kind int, link infer.Link) {
		if v.Agreeing[kind] {
			links = append(links, link)
		}
	})
	return links
}

// Concords is for a change of one word. A word that is taken out agrees with anything.
func (v *vocabulary) Concords(concords []essay.Concord, s *correct.Sentence, c *correct.Candidate) []essay.Concord {
	if c.To-c.From != 1 || c.Size > 1 || c.Recase != letters.NoLetters {
		return concords
	}
	word, e := &s.Words[c.From], v.entry(c.First())
	if as := v.roleInPhrase(word); as != noRole {
		concords = append(concords, concordOf(c.From, as, e))
	}
	if isVerb(word) {
		return append(concords, concordOf(c.From, asFiniteVerb, e))
	} else if word.UPOS == "NOUN" || word.UPOS == "PRON" {
		return append(concords, concordOf(c.From, asSubject, e))
	}
	return concords
}

func (*vocabulary) SlotsOf(_ *correct.Sentence, at int) []int32 {
	return []int32{int32(slotsPerWord*at + inPhrase), int32(slotsPerWord*at + inClause)}
}

func (*vocabulary) WordOf(slot int32) int32 { return slot / slotsPerWord }
