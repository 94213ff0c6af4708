package artificial

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

const (
	// A habit was corrected in at least so many essays, and exchanges at most so many words.
	minHabitEssays, maxHabitWords = 2, 3
	// The language model must lose so many nats by a slip. Otherwise the result may well be right.
	minHabitLoss, minWordLoss = 1.5, 4
	// A habit is taken up with so many times the chance that learners have it.
	habitInflation = 4
	// A wrong verb's fluency.Collocation with the object falls short of the right one's by at least this, which is eight times.
	minCollocation = 9
	// Words shorter than this have too many lookalikes that are a matter of grammar.
	minLookalikeLetters = 4
)

// habits lists what learners write for what they mean, once for each essay that had it. Words are in small letters.
type habits struct {
	// phrases is keyed by the words meant and one word before or after them, which a bar marks off.
	phrases map[string][]string
	// uses counts each of those keys in the corrected essays.
	uses map[string]int
	// lemmas is keyed by the lemma of a noun, verb or adjective.
	lemmas map[int32][]int32
}

func joined(words []string) string { return strings.ToLower(strings.Join(words, " ")) }

// seen counts the essays in which something was written for something meant.
type seen[T cmp.Ordered] map[[2]T]map[int]bool

func (s seen[T]) note(meant, written T, essay int) {
	if key := [2]T{meant, written}; s[key] == nil {
		s[key] = map[int]bool{essay: true}
	} else {
		s[key][essay] = true
	}
}

func (s seen[T]) repeated() map[T][]T {
	kept := map[T][]T{}
	for _, key := range slices.SortedFunc(maps.Keys(s), func(a, b [2]T) int { return slices.Compare(a[:], b[:]) }) {
		if len(s[key]) >= minHabitEssays {
			kept[key[0]] = append(kept[key[0]], slices.Repeat([]T{key[1]}, len(s[key]))...)
		}
	}
	return kept
}

func learnHabits(words *lexicon.Lexicon, essays []corrected.Essay) habits {
	phrases, lemmas := seen[string]{}, seen[int32]{}
	isStrange := func(word string) bool { return letters.CaseOf(word) != letters.NoLetters && words.ID(word) < 0 }
	for number, e := range essays {
		for _, s := range e.Sentences {
			for _, edit := range s.Edits {
				from := s.Tokens[edit.Start:edit.End]
				written, meant := joined(from), joined(edit.To)
				if written == meant || max(len(from), len(edit.To)) > maxHabitWords || slices.ContainsFunc(from, isStrange) {
					continue
				}
				for _, key := range keysOf(s.Tokens, edit.Start, edit.End, meant) {
					phrases.note(key, written, number)
				}
				if a, b, alike := inOneForm(words, meant, written); alike {
					lemmas.note(a, b, number)
				}
			}
		}
	}
	h := habits{phrases: phrases.repeated(), uses: map[string]int{}, lemmas: lemmas.repeated()}
	for _, e := range essays {
		for _, s := range e.Sentences {
			h.countUses(s.Corrected())
		}
	}
	return h
}

// keysOf names words[from:to] with the word before them, and with the word after.
func keysOf(words []string, from, to int, meant string) (keys []string) {
	if from > 0 {
		keys = append(keys, strings.ToLower(words[from-1])+"|"+meant+"|")
	}
	if to < len(words) {
		keys = append(keys, "|"+meant+"|"+strings.ToLower(words[to]))
	}
	return keys
}

func (h habits) countUses(words []string) {
	for from := range words {
		for to := from; to <= min(from+maxHabitWords, len(words)); to++ {
			for _, key := range keysOf(words, from, to, joined(words[from:to])) {
				if h.phrases[key] != nil {
					h.uses[key]++
				}
			}
		}
	}
}

