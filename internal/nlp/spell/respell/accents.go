package respell

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

// Twins are words that differ only by an accent, such as "esta" and "está". Both may be common, so context must choose.

const (
	accentBits   = 18
	accentEpochs = 4
	accentRate   = 0.08
	// Accents are judged only where learners' text has this many wrong ones.
	minWrongAccents = 50
	// verbReach is how many words away a verb still says something of a word's tense and person.
	verbReach = 12
)

var oneClass = []uint16{0}

// baseLetters gives the letter under the accent, for the Latin, Greek and Cyrillic alphabets.
var baseLetters = func() (bases [0x500]rune) {
	for letter := range bases {
		bases[letter], _ = utf8.DecodeRuneInString(norm.NFD.String(string(rune(letter))))
	}
	return bases
}()

func baseLetter(letter rune) rune {
	if int(letter) < len(baseLetters) {
		return baseLetters[letter]
	}
	return letter
}

func areTwins(a, b string) bool {
	if a == b {
		return false
	}
	for _, letter := range a {
		other, size := utf8.DecodeRuneInString(b)
		if b = b[size:]; baseLetter(letter) != baseLetter(other) {
			return false
		}
	}
	return b == ""
}

// twins calls visit with each known word that differs from w by one accent.
func (s *Speller) twins(w *Word, visit func(twin string)) {
	lexicon := s.Reader.Lexicon
	if lexicon == nil {
		lexicon = s.Reader.Observed.Seen
	}
	for at, letter := range w.Lower {
		for _, other := range s.Confusions[letter] {
			if baseLetter(other) != baseLetter(letter) {
				continue
			}
			twin := w.Lower[:at] + string(other) + w.Lower[at+utf8.RuneLen(letter):]
			if s.CapitalNouns && w.Case == letters.Title {
				twin = letters.Capitalize(twin)
			}
			if lexicon.Has(twin) || s.Attested.Has(twin) || lexicon.Has(strings.ToLower(twin)) {
				visit(twin)
			}
		}
	}
}

// accentFeatures describes the choice between words[at] and its twin.
func (s *Speller) accentFeatures(features []uint32, words []*Word, at int, twin *Word) []uint32 {
	w, tags := words[at], s.Reader.Tags.List
	pair := linear.Mix(linear.Hash(w.Lower), linear.Hash(twin.Lower))
	kind := linear.Mix(linear.Mix(uint32(w.Likeliest().Tag), uint32(twin.Likeliest().Tag)), uint32(boost.Flag(w.NonWord())))
	add := func(template, value uint32) {
		value = linear.Mix(value, template)
		features = append(features, linear.Mix(pair, value), linear.Mix(kind, value))
	}
	var forms, classes [5]uint32 // of the two words on each side
	for i := max(0, at-2); i < min(len(words), at+3); i++ {
		tag := tags[words[i].Likeliest().Tag]
		forms[i-at+2] = linear.Hash(words[i].Lower)
		classes[i-at+2] = linear.Mix(linear.Hash(tag.UPOS), linear.Hash(tag.Feature("VerbForm")))
	}
	var nextTag uint32
	if at+1 < len(words) {
		nextTag = 1 + uint32(words[at+1].Likeliest().Tag)
	}
	for template, value := range [...]uint32{
		uint32(w.Case), forms[0], forms[1], forms[3], forms[4], classes[1], classes[3], nextTag,
		linear.Mix(classes[1], classes[3]), linear.Mix(classes[3], classes[4]), linear.Mix(classes[0], classes[1]),
		linear.Mix(forms[1], classes[3]), linear.Mix(forms[3], classes[4]), linear.Mix(forms[0], forms[1]),
		linear.Mix(linear.Hash(words[len(words)-1].Lower), uint32(min(at, 3))),
	} {
		add(uint32(template), value)
	}
	if tags[twin.Likeliest().Tag].UPOS == "VERB" {
		for i := max(0, at-verbReach); i < min(len(words), at+verbReach); i++ {
			if id := words[i].Likeliest().Tag; i != at && strings.Contains(tags[id].Feats, "Person") {
				features = append(features, linear.Mix(kind, uint32(id)))
			}
		}
	}
	return features
}

// accentOdds is the log-odds that a corrector would put the twin in the place of words[at].
func (s *Speller) accentOdds(words []*Word, at int, twin *Word) float32 {
	var room [64]uint32
	var odds [1]float32
	s.accents.Score(s.accentFeatures(room[:0], words, at, twin), oneClass, odds[:])
	return odds[0]
}

type accentCase struct {
	features []uint32
	wrong    bool
}

func (s *Speller) appendAccentCases(cases []accentCase, c *Corrected) []accentCase {
	words, verdicts := s.Read(c.Written).Words, c.Verdicts()
	for at, w := range words {
		if w.Spelled {
			s.twins(w, func(twin string) {
				features := s.accentFeatures(nil, words, at, s.Word(letters.MatchCase(twin, w.Form)))
				cases = append(cases, accentCase{features, strings.EqualFold(verdicts[at].Meant, twin)})
			})
		}
	}
	return cases
}

// trainAccents returns nil when there is too little to learn from.
func trainAccents(cases []accentCase) *linear.Table {
	if len(slices.DeleteFunc(slices.Clone(cases), func(c accentCase) bool { return !c.wrong })) < minWrongAccents {
		return nil
	}
	learner, random := linear.NewAdaGrad(accentBits, accentRate), rand.New(rand.NewPCG(1, 2))
	var score [1]float32
	for range accentEpochs {
		for _, i := range random.Perm(len(cases)) {
			learner.Score(cases[i].features, oneClass, score[:])
			score[0] = boost.Logistic(score[0]) - boost.Flag(cases[i].wrong)
			learner.Step(cases[i].features, oneClass, score[:])
		}
	}
	return learner.Table(1)
}
