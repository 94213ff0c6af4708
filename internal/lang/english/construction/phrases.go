package construction

import (
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
	"github.com/emend-nlp/emend/internal/ml/ngram"
)

// negationWithoutDo mends "He not likes it".
func negationWithoutDo(s *sentence, at int) *Cure {
	if !s.IsSubjectPronoun(at-1) || !s.endsClause(at-2) || !s.isFullVerb(at+1) || s.Word(at-2) == "that" {
		return nil
	}
	do := parsed.DoFor[s.Tag(at+1)]
	if do == "do" && s.IsThirdSingular(at-1) {
		do = "does"
	}
	return replace(at, at+2, do, "not", s.Form(at+1, lexicon.Base))
}

// negationReach is how many words may stand between a negation and the negative word that doubles it.
const negationReach = 4

var anyFor = map[string]string{"no": "any", "nobody": "anybody", "nothing": "anything", "nowhere": "anywhere"}

// doubleNegation mends "I did not eat nothing".
func doubleNegation(s *sentence, at int) *Cure {
	// These keep their own negative meaning: "not for nothing", "it does not mean doing nothing".
	isIdiom := s.Word(at+1) == "matter" || s.Word(at+1) == "longer" || s.Word(at-1) == "for" || s.Word(at-1) == "with" ||
		s.Word(at-1) == "like" && !s.IsVerb(at-1) || s.Tag(at-1) == "VBG" && s.IsVerb(at-2) && s.Lemma(at-2) != "be"
	if isIdiom || s.Word(at) == "no" && s.Word(at+1) != "one" && s.NounPhraseEnd(at+1) == parsed.None {
		return nil
	}
	verbs := 0
	for i := at - 1; i >= at-negationReach && !s.endsClause(i); i-- {
		switch {
		case parsed.Not[s.Word(i)] && s.Word(i-1) != "ai" && verbs > 0 && s.nextFinite(at+1) == parsed.None:
			if s.Word(at+1) == "one" {
				return replace(at, at+2, "anyone")
			}
			return replace(at, at+1, anyFor[s.Word(at)])
		case s.IsSubjectPronoun(i) && s.Relation(i) == "nsubj" || s.Tag(i) == "EX":
			return nil
		case s.IsVerb(i):
			verbs++
		}
	}
	return nil
}

// minInflectedLead is how far, in fluency's Pair, "taller than" must lead "more tall" for the adjective to need the ending.
const minInflectedLead = 6

// comparison mends "more old" and "more older".
func comparison(s *sentence, at int) *Cure {
	form, article := lexicon.Comparative, s.Word(at-1)
	if s.Word(at) == "most" {
		form = lexicon.Superlative
	}
	// Before a noun, "more" and "most" may count it: "more tall trees".
	counts := s.NounPhraseEnd(at+1) != parsed.None && article != "a" && (article != "the" || form != lexicon.Superlative)
	if tag := s.Tag(at + 1); !strings.HasPrefix(tag, "JJ") && tag != "RBR" || counts || s.Word(at-2) == "more" ||
		s.Tag(at+2) == "HYPH" || s.Word(at+2) == "," || form == lexicon.Superlative && article != "the" {
		return nil
	}
	if own, _ := s.FormOf(at + 1); own != lexicon.Positive {
		if s.Lemma(at+1) == s.Word(at+1) { // "more or less"
			return nil
		}
		return replace(at, at+2, s.Form(at+1, form))
	}
	find := s.Lexicon.Find
	lead := s.fluency.Pair(find(s.Form(at+1, lexicon.Comparative)), find("than")) - s.fluency.Pair(find("more"), s.IDs[at+1])
	if lead < minInflectedLead || s.Word(at+2) == "than" && s.Tag(at+3) == "JJ" && s.isMark(at+4) { // "more sad than angry"
		return nil
	}
	return replace(at, at+2, s.Form(at+1, form))
}

const (
	// A verb is wrong for its object when the books have the two together at most this often, by fluency's Collocation,
	maxWrongCollocation = 3
	// and when another has at least this lead over it.
	minCollocationLead = 8
	// The language model must agree, by so many nats.
	minCollocationGain = 2
)

// lightVerb mends "do a decision".
func lightVerb(s *sentence, at int) *Cure {
	if !s.IsVerb(at) || s.Words[at].UPOS != "VERB" || confusedWith[s.Lemma(at)] == nil ||
		s.Tag(at) == "VBN" && s.Lemma(at-1) == "be" {
		return nil
	}
	end := s.NounPhraseEnd(at + 1)
	object := end - 1
	// What follows may make the noun a recipient, or the subject of a clause: "give the dog a bone", "make the work easy".
	follows := s.Tag(end)
	closes := s.isMark(end) && follows != "HYPH" || follows == "IN" || follows == "CC" || follows == "WRB" ||
		s.Word(end) == "every"
	closes = closes && s.Word(at+1) != "this" && s.Word(at+1) != "that" && s.Word(end) != "of" // "do this step", "an hour of"
	if tag := s.Tag(object); tag != "NN" && tag != "NNS" || !closes || s.Head(object) != at || s.Relation(object) != "obj" {
		return nil
	}
	strength := func(verb string) float32 {
		return s.fluency.Collocation(s.Lexicon, s.Lexicon.Find(verb), s.Lexicon.Find(s.Lemma(object)))
	}
	written, best, lead := strength(s.Lemma(at)), "", float32(minCollocationLead)
	for _, verb := range confusedWith[s.Lemma(at)] {
		if written <= maxWrongCollocation && strength(verb)-written >= lead {
			best, lead = verb, strength(verb)-written
		}
	}
	form, _ := s.FormOf(at)
	if id := s.Lexicon.Reinflect(s.Lexicon.Find(best), form); best != "" && id >= 0 && s.readsBetter(at, id) {
		return replace(at, at+1, s.Lexicon.Word(id))
	}
	return nil
}

// readsBetter tells whether the language model prefers another word at a place.
func (s *sentence) readsBetter(at int, id int32) bool {
	const context = 4 // words on each side
	from := max(0, at-context)
	var tokens []int32
	for i := from; i < min(len(s.Words), at+context+1); i++ {
		tokens = append(tokens, s.Lexicon.Token(s.Words[i].Norm, s.IDs[i]))
	}
	var scored ngram.Sentence
	scored.Score(s.fluency.Native, append(tokens, lexicon.Boundary))
	return scored.Replace(at-from, at-from+1, []int32{id}).Gain > minCollocationGain
}

// confusedWith lists the verbs that one word of another language covers together with each.
var confusedWith = map[string][]string{"make": {"do", "take", "ask"}, "do": {"make", "take"}, "say": {"tell"}}

// possessors have no plural in s, so one is a possessive without its apostrophe.
var possessors = orthography.Set("someone somebody everyone everybody anyone anybody nobody people children men women today")

// bareGenitive mends "todays news".
func bareGenitive(s *sentence, at int) *Cure {
	possessor, found := strings.CutSuffix(s.Word(at), "s")
	if !found || !possessors[possessor] || s.NounPhraseEnd(at+1) == parsed.None || s.Tag(at+1) == "DT" || s.Tag(at+1) == "PRP" ||
		s.Tag(at+1) == "NNP" {
		return nil
	}
	return replace(at, at+1, possessor, "'s")
}
