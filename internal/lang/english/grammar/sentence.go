package grammar

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// place is one word of a sentence, or its end.
type place struct {
	id       int32
	capitals letters.Case
	// locked words are never changed.
	locked, respelt bool
	// doubt is the network's probability that the word needs an edit, and gapDoubt that something is missing before it.
	doubt, gapDoubt float32
}

// sentence is a sentence as the proposers and the witnesses see it.
type sentence struct {
	*essay.Sentence
	*vocabulary
	essay *essay.Essay
	// number is its place in the essay, and row its place in the network's reading.
	number, row int
	words       []essay.Word
	places      []place // with one more for the end
	tokens      []int32 // for the language models, likewise
	shouted     bool
	tally       tally
	// near is the tally of the sentences around it.
	near  tally
	links []infer.Link
	// opinion is the encoder's, in the best quality.
	opinion *opinion
	// mentions gives the first sentence of the essay in which each noun's lemma occurs.
	mentions map[string]int
}

// tally counts what speaks of a writer's skill and of the tense of a passage.
type tally struct{ words, doubt, articleDoubt, commaDoubt, numberDoubt, respelt, rare, past, present float32 }

func (t *tally) add(other tally) {
	t.words += other.words
	t.doubt += other.doubt
	t.articleDoubt += other.articleDoubt
	t.commaDoubt += other.commaDoubt
	t.numberDoubt += other.numberDoubt
	t.respelt += other.respelt
	t.rare += other.rare
	t.past += other.past
	t.present += other.present
}

func (t *tally) count(word *essay.Word, p *place) {
	t.words++
	if p.respelt || word.Unknown {
		t.respelt++
	}
	switch word.XPOS {
	case "VBD":
		t.past++
	case "VBZ", "VBP":
		t.present++
	}
}

// newSentence looks up the words, which may differ from the essay's own by an assumed edit. It adds their nouns to mentions.
func newSentence(v *vocabulary, e *essay.Essay, number int, words []essay.Word, mentions map[string]int) sentence {
	s := sentence{
		Sentence: &e.Sentences[number], vocabulary: v, essay: e, number: number, mentions: mentions,
		words: words, places: make([]place, len(words)+1), tokens: make([]int32, len(words)+1),
	}
	lower, upper := 0, 0
	for i := range words {
		word, p := &words[i], &s.places[i]
		p.id, p.capitals = v.Lexicon.ID(word.Norm), letters.CaseOf(word.Norm)
		s.tokens[i] = v.Lexicon.Token(word.Norm, p.id)
		shares := i > 0 && words[i-1].First == word.First || i+1 < len(words) && words[i+1].First == word.First
		p.locked = word.Protected || word.Unknown || shares || v.classOf(p.id) == bracket
		p.respelt = word.Last > word.First || s.Tokens[word.First].In(e.Text) != word.Norm
		if p.capitals == letters.Upper {
			upper++
		} else if p.capitals != letters.NoLetters && len(word.Norm) > 1 {
			lower++
		}
		s.tally.count(word, p)
		s.tally.rare += boost.Flag(v.Lexicon.Entry(p.id).IsRareWord())
		if isCommonNoun(word) {
			if _, mentioned := mentions[word.Lemma]; !mentioned {
				mentions[word.Lemma] = number
			}
		}
	}
	s.lockInformal()
	s.places[len(words)].locked, s.shouted = true, upper > 2*lower
	return s
}

// informalEndings are the second pieces of "gonna", "wanna" and "gotta".
var informalEndings = orthography.Set("na ta")

// lockInformal leaves those words to the writer, since they are a matter of style.
func (s *sentence) lockInformal() {
	for i := 1; i < len(s.words); i++ {
		if len(s.words[i].Norm) == 2 && informalEndings[s.wordAt(i)] && (renderer{s}).runsOn(i) {
			s.places[i-1].locked, s.places[i].locked = true, true
		}
	}
}

func isCommonNoun(word *essay.Word) bool { return word.XPOS == "NN" || word.XPOS == "NNS" }
func isVerb(word *essay.Word) bool       { return strings.HasPrefix(word.XPOS, "VB") }

// wordAt returns the folded word at a place, or "" for one that the lexicon lacks.
func (s *sentence) wordAt(i int) string { return s.word(s.places[i].id) }

func (s *sentence) classAt(i int) class { return s.classOf(s.places[i].id) }

// xpos returns the tag of word i, or "" outside the sentence.
func (s *sentence) xpos(i int) string {
	if i < 0 || i >= len(s.words) {
		return ""
	}
	return s.words[i].XPOS
}

// headOf returns the noun that a change bears on, or -1.
func (s *sentence) headOf(c *change) int {
	if c.to > c.from && isCommonNoun(&s.words[c.to-1]) {
		return c.to - 1
	}
	next := c.to
	if s.xpos(next) == "DT" || s.xpos(next) == "PRP$" {
		next++
	}
	return headFrom(s.words, next)
}

// spoken returns a word without the capitals that would make it look like an abbreviation.
func (s *sentence) spoken(i int) string {
	if s.shouted && s.places[i].id >= 0 {
		return s.Lexicon.Cased(s.places[i].id)
	}
	return s.words[i].Norm
}

// usualCase hides the capitals of a sentence that is all in capitals.
func (s *sentence) usualCase(i int) letters.Case {
	switch p := s.places[i]; {
	case !s.shouted || p.capitals == letters.NoLetters:
		return p.capitals
	case i == 0 || s.tokens[i] == lexicon.Name || s.Lexicon.Entry(p.id).IsName():
		return letters.Title
	}
	return letters.Lower
}
