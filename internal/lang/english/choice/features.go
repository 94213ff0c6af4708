package choice

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

// The atoms never show the choice itself: a chosen noun or verb appears as its lemma, with no tag.
//
//	b1 to b4, a1 to a4   the n words before and after the site, together
//	w2b, w2a             the second word alone
//	pb1 to pb3, pa1 to pa3, cb, ca   the same for tags, and the nearest words' clusters
//	target, target.c     the lemma being inflected and its cluster
//	head, head.*         the head noun, or a verb's subject: word, lemma, cluster, tag, capital, mass noun
//	words, tags          the modifiers before the head; modifier, the last of them
//	next1, next2, next.p what follows the head
//	verb, noun           the nearest earlier lemmas; governor, relation and marker come from the parse
var atomNames = strings.Fields(`b1 b2 b3 b4 a1 a2 a3 a4 pb1 pb2 pb3 pa1 pa2 pa3 w2b w2a cb ca b1.l target target.c
	head head.l head.c head.p head.case head.mass words tags modifier next1 next2 next.p verb verb.c noun
	governor governor.c governor.p relation marker determiner numeral joined distance auxiliary object agreeing`)

const (
	before, after, tagsBefore, tagsAfter = 0, 4, 8, 11
)

const (
	secondBefore = 14 + iota
	secondAfter
	clusterBefore
	clusterAfter
	lemmaBefore
	target
	targetCluster
	head
	headLemma
	headCluster
	headTag
	headCase
	headMass
	phraseWords
	phraseTags
	modifier
	next1
	next2
	nextTag
	nearVerb
	nearVerbCluster
	nearNoun
	governor
	governorCluster
	governorTag
	relation
	marker
	determiner
	numeral
	joined
	distance
	auxiliary
	object
	agreeing
	atomCount
)

// ngramTemplates are the thesis's Window4: every n-gram of two to five words through the site.
const ngramTemplates = `target b1, target a1, target b2, target b1 a1, target a2, target b3, target b2 a1, target b1 a2,
	target a3, target b4, target b3 a1, target b2 a2, target b1 a3, target a4`

const windowTemplates = `, b1, a1, w2b, w2a, b2, b1 a1, a2, pb1 pa1, pb2, pa2, pb3, pa3, pb2 pa1, pb1 pa2,
	b1 pa1, pb1 a1, cb ca, `

const phraseTemplates = `head, head.c head.p, head.p head.case head.mass, tags head.p, tags head, words head, modifier,
	modifier head.p, head next1, head.c next1, head.p next1 next.p, next2 head.p, b1 head, b1 head.c, b1 tags head.p,
	b1 head next1, b2 head.p, b1.l head.l, verb head.l, verb marker head.p, verb.c head.c, relation head.p next1,
	relation head, b1 a1 head.p, a1 head.p, ca head.p, joined head.p pb1`

const (
	articleTemplates     = windowTemplates + phraseTemplates + `, b2 a1, b1 a2`
	articleNounTemplates = windowTemplates + phraseTemplates + `, agreeing`
	prepositionTemplates = windowTemplates + `b3, b2 a1, b1.l, b1.l pa1, b1.l head.l, b1.l head.c, cb head.c, cb head.l,
		head.l, head.c, a1 head.l, head.l next1, pb1 head.l, verb, verb pb1, verb head.l, verb head.c, verb.c head.c,
		verb b1.l, verb noun, noun, noun head.c, verb.c pb1 head.p`
	nounTemplates = windowTemplates + `target, target.c, target b1, target a1, target b2, target a2, target pb1,
		target pa1, target.c pb1 pa1, determiner, determiner target, determiner head.mass relation, determiner tags,
		numeral, numeral determiner, relation, relation target, relation determiner agreeing, marker target,
		marker determiner governor, governor target, governor relation, verb target.c, joined determiner, joined relation`
	agreementTemplates = `, target, b1, b2, pb1, pb2, pb3, a1, pa2, target b1, target a1, target pa2, target pa3, head,
		head target, head.p, head.p target, head.p distance, head.p joined, head.p determiner, head.p numeral, head.p pb1,
		head.p pb2, head next1 pb1, head.p relation, head.p marker, head.p auxiliary, head.p object target,
		head.p agreeing`
	formTemplates = windowTemplates + `target, target.c, target b1, target a1, target pb1, target pa1, b1.l, b1.l target,
		b1.l target.c, auxiliary, auxiliary target, auxiliary object, auxiliary pa1, auxiliary a1,
		auxiliary target.c object, marker, marker governor, marker governor.c, marker w2b, marker auxiliary pb1, governor,
		governor.p b1, governor.p agreeing, agreeing, verb b1, verb pb1, head.p auxiliary marker, object pb1`
	subjectVerbTemplates = `, target, target.c, head.l, b1, b2, pb2, pa2, b1 head.l, determiner, determiner head.l,
		determiner head.mass, numeral, determiner tags, next1, next2, next.p target, next2 target, object target,
		object determiner, words`
)

