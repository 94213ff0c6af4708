// Package labels names the one-word steps of which edit taggers build their edits.
package labels

// The steps of a word. Stored adapters name their outputs with these strings.
const (
	Keep         = "keep"
	Delete       = "delete"
	Replace      = "replace"
	Capitalize   = "capitalize"
	Uncapitalize = "uncapitalize"
	// Swap exchanges the word with the next, and Join writes the two as one.
	Swap = "swap"
	Join = "join"
	// Other is any change that has no step of its own.
	Other = "other"
	// Unclear marks a word in an error that was never mended. It is a target in training, not an output.
	Unclear = "unclear"
	// Insert puts a word in before this one. It is a step of the gap, and so stands beside any other.
	Insert = "insert"
	// FormPrefix starts the steps that inflect a word. Each language names the forms.
	FormPrefix = "form:"
	// MovePrefix starts the steps that move a word past several others. Such a step is on the first word of them all.
	MovePrefix = "move:"
)
