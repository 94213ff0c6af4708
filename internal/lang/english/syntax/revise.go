package syntax

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// revision is a second reading of a tagged sentence, for what treebanks show too seldom for a tagger to learn.
type revision struct {
	*Analyser
	words  []essay.Word
	tagged []tagger.Tagged
}

func (r revision) xpos(i int) string {
	if i < 0 || i >= len(r.words) {
		return ""
	}
	return r.model.tags[r.plain[i].Tag].XPOS
}

func (r revision) upos(i int) string {
	if i < 0 || i >= len(r.words) {
		return ""
	}
	return r.model.tags[r.plain[i].Tag].UPOS
}

func (r revision) lower(i int) string {
	if i < 0 || i >= len(r.words) {
		return ""
	}
	return strings.ToLower(r.plain[i].Form)
}

func (r revision) entry(i int) lexicon.Entry {
	return r.model.lexicon.Entry(r.model.lexicon.ID(r.plain[i].Form))
}

// ids returns the words as training read them.
func (r revision) ids() []int32 {
	ids := make([]int32, len(r.words))
	for i := range ids {
		if r.upos(i) != "PUNCT" {
			ids[i] = r.model.lexicon.ID(r.plain[i].Form)
		}
	}
	return ids
}

// retag gives a word another tag, if the model has it.
func (r revision) retag(i int, upos, xpos string) {
	if tag, found := r.model.FindTag(tagger.Tag{UPOS: upos, XPOS: xpos}); found {
		r.plain[i].Tag = tag
	}
}

// settled is a word whose lemma, with its chance, or else whose features the revision chose.
type settled struct {
	at           int
	lemma, feats string
	chance       float32
}

const thirdSingularPresent = "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"

// revise changes tags in r.plain, and appends what must be set once the tags have given their lemmas and features.
func (r revision) revise(all []settled) []settled {
	for i := range r.words {
		switch xpos, form := r.xpos(i), r.plain[i].Form; {
		case len(form) == len("'s") && form[0] == '\'':
			all = r.expand(all, i)
		case r.upos(i) == "AUX" && r.isNoAuxiliary(i):
			r.takeNextTag(i)
		case xpos == "NNS":
			all = r.singularise(all, i)
		case xpos == "VB" || xpos == "VBP" || xpos == "NN" || xpos == "JJ":
			all = r.conjugate(all, i)
		}
	}
	return all
}

// isNoAuxiliary tells whether a real word or a mark is outside that closed class. A misspelling may be in it.
func (r revision) isNoAuxiliary(i int) bool {
	form := r.plain[i].Form
	if _, _, seen := r.model.lemmas.Seen(form, r.plain[i].Tag); seen {
		return false
	}
	lemma, _ := r.lemma(form, r.plain[i].Tag)
	return !auxiliaries[strings.ToLower(lemma)] && (r.entry(i).IsWord() || letters.CaseOf(form) == letters.NoLetters)
}

// takeNextTag gives a word the likeliest of its tags with another UPOS.
func (r revision) takeNextTag(i int) {
	upos, best := r.upos(i), float32(-1)
	for _, rival := range r.tagged[i].Marginals {
		if r.model.tags[rival.Tag].UPOS != upos && rival.Probability > best {
			r.plain[i].Tag, best = rival.Tag, rival.Probability
		}
	}
}

// expand decides whether 's or 'd is a form of "have".
func (r revision) expand(all []settled, i int) []settled {
	which := slices.IndexFunc(contractions[:], func(c contraction) bool { return c.clitic == r.lower(i) })
	// In "where'd he go" the subject follows, and in "let's" there is none.
	if which < 0 || r.xpos(i) == "PRP" || r.xpos(i+1) == "PRP" && r.xpos(i-1) != "PRP" {
		return all
	}
	c := contractions[which]
	phrase, verb := r.model.phraseAround(r.ids(), i)
	// A possessive stands before a noun phrase, and no participle inside one takes an article or a pronoun.
	takesObject := r.upos(verb+1) == "DET" || r.upos(verb+1) == "PRON"
	if !r.model.isInDoubt(c, phrase) || r.xpos(i) == "POS" && (!takesObject || r.upos(verb) != "VERB") {
		return all
	}
	var chances [2]float32
	r.evidence = r.model.appendPhrase(r.evidence[:0], c, phrase)
	r.model.homographs.weights.Score(r.evidence, classes[:len(chances)], chances[:])
	if linear.Softmax(chances[:]) == meansOther {
		if c.other == "would" {
			r.retag(i, "AUX", "MD")
		}
		return all
	}
	r.retag(i, "AUX", c.haveTag)
	if strings.HasPrefix(r.xpos(verb), "VB") && r.entry(verb).Is(lexicon.Participle) {
		r.retag(verb, r.upos(verb), "VBN")
	}
	return append(all, settled{at: i, lemma: "have", chance: chances[meansHave]})
}

