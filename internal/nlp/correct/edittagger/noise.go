package edittagger

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

const (
	// A slip must be seen this often, so that the artificial errors repeat no one essay.
	minSlips = 3
	// Words rarer than this rank share their chances of a spurious word before them.
	spuriousContexts = 600
	runOnChance      = 0.03
	// maxSlipChance caps the chance, before inflation, that any one word is got wrong.
	maxSlipChance = 0.4
	// The chances, before inflation, that a word loses its capital, and that it gains one.
	lostCapitalChance, strayCapitalChance = 0.015, 0.002
	// Wrong forms are inflated so many times further: they are the errors that native text teaches best.
	formInflation = 1.5
)

// slip is something written in place of what was meant.
type slip struct {
	written int32
	chance  float32
}

// confusions holds, for each thing meant, how often it came up and what was written instead.
type confusions struct {
	seen   map[int32]float32
	counts map[[2]int32]float32
	slips  map[int32][]slip
}

func newConfusions() confusions {
	return confusions{map[int32]float32{}, map[[2]int32]float32{}, map[int32][]slip{}}
}

func (c confusions) finish() {
	const addedCases = 30
	for _, key := range slices.SortedFunc(maps.Keys(c.counts), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) }) {
		if count := c.counts[key]; count >= minSlips {
			c.slips[key[0]] = append(c.slips[key[0]], slip{key[1], count / (c.seen[key[0]] + addedCases)})
		}
	}
	for _, slips := range c.slips {
		slices.SortStableFunc(slips, func(a, b slip) int { return cmp.Compare(b.chance, a.chance) })
	}
}

func (c confusions) draw(meant int32, inflation float32, random *rand.Rand) (written int32, slipped bool) {
	left := random.Float32() / inflation
	if left > maxSlipChance {
		return 0, false
	}
	for _, s := range c.slips[meant] {
		if left -= s.chance; left < 0 {
			return s.written, true
		}
	}
	return 0, false
}

// noise puts errors into native text at the rates at which learners make them.
type noise struct {
	Tagger
	// substitutes maps a word to another or to none, and spurious maps a context to a needless word.
	substitutes, spurious, forms, moves confusions
	stop, comma                         int32
}

func (t Tagger) spuriousContext(id int32) int32 {
	if id < spuriousContexts {
		return id
	}
	return spuriousContexts + t.Kind(id)
}

func (t Tagger) learnNoise(sentences [][]pair) *noise {
	n := &noise{
		Tagger: t, substitutes: newConfusions(), spurious: newConfusions(), forms: newConfusions(), moves: newConfusions(),
		stop: t.NewWord(".").Token, comma: t.NewWord(",").Token,
	}
	for _, pairs := range sentences {
		for i, p := range pairs {
			if p.meant == absent {
				if i+1 < len(pairs) && pairs[i+1].meant != absent {
					n.spurious.counts[[2]int32{t.spuriousContext(pairs[i+1].meant.Token), p.written.Token}]++
				}
				continue
			}
			meant, kind := p.meant.Token, t.Kind(p.meant.Token)
			n.spurious.seen[t.spuriousContext(meant)]++
			n.substitutes.seen[meant]++
			n.forms.seen[kind]++
			if i+1 < len(pairs) && t.Sizes().Moves {
				context := t.moveContext(meant, pairs[i+1].meant.Token)
				if n.moves.seen[context]++; p.move.Span > 0 {
					n.moves.counts[[2]int32{context, int32(slices.Index(moves[:], p.move))}]++
				}
			}
			if p.written.Token == meant || p.moved {
				continue
			}
			if form, related := t.Slip(meant, p.written.Token); related {
				n.forms.counts[[2]int32{kind, form}]++
			} else {
				n.substitutes.counts[[2]int32{meant, p.written.Token}]++
			}
		}
	}
	n.substitutes.finish()
	n.spurious.finish()
	n.forms.finish()
	n.moves.finish()
	return n
}

// corrupt aligns a sentence with a copy that has errors in it. Some sentences get
// several times as many as learners make, or the network would learn to find none.
func (n *noise) corrupt(words []Word, random *rand.Rand) []pair {
	inflation := [...]float32{0.5, 1, 1.5, 2, 3}[random.IntN(5)]
	pairs := make([]pair, 0, len(words)+4)
	capitalOwed := false
	for i, meant := range words {
		if id, slipped := n.spurious.draw(n.spuriousContext(meant.Token), inflation, random); slipped {
			like := absent
			if i == 0 {
				like = meant
			}
			pairs = append(pairs, pair{written: n.recased(id, like), meant: absent})
		}
		written := n.misspeak(meant, inflation, random)
		switch opens := i == 0 || words[i-1].Token == n.stop; {
		case i > 0 && meant.Token == n.stop && i+1 < len(words): // two sentences run together
			written = [...]Word{{n.comma, letters.NoLetters}, {n.comma, letters.NoLetters}, absent, meant}[random.IntN(4)]
		case written == absent:
			capitalOwed = i == 0
		case opens && len(pairs) > 0 && pairs[len(pairs)-1].written.Token != n.stop:
			written = n.recased(written.Token, absent)
		case capitalOwed && written.Case == letters.Lower:
			written.Case = letters.Title
		case written.Case == letters.Title && random.Float32() < lostCapitalChance*inflation:
			written.Case = letters.Lower
		case written.Case == letters.Lower && random.Float32() < strayCapitalChance*inflation:
			written.Case = letters.Title
		}
		capitalOwed = capitalOwed && written == absent
		pairs = append(pairs, pair{written: written, meant: meant})
	}
	if len(n.moves.slips) > 0 {
		n.misplace(pairs, inflation, random)
	}
	return pairs
}

func (n *noise) misspeak(meant Word, inflation float32, random *rand.Rand) Word {
	if id, slipped := n.substitutes.draw(meant.Token, inflation, random); slipped {
		if id == token.Absent {
			return absent
		}
		return n.recased(id, meant)
	}
	if form, slipped := n.forms.draw(n.Kind(meant.Token), formInflation*inflation, random); slipped {
		if id := n.Misinflect(meant.Token, form); id != token.Absent {
			return Word{id, meant.Case}
		}
	}
	return meant
}
