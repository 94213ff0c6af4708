package correct

// Class is a kind of function word. Other words have the class Content. Stored rankers depend on the order.
type Class uint8

// The classes.
const (
	Content Class = iota
	Article
	Determiner
	Preposition
	Pronoun
	Conjunction
	Modal
	// Auxiliary covers such verbs as be, have and do.
	Auxiliary
	Negation
	// Stop ends a sentence, and Pause is any other mark that is written against the word before it.
	Stop
	Pause
	Hyphen
	// Bracket covers marks that come in pairs, which are never edited.
	Bracket
)

// IsMark is true of all punctuation.
func (c Class) IsMark() bool { return c >= Stop }

// IsPunctuation leaves out the marks that come in pairs.
func (c Class) IsPunctuation() bool { return c.IsMark() && c != Bracket }
