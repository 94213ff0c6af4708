package correct

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// Place is one word of a sentence, or its end.
type Place struct {
	ID       int32
	Class    Class
	Capitals letters.Case
	// Tag is as fine as the language finds useful.
	// TagOrder puts like tags side by side, so that one split of a tree can part them.
	Tag      string
	TagOrder float32
	IsVerb   bool
	// Locked words are never changed.
	Locked, Respelt bool
	// Doubt is the network's probability that the word needs an edit, and GapDoubt that something is missing before it.
	Doubt, GapDoubt float32
	logShare        float32
	count           uint8 // of its Entry
}

// Sentence is a sentence as the proposers and the witnesses see it.
type Sentence struct {
	Language
	Layers *essay.Sentence
	Essay  *essay.Essay
	// Number is its place in the essay, and row its place in the network's reading.
	Number, row int
	Words       []essay.Word
	Places      []Place // with one more for the end
	Tokens      []int32 // likewise
	// keys and items are the tokens as stored tables and as the language models know them.
	keys, items []int32
	Shouted     bool
	Tally       Tally
	// Near is the tally of the sentences around it.
	Near  Tally
	Links []infer.Link
	// opinion is the encoder's, in the best quality.
	opinion *opinion
	// mentions gives the first sentence of the essay in which each noun's lemma occurs.
	mentions map[string]int
}

// Tally counts what speaks of a writer's skill and of the tense of a passage.
type Tally struct{ words, doubt, articleDoubt, commaDoubt, numberDoubt, respelt, rare, Past, Present float32 }

// Pastness is near 1 where the verbs are in the past, and near -1 where they are in the present.
func (t *Tally) Pastness() float32 { return (t.Past - t.Present) / (t.Past + t.Present + 1) }

func (t *Tally) add(other Tally) {
	t.words += other.words
	t.doubt += other.doubt
	t.articleDoubt += other.articleDoubt
	t.commaDoubt += other.commaDoubt
	t.numberDoubt += other.numberDoubt
	t.respelt += other.respelt
	t.rare += other.rare
	t.Past += other.Past
	t.Present += other.Present
}

// NewSentence looks up the words, which may differ from the essay's own by an assumed edit. It adds their nouns to mentions.
func NewSentence(l Language, e *essay.Essay, number int, words []essay.Word, mentions map[string]int) Sentence {
	size := len(words) + 1
	ids := make([]int32, 3*size)
	s := Sentence{
		Language: l, Layers: &e.Sentences[number], Essay: e, Number: number, mentions: mentions,
		Words: words, Places: make([]Place, size),
		Tokens: ids[:size:size], keys: ids[size : 2*size : 2*size], items: ids[2*size:],
	}
	lower, upper := 0, 0
	for i := range words {
		word, p := &words[i], &s.Places[i]
		p.ID, p.Capitals = l.ID(word.Norm), letters.CaseOf(word.Norm)
		s.Tokens[i], p.Class = l.Token(word.Norm, p.ID), l.ClassOf(p.ID)
		s.keys[i] = l.Key(s.Tokens[i])
		s.items[i], p.logShare = l.Item(s.Tokens[i])
		shares := i > 0 && words[i-1].First == word.First || i+1 < len(words) && words[i+1].First == word.First
		p.Locked = word.Protected || word.Unknown || shares || p.Class == Bracket
		p.Respelt = word.Last > word.First || s.Layers.Tokens[word.First].In(e.Text) != word.Norm
		if p.Capitals == letters.Upper {
			upper++
		} else if p.Capitals != letters.NoLetters && len(word.Norm) > 1 {
			lower++
		}
		s.Tally.words++
		s.Tally.respelt += boost.Flag(p.Respelt || word.Unknown)
		entry := l.Entry(p.ID)
		p.count, s.Tally.rare = entry.Count, s.Tally.rare+boost.Flag(entry.IsRare)
	}
	s.Places[len(words)], s.Shouted = Place{Locked: true, count: l.Entry(token.Boundary).Count}, upper > 2*lower
	l.Describe(&s)
	return s
}

// Mention notes a noun's lemma, unless an earlier sentence had it.
func (s *Sentence) Mention(lemma string) {
	if _, mentioned := s.mentions[lemma]; !mentioned {
		s.mentions[lemma] = s.Number
	}
}

// TagAt returns the tag of word i, or "" outside the sentence.
func (s *Sentence) TagAt(i int) string {
	if i < 0 || i >= len(s.Words) {
		return ""
	}
	return s.Places[i].Tag
}

// WordAt returns the folded word at a place, or "" for one that the lexicon lacks.
func (s *Sentence) WordAt(i int) string { return s.Word(s.Places[i].ID) }

// ClassAt returns the class of the word at a place.
func (s *Sentence) ClassAt(i int) Class { return s.Places[i].Class }

// usualCase hides the capitals of a sentence that is all in capitals.
func (s *Sentence) usualCase(i int) letters.Case {
	switch p := s.Places[i]; {
	case !s.Shouted || p.Capitals == letters.NoLetters:
		return p.Capitals
	case i == 0 || s.Tokens[i] == token.Name || s.Entry(p.ID).IsName:
		return letters.Title
	}
	return letters.Lower
}
