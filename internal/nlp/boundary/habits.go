package boundary

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/linear"
)

// habit packs how a word behaves around full stops in edited text. It is zero for a word too rare to tell.
type habit uint32

// A habit has four steps, each a share of the word's uses on the scale of stepOf, and then its commonest tag.
const (
	capitalShift   = 3 * iota // with a capital, inside a sentence
	opensShift                // with a capital, after an end mark
	closesShift               // before an end mark
	afterStopShift            // in small letters after a full stop, as the nouns that ordinals count are
	tagShift
	stepMask = 1<<3 - 1
	tagMask  = 1<<12 - 1
)

const (
	verb habit = 1 << (24 + iota)
	// shortBeforeWords and shortBeforeNumbers mark abbreviations, by what can follow them: "esp. in", "no. 5".
	shortBeforeWords
	shortBeforeNumbers
	// shortInSmallLetters marks one that is a name when it has a capital: "max."
	shortInSmallLetters
	abbreviations = shortBeforeWords | shortBeforeNumbers | shortInSmallLetters
)

func (h habit) step(shift int) uint32 { return uint32(h>>shift) & stepMask }
func (h habit) tag() uint32           { return uint32(h>>tagShift) & tagMask }

// abbreviates tells whether the word, with a full stop, is an abbreviation when a token of some shape follows.
func (t *token) abbreviates(next shape) bool {
	return t.habit&shortBeforeWords != 0 || t.habit&shortBeforeNumbers != 0 && next.isNumber() ||
		t.habit&shortInSmallLetters != 0 && t.shape == lower
}

// keyOf hashes a word without regard to its letter case, by FNV-1a and a final mixing.
func keyOf(word string) uint64 {
	key := uint64(14695981039346656037)
	for _, c := range word {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		} else if c >= utf8.RuneSelf {
			c = unicode.ToLower(c)
		}
		key = (key ^ uint64(c)) * 1099511628211
	}
	key = (key ^ key>>32) * 0x9E3779B97F4A7C15
	return key ^ key>>29
}

// usage counts a word's uses.
type usage struct {
	all, inside, capital, opens, closes, afterStop int32
	// stops counts those with a full stop, and the next two those in which the sentence plainly went on.
	stops, thenWord, thenNumber int32
	bytes                       int32
	// listed marks a dictionary's abbreviation.
	listed bool
}

// survey gathers the usage of words.
type survey map[uint64]*usage

func (s survey) addPassage(text string) {
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		s.addParagraph(paragraph)
	}
}

// addParagraph cuts only at spaces, which is several times quicker than the tokeniser and enough for counting.
func (s survey) addParagraph(text string) {
	var stopped *usage // the word before, if it had a full stop
	afterMark, afterStop, afterWord := true, false, false
	for field := range strings.SplitSeq(text, " ") {
		word := strings.TrimFunc(field, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
		first, _ := utf8.DecodeRuneInString(word)
		tail, bare := field, strings.HasPrefix(field, word)
		if word != "" {
			_, tail, _ = strings.Cut(field, word)
		}
		if stopped != nil && bare {
			stopped.thenWord += int32(bit(unicode.IsLower(first)))
			stopped.thenNumber += int32(bit(unicode.IsDigit(first)))
		}
		ends := tail != "" && strings.ContainsAny(tail, ".!?")
		if stopped = nil; unicode.IsLetter(first) {
			u, upper := s.of(word), unicode.IsUpper(first)
			u.all++
			u.inside += int32(bit(afterWord && bare))
			u.capital += int32(bit(afterWord && bare && upper))
			u.opens += int32(bit(afterMark && upper))
			u.afterStop += int32(bit(afterStop && !upper))
			u.closes += int32(bit(ends))
			u.stops += int32(bit(tail == "." || tail == ".,"))
			u.thenWord += int32(bit(tail == ".,"))
			if tail == "." {
				stopped = u
			}
		}
		afterMark, afterStop, afterWord = ends, tail == ".", tail == "" && word != "" || tail == ","
	}
}

func (s survey) of(word string) *usage {
	key := keyOf(word)
	u := s[key]
	if u == nil {
		u = &usage{bytes: int32(len(word))}
		s[key] = u
	}
	return u
}

const (
	// A word needs so many uses to have steps.
	minUses = 12
	// An abbreviation has at most so many bytes. Its sentence goes on at least minRunOns times,
	// and after one stop in runOnPeriod.
	maxAbbreviation = 7
	minRunOns       = 3
	runOnPeriod     = 4
	// One that is seen before numbers may also stand before words if one use in stopPeriod has the stop: "fig.", but not "no.".
	stopPeriod = 5
	// A dictionary's abbreviation has become a plain word, as "app" has, if it has so many uses for each that runs on.
	plainWordUses = 30
)

func (u *usage) habit() (h habit) {
	if u.all >= minUses {
		h = stepOf(u.capital, u.inside)<<capitalShift | stepOf(u.opens, u.all)<<opensShift |
			stepOf(u.closes, u.all)<<closesShift | stepOf(u.afterStop, u.all)<<afterStopShift
	}
	runsOn := func(count int32) bool {
		return u.bytes <= maxAbbreviation && count >= minRunOns && runOnPeriod*count >= u.stops
	}
	if runsOn(u.thenNumber) {
		h |= shortBeforeNumbers
	}
	// A single letter ends too many sentences, as a grade or a vitamin.
	if u.bytes > 1 && (runsOn(u.thenWord) || runsOn(u.thenWord+u.thenNumber) && stopPeriod*u.stops >= u.all) {
		h |= shortBeforeWords
	}
	switch mostUses := plainWordUses * (u.thenWord + u.thenNumber + 1); {
	case !u.listed || u.bytes == 1:
	case u.all <= mostUses:
		h |= shortBeforeWords
	case u.inside-u.capital <= mostUses:
		h |= shortInSmallLetters
	}
	return h
}

// stepOf puts a share on a scale from 1 to 7.
func stepOf(count, total int32) habit {
	step, share := habit(1), (float64(count)+0.1)/(float64(total)+1)
	for _, limit := range [...]float64{0.003, 0.015, 0.06, 0.18, 0.45, 0.85} {
		step += habit(bit(share > limit))
	}
	return step
}

// minTagUses is how often the treebanks must have a word for its tag to be kept. Rarer words then stand in for unseen ones.
const minTagUses = 3

// habits joins the survey to the commonest tag of each word in the documents.
func (s survey) habits(documents []Document) linear.Index {
	type tagged struct {
		word uint64
		tag  habit
	}
	counts, totals, commonest := map[tagged]int{}, map[uint64]int{}, map[uint64]habit{}
	for _, d := range documents {
		for _, sentence := range d.Sentences {
			for _, w := range sentence.Words {
				t := tagged{keyOf(w.Form), habit(linear.Hash(w.UPOS+w.XPOS)&tagMask) << tagShift}
				if w.UPOS == "VERB" || w.UPOS == "AUX" {
					t.tag |= verb
				}
				totals[t.word]++
				if counts[t]++; counts[t] > counts[tagged{t.word, commonest[t.word]}] {
					commonest[t.word] = t.tag
				}
			}
		}
	}
	all := map[uint64]uint32{}
	for key, u := range s {
		if h := u.habit(); h != 0 {
			all[key] = uint32(h)
		}
	}
	for key, tag := range commonest {
		if totals[key] >= minTagUses {
			all[key] |= uint32(tag)
		}
	}
	return linear.NewIndex(all)
}
