package lexicon

// Form is a place in a word's inflection table.
type Form uint8

// The forms of nouns, verbs and adjectives. Each table starts with its lemma.
const (
	Singular Form = iota
	Plural
	Base
	Past
	Participle
	Gerund
	Third
	Positive
	Comparative
	Superlative
	// Adverb has no table: it appears only in Entry.Forms.
	Adverb
)

const paradigmSize = 5

// Lemma returns the form that heads this form's table.
func (f Form) Lemma() Form {
	switch {
	case f <= Plural:
		return Singular
	case f <= Third:
		return Base
	}
	return Positive
}

// Analysis reads a word as one form of one lemma.
type Analysis uint32

// An Analysis has its Form in so many low bits, and the number of its table above them.
const formBits = 4

// Form returns the analysis's place in its table.
func (a Analysis) Form() Form { return Form(a & (1<<formBits - 1)) }

// Analyses returns the readings of a word, those of common lemmas first.
func (l *Lexicon) Analyses(id int32) []Analysis {
	if id < 0 {
		return nil
	}
	return l.analyses[l.starts[id]:l.starts[id+1]]
}

// Inflect returns another form from an analysis's table, or Absent.
func (l *Lexicon) Inflect(a Analysis, to Form) int32 {
	if to.Lemma() != a.Form().Lemma() {
		return Absent
	}
	return l.paradigms[int(a>>formBits)*paradigmSize+int(to-to.Lemma())]
}

// Reinflect returns another form of a word by its likeliest reading in that part of speech, or Absent.
func (l *Lexicon) Reinflect(id int32, to Form) int32 {
	for _, a := range l.Analyses(id) {
		if other := l.Inflect(a, to); other != Absent {
			return other
		}
	}
	return Absent
}

// Related tells whether two words are forms of one lemma, and which form the second is.
func (l *Lexicon) Related(from, to int32) (Form, bool) {
	for _, b := range l.Analyses(to) {
		for _, a := range l.Analyses(from) {
			if a>>formBits == b>>formBits {
				return b.Form(), true
			}
		}
	}
	return 0, false
}
