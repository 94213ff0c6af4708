package choice

import (
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// Site is a place where a writer made a choice.
type Site struct {
	Task Task
	// At is the word chosen, or the word after the gap where Written is None. For a pair it is that of the first member.
	At int
	// Partner is the word that the choice bears on most: the head noun after an article or preposition,
	// or a finite verb's subject. For a pair it is the second member. It is -1 if there is none.
	Partner int
	// Written is the class of what the writer chose.
	Written int
}

// The thesis found pairs reliable up to these distances, from article to noun and from subject to verb.
const (
	maxArticleDistance = 3
	maxSubjectDistance = 3
)

// Site returns a task's site at word i, or at the gap before it. For ArticleNoun i is the
// article or the word after its gap, and for SubjectVerb it is the subject.
func (s *Sentence) Site(task Task, i int) (site Site, found bool) {
	if !s.has(i) {
		return site, false
	}
	site = Site{Task: task, At: i, Partner: absent}
	switch task {
	case Article:
		found = s.findArticle(&site)
	case Preposition:
		found = s.findPreposition(&site)
	case NounNumber:
		found = s.findNoun(&site)
	case Agreement, VerbForm:
		found = s.findVerb(&site)
	case ArticleNoun:
		found = s.findArticleNoun(&site)
	case SubjectVerb:
		found = s.findSubjectVerb(&site)
	}
	return site, found
}

// Sites appends every site of the sentence, in the order of the words.
func (s *Sentence) Sites(sites []Site) []Site {
	for i := range s.words {
		for task := range Tasks {
			if site, found := s.Site(task, i); found {
				sites = append(sites, site)
			}
		}
	}
	return sites
}

func (s *Sentence) findArticle(site *Site) bool {
	i := site.At
	if s.upos(i) == "DET" && s.has(i+1) {
		if site.Written = Article.ClassOf(strings.ToLower(s.words[i].Norm)); site.Written > None {
			site.Partner = s.phraseHead(i+1, false)
			return true
		}
	}
	switch s.upos(i) {
	case "NOUN", "PROPN", "ADJ", "ADV", "NUM", "VERB":
	default:
		return false
	}
	// "Such", "all" and their like come before an article.
	opens := s.xpos(i-1) == "PDT" || s.is(i-1, "such") || s.is(i-1, "all") || s.is(i-1, "quite")
	if !opens && (s.continues(i) || s.xpos(i-1) == "DT" && s.upos(i-1) == "DET") {
		return false
	}
	site.Written, site.Partner = None, s.phraseHead(i, false)
	if s.isNoun(site.Partner) || s.xpos(site.Partner) == "JJS" {
		return true
	}
	// Without its article a noun is easily tagged as something else: "in [the] end".
	return s.upos(i-1) == "ADP" && site.Partner == i && s.lexicon.Entry(s.id(i)).Is(lexicon.Singular)
}

func (s *Sentence) findPreposition(site *Site) bool {
	i := site.At
	if s.xpos(i) == "IN" {
		site.Written = Preposition.ClassOf(strings.ToLower(s.words[i].Norm))
		if site.Written < 0 {
			site.Written = OtherPreposition
		}
		if s.has(i + 1) {
			site.Partner = s.phraseHead(i+1, true)
		}
		return s.upos(i) == "ADP" || site.Written != OtherPreposition
	}
	if before := s.xpos(i - 1); before == "IN" || before == "TO" || s.upos(i) == "PUNCT" || s.continues(i) {
		return false
	}
	site.Written, site.Partner = None, s.phraseHead(i, true)
	switch s.upos(site.Partner) {
	case "NOUN", "PROPN", "NUM":
		return true
	case "PRON":
		return !strings.Contains(s.words[site.Partner].Feats, "Case=Nom")
	}
	return s.xpos(i) == "VBG" && s.upos(i-1) != "AUX" || s.is(i, "home") || s.is(i, "there") || s.is(i, "here")
}

func (s *Sentence) findNoun(site *Site) bool {
	i := site.At
	switch s.upos(i) {
	case "NOUN":
	case "VERB", "ADJ":
		// A noun in the wrong number is easily tagged as a verb: "a good results".
		afterModifier := s.xpos(i-1) == "PRP$" || s.xpos(i-1) == "JJ" || s.upos(i-1) == "DET"
		if !afterModifier || s.phraseHead(i, true) != i || s.xpos(i) == "VBG" {
			return false
		}
	default:
		return false
	}
	id := s.id(i)
	singular, plural := s.lexicon.Reinflect(id, lexicon.Singular), s.lexicon.Reinflect(id, lexicon.Plural)
	if id == plural {
		site.Written = Plural
	}
	return singular != plural && singular != lexicon.Absent && plural != lexicon.Absent && (id == singular || id == plural)
}

// mayBeVerb also admits the verbs that a wrong form makes a tagger miss: "he walk", "can helps".
func (s *Sentence) mayBeVerb(i int) bool {
	switch s.upos(i) {
	case "VERB", "AUX":
		return s.xpos(i) != "MD"
	case "NOUN", "ADJ":
		afterSubject := s.xpos(i-1) == "PRP" && strings.Contains(s.words[i-1].Feats, "Case=Nom")
		return afterSubject || s.xpos(i-1) == "MD" || s.xpos(i-1) == "TO" || i < s.verbless && s.isNoun(i-1)
	}
	return false
}

var verbForms = [...]lexicon.Form{
	Base: lexicon.Base, Participle: lexicon.Participle, Gerund: lexicon.Gerund, Third: lexicon.Third, Past: lexicon.Past,
}

// formOf returns the VerbForm class of word i, or -1.
func (s *Sentence) formOf(i int) int {
	if s.words[i].Lemma == "be" {
		switch strings.ToLower(s.words[i].Norm) {
		case "be":
			return Base
		case "been":
			return Participle
		case "being":
			return Gerund
		case "is", "are", "am":
			return Third
		case "was", "were":
			return Past
		}
		return -1
	}
	entry, tag := s.lexicon.Entry(s.id(i)), s.xpos(i)
	// "Put" and "come" are more than one form, and only the tag can tell which.
	if (tag == "VBN" || tag == "VBD") && entry.Is(lexicon.Participle) {
		return Participle
	}
	if tag == "VBD" && entry.Is(lexicon.Past) {
		return Past
	}
	for class, form := range verbForms {
		if entry.Is(form) {
			return class
		}
	}
	return -1
}

// findVerb routes a verb by finiteness: to Agreement, to VerbForm, or for a past tense to neither.
func (s *Sentence) findVerb(site *Site) bool {
	i := site.At
	if !s.mayBeVerb(i) {
		return false
	}
	form := s.formOf(i)
	if form < 0 {
		return false
	}
	mistagged := s.upos(i) != "VERB" && s.upos(i) != "AUX" && s.xpos(i-1) != "MD" && s.xpos(i-1) != "TO"
	isBe := s.words[i].Lemma == "be"
	untensed := form == Gerund || s.xpos(i) == "VBN" || isBe && form != Third && form != Past
	if finite := mistagged || s.isFinite(i); !finite || untensed {
		site.Written = form
		return site.Task == VerbForm
	}
	if site.Partner = s.subjectOf(i); mistagged {
		site.Partner = i - 1
		// "The price of apples rise": the subject opens the clause.
		if first := s.phraseHead(0, true); i < s.verbless && first < i && s.isNoun(first) {
			site.Partner = first
		}
	}
	if site.Written = Singular; form == Base || s.is(i, "are") || s.is(i, "am") || s.is(i, "were") {
		site.Written = Plural
	}
	return site.Task == Agreement && (isBe || form == Base || form == Third)
}

func (s *Sentence) findArticleNoun(site *Site) bool {
	article, found := s.Site(Article, site.At)
	if !found || article.Partner-article.At > maxArticleDistance {
		return false
	}
	noun, found := s.Site(NounNumber, article.Partner)
	site.Partner, site.Written = noun.At, Pair(article.Written, noun.Written)
	return found
}

func (s *Sentence) findSubjectVerb(site *Site) bool {
	n := &s.nodes[site.At]
	if !strings.HasPrefix(s.words[site.At].Deprel, "nsubj") || n.conjunct != absent || n.head == absent {
		return false
	}
	site.Partner = n.head
	if first := s.nodes[n.head].firstAuxiliary; first != absent {
		site.Partner = first
	}
	if max(site.Partner-site.At, site.At-site.Partner) > maxSubjectDistance {
		return false
	}
	noun, isNoun := s.Site(NounNumber, site.At)
	verb, isVerb := s.Site(Agreement, site.Partner)
	site.Written = Pair(noun.Written, verb.Written)
	return isNoun && isVerb && verb.Partner == site.At
}

// Word returns the lower-case word that a class stands for at a site that is not a pair: "" for None,
// and "a" for Indefinite whatever follows. It returns false when there is no such word.
func (s *Sentence) Word(site Site, class int) (string, bool) {
	form := lexicon.Singular
	switch site.Task {
	case Article:
		return [...]string{"", "a", "the"}[class], true
	case Preposition:
		if class == None || class == OtherPreposition {
			return "", class == None
		}
		return Prepositions[class-1], true
	case NounNumber:
		if class == Plural {
			form = lexicon.Plural
		}
	case Agreement:
		if s.words[site.At].Lemma == "be" {
			return s.formOfBe(site, class), true
		}
		form = [...]lexicon.Form{Singular: lexicon.Third, Plural: lexicon.Base}[class]
	default:
		if s.words[site.At].Lemma == "be" {
			return [...]string{"be", "been", "being", "is", "was"}[class], true
		}
		form = verbForms[class]
	}
	id := s.lexicon.Reinflect(s.id(site.At), form)
	if id == lexicon.Absent {
		return "", false
	}
	return s.lexicon.Word(id), true
}

func (s *Sentence) formOfBe(site Site, class int) string {
	switch {
	case s.formOf(site.At) == Past:
		return [...]string{Singular: "was", Plural: "were"}[class]
	case class == Singular:
		return "is"
	case s.is(site.Partner, "I"):
		return "am"
	}
	return "are"
}

// Class returns the class that a lower-case word, or "" for none, has at a site that is not a pair, or -1.
func (s *Sentence) Class(site Site, word string) int {
	if site.Task <= Preposition {
		return site.Task.ClassOf(word)
	}
	for class := range site.Task.Shape().Classes {
		if other, found := s.Word(site, class); found && other == word {
			return class
		}
	}
	return -1
}