// inOneForm returns the lemmas of two different words that have the same form, such as "made" and "did".
func inOneForm(words *lexicon.Lexicon, a, b string) (first, second int32, alike bool) {
	for _, x := range words.Analyses(words.Find(a)) {
		for _, y := range words.Analyses(words.Find(b)) {
			first, second = words.Inflect(x, x.Form().Lemma()), words.Inflect(y, y.Form().Lemma())
			if x.Form() == y.Form() && first != second {
				return first, second, true
			}
		}
	}
	return 0, 0, false
}

// habit undoes a correction that was made beside the same word.
func (m *Maker) habit(s *sentence, at int) *slip {
	to := at + s.random.IntN(maxHabitWords+1)
	if to >= len(s.Words) {
		return nil
	}
	keys := keysOf(s.Text(0, len(s.Words)), at, to, joined(s.Text(at, to)))
	key := s.oneOf(keys...)
	known := m.habits.phrases[key]
	if s.random.IntN(m.habits.uses[key]+1) >= habitInflation*len(known) {
		return nil
	}
	found := &slip{from: at, to: to}
	for word := range strings.FieldsSeq(s.oneOf(known...)) {
		if id := m.words.Find(word); id >= 0 {
			word = m.words.Cased(id)
		}
		found.written = append(found.written, word)
	}
	return m.ifWorse(s, found, minHabitLoss)
}

// otherWord returns a word that learners use in place of this one, in its form, and that word's lemma.
func (m *Maker) otherWord(s *sentence, at int) (found *slip, lemma int32) {
	form, inflects := s.FormOf(at)
	others := m.habits.lemmas[m.words.Find(s.Lemma(at))]
	if !inflects || len(others) == 0 || s.Words[at].UPOS == "AUX" || s.Lemma(at) == "be" {
		return nil, 0
	}
	lemma = others[s.random.IntN(len(others))]
	id := m.words.Reinflect(lemma, form)
	if !m.words.Entry(id).IsWord() || m.words.Word(lemma) == "be" {
		return nil, 0
	}
	return swap(at, m.words.Word(id)), lemma
}

// wrongWord writes "bad notice" for "bad news".
func (m *Maker) wrongWord(s *sentence, at int) *slip {
	if found, _ := m.otherWord(s, at); found != nil {
		return m.ifWorse(s, found, minWordLoss)
	}
	return nil
}

// wrongVerb parts a verb from the object that goes with it: "do a decision".
func (m *Maker) wrongVerb(s *sentence, at int) *slip {
	object := s.Dependent(at, "obj")
	if !s.IsVerb(at) || !s.IsNoun(object) || object < at {
		return nil
	}
	found, other := m.otherWord(s, at)
	strength := func(verb int32) float32 { return m.fluency.Collocation(m.words, verb, m.words.Find(s.Lemma(object))) }
	if found == nil || strength(m.words.Find(s.Lemma(at)))-strength(other) < minCollocation {
		return nil
	}
	return m.ifWorse(s, found, 0)
}

// lookalike misspells a word as another one: "a hared time".
func (m *Maker) lookalike(s *sentence, at int) *slip {
	if len(s.Word(at)) < minLookalikeLetters || !s.Entry(at).IsCommonWord() || s.Tag(at) == "NNP" {
		return nil
	}
	others := m.lookalikes(s.Word(at))
	if len(others) == 0 {
		return nil
	}
	likelier := min(s.random.IntN(len(others)), s.random.IntN(len(others)))
	return m.ifWorse(s, swap(at, others[likelier]), minWordLoss)
}

func (m *Maker) ifWorse(s *sentence, p *slip, minLoss float32) *slip {
	tokens := func(words []string) (ids []int32) {
		for _, word := range words {
			ids = append(ids, m.words.Token(word, m.words.ID(word)))
		}
		return ids
	}
	m.scored.Score(m.fluency.Native, append(tokens(s.Text(0, len(s.Words))), lexicon.Boundary))
	if m.scored.Replace(p.from, p.to, tokens(p.written)).Gain > -minLoss {
		return nil
	}
	return p
}
