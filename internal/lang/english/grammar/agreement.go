package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

const (
	// maxModifiers is the most words between a determiner and its noun.
	maxModifiers = 5
	// A subject's conjuncts are looked for among so many words after it, and an auxiliary among so many before it.
	conjunctReach, auxiliaryReach = 12, 4
)

var (
	singularDeterminers = orthography.Set("a an this each every another")
	pluralDeterminers   = orthography.Set("these those many several few both various numerous " +
		"two three four five ten hundred thousand million dozen")
	// eitherNumber are subjects that take both verbs: "a lot of people are", "the team have".
	eitherNumber = orthography.Set("lot lots number majority minority couple percent half rest plenty range variety " +
		"group kind sort type part family team government staff police public audience crowd class committee company band " +
		"data media series species means news none")
	singularVerbs = orthography.Set("is was has does")
	pluralVerbs   = orthography.Set("are were have do")
)

// determinerOf names the place of a noun's determiner, which may be empty, in an essay.Number.
func determinerOf(noun int) int32 { return int32(-1 - noun) }

func isModifier(word *essay.Word) bool {
	return strings.HasPrefix(word.XPOS, "JJ") || strings.HasPrefix(word.XPOS, "NN") || word.XPOS == "HYPH" ||
		word.XPOS == "CD" || word.Deprel == "amod" || word.Deprel == "advmod" && word.XPOS == "RB" || word.Deprel == "compound"
}

// headFrom returns the common noun that ends the phrase starting at word i, or -1.
// It goes by the order of the words, which errors disturb less than they do the parse.
func headFrom(words []essay.Word, i int) int {
	head := -1
	for end := min(len(words), i+maxModifiers+1); i < end && isModifier(&words[i]); i++ {
		if isCommonNoun(&words[i]) {
			head = i
		} else if head >= 0 && words[i].XPOS != "HYPH" && words[i-1].XPOS != "HYPH" {
			break
		}
	}
	return head
}

func numberOfDeterminer(word string) int8 {
	switch {
	case singularDeterminers[word]:
		return essay.Singular
	case pluralDeterminers[word]:
		return essay.Plural
	}
	return essay.Either
}

// quantifierOf returns the number that the nearest counting word before a noun demands,
// and that word's place. In "a few days" it is "few".
func quantifierOf(words []essay.Word, noun int) (number int8, at int) {
	for i := noun - 1; i >= max(0, noun-maxModifiers-1); i-- {
		if number := numberOfDeterminer(letters.Fold(words[i].Norm)); number != essay.Either && words[i+1].XPOS != "HYPH" {
			if number == essay.Plural && i > 0 && i+2 <= noun && singularDeterminers[letters.Fold(words[i-1].Norm)] {
				break // "a two week holiday"
			}
			return number, i
		}
		if !isModifier(&words[i]) || words[i].XPOS == "CD" {
			break
		}
	}
	return essay.Either, -1
}

func numberOfNoun(word *essay.Word) int8 {
	if word.XPOS == "NNS" {
		return essay.Plural
	}
	return essay.Singular
}

func numberOfVerb(word *essay.Word) int8 {
	switch folded := letters.Fold(word.Norm); {
	case word.XPOS == "VBZ" || folded == "was":
		return essay.Singular
	case word.XPOS == "VBP" && folded != "am" && folded != "'m" || folded == "were":
		return essay.Plural
	}
	return essay.Either
}

func numberOfSubject(words []essay.Word, i int) int8 {
	folded := letters.Fold(words[i].Norm)
	switch {
	case folded == "he" || folded == "she" || folded == "it":
		return essay.Singular
	case folded == "we" || folded == "they" || folded == "you":
		return essay.Plural
	case !isCommonNoun(&words[i]) || eitherNumber[folded]:
		return essay.Either
	}
	for j := i + 1; j < min(len(words), i+conjunctReach); j++ {
		if int(words[j].Head) == i+1 && words[j].Deprel == "conj" {
			return essay.Either
		}
	}
	return numberOfNoun(&words[i])
}

