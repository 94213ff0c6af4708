package spelling

import (
	"slices"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

const (
	// maxJoined is the most tokens that may be one word.
	maxJoined = 3
	// From this Entry.Count the native text vouches for a word that no dictionary accepts.
	attestedCount = lexicon.Uses32
	// Above this Entry.Count a known name is trusted when it has its capital.
	trustedNameCount = lexicon.Uses64
	// shoutedShare is the share of words in capitals at which an essay's capitals stop telling of names.
	shoutedShare = 0.5
	// A misspelling's best reading stands in for it when the slip costs less than this, in nats.
	maxGuessedCost = 12
	// Misspellings this many tokens apart, or fewer, are in each other's context.
	nearTokens = 2
	// A short text is taken for an average learner's, who has one rare word in so many.
	wordsPerRareWord = 25
)

// halves are the first parts of "can't", "gonna" and the like, and their second parts.
var halves = orthography.Set("n't ca wo sha ai gon wan na ta")

// token is a written token.
type token struct {
	text     string
	id       int32
	capitals letters.Case
	// open is false for what must be left alone: codes, addresses, the user's own words.
	open bool
	// own marks one of the user's words.
	own bool
	// doubt holds the readings of a token that no dictionary accepts.
	doubt *proposal
}

// site is a run of tokens that may stand for something else.
type site struct {
	first, last int
	*proposal
	choices []choice
}

// choice is a reading in its context.
type choice struct {
	*reading
	native      ngram.Change
	score       float32 // the slip's prior plus the language model's gain
	probability float32
	evidence    []essay.Evidence
}

// page is the working state for one essay.
type page struct {
	*Model
	essay  *essay.Essay
	tokens [][]token
	// uses counts each word of the essay, and hoped each first reading of its non-words.
	uses, hoped map[int32]float32
	// repeats counts each non-word, and asName its uses with a capital inside a sentence.
	repeats, asName map[string]float32
	// doubtful, rare and shouted are shares of the essay's words. variety is above 0 for British spellings.
	doubtful, rare, shouted, variety float32
	// size counts the essay's words, and common those that are common English or the user's own.
	size   int
	common float32
	inHand
}

// inHand is the sentence in hand: the best guess at each word, and its scores. Its memory can serve another essay.
type inHand struct {
	guesses         []int32
	native, learner ngram.Sentence
	choices         []choice
	open            []site
}

func isSpellable(word string) bool {
	for i, c := range word {
		if 'a' <= c|0x20 && c|0x20 <= 'z' {
			continue
		}
		if !unicode.In(c, unicode.Latin, unicode.Mn, unicode.Cf) && (i == 0 || !letters.IsApostrophe(c)) {
			return false
		}
	}
	return len(word) <= errormodel.MaxWord
}

// read looks up every token, and gathers what the essay as a whole says about its words.
func (m *Model) read(e *essay.Essay, own map[string]bool) *page {
	p := &page{
		Model: m, essay: e, tokens: make([][]token, len(e.Sentences)),
		uses: make(map[int32]float32, min(len(e.Text)/10, 4096)), hoped: map[int32]float32{},
		repeats: map[string]float32{}, asName: map[string]float32{},
	}
	total := 0
	for i := range e.Sentences {
		total += len(e.Sentences[i].Tokens)
	}
	all := make([]token, total)
	for i := range e.Sentences {
		spans := e.Sentences[i].Tokens
		p.tokens[i], all = all[:len(spans)], all[len(spans):]
		for j, span := range spans {
			text := span.In(e.Text)
			t := token{text: text, id: m.words.ID(text), capitals: letters.CaseOf(text)}
			t.own = len(own) > 0 && own[letters.Fold(text)]
			half := t.id >= 0 && len(text) <= len("n’t") && isHalf(m.words.Word(t.id), spans, j, e)
			half = half || followsAStrayMark(text, e.Text[:span.Start])
			t.open = !t.own && !half && isSpellable(text) && t.capitals != letters.NoLetters
			p.tokens[i][j] = t
			p.count(t)
		}
	}
	words := float32(max(p.size, 1))
	p.shouted /= words
	p.rare = (p.rare + 1) / (words + wordsPerRareWord)
	return p
}

func isHalf(folded string, spans []essay.Span, at int, e *essay.Essay) bool {
	touches := e.Given || at > 0 && spans[at-1].End == spans[at].Start || at+1 < len(spans) && spans[at].End == spans[at+1].Start
	return touches && halves[folded]
}

// endings are what stands after a contraction's apostrophe.
var endings = orthography.Set("t s d m re ve ll")

// followsAStrayMark finds the end of a contraction whose apostrophe was mistyped: "don;t".
func followsAStrayMark(text, before string) bool {
	n := len(before)
	return n > 1 && (before[n-1] == ',' || before[n-1] == ';') && before[n-2] != ' ' && endings[text]
}

func (p *page) count(t token) {
	if t.capitals == letters.NoLetters {
		return
	}
	entry := p.words.Entry(t.id)
	p.size++
	p.uses[t.id]++
	p.rare += boost.Flag(entry.IsRareWord())
	if entry.IsCommonWord() || t.own {
		p.common++
	}
	if t.capitals == letters.Upper {
		p.shouted++
	}
	if entry.Has(lexicon.British) {
		p.variety++
	} else if entry.Has(lexicon.American) {
		p.variety--
	}
}

// findDoubts proposes readings for the non-words of the whole essay.
func (p *page) findDoubts() {
	for sentence, tokens := range p.tokens {
		for i := range tokens {
			t := &tokens[i]
			entry := p.words.Entry(t.id)
			trustedName := t.capitals != letters.Lower && entry.IsKnownName() && entry.Count > trustedNameCount
			if !t.open || entry.IsWord() || trustedName {
				continue
			}
			if t.doubt = p.forText(letters.Fold(t.text)); p.isIntended(sentence, i) || p.isCoined(t.doubt) {
				t.doubt, t.open = nil, false
				continue
			}
			if p.repeats[t.doubt.written]++; p.repeats[t.doubt.written] == 1 && len(t.doubt.readings) > 0 {
				p.hoped[t.doubt.readings[0].ids[0]]++
			}
			if i > 0 && t.capitals == letters.Title {
				p.asName[t.doubt.written]++
			}
			p.doubtful += 1 / float32(p.size)
		}
	}
}

// sites returns the doubtful places of one sentence, with their readings scored by the language model.
// They are valid until the next call.
func (p *page) sites(sentence int) []site {
	tokens := p.tokens[sentence]
	for i := range tokens {
		p.expectReadings(tokens[i].id)
	}
	p.guess(tokens)
	p.choices, p.open = p.choices[:0], p.open[:0]
	var pieces []int
	consider := func(first, last int, proposal *proposal) {
		s := site{first: first, last: last, proposal: proposal}
		if p.shortlist(&s); !s.isSettled() {
			p.open = append(p.open, s)
		}
	}
	for i, t := range tokens {
		switch {
		case t.doubt != nil:
			consider(i, i, t.doubt)
		case t.open && p.words.Entry(t.id).IsWord():
			consider(i, i, p.forWord(t.id))
		}
		if t.open {
			p.runs(sentence, i, func(last int, readings *proposal) {
				if consider(i, last, readings); last == i+1 && p.arePieces(&tokens[i], &tokens[last]) {
					pieces = append(pieces, i, last)
				}
			})
		}
	}
	isPiece := func(s site) bool { return s.isWord && s.first == s.last && slices.Contains(pieces, s.first) }
	p.open = slices.DeleteFunc(p.open, isPiece)
	p.inContext(p.open)
	return slices.DeleteFunc(p.open, site.isSettled)
}

// isSettled tells whether a site is a real word with no other reading left.
func (s site) isSettled() bool { return s.isWord && len(s.choices) == 0 }

// guess scores the sentence with the likeliest reading in place of each evident misspelling,
// so that one misspelling does not hide the context of the next.
func (p *page) guess(tokens []token) {
	p.guesses = p.guesses[:0]
	crowded, lastGuess := false, -len(tokens)
	isGuessed := func(t token) bool {
		return t.doubt != nil && len(t.doubt.readings) > 0 && t.doubt.readings[0].slipCost < maxGuessedCost &&
			p.words.Entry(t.id).Count < attestedCount && p.asName[t.doubt.written] == 0
	}
	for i, t := range tokens {
		guess := p.words.Token(t.text, t.id)
		if isGuessed(t) {
			guess, crowded, lastGuess = p.standIn(&t.doubt.readings[0]), crowded || i-lastGuess <= nearTokens, i
		}
		p.guesses = append(p.guesses, guess)
	}
	p.guesses = append(p.guesses, lexicon.Boundary)
	p.native.Score(p.fluency.Native, p.guesses)
	if !crowded {
		return
	}
	better := append([]int32(nil), p.guesses...)
	for i, t := range tokens {
		if isGuessed(t) {
			s := []site{{first: i, last: i, proposal: t.doubt}}
			p.shortlist(&s[0])
			p.inContext(s)
			better[i] = p.standIn(s[0].choices[0].reading)
		}
	}
	copy(p.guesses, better)
	p.native.Score(p.fluency.Native, p.guesses)
}

// standIn returns the one word that stands for a reading: its last, unless that is
// a clitic. With "n't" for "wouldnt", the "it" before it would look like "is".
func (p *page) standIn(r *reading) int32 {
	if last := r.ids[r.words-1]; !orthography.IsClitic(p.words.Word(last)) {
		return p.token(last)
	}
	return p.token(r.ids[0])
}

func (p *page) token(id int32) int32 { return p.words.Token("", id) }

func (p *page) lmTokens(r *reading) (tokens [maxWords]int32) {
	for i, id := range r.list() {
		tokens[i] = p.token(id)
	}
	return tokens
}
