// Package parsed answers questions about a tagged and parsed English sentence, for the code that reasons about its constructions.
package parsed

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// None is the place of a word that is not there. Every method takes it, and any other place outside the sentence.
const None = -1

// reach is the farthest that a dependent is looked for from its head. It keeps the work on a long sentence linear.
const reach = 20

// Sentence is a normalized sentence.
type Sentence struct {
	Lexicon *lexicon.Lexicon
	Words   []essay.Word
	// IDs holds each word's id in the lexicon.
	IDs []int32
	// IsInAStory is set where the sentences around it are mostly in the past tense.
	IsInAStory bool
}

// New looks the words up.
func New(l *lexicon.Lexicon, words []essay.Word) Sentence {
	s := Sentence{Lexicon: l, Words: words, IDs: make([]int32, len(words))}
	for i := range words {
		s.IDs[i] = l.ID(words[i].Norm)
	}
	return s
}

func (s *Sentence) has(i int) bool { return 0 <= i && i < len(s.Words) }

// Word returns a word in small letters, or "" for one that the lexicon lacks.
func (s *Sentence) Word(i int) string {
	if !s.has(i) || s.IDs[i] < 0 {
		return ""
	}
	return s.Lexicon.Word(s.IDs[i])
}

// Entry returns what the lexicon knows of a word.
func (s *Sentence) Entry(i int) lexicon.Entry {
	if !s.has(i) {
		return lexicon.Entry{}
	}
	return s.Lexicon.Entry(s.IDs[i])
}

func (s *Sentence) at(i int) *essay.Word {
	if !s.has(i) {
		return &outside
	}
	return &s.Words[i]
}

var outside essay.Word

// Tag returns a word's Penn tag.
func (s *Sentence) Tag(i int) string { return s.at(i).XPOS }

// Lemma returns a word's lemma.
func (s *Sentence) Lemma(i int) string { return s.at(i).Lemma }

// Relation returns a word's relation to its head, without the subtype.
func (s *Sentence) Relation(i int) string {
	relation, _, _ := strings.Cut(s.at(i).Deprel, ":")
	return relation
}

// Head returns the word that another depends on.
func (s *Sentence) Head(i int) int { return int(s.at(i).Head) - 1 }

// Dependent returns the first word that has a relation to head.
func (s *Sentence) Dependent(head int, relation string) int {
	for i := max(0, head-reach); head != None && i < min(len(s.Words), head+reach); i++ {
		if s.Head(i) == head && s.Relation(i) == relation {
			return i
		}
	}
	return None
}

// IsVerb leaves out the modals.
func (s *Sentence) IsVerb(i int) bool { return strings.HasPrefix(s.Tag(i), "VB") }

// IsNoun takes in names.
func (s *Sentence) IsNoun(i int) bool { return strings.HasPrefix(s.Tag(i), "NN") }

// IsFinite tells whether a word is a modal, or a verb that has a tense.
func (s *Sentence) IsFinite(i int) bool {
	tag := s.Tag(i)
	return tag == "MD" || tag == "VBZ" || tag == "VBP" || tag == "VBD"
}

// IsQuestion tells whether the sentence ends in a question mark.
func (s *Sentence) IsQuestion() bool { return s.Word(len(s.Words)-1) == "?" }

var subjectPronouns = orthography.Set("i you he she it we they")

// IsSubjectPronoun tells whether a word is a personal pronoun in the form that a subject has.
func (s *Sentence) IsSubjectPronoun(i int) bool { return subjectPronouns[s.Word(i)] }

// NounPhraseEnd returns the end of a pronoun, or of a noun with the words before it, that starts at i.
// It goes by the tags, which errors disturb less than they do the parse.
func (s *Sentence) NounPhraseEnd(i int) int {
	if s.Tag(i) == "PRP" {
		return i + 1
	}
	if s.Tag(i) == "DT" || s.Tag(i) == "PRP$" {
		i++
	}
	for s.Tag(i) == "JJ" {
		i++
	}
	if !s.IsNoun(i) {
		return None
	}
	for end := i + reach; s.IsNoun(i) && i < end; {
		i++
	}
	return i
}

var howWords = orthography.Set("much many long often old far")

// QuestionPhraseEnd returns the end of a phrase such as "why", "how much" or "what time" that starts at i.
func (s *Sentence) QuestionPhraseEnd(i int) int {
	switch word := s.Word(i); word {
	case "why", "where", "when", "who":
		return i + 1
	case "how", "what", "which":
		if i++; word == "how" && howWords[s.Word(i)] {
			i++
		}
		if tag := s.Tag(i); (tag == "NN" || tag == "NNS") && s.Word(i-1) != "how" {
			i++
		}
		return i
	}
	return None
}

// Form returns another form of a word, by the tagger's lemma where the lexicon has a choice. It is "" if there is none.
func (s *Sentence) Form(i int, form lexicon.Form) string {
	if !s.has(i) {
		return ""
	}
	id := s.Lexicon.Reinflect(s.Lexicon.ID(s.Lemma(i)), form)
	if !s.Lexicon.Entry(id).IsWord() {
		return ""
	}
	return s.Lexicon.Word(id)
}

var formOfTag = map[string]lexicon.Form{
	"NN": lexicon.Singular, "NNS": lexicon.Plural,
	"VB": lexicon.Base, "VBP": lexicon.Base, "VBZ": lexicon.Third, "VBD": lexicon.Past, "VBN": lexicon.Participle,
	"VBG": lexicon.Gerund, "JJ": lexicon.Positive, "JJR": lexicon.Comparative, "JJS": lexicon.Superlative,
}

// FormOf returns the form that a word has here, if it is one that inflects.
func (s *Sentence) FormOf(i int) (form lexicon.Form, inflects bool) {
	form, inflects = formOfTag[s.Tag(i)]
	return form, inflects
}

// Text returns words[from:to] as they are written.
func (s *Sentence) Text(from, to int) []string {
	text := make([]string, 0, to-from)
	for _, word := range s.Words[from:to] {
		text = append(text, word.Norm)
	}
	return text
}