// finiteVerbOf returns the verb that must agree with a subject: the first auxiliary of its clause, or else its head.
func finiteVerbOf(words []essay.Word, subject int) int {
	head := int(words[subject].Head) - 1
	for i := max(0, min(subject, head)-auxiliaryReach); i < head; i++ {
		if int(words[i].Head)-1 == head && (words[i].Deprel == "cop" || strings.HasPrefix(words[i].Deprel, "aux")) {
			return i
		}
	}
	return head
}

// linksOf ties each noun to its determiner, and each subject to its verb.
func linksOf(words []essay.Word) (links []infer.Link) {
	for i := range words {
		word := &words[i]
		if isCommonNoun(word) && headFrom(words, i) == i {
			number, _ := quantifierOf(words, i)
			noun := essay.Number{Word: int32(i), Value: numberOfNoun(word)}
			links = append(links, infer.Link{{Word: determinerOf(i), Value: number}, noun})
		}
		if strings.HasPrefix(word.Deprel, "nsubj") && word.Head > 0 {
			if number, verb := numberOfSubject(words, i), finiteVerbOf(words, i); number != essay.Either {
				finite := essay.Number{Word: int32(verb), Value: numberOfVerb(&words[verb])}
				links = append(links, infer.Link{{Word: int32(i), Value: number}, finite})
			}
		}
	}
	return links
}

// numbersOf returns the numbers that a candidate gives to nouns, verbs and determiners.
func (s *sentence) numbersOf(c *candidate) (number essay.Number, sets bool) {
	last := lexicon.Absent
	if c.size > 0 {
		last = c.ids[c.size-1]
	}
	word, entry := s.word(last), s.Lexicon.Entry(last)
	switch head := headFrom(s.words, c.to); {
	case c.recase != letters.NoLetters:
	case c.kind.category == catNounNumber || c.kind.category == catNoun && c.size > 0 && c.to > c.from:
		number = essay.Number{Word: int32(c.to - 1), Value: essay.Singular}
		pluralises := c.kind.category == catNounNumber && numberOfNoun(&s.words[c.to-1]) == essay.Singular
		if entry.Is(lexicon.Plural) && (!entry.Is(lexicon.Singular) || pluralises || word == "people") {
			number.Value = essay.Plural
		}
		return number, true
	case c.to > c.from && isVerb(&s.words[c.from]):
		number.Word, word, entry = int32(c.from), s.word(c.first()), s.Lexicon.Entry(c.first())
		isBare := entry.Is(lexicon.Base) && !entry.Is(lexicon.Past) && s.classOf(c.first()) == content
		switch {
		case singularVerbs[word] || entry.Is(lexicon.Third):
			number.Value = essay.Singular
		case pluralVerbs[word] || isBare && c.kind.category != catVerbForm:
			number.Value = essay.Plural
		}
		return number, true
	case head >= 0:
		_, at := quantifierOf(s.words, head)
		number = essay.Number{Word: determinerOf(head), Value: numberOfDeterminer(word)}
		return number, at < c.to && (at >= c.from || number.Value != essay.Either)
	}
	return number, false
}

// agreementOf compares the links that a number touches, before and after: it counts
// the disagreements that it mends, those that it makes, and the distance to the farthest partner.
func agreementOf(links []infer.Link, number essay.Number) (mended, made, distance float32) {
	for _, link := range links {
		for side, own := range link {
			if other := link[1-side]; own.Word == number.Word {
				before, after := link.Clashes(), infer.Link{number, other}.Clashes()
				mended, made = mended+boost.Flag(before && !after), made+boost.Flag(after && !before)
				if own.Word >= 0 && other.Word >= 0 {
					distance = max(distance, float32(max(own.Word-other.Word, other.Word-own.Word)))
				}
			}
		}
	}
	return mended, made, distance
}

// isTheMissingVerb tells whether a word follows a subject in a sentence with no other verb,
// and so may be one whatever its tag: "My brother like football."
func (s *sentence) isTheMissingVerb(i int) bool {
	followsSubject := slices.Contains([]string{"NN", "NNP", "PRP"}, s.xpos(i-1))
	if !followsSubject || i+2 >= len(s.words) || s.tally.past+s.tally.present > 0 {
		return false
	}
	return !slices.ContainsFunc(s.words, func(word essay.Word) bool { return word.XPOS == "MD" || word.XPOS == "VB" })
}
