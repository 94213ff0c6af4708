package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/correct"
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

// English agrees only in number. Stored rankers depend on the values.
const (
	anyNumber essay.Cells = iota
	singular
	plural
)

// determinerOf names the place of a noun's determiner, which may be empty, in an essay.Concord.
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

func numberOfDeterminer(word string) essay.Cells {
	switch {
	case singularDeterminers[word]:
		return singular
	case pluralDeterminers[word]:
		return plural
	}
	return anyNumber
}

// quantifierOf returns the number that the nearest counting word before a noun demands,
// and that word's place. In "a few days" it is "few".
func quantifierOf(words []essay.Word, noun int) (number essay.Cells, at int) {
	for i := noun - 1; i >= max(0, noun-maxModifiers-1); i-- {
		if number := numberOfDeterminer(letters.Fold(words[i].Norm)); number != anyNumber && words[i+1].XPOS != "HYPH" {
			if number == plural && i > 0 && i+2 <= noun && singularDeterminers[letters.Fold(words[i-1].Norm)] {
				break // "a two week holiday"
			}
			return number, i
		}
		if !isModifier(&words[i]) || words[i].XPOS == "CD" {
			break
		}
	}
	return anyNumber, -1
}

func numberOfNoun(word *essay.Word) essay.Cells {
	if word.XPOS == "NNS" {
		return plural
	}
	return singular
}

func numberOfVerb(word *essay.Word) essay.Cells {
	switch folded := letters.Fold(word.Norm); {
	case word.XPOS == "VBZ" || folded == "was":
		return singular
	case word.XPOS == "VBP" && folded != "am" && folded != "'m" || folded == "were":
		return plural
	}
	return anyNumber
}

func numberOfSubject(words []essay.Word, i int) essay.Cells {
	folded := letters.Fold(words[i].Norm)
	switch {
	case folded == "he" || folded == "she" || folded == "it":
		return singular
	case folded == "we" || folded == "they" || folded == "you":
		return plural
	case !isCommonNoun(&words[i]) || eitherNumber[folded]:
		return anyNumber
	}
	for j := i + 1; j < min(len(words), i+conjunctReach); j++ {
		if int(words[j].Head) == i+1 && words[j].Deprel == "conj" {
			return anyNumber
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
			noun := essay.Concord{Slot: int32(i), Cells: numberOfNoun(word)}
			links = append(links, infer.Link{{Slot: determinerOf(i), Cells: number}, noun})
		}
		if strings.HasPrefix(word.Deprel, "nsubj") && word.Head > 0 {
			if number, verb := numberOfSubject(words, i), finiteVerbOf(words, i); number != anyNumber {
				finite := essay.Concord{Slot: int32(verb), Cells: numberOfVerb(&words[verb])}
				links = append(links, infer.Link{{Slot: int32(i), Cells: number}, finite})
			}
		}
	}
	return links
}

// numbersOf returns the numbers that a candidate gives to nouns, verbs and determiners.
func (s sentence) numbersOf(c *correct.Candidate) (number essay.Concord, sets bool) {
	last := lexicon.Absent
	if c.Size > 0 {
		last = c.IDs[c.Size-1]
	}
	word, entry := s.Word(last), s.Lexicon.Entry(last)
	switch head := headFrom(s.Words, c.To); {
	case c.Recase != letters.NoLetters:
	case c.Kind.Category == correct.OfNounNumber || c.Kind.Category == correct.OfNoun && c.Size > 0 && c.To > c.From:
		number = essay.Concord{Slot: int32(c.To - 1), Cells: singular}
		pluralises := c.Kind.Category == correct.OfNounNumber && numberOfNoun(&s.Words[c.To-1]) == singular
		if entry.Is(lexicon.Plural) && (!entry.Is(lexicon.Singular) || pluralises || word == "people") {
			number.Cells = plural
		}
		return number, true
	case c.To > c.From && isVerb(&s.Words[c.From]):
		number.Slot, word, entry = int32(c.From), s.Word(c.First()), s.Lexicon.Entry(c.First())
		isBare := entry.Is(lexicon.Base) && !entry.Is(lexicon.Past) && s.ClassOf(c.First()) == correct.Content
		switch {
		case singularVerbs[word] || entry.Is(lexicon.Third):
			number.Cells = singular
		case pluralVerbs[word] || isBare && c.Kind.Category != correct.OfVerbForm:
			number.Cells = plural
		}
		return number, true
	case head >= 0:
		_, at := quantifierOf(s.Words, head)
		number = essay.Concord{Slot: determinerOf(head), Cells: numberOfDeterminer(word)}
		return number, at < c.To && (at >= c.From || number.Cells != anyNumber)
	}
	return number, false
}

// isTheMissingVerb tells whether a word follows a subject in a sentence with no other verb,
// and so may be one whatever its tag: "My brother like football."
func (s sentence) isTheMissingVerb(i int) bool {
	followsSubject := slices.Contains([]string{"NN", "NNP", "PRP"}, s.TagAt(i-1))
	if !followsSubject || i+2 >= len(s.Words) || s.Tally.Past+s.Tally.Present > 0 {
		return false
	}
	return !slices.ContainsFunc(s.Words, func(word essay.Word) bool { return word.XPOS == "MD" || word.XPOS == "VB" })
}
