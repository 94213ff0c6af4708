package respell

import (
	"cmp"
	"slices"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
)

// Sentence is a sentence to check.
type Sentence struct {
	Words []*Word
	// Named marks the words whose capital letter makes them names: those inside the sentence,
	// and a first one that the essay also has inside a sentence.
	Named []bool
	// Protected marks the words that must stay as they are. It may be nil.
	Protected []bool
}

// NewSentence marks the names among words, given those of their essay.
func NewSentence(words []*Word, plain []*disambig.Word, names disambig.Names) Sentence {
	s := Sentence{Words: words, Named: make([]bool, len(words))}
	capitals := 0
	for _, w := range words {
		if w.Case == letters.Upper {
			capitals++
		}
	}
	for i, w := range words {
		shouted := w.Case == letters.Upper && 2*capitals > len(words)
		s.Named[i] = w.Case > letters.Lower && !shouted && (!disambig.Opens(plain, i) || names.Inside(w.Word))
	}
	return s
}

// Free tells whether word i may be respelt.
func (s *Sentence) Free(i int) bool {
	return s.Words[i].Spelled && (s.Protected == nil || !s.Protected[i])
}

// Option is a candidate with the probability that it was meant.
type Option struct {
	*Candidate
	Probability float32
}

// Proposal is a doubt about Words[First:Last+1].
type Proposal struct {
	First, Last int
	// Options is ranked, and never empty.
	Options []Option
	// Accepted is set when the first option is to be taken as the word meant.
	Accepted bool
}

const (
	// minProbability is the least that an option needs to be proposed.
	minProbability = 0.03
	// A non-word is replaced more readily than a word, since left alone it has no right lemma.
	acceptForNonWord = 0.35
	acceptForWord    = 0.5
	// listedProbability is given to a listed misspelling when there is no ranker.
	listedProbability = 0.9
	// sureName is the probability from which a word is a name out of context.
	sureName = 0.8
	// Two words are joined only into one of this Level of count, and at no more than this loss in nats.
	minJoinedLevel = 3
	maxJoinedLoss  = 1
)

// Check returns the doubts about a sentence, in order. Accepted ones do not overlap.
func (s *Speller) Check(sentence *Sentence) []Proposal {
	var proposals []Proposal
	var rows []boost.Row
	s.doubts(sentence, func(first, last int, candidates []Candidate) {
		p := Proposal{First: first, Last: last, Options: make([]Option, len(candidates))}
		if s.ranker != nil {
			rows = s.describe(rows[:0], sentence, first, last, candidates)
		}
		for i := range candidates {
			if p.Options[i] = (Option{&candidates[i], listedProbability}); s.ranker != nil {
				p.Options[i].Probability = s.ranker.Probability(&rows[i])
			}
		}
		if p.rank(first == last && sentence.Words[first].NonWord()); len(p.Options) > 0 {
			proposals = append(proposals, p)
		}
	})
	for i := range proposals {
		for j := i + 1; j < len(proposals) && proposals[j].First <= proposals[i].Last; j++ {
			if a, b := &proposals[i], &proposals[j]; a.Accepted && b.Accepted {
				a.Accepted = a.Options[0].Probability >= b.Options[0].Probability
				b.Accepted = !a.Accepted
			}
		}
	}
	return proposals
}

// rank orders the options and decides on the first. Forms of one lemma count together, as in the paper's marginalised model.
func (p *Proposal) rank(nonWord bool) {
	var total float32
	for _, option := range p.Options {
		total += option.Probability
	}
	for i := range p.Options {
		p.Options[i].Probability /= max(total, 1)
	}
	slices.SortStableFunc(p.Options, func(a, b Option) int { return cmp.Compare(b.Probability, a.Probability) })
	needed := float32(acceptForWord)
	if nonWord {
		needed = acceptForNonWord
	}
	if p.Accepted = p.LemmaProbability() >= needed; p.Options[0].Probability < minProbability {
		p.Options = nil
	}
}