// Ngrams are the features that language models also have.
var Ngrams = linear.MustCompile(ngramTemplates, atomNames)

// Rich returns the task's own features, which use tags, clusters and the parse.
func (t Task) Rich() *linear.Templates { return linear.MustCompile(tasks[t].templates, atomNames) }

// writtenCopies lets the written class, alone among dozens of features, learn as fast as it needs to.
const writtenCopies = 4

// WithWritten adds the class that the writer chose to a site's features.
func WithWritten(features []uint32, task Task, written int) []uint32 {
	for i := range uint32(writtenCopies) {
		features = append(features, linear.Mix(uint32(task)<<8|i, uint32(written)))
	}
	return features
}

// view reads a sentence with a site's chosen words hidden.
type view struct {
	*Sentence
	hidden [2]int
}

func (v view) word(i int) uint32 {
	switch {
	case !v.has(i):
		return 0
	case i == v.hidden[0] || i == v.hidden[1]:
		return v.lemma(i)
	}
	return v.nodes[i].word
}

func (v view) tag(i int) uint32 {
	switch {
	case !v.has(i):
		return 0
	case i == v.hidden[0] || i == v.hidden[1]:
		return 1
	}
	return v.nodes[i].tag
}

func (v view) lemma(i int) uint32 {
	if !v.has(i) {
		return 0
	}
	return v.nodes[i].lemma
}

func (v view) cluster(i int) uint32 {
	if !v.has(i) {
		return 0
	}
	return v.clusters.Find(v.words[i].Lemma).Fine + 1
}

// Features describes a site by some templates. The result is valid until the next call.
func (s *Sentence) Features(site Site, templates *linear.Templates) []uint32 {
	clear(s.atoms[:atomCount])
	v, end := view{s, [2]int{absent, absent}}, site.At+1
	switch site.Task {
	case Article, Preposition, ArticleNoun:
		written := site.Written
		if site.Task == ArticleNoun {
			written, _ = Members(written)
			v.hidden[0] = site.Partner
			s.atoms[target] = v.lemma(site.Partner)
		}
		if written == None {
			end = site.At
		}
		v.describeHead(site.Partner, end)
		if site.Task != Preposition {
			v.describeRole(site.Partner)
		}
	case NounNumber:
		v.hidden[0] = site.At
		v.describeTarget(site.At)
		v.describeHead(site.At, v.modifiersStart(site.At))
		v.describeRole(site.At)
	case SubjectVerb:
		v.hidden = [2]int{site.At, site.Partner}
		v.describeHead(site.At, v.modifiersStart(site.At))
		v.describeVerb(site.Partner)
		v.describeNext(site.Partner)
	default:
		v.hidden[0] = site.At
		v.describeSubject(site)
		v.describeVerb(site.At)
	}
	v.describeWindow(site.At, end)
	s.features = templates.Append(s.features[:0], &s.atoms)
	return s.features
}

// describeWindow sets the atoms of the words around words[start:end].
func (v view) describeWindow(start, end int) {
	a := &v.atoms
	var left, right, leftTags, rightTags uint32
	const odd = 0x01000193
	for n := range after {
		left, right = left*odd+v.word(start-1-n)+1, right*odd+v.word(end+n)+1
		a[before+n], a[after+n] = left, right
		if n < tagsAfter-tagsBefore {
			leftTags, rightTags = leftTags*odd+v.tag(start-1-n)+1, rightTags*odd+v.tag(end+n)+1
			a[tagsBefore+n], a[tagsAfter+n] = leftTags, rightTags
		}
	}
	a[secondBefore], a[secondAfter], a[lemmaBefore] = v.word(start-2), v.word(end+1), v.lemma(start-1)
	a[clusterBefore], a[clusterAfter] = v.cluster(start-1), v.cluster(end)
	// The nearest words stand in for a preposition's governor, because the parser chose that by the preposition.
	n := &v.nodes[start]
	a[nearVerb], a[nearVerbCluster], a[nearNoun] = v.lemma(n.lastVerb), v.cluster(n.lastVerb), v.lemma(n.lastNoun)
}