// singularise chooses the lemma of a plural that has several.
func (r revision) singularise(all []settled, i int) []settled {
	plural := r.lower(i)
	rivals := r.model.homographs.Plurals[plural]
	if len(rivals) == 0 || len(rivals) > maxRivals {
		return all
	}
	r.evidence = r.model.appendTopic(r.evidence[:0], plural, r.ids(), i)
	chances := weighRivals(r.model.homographs.weights, rivals, r.evidence)
	best := linear.Best(chances[:])
	return append(all, settled{at: i, lemma: rivals[best].Lemma, chance: chances[best] * r.tagged[i].Probability})
}

// conjugate tags a word that stands where a clause has its finite verb.
func (r revision) conjugate(all []settled, i int) []settled {
	subject := i - 1
	for i-subject <= maxAdverbs && r.xpos(subject) == "RB" && r.upos(subject) == "ADV" {
		subject--
	}
	if upos := r.upos(subject); upos != "PRON" && upos != "NOUN" && upos != "PROPN" {
		return all
	}
	entry, isVerb := r.entry(i), strings.HasPrefix(r.xpos(i), "VB")
	if !isVerb && !entry.Is(lexicon.Past) || !r.isSubject(subject) {
		return all
	}
	singular := thirdSingular[r.lower(subject)] || r.xpos(subject) == "NN" || r.xpos(subject) == "NNP"
	switch {
	case !isVerb:
		// The treebanks have "bit" and "ground" only as nouns, but a noun takes no object: "a dog bit him".
		hasObject := r.xpos(i+1) == "DT" || r.xpos(i+1) == "PRP$" || r.xpos(i+1) == "PRP" && !nominative[r.lower(i+1)]
		if nominative[r.lower(subject)] && r.xpos(i) == "NN" || hasObject && !r.hasFiniteVerb(i+1) {
			r.retag(i, "VERB", "VBD")
		}
	case !singular:
	case entry.Is(lexicon.Past): // "she put" agrees as a past, and would not as a present
		r.retag(i, r.upos(i), "VBD")
	case entry.Is(lexicon.Base) && r.lower(i) != "be":
		// "He go" is a present that lacks its ending. As elsewhere in UD, its person and number are those of the subject.
		r.retag(i, r.upos(i), "VBP")
		all = append(all, settled{at: i, feats: thirdSingularPresent})
	}
	return all
}

var (
	nominative    = orthography.Set("i he she we they")
	auxiliaries   = orthography.Set("be can could dare do get have may might must need ought shall should will would")
	thirdSingular = orthography.Set("he she it")
)

// isSubject tells whether a pronoun, or the simple noun phrase that ends at a place, opens a statement.
func (r revision) isSubject(last int) bool {
	before := last - 1
	if r.upos(last) != "PRON" {
		for r.upos(before) == "ADJ" || r.upos(before) == "PROPN" && r.upos(last) == "PROPN" {
			before--
		}
		if r.xpos(before) == "DT" || r.xpos(before) == "PRP$" {
			before--
		} else if r.xpos(last) != "NNS" {
			return false // it may be a call or a heading: "Tom come here"
		}
	} else if r.xpos(last) != "PRP" {
		return false
	}
	if r.lower(before) == "that" && lexicon.IsMandative(r.lower(before-1)) {
		return false
	}
	isNominative := nominative[r.lower(last)]
	switch r.upos(before) {
	case "", "SCONJ":
		return true
	case "AUX": // "does he go", "doesn't he go"
		return false
	case "PART":
		return isNominative && r.upos(before-1) != "AUX"
	case "CCONJ": // "my mother and he go"
		joinsNouns := r.upos(before-1) == "NOUN" || r.upos(before-1) == "PROPN" || r.upos(before-1) == "PRON"
		return r.upos(before-1) == "PUNCT" && r.upos(last) == "PRON" || isNominative && (!joinsNouns || r.followsVerb(before))
	case "PUNCT":
		return r.upos(last) == "PRON" || r.xpos(before) == ","
	}
	return isNominative && r.lower(before) != "do" && r.lower(before) != "does" && r.lower(before) != "did" ||
		r.xpos(before) == "WRB"
}

// followsVerb tells whether the sentence has a verb before a place.
func (r revision) followsVerb(at int) bool {
	for i := range at {
		if r.upos(i) == "VERB" || r.upos(i) == "AUX" {
			return true
		}
	}
	return false
}

// hasFiniteVerb tells whether one comes between a place and the next mark or conjunction.
func (r revision) hasFiniteVerb(from int) bool {
	for i := from; i < len(r.words); i++ {
		switch upos, xpos := r.upos(i), r.xpos(i); {
		case upos == "PUNCT" || upos == "CCONJ" || upos == "SCONJ" || strings.HasPrefix(xpos, "W"):
			return false
		case xpos == "VBD" || xpos == "VBZ" || xpos == "VBP" || xpos == "MD":
			return true
		}
	}
	return false
}