// LemmaProbability is the probability that the word meant has the first option's lemma.
func (p *Proposal) LemmaProbability() float32 {
	best := p.Options[0]
	total := best.Probability
	for _, other := range p.Options[1:] {
		if len(best.Words) == 1 && len(other.Words) == 1 && other.Words[0].Likeliest().Lemma == best.Words[0].Likeliest().Lemma {
			total += other.Probability
		}
	}
	return min(total, 1)
}

// doubts calls visit with each word, and each pair of words, that has candidates.
func (s *Speller) doubts(sentence *Sentence, visit func(first, last int, candidates []Candidate)) {
	for i := range sentence.Words {
		if !sentence.Free(i) {
			continue
		}
		candidates := s.candidatesAt(sentence, i)
		if len(candidates) > 0 {
			visit(i, i, candidates)
		}
		if joined := s.join(sentence, i); joined != nil {
			visit(i, i+1, joined)
		}
	}
}

// candidatesAt spares names, which differ from each other by one letter all the time: a word whose
// capital may be a name's is mended only into a common word, or as a listed misspelling.
func (s *Speller) candidatesAt(sentence *Sentence, i int) []Candidate {
	w := sentence.Words[i]
	if w.Case == letters.Lower {
		return s.Candidates(w)
	}
	// Where nouns have capitals too, a word is taken for a name when it follows one.
	named := sentence.Named[i] && (!s.CapitalNouns || i > 0 && s.share(sentence.Words[i-1], "PROPN") > sureName)
	if named && (!w.NonWord() || !s.pairs.Has(w.Lower)) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.Candidates(w)), func(c Candidate) bool {
		// Only a noun, or an adjective that could serve as one, explains the capital.
		unexplained := sentence.Named[i] && s.share(c.Words[0], "NOUN")+s.share(c.Words[0], "ADJ") == 0
		return c.Source != Listed && (named || unexplained || s.isName(c.Words[0]) || w.Known() && s.isName(w))
	})
}

// join proposes word i and the next as one word.
func (s *Speller) join(sentence *Sentence, i int) []Candidate {
	if s.ranker == nil || i+1 == len(sentence.Words) || !sentence.Free(i+1) || sentence.Named[i+1] && !s.CapitalNouns {
		return nil
	}
	a, b := sentence.Words[i], sentence.Words[i+1]
	together := s.Reader.Counts.Level(morph.OfForm.Key(a.Lower + b.Lower))
	if together < minJoinedLevel || together < s.apart(a, b) {
		return nil
	}
	form := a.Form + b.Form
	if s.CapitalNouns && b.Case == letters.Title {
		if !letters.StartsUpper(a.Likeliest().Lemma) {
			return nil // "ein Laden"
		}
		form = letters.Capitalize(a.Form) + b.Lower
	}
	joined := s.meant(form)
	if joined.NonWord() || s.Fit(sentence.Words, i, i+1, joined) < s.Fit(sentence.Words, i, i+1, a, b)-maxJoinedLoss {
		return nil
	}
	return []Candidate{{Words: []*Word{joined}, Source: Joined, Cost: s.channel.Cost(a.Lower+" "+b.Lower, joined.Lower)}}
}

// apart is the Level of the times that text has two words side by side, if it also has them as one.
func (s *Speller) apart(a, b *Word) uint8 {
	return s.Reader.Counts.Level(morph.OfApart.Key(a.Lower + " " + b.Lower))
}

// Fit returns the language model's log-probability of some words in the place of words[first:last+1].
func (s *Speller) Fit(words []*Word, first, last int, middle ...*Word) float32 {
	const reach = 2
	var room [2*reach + 2]int32
	ids, rarity := room[:0], float32(0)
	if first < reach {
		ids = append(ids, ngram.Boundary)
	}
	for _, w := range words[max(0, first-reach):first] {
		ids = append(ids, w.ID)
	}
	from := len(ids)
	for _, w := range middle {
		ids, rarity = append(ids, w.ID), rarity+w.Rarity
	}
	for _, w := range words[last+1 : min(len(words), last+1+reach)] {
		ids = append(ids, w.ID)
	}
	if last+reach >= len(words) {
		ids = append(ids, ngram.Boundary)
	}
	return s.Text.Window(ids, from) + rarity
}
