package choice

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/cluster"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

// absent stands for no word.
const absent = -1

// node is what the sites and features need to know of a word. Its links are word numbers, or absent.
type node struct {
	word, lemma, tag, relation uint32
	head                       int
	// The dependents. auxiliary is the last one that comes before the word, a copula included.
	subject, expletive, firstAuxiliary, auxiliary, marker, determiner, numeral, object, conjunct int
	// The nearest earlier words of their kinds.
	lastVerb, lastNoun int
	// id is the lexicon's, once looked is set.
	id     int32
	looked bool
}

// Sentence finds and describes the sites of one sentence at a time. It is one goroutine's working memory.
type Sentence struct {
	lexicon  *lexicon.Lexicon
	clusters *cluster.Model
	words    []essay.Word
	nodes    []node
	// verbless is the length of the opening clause if that seems to have no verb, and otherwise 0.
	verbless int
	atoms    linear.Atoms
	features []uint32
}

// NewSentence returns an empty sentence. It is worth keeping: it allocates only while it grows.
func NewSentence(words *lexicon.Lexicon, clusters *cluster.Model) *Sentence {
	return &Sentence{lexicon: words, clusters: clusters}
}

var wordA, wordAn = uint32(cluster.Key("a")), uint32(cluster.Key("an"))

// Reset moves on to a tagged and parsed sentence, which must not change while it is in use.
func (s *Sentence) Reset(words []essay.Word) {
	s.words, s.nodes = words, s.nodes[:0]
	lastVerb, lastNoun := absent, absent
	for i := range words {
		w := &words[i]
		n := node{
			word: uint32(cluster.Key(letters.Plain(w.Norm))), lemma: linear.Hash(w.Lemma),
			tag: linear.Hash(w.XPOS), relation: linear.Hash(w.Deprel),
			head: int(w.Head) - 1, lastVerb: lastVerb, lastNoun: lastNoun,
			subject: absent, expletive: absent, firstAuxiliary: absent, auxiliary: absent, marker: absent,
			determiner: absent, numeral: absent, object: absent, conjunct: absent,
		}
		if n.word == wordAn {
			n.word = wordA
		}
		s.nodes = append(s.nodes, n)
		switch w.UPOS {
		case "VERB", "AUX":
			lastVerb = i
		case "NOUN", "PROPN":
			lastNoun = i
		}
	}
	s.verbless = s.verblessOpening()
	for i := range words {
		if head := s.nodes[i].head; head != absent {
			s.nodes[head].adopt(i, words[i].Deprel, i < head)
		}
	}
}

func (s *Sentence) verblessOpening() int {
	// "In the bus station," needs no verb.
	if s.upos(0) == "ADP" {
		return 0
	}
	for i := range s.words {
		switch s.words[i].UPOS {
		case "VERB", "AUX":
			return 0
		case "SCONJ":
			return i
		case "CCONJ":
			if s.xpos(i-1) == "," {
				return i
			}
		}
	}
	return len(s.words)
}

func (n *node) adopt(dependent int, relation string, before bool) {
	switch relation {
	case "nsubj", "nsubj:pass", "csubj":
		n.subject = dependent
	case "expl":
		n.expletive = dependent
	case "aux", "aux:pass", "cop":
		if n.firstAuxiliary == absent {
			n.firstAuxiliary = dependent
		}
		if before {
			n.auxiliary = dependent
		}
	case "case", "mark":
		if before {
			n.marker = dependent
		}
	case "det", "nmod:poss":
		n.determiner = dependent
	case "nummod":
		n.numeral = dependent
	case "obj":
		n.object = dependent
	case "conj":
		n.conjunct = dependent
	}
}

func (s *Sentence) has(i int) bool { return i >= 0 && i < len(s.words) }

func (s *Sentence) xpos(i int) string {
	if !s.has(i) {
		return ""
	}
	return s.words[i].XPOS
}

func (s *Sentence) upos(i int) string {
	if !s.has(i) {
		return ""
	}
	return s.words[i].UPOS
}

func (s *Sentence) is(i int, word string) bool {
	return s.has(i) && strings.EqualFold(s.words[i].Norm, word)
}

func (s *Sentence) isNoun(i int) bool { return s.upos(i) == "NOUN" || s.upos(i) == "PROPN" }

