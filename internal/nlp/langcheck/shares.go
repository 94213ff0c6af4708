package langcheck

const (
	// A shorter text is never called foreign.
	minWords = 8
	// A foreign text has less than these shares of common words and of function words.
	minCommonShare   = 0.4
	minFunctionShare = 0.08
)

// Shares is the test for a language whose common words can be listed, such as English.
type Shares struct {
	// Words counts the text's tokens that have letters.
	Words int
	// Common counts those that a small dictionary has, and Function those like "the" and "of".
	Common, Function float32
}

// Foreign tells a foreign text from a badly misspelt one, which still has the language's function words.
func (s Shares) Foreign() bool {
	words := float32(s.Words)
	return s.Words >= minWords && s.Common/words < minCommonShare && s.Function < minFunctionShare*words
}
