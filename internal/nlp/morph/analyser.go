package morph

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
)

// Origin tells where a reading came from. The values are part of the model format.
type Origin uint8

// The origins, surest first. Those up to Compound vouch for the word's spelling.
const (
	// Listed in the lexicon, perhaps with a clitic added.
	Listed Origin = iota
	// Treebank readings were seen there, and no rule gives them.
	Treebank
	// Coded is an abbreviation or number with an ending.
	Coded
	Derived
	Compound
	// Uncapitalised is a name that was written with a small letter.
	Uncapitalised
	// AsName is a common word that serves as a name.
	AsName
	// Headed ends in a known word, after an unknown start.
	Headed
	Guessed
)

// MaxSupport is the Support of a word whose parts are all common in their places.
const MaxSupport = 7

// Reading is one analysis of a word.
type Reading struct {
	Lemma  string
	Tag    TagID
	Origin Origin
	// Support tells how usual the parts of a built word are.
	Support uint8
	// Seen is the Level of the times that the treebank gave the word this reading.
	Seen uint8
	// Guess is 0 unless the guesser proposed the reading, and then rises as it gets less likely.
	Guess uint8
}

// Formation is a language's own rules for words that its lexicon does not list.
type Formation interface {
	// Extend adds to a word's listed readings those that the rules give.
	Extend(word string, listed []Reading) []Reading
}

// Analyser lists the readings of words. It is safe for concurrent use.
type Analyser struct {
	Tags     *Tagset
	Observed *Observed
	// Lexicon and Formation are nil for a language that is known only from a treebank.
	Lexicon   *Lexicon
	Formation Formation
}

// Analysis is all that is known of a word out of context.
type Analysis struct {
	// Readings is never empty.
	Readings []Reading
	// Origin and Support are those of the surest reading.
	Origin  Origin
	Support uint8
}

// Known tells whether a lexicon, a treebank or a rule vouches for the word.
func (a *Analysis) Known() bool { return a.Origin <= Compound }

// The Level of treebank count from which a form needs no guesses.
const (
	wellSeen        = 6
	wellSeenCapital = 10
)

// Analyse reads a word that has been through letters.Plain.
func (a *Analyser) Analyse(word string) Analysis {
	lower := strings.ToLower(word)
	readings := make([]Reading, 0, 4)
	if a.Lexicon != nil {
		readings = lookUp(a.Lexicon, word, lower, Listed, readings)
	}
	if a.Formation != nil {
		readings = a.Formation.Extend(word, readings)
	}
	analysis := summarize(lookUp(a.Observed.Seen, word, lower, Treebank, readings))
	seen := a.Observed.Counts.Level(OfForm.Key(lower))
	switch {
	case !analysis.Known():
	case word != lower && seen < wellSeenCapital:
	case word == lower && seen < wellSeen && !hasRuleReading(analysis.Readings):
	default:
		return analysis
	}
	a.Observed.guesser.guess(word, func(lemma string, tag TagID, surprisal uint8) {
		// Of a word that the lexicon knows, all that is left to guess is that it is a name.
		if a.Lexicon == nil || analysis.Origin != Listed || a.Tags.List[tag].UPOS == "PROPN" && lemma == word {
			guessed := Reading{Lemma: lemma, Tag: tag, Origin: Guessed, Guess: surprisal + 1}
			analysis.Readings = Merge(analysis.Readings, guessed)
		}
	})
	return analysis
}

func hasRuleReading(readings []Reading) bool {
	for _, r := range readings {
		if r.Origin == Listed || r.Origin == Derived || r.Origin == Compound && r.Support > 1 {
			return true
		}
	}
	return false
}

// lookUp adds the entries of a word as written, in lower case, and as a name.
func lookUp(lexicon *Lexicon, word, lower string, origin Origin, readings []Reading) []Reading {
	add := func(form string, origin Origin) {
		for entry := range lexicon.Entries(form) {
			r := Reading{Lemma: entry.Lemma, Tag: entry.Tag, Origin: origin, Support: MaxSupport, Seen: entry.Level}
			readings = Merge(readings, r)
		}
	}
	add(word, origin)
	switch {
	case word != lower:
		add(lower, origin)
		if title := letters.Capitalize(lower); title != word {
			add(title, origin)
		}
	case len(readings) == 0:
		add(letters.Capitalize(lower), Uncapitalised)
	}
	return readings
}

// Merge adds a reading to a list, or adds its evidence to the same lemma and tag there.
func Merge(readings []Reading, r Reading) []Reading {
	for i := range readings {
		old := &readings[i]
		if old.Tag != r.Tag || old.Lemma != r.Lemma {
			continue
		}
		// The treebank's word is kept in Seen, so it leaves the rule that gave the reading on record.
		if r.Origin != Treebank && (r.Origin < old.Origin || r.Origin == old.Origin && r.Support > old.Support) {
			old.Origin, old.Support = r.Origin, r.Support
		}
		if old.Seen = max(old.Seen, r.Seen); old.Guess == 0 {
			old.Guess = r.Guess
		}
		return readings
	}
	return append(readings, r)
}

func summarize(readings []Reading) Analysis {
	a := Analysis{Readings: readings, Origin: Guessed}
	for _, r := range readings {
		if r.Seen > 0 && r.Origin != Uncapitalised && r.Origin != Listed {
			r.Origin, r.Support = Treebank, MaxSupport
		}
		if r.Origin < a.Origin || r.Origin == a.Origin && r.Support > a.Support {
			a.Origin, a.Support = r.Origin, r.Support
		}
	}
	return a
}
