package spelling

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// minJoinedCount is the Entry.Count that a word needs to be proposed for a run of tokens.
const minJoinedCount = lexicon.Uses8

// hashLetters extends a hash by a word's letters, so that "with out" hashes as "without" does.
func hashLetters(hash uint64, text string) uint64 {
	for i := range len(text) {
		if text[i] != ' ' {
			hash = hash*0x100000001B3 + uint64(text[i]|0x20)
		}
	}
	return hash
}

// joinable returns a filter of the runs of tokens that may be one word.
func (m *Model) joinable() *filter {
	var runs filter
	for _, id := range m.targets.ids {
		if m.words.Entry(id).Count >= minJoinedCount {
			runs.add(hashLetters(0, m.words.Word(id)))
		}
	}
	for i := range int32(m.habits.written.Len()) {
		if written := m.habits.written.At(i); strings.Contains(written, " ") {
			runs.add(hashLetters(0, written))
		}
	}
	return &runs
}

// isJoinedWord asks exactly what the filter does, so that its false claims change no result.
func (m *Model) isJoinedWord(id int32) bool {
	if entry := m.words.Entry(id); !entry.IsWord() || entry.Count < minJoinedCount {
		return false
	}
	_, isTarget := slices.BinarySearch(m.targets.ids, id)
	return isTarget
}

func (p *page) folded(t *token) string {
	if t.id >= 0 {
		return p.words.Word(t.id)
	}
	return t.text
}

// runs calls visit with the readings of each run of tokens that starts at first and may be one word.
func (p *page) runs(sentence, first int, visit func(last int, readings *proposal)) {
	tokens := p.tokens[sentence]
	hash := hashLetters(0, p.folded(&tokens[first]))
	for last := first + 1; last < min(first+maxJoined, len(tokens)) && p.canJoin(sentence, last); last++ {
		if hash = hashLetters(hash, p.folded(&tokens[last])); !p.cache.joinable.mayHold(hash) {
			continue
		}
		var wholeBuffer, spacedBuffer [32]byte
		whole, spaced := wholeBuffer[:0], spacedBuffer[:0]
		for i := first; i <= last; i++ {
			word := p.folded(&tokens[i])
			whole, spaced = append(whole, word...), append(append(spaced, ' '), word...)
		}
		if p.habits.written.Find(string(spaced[1:])) >= 0 || p.isJoinedWord(p.words.Find(string(whole))) {
			visit(last, p.forText(strings.ToLower(string(spaced[1:]))))
		}
	}
}

func (p *page) canJoin(sentence, token int) bool {
	spans, t := p.essay.Sentences[sentence].Tokens, &p.tokens[sentence][token]
	gap := p.essay.Text[spans[token-1].End:spans[token].Start]
	return gap == " " && t.open || (gap == "" || gap == " ") && t.id >= 0 && orthography.IsClitic(p.words.Word(t.id))
}

// minPiece is the length of the shortest word that is taken for a piece of another.
const minPiece = 3

// arePieces tells whether two words spell a common one. Neither is then respelt alone: "with out" is no "with our".
func (p *page) arePieces(first, second *token) bool {
	a, b := p.folded(first), p.folded(second)
	return min(len(a), len(b)) >= minPiece && !orthography.IsClitic(b) && p.words.Entry(p.words.Find(a+b)).IsCommonWord()
}
