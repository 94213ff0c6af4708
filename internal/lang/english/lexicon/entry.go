package lexicon

import "math"

// Entry is what the lexicon knows of one folded word.
type Entry struct {
	// Level is SCOWL's size class for the word in small letters, from 10 (commonest) to 80, or 0 if unlisted.
	Level uint8
	// NameLevel is the same for the word with a capital. Words only in the lists of names have 70.
	NameLevel uint8
	// Count and Books are 8 log2(1+n), for n occurrences in the native text and n thousand in Google Books.
	Count, Books uint8
	// Capital is the share of uses inside a sentence that start with a capital, out of 255.
	Capital uint8
	Flags   Flags
	// Forms has the bit 1<<form for each Form that the word can be.
	Forms uint16
}

// Flags are yes-or-no facts about a word.
type Flags uint8

// The flags of an Entry.
const (
	// AllCapitals marks a word that is mostly written so.
	AllCapitals Flags = 1 << iota
	// British and American mark spellings of one variety only.
	British
	American
	// VowelSound and ConsonantSound tell how the word can begin when spoken.
	VowelSound
	ConsonantSound
	// Mass marks a noun that is seldom counted.
	Mass
	// Person marks a forename or surname.
	Person
)

// Steps of Entry.Level and Entry.NameLevel. Each takes in the words of those before it.
const (
	// BasicLevel holds the words that a beginner knows.
	BasicLevel = 20
	// CommonLevel holds those of a small dictionary.
	CommonLevel = 35
	// knownNameLevel holds the names that most readers have met.
	knownNameLevel = 50
	// dictionaryLevel holds those of an ordinary spelling checker.
	dictionaryLevel = 60
	// obscureLevel is the last whose words are kept when no text has them.
	obscureLevel = 70
)

// Doubling is how much Entry.Count and Entry.Books rise when a word is twice as common.
const Doubling = 8

// Steps of Entry.Count, each named for about so many uses in the native text.
const (
	Uses2      = 12
	Uses8      = 3 * Doubling
	Uses16     = 4 * Doubling
	Uses32     = 5 * Doubling
	Uses64     = 6 * Doubling
	Uses128    = 7 * Doubling
	Uses180    = 60
	Uses1000   = 10 * Doubling
	Uses14_000 = 110
	Uses80_000 = 130
)

// Steps of Entry.Capital, with the share of the word's uses that each stands for.
const (
	OftenCapital        = 100 // 39%
	halfCapital         = 128 // 50%
	mostlyCapital       = 200 // 78%
	NearlyAlwaysCapital = 235 // 92%
	alwaysCapital       = 245 // 96%
	fullCapital         = 255
)

// LogCount returns the natural logarithm of one more than the word's uses in the native text.
func (e Entry) LogCount() float32 { return float32(e.Count) * (math.Ln2 / Doubling) }

// IsName tells whether the word mostly has a capital.
func (e Entry) IsName() bool { return e.Capital >= mostlyCapital }

// IsKnownName tells whether the word, with a capital, is a name that most readers have met.
func (e Entry) IsKnownName() bool { return e.NameLevel != 0 && e.NameLevel <= knownNameLevel }

// IsWord tells whether the word, in small letters, is one that a dictionary for learners would accept.
func (e Entry) IsWord() bool { return e.Level != 0 && e.Level <= dictionaryLevel }

// IsCommonWord tells whether even a small dictionary has the word, in small letters.
func (e Entry) IsCommonWord() bool { return e.Level != 0 && e.Level <= CommonLevel }

// IsRareWord tells whether this is a word that a beginner is unlikely to know.
func (e Entry) IsRareWord() bool {
	return e.IsWord() && e.Level > BasicLevel && e.Capital < halfCapital
}

// IsListed tells whether any list has the word, as a word or as a name.
func (e Entry) IsListed() bool { return e.Level != 0 || e.NameLevel != 0 }

// Is tells whether the word can be a form.
func (e Entry) Is(form Form) bool { return e.Forms&(1<<form) != 0 }

// Has tells whether the word has any of some flags.
func (e Entry) Has(flags Flags) bool { return e.Flags&flags != 0 }
