package morph

import (
	"unicode"
	"unicode/utf8"
)

// The costs of the edits that Near may make.
const (
	// LightEdit is a letter doubled or undoubled, or replaced by one that writers mistake for it.
	LightEdit = 1
	// PlainEdit is any other insertion, deletion or replacement, or a swap of neighbours.
	PlainEdit = 2
	// firstLetterExtra is added to a plain edit of the first letter: it is rare, and dear to search.
	firstLetterExtra = 1
)

// maxSearchLetters is the length from which a word has no neighbours.
const maxSearchLetters = 40

// Confusions gives, for a lower-case letter, the letters that writers put it in place of.
type Confusions map[rune][]rune

// NewConfusions reads groups of letters that are mistaken for each other, such as "oõö".
func NewConfusions(groups []string) Confusions {
	c := Confusions{}
	for _, group := range groups {
		for _, written := range group {
			for _, meant := range group {
				if meant != written {
					c[written] = append(c[written], meant)
				}
			}
		}
	}
	return c
}

// Near calls visit with each listed form that edits of at most budget make from a lower-case word.
// Letter case is free. A form may be visited more than once, at different costs.
func (x *Lexicon) Near(word string, confusions Confusions, budget int, visit func(form string, cost int)) {
	if utf8.RuneCountInString(word) >= maxSearchLetters {
		return
	}
	s := search{Lexicon: x, word: []rune(word), budget: budget, visit: visit}
	s.similar = make([][]rune, len(s.word))
	for i, letter := range s.word {
		s.similar[i] = confusions[letter]
	}
	s.from(x.root(), 0, 0, 0)
}

type search struct {
	*Lexicon
	word    []rune
	similar [][]rune
	budget  int
	visit   func(string, int)
	made    [2 * maxSearchLetters]rune
}

// from goes on from a state that made[:length] leads to, with word[:at] used up.
func (s *search) from(state uint32, at, length, cost int) {
	var found bool
	// With the budget spent, the rest of the word must follow as it is.
	for ; cost == s.budget && at < len(s.word) && length > 0 && s.made[length-1] != '-'; at, length = at+1, length+1 {
		if state, found = s.step(state, s.word[at]); !found {
			return
		}
		s.made[length] = s.word[at]
	}
	if at == len(s.word) && s.ruleSet(state) != 0 {
		s.visit(string(s.made[:length]), cost)
	}
	if at < len(s.word) {
		s.follow(state, s.word[at], at+1, length, cost)
	}
	if cost+LightEdit <= s.budget {
		s.lightEdits(state, at, length, cost+LightEdit)
	}
	if length == 0 {
		cost += firstLetterExtra
	}
	if cost+PlainEdit <= s.budget {
		s.plainEdits(state, at, length, cost+PlainEdit)
	}
}

// follow takes a letter's arc, and also its capital's where a name could have one.
func (s *search) follow(state uint32, letter rune, at, length, cost int) {
	if next, found := s.step(state, letter); found {
		s.made[length] = letter
		s.from(next, at, length+1, cost)
	}
	if length == 0 || s.made[length-1] == '-' {
		if capital := unicode.ToUpper(letter); capital != letter {
			if next, found := s.step(state, capital); found {
				s.made[length] = capital
				s.from(next, at, length+1, cost)
			}
		}
	}
}

func (s *search) lightEdits(state uint32, at, length, cost int) {
	if length > 0 {
		last := unicode.ToLower(s.made[length-1])
		if at < len(s.word) && s.word[at] == last {
			s.from(state, at+1, length, cost)
		} else {
			s.follow(state, last, at, length, cost)
		}
	}
	if at < len(s.word) {
		for _, letter := range s.similar[at] {
			s.follow(state, letter, at+1, length, cost)
		}
	}
}

func (s *search) plainEdits(state uint32, at, length, cost int) {
	more := at < len(s.word)
	if more {
		s.from(state, at+1, length, cost)
	}
	if at+1 < len(s.word) && s.word[at] != s.word[at+1] {
		if next, found := s.step(state, s.word[at+1]); found {
			s.made[length] = s.word[at+1]
			s.follow(next, s.word[at], at+2, length+1, cost)
		}
	}
	for arc, have := range s.letters(state) {
		letter, next := rune(have), s.target(state, arc)
		if more && letter == s.word[at] {
			continue // the same edit is found one letter later
		}
		s.made[length] = letter
		s.from(next, at, length+1, cost)
		if more {
			s.made[length] = letter
			s.from(next, at+1, length+1, cost)
		}
	}
}