func (s *Sentence) id(i int) int32 {
	n := &s.nodes[i]
	if !n.looked {
		n.id, n.looked = s.lexicon.ID(s.words[i].Norm), true
	}
	return n.id
}

// maxPhrase bounds the walks within a phrase, which keeps a sentence's cost linear.
const maxPhrase = 8

// phraseHead returns the word that word i leads up to as a modifier, or i. With whole set it goes on
// from determiners and possessors too: in "the boy's book", from "boy" to "book".
func (s *Sentence) phraseHead(i int, whole bool) int {
	for start := i; s.nodes[i].head > i && s.nodes[i].head-start <= maxPhrase; i = s.nodes[i].head {
		switch s.words[i].Deprel {
		case "amod", "compound", "nummod", "nmod:desc":
		case "advmod":
			if head := s.nodes[i].head; s.words[head].Deprel != "amod" {
				return i
			}
		case "punct":
			if s.xpos(i) != "HYPH" && s.xpos(i) != "``" || !s.isNoun(s.nodes[i].head) && s.xpos(i) != "HYPH" {
				return i
			}
		case "det", "det:predet", "nmod:poss":
			if !whole {
				return i
			}
		default:
			return i
		}
	}
	return i
}

// continues tells whether word i is inside a noun phrase that began earlier.
func (s *Sentence) continues(i int) bool {
	if i == 0 {
		return false
	}
	switch s.words[i].Deprel {
	case "flat", "fixed", "goeswith":
		return true
	}
	switch s.xpos(i - 1) {
	case "POS", "HYPH", "PRP$", "$":
		return true
	}
	// A modifier joined to another: "red and [green] apples".
	if head := s.nodes[i].head; s.words[i].Deprel == "conj" && head != absent && s.phraseHead(head, true) > i {
		return true
	}
	before := i - 1
	if head := s.nodes[before].head; s.words[before].Deprel == "conj" && head != absent {
		before = head
	}
	return s.phraseHead(before, true) >= i
}

// clauseOf returns the word whose dependents a verb's subject and markers are: for an auxiliary, its head.
func (s *Sentence) clauseOf(verb int) int {
	switch s.words[verb].Deprel {
	case "aux", "aux:pass", "cop":
		return s.nodes[verb].head
	}
	return verb
}

// subjectOf returns the word that a verb agrees with, or absent. It sees through "who" and "and".
func (s *Sentence) subjectOf(verb int) int {
	clause := s.clauseOf(verb)
	if s.nodes[clause].subject == absent && s.words[clause].Deprel == "conj" {
		clause = s.nodes[clause].head
	}
	n := &s.nodes[clause]
	if s.is(n.expletive, "it") || n.subject == absent {
		return n.expletive
	}
	if tag := s.xpos(n.subject); (tag == "WDT" || tag == "WP") && s.words[clause].Deprel == "acl:relcl" {
		return n.head
	}
	return n.subject
}

// auxiliaryOf returns the auxiliary that sets a verb's form, or absent: "has" for "been" in "has been seen".
func (s *Sentence) auxiliaryOf(verb int) int {
	clause := s.clauseOf(verb)
	n := &s.nodes[clause]
	if clause != verb {
		for i := verb - 1; n.firstAuxiliary != absent && i >= max(n.firstAuxiliary, verb-maxPhrase); i-- {
			if s.nodes[i].head == clause && s.upos(i) == "AUX" {
				return i
			}
		}
		return absent
	}
	return n.auxiliary
}

// isFinite tells by a verb's place, and not by its form, which may be wrong, whether it should carry tense.
func (s *Sentence) isFinite(verb int) bool {
	clause := s.clauseOf(verb)
	n := &s.nodes[clause]
	if s.auxiliaryOf(verb) != absent || s.xpos(n.marker) == "TO" || s.xpos(verb-1) == "TO" || s.xpos(verb-1) == "MD" {
		return false
	}
	if n.subject != absent || n.expletive != absent {
		return true
	}
	// A bare second verb shares the first one's subject, and its auxiliary if there is one: "can sing and dance".
	if s.words[clause].Deprel == "conj" {
		first := &s.nodes[n.head]
		sharesAuxiliary := first.auxiliary != absent && s.upos(n.head) == "VERB"
		isOwnAuxiliary := s.upos(verb) == "AUX" && clause != verb
		return first.subject != absent && (!sharesAuxiliary || isOwnAuxiliary)
	}
	return false
}
