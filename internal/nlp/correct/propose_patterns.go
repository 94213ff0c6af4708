package correct

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

const (
	maxPattern = MaxSpan + 1 // words matched, with one of context
	// A pattern must have been corrected by this many writers' correctors, and in this share of its uses.
	minPatternHits = 2
	minPatternRate = 0.04
	// A weak pattern needs the network's support: its rate, times the doubt plus a floor, must reach the minimum.
	patternDoubtFloor, minPatternSupport = 0.02, 0.01
	// The fields of a stored pattern: where its edit lies in the match, the words to put in, hits and uses.
	patternFields = 3 + MaxSpan + 2
)

// patterns are edits that correctors made again and again, found by a hash of the words that they match.
type patterns struct {
	keys   []uint64 // in open addressing; one key can have several slots
	places []int32
	fields []int32
}

func getPatterns(r *modelfile.Reader) *patterns {
	return &patterns{
		keys:   modelfile.Get[uint64](r, "patterns.keys"),
		places: modelfile.Get[int32](r, "patterns.places"),
		fields: modelfile.Get[int32](r, "patterns.fields"),
	}
}

func (p *patterns) put(w *modelfile.Writer) {
	modelfile.Put(w, "patterns.keys", p.keys)
	modelfile.Put(w, "patterns.places", p.places)
	modelfile.Put(w, "patterns.fields", p.fields)
}

// Propose offers the usage edits: "do a mistake" to "make a mistake".
func (p *patterns) Propose(s *Slate) {
	mask := uint64(len(p.keys) - 1)
	for i := range s.keys {
		key := uint64(0)
		for _, word := range s.keys[i:min(i+maxPattern, len(s.keys))] {
			key = modelfile.Mix(key, uint64(word))
			for slot := key & mask; p.keys[slot] != 0; slot = (slot + 1) & mask {
				if p.keys[slot] == key {
					offerPattern(s, i, p.fields[p.places[slot]:][:patternFields])
				}
			}
		}
	}
}

func offerPattern(s *Slate, at int, fields []int32) {
	from, to, size := at+int(fields[0]), at+int(fields[1]), fields[2]
	hits, uses := float32(fields[patternFields-2]), float32(fields[patternFields-1])
	rate, doubt := (hits-0.5)/(uses+2), s.Places[from].GapDoubt
	for _, p := range s.Places[from:max(to, from+1)] {
		doubt += p.Doubt
	}
	if rate*(doubt+patternDoubtFloor) < minPatternSupport {
		return
	}
	with := fields[3 : 3+size]
	// Words that differed only in their capitals are no part of the change: "The most" to "Most".
	for len(with) > 0 && to > from && with[len(with)-1] == s.Tokens[to-1] {
		with, to = with[:len(with)-1], to-1
	}
	for len(with) > 0 && to > from && with[0] == s.Tokens[from] {
		with, from = with[1:], from+1
	}
	if c := s.Offer(Replace(from, to, with...), FromPatterns); c != nil && rate > c.rate {
		c.hits, c.rate = hits, rate
	}
}

type pattern struct {
	key uint64
	Change
}

func hashOf(tokens []int32) (key uint64) {
	for _, word := range tokens {
		key = modelfile.Mix(key, uint64(word))
	}
	return key
}

func keysOf(words Vocabulary, texts []string) []int32 {
	tokens := make([]int32, len(texts), len(texts)+1)
	for i, text := range texts {
		tokens[i] = words.Key(words.Token(text, words.ID(text)))
	}
	return tokens
}

// minePatterns counts each edit alone, and with the word before or after it.
func minePatterns(words Vocabulary, essays []corrected.Essay) *patterns {
	hits, lastEssay, uses := map[pattern]int32{}, map[pattern]int{}, map[uint64]int32{}
	var sentences [][]int32
	for number, e := range essays {
		for _, s := range e.Sentences {
			tokens := append(keysOf(words, s.Tokens), token.Boundary)
			sentences = append(sentences, tokens)
			for _, edit := range s.Edits {
				to := keysOf(words, edit.To)
				if edit.End-edit.Start > MaxSpan || len(to) > MaxSpan || slices.Equal(to, tokens[edit.Start:edit.End]) ||
					slices.Contains(tokens[edit.Start:edit.End], token.Unknown) {
					continue
				}
				for _, context := range [...][2]int{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
					first, end := edit.Start-context[0], edit.End+context[1]
					if first < 0 || end == first || end-first > maxPattern {
						continue
					}
					p := pattern{hashOf(tokens[first:end]), Replace(edit.Start-first, edit.End-first, to...)}
					if lastEssay[p] != number+1 { // one writer's habit counts once
						hits[p]++
					}
					lastEssay[p], uses[p.key] = number+1, 0
				}
			}
		}
	}
	for _, tokens := range sentences {
		for i := range tokens {
			for end := i + 1; end <= min(i+maxPattern, len(tokens)); end++ {
				if count, wanted := uses[hashOf(tokens[i:end])]; wanted {
					uses[hashOf(tokens[i:end])] = count + 1
				}
			}
		}
	}
	maps.DeleteFunc(hits, func(p pattern, count int32) bool {
		return count < minPatternHits || float32(count) < minPatternRate*float32(uses[p.key])
	})
	return storePatterns(hits, uses)
}

func storePatterns(hits map[pattern]int32, uses map[uint64]int32) *patterns {
	size := 1 << bits.Len(uint(2*len(hits)+1))
	stored := &patterns{keys: make([]uint64, size), places: make([]int32, size)}
	for _, p := range slices.SortedFunc(maps.Keys(hits), func(a, b pattern) int {
		return cmp.Or(cmp.Compare(a.key, b.key), a.From-b.From, a.To-b.To, slices.Compare(a.With(), b.With()))
	}) {
		slot := int(p.key & uint64(size-1))
		for stored.keys[slot] != 0 {
			slot = (slot + 1) % size
		}
		stored.keys[slot], stored.places[slot] = p.key, int32(len(stored.fields))
		stored.fields = append(stored.fields, int32(p.From), int32(p.To), int32(p.Size))
		stored.fields = append(append(stored.fields, p.IDs[:MaxSpan]...), hits[p], uses[p.key])
	}
	return stored
}