func (v view) describeTarget(i int) {
	v.atoms[target], v.atoms[targetCluster] = v.lemma(i), v.cluster(i)
}

// modifiersStart returns the first of the adjectives and nouns in front of a noun.
func (v view) modifiersStart(noun int) int {
	start := noun
	for start > 0 && v.phraseHead(start-1, false) == noun {
		start--
	}
	return start
}

// describeHead sets the atoms of a noun phrase whose modifiers begin at start.
func (v view) describeHead(i, start int) {
	if i == absent {
		return
	}
	a, n := &v.atoms, &v.nodes[i]
	a[head], a[headLemma], a[headCluster], a[headTag] = v.word(i), n.lemma, v.cluster(i), v.tag(i)
	a[headCase] = uint32(letters.CaseOf(v.words[i].Norm))
	a[headMass] = uint32(v.lexicon.Entry(v.lexicon.ID(v.words[i].Lemma)).Flags & lexicon.Mass)
	for at := start; at < i; at++ {
		a[phraseWords], a[phraseTags] = linear.Mix(a[phraseWords], v.word(at)), linear.Mix(a[phraseTags], v.tag(at))
		a[modifier] = v.word(at)
	}
	a[determiner], a[numeral], a[joined] = v.word(n.determiner), v.word(n.numeral), v.tag(n.conjunct)
	if v.is(n.numeral, "1") {
		a[numeral] = 1 // other digits all hash alike
	}
	if v.words[i].Deprel == "conj" {
		a[joined] = linear.Mix(v.tag(n.head), v.tag(v.nodes[n.head].determiner))
	}
	v.describeNext(i)
}

func (v view) describeNext(i int) {
	v.atoms[next1], v.atoms[next2] = v.word(i+1), linear.Mix(v.word(i+1), v.word(i+2))
	v.atoms[nextTag] = linear.Mix(v.tag(i+1), v.tag(i+2))
}

// describeRole sets the atoms of a noun's place in its clause.
func (v view) describeRole(i int) {
	a, n := &v.atoms, &v.nodes[i]
	a[relation], a[marker], a[governor] = n.relation, v.word(n.marker), v.lemma(n.head)
	switch {
	case !strings.HasPrefix(v.words[i].Deprel, "nsubj") || n.head == absent:
		// A predicate noun tends to share its subject's number.
		if n.subject != absent {
			a[agreeing] = linear.Mix(v.tag(n.subject), v.word(n.firstAuxiliary))
		}
	case v.nodes[n.head].firstAuxiliary != absent:
		a[agreeing] = v.word(v.nodes[n.head].firstAuxiliary)
	default:
		a[agreeing] = v.tag(n.head)
	}
}

func (v view) describeSubject(site Site) {
	subject := site.Partner
	if site.Task == VerbForm {
		subject = v.nodes[v.clauseOf(site.At)].subject
	}
	v.describeHead(subject, subject)
	if subject == absent {
		return
	}
	v.atoms[distance] = uint32(min(max(site.At-subject, -2), 6))
	// Pronouns and determiners share their tags across persons and numbers.
	if v.upos(subject) == "PRON" || v.upos(subject) == "DET" {
		v.atoms[headTag] = v.word(subject)
	}
}

func (v view) describeVerb(verb int) {
	clause := v.clauseOf(verb)
	a, n := &v.atoms, &v.nodes[clause]
	v.describeTarget(verb)
	if v.is(verb, "was") || v.is(verb, "were") {
		a[targetCluster] = 0
		if v.isFinite(verb) {
			a[target]++
		}
	}
	a[relation], a[marker], a[auxiliary] = n.relation, v.word(n.marker), v.lemma(v.auxiliaryOf(verb))
	a[governor], a[governorCluster], a[governorTag] = v.lemma(n.head), v.cluster(n.head), v.tag(n.head)
	if a[object] = v.tag(n.object); clause != verb {
		a[object] = linear.Mix(v.tag(clause), v.tag(n.determiner))
	}
	// A second verb tends to have the form of the first.
	if v.words[clause].Deprel == "conj" {
		a[agreeing] = linear.Mix(v.tag(n.head), v.tag(v.nodes[n.head].firstAuxiliary))
	}
}
