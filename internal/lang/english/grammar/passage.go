package grammar

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/edittagger"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

const (
	// A long essay is read in passages of about this many words, which bounds memory.
	passageWords = 6000
	// So many sentences on each side show how error-prone the writer is.
	nearSentences = 8
	// Labels whose log-odds against no edit are lower than this are not considered.
	minLabelOdds = -3.1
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

// sentence is a sentence as the proposers and the ranker see it.
type sentence struct {
	*essay.Sentence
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
}

// tally counts what speaks of a writer's skill and of the tense of a passage.
type tally struct{ words, doubt, articleDoubt, commaDoubt, numberDoubt, respelt, rare, past, present float32 }

func (t *tally) add(other tally) {
	*t = tally{t.words + other.words, t.doubt + other.doubt, t.articleDoubt + other.articleDoubt, t.commaDoubt + other.commaDoubt,
		t.numberDoubt + other.numberDoubt, t.respelt + other.respelt, t.rare + other.rare, t.past + other.past, t.present + other.present}
}

// workspace is one goroutine's working memory.
type workspace struct {
	*Model
	essay     *essay.Essay
	sentences []sentence
	reading   lstm.Reading
	inputs    [][]lstm.Input
	// mentions gives the first sentence in which each noun's lemma occurs.
	mentions map[string]int

	// The sentence in hand.
	*sentence
	candidates      []candidate
	native, learner fluency.Sentence
	choices         *choice.Sentence
	ranges          [][2]int
	gaps            []lstm.Gap
	features        boost.Row
}

func (m *Model) newWorkspace() *workspace {
	return &workspace{Model: m, mentions: map[string]int{}, choices: choice.NewSentence(m.Lexicon, m.Syntax.Clusters())}
}

// passages calls visit after reading each passage of an essay into w.sentences.
func (w *workspace) passages(e *essay.Essay, visit func()) {
	w.essay = e
	clear(w.mentions)
	for number := 0; number < len(e.Sentences); {
		w.sentences = w.sentences[:0]
		for size := 0; number < len(e.Sentences) && size < passageWords; number++ {
			w.sentences = append(w.sentences, w.newSentence(number, e.Sentences[number].Words))
			size += len(e.Sentences[number].Words)
		}
		w.read()
		for i := range w.sentences {
			for j := max(0, i-nearSentences); j < min(len(w.sentences), i+nearSentences+1); j++ {
				if j != i {
					w.sentences[i].near.add(w.sentences[j].tally)
				}
			}
		}
		visit()
	}
}

func (w *workspace) newSentence(number int, words []essay.Word) sentence {
	s := sentence{Sentence: &w.essay.Sentences[number], number: number, words: words, places: make([]place, len(words)+1), tokens: make([]int32, len(words)+1)}
	lower, upper := 0, 0
	for i := range words {
		word, p := &words[i], &s.places[i]
		p.id, p.capitals = w.Lexicon.ID(word.Norm), letters.CaseOf(word.Norm)
		s.tokens[i] = w.Lexicon.Token(word.Norm, p.id)
		shares := i > 0 && words[i-1].First == word.First || i+1 < len(words) && words[i+1].First == word.First
		p.locked = word.Protected || word.Unknown || shares || w.classOf(p.id) == bracket
		p.respelt = word.Last > word.First || s.Tokens[word.First].In(w.essay.Text) != word.Norm
		if p.capitals == letters.Upper {
			upper++
		} else if p.capitals != letters.NoLetters && len(word.Norm) > 1 {
			lower++
		}
		s.tally.count(word, p)
		s.tally.rare += boost.Flag(w.Lexicon.Entry(p.id).IsRareWord())
		if isCommonNoun(word) {
			if _, mentioned := w.mentions[word.Lemma]; !mentioned {
				w.mentions[word.Lemma] = number
			}
		}
	}
	s.places[len(words)].locked, s.shouted = true, upper > 2*lower
	return s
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

func isCommonNoun(word *essay.Word) bool { return word.XPOS == "NN" || word.XPOS == "NNS" }
func isVerb(word *essay.Word) bool       { return strings.HasPrefix(word.XPOS, "VB") }

// read runs the network over w.sentences.
func (w *workspace) read() {
	for len(w.inputs) < len(w.sentences) {
		w.inputs = append(w.inputs, nil)
	}
	for row := range w.sentences {
		s := &w.sentences[row]
		s.row, w.inputs[row] = row, w.inputs[row][:0]
		for i, token := range s.tokens {
			w.inputs[row] = append(w.inputs[row], w.Reader.Input(edittagger.Word{Token: token, Case: w.usualCase(s, i)}))
		}
	}
	w.reading.Read(w.Reader.Network, w.inputs[:len(w.sentences)])
	the, a, comma := w.Reader.InsertionLabel(w.Lexicon.Find("the")), w.Reader.InsertionLabel(w.Lexicon.Find("a")), w.Reader.InsertionLabel(w.Lexicon.Find(","))
	for row := range w.sentences {
		s := &w.sentences[row]
		for i := range s.places {
			p := &s.places[i]
			replacements, insertions := w.reading.Labels(row, i)
			p.doubt, p.gapDoubt = doubt(replacements), doubt(insertions)
			s.tally.doubt += p.doubt + p.gapDoubt
			if p.gapDoubt > 0 {
				s.tally.articleDoubt += (1 - p.gapDoubt) * (odds(insertions, the) + odds(insertions, a))
				s.tally.commaDoubt += (1 - p.gapDoubt) * odds(insertions, comma)
			}
			if p.doubt > 0 {
				s.tally.numberDoubt += (1 - p.doubt) * (odds(replacements, edittagger.FormLabel(lexicon.Singular)) + odds(replacements, edittagger.FormLabel(lexicon.Plural)))
			}
			if w.classOf(p.id) == article {
				s.tally.articleDoubt += p.doubt
			}
		}
	}
}

// usualCase hides the capitals of a sentence that is all in capitals.
func (w *workspace) usualCase(s *sentence, i int) letters.Case {
	switch p := s.places[i]; {
	case !s.shouted || p.capitals == letters.NoLetters:
		return p.capitals
	case i == 0 || s.tokens[i] == lexicon.Name || w.Lexicon.Entry(p.id).IsName():
		return letters.Title
	}
	return letters.Lower
}

func odds(scores []float32, label int16) float32 {
	return lstm.Exp(min(max(scores[label]-scores[edittagger.Keep], -20), 20))
}

// doubt returns the probability of all the labels that edit, leaving out the negligible ones.
func doubt(scores []float32) float32 {
	sum := float32(0)
	for label := range matrix.Above(scores, scores[edittagger.Keep]+minLabelOdds-2) {
		if int16(label) != edittagger.Keep {
			sum += odds(scores, int16(label))
		}
	}
	return sum / (1 + sum)
}
