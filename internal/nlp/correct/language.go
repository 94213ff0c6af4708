package correct

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// Language is all that the corrector asks of a language. One belongs to one goroutine, so it may give out ids as it meets words.
type Language interface {
	Vocabulary
	Spacing
	Analysis
	Judgement
	Agreement
}

// Vocabulary knows words by ids, whatever their letter case. An id may be token.Absent.
type Vocabulary interface {
	edittagger.Lexicon
	ID(text string) int32
	// Token is the id under which the models read a word. It may stand for all names, numbers or unknown words.
	Token(text string, id int32) int32
	// Word is in small letters, and empty for an id that is no word.
	Word(id int32) string
	ClassOf(id int32) Class
	Entry(id int32) Entry
	// Item is a token's id in the language models, with its log-probability among the words that share that id.
	Item(token int32) (item int32, logShare float32)
	// Pair rises with how often two words stand together, from 0 for those that are not known to.
	Pair(first, second int32) float32
	// Telltales are the articles that learners often leave out, and the forms that they most often get wrong.
	Telltales() (articles []int32, forms []int)
	// IsSpent tells that so many ids were given out that the next essay should have a new Language.
	IsSpent() bool
}

// Entry is what the models use of a word's entry in the lexicon.
type Entry struct {
	// IsWord is set for a word of the dictionary, and IsRare for one of those that a beginner is unlikely to know.
	IsWord, IsRare bool
	// IsName is set for a word that mostly has a capital. Capital is the share of its uses that do, out of 255.
	IsName  bool
	Capital uint8
	// Count is 8 log2(1+n), for n uses in the native text.
	Count uint8
	// Inflection is the same for words that are inflected alike.
	Inflection uint16
}

// Spacing says how words are written.
type Spacing interface {
	// Cased returns a word as it is usually written inside a sentence, and Spell as a change should write it.
	Cased(id int32) string
	Spell(s *Sentence, c *Change, id int32) string
	// LeansBack is true of a clitic, such as "n't". LeansForward is true of an elided word, such as "l'".
	LeansBack(word string) bool
	LeansForward(word string) bool
	// Spaced gives each word the space that usually stands before it.
	Spaced(words []string) []string
}

// Analysis prepares a sentence.
type Analysis interface {
	// Units returns the words as edits see them. A fused token, such as "zum", may be one.
	Units(text string, s *essay.Sentence) []essay.Word
	// Describe gives each place its tag, tallies the tenses, and may lock words.
	Describe(s *Sentence)
	// Reanalyse tags and parses units of which one has changed.
	Reanalyse(words []essay.Word)
	// Head returns the noun that a change bears on, or -1.
	Head(s *Sentence, c *Change) int
}

// Judgement finds changes and says what they are.
type Judgement interface {
	// Proposers follow the network's, whose scores they may use. Witnesses are asked after the screen.
	Proposers(network EditScorer) []Proposer
	Witnesses() []Witness
	// Inflect appends the changes that give a word one of edittagger.Lexicon's forms.
	Inflect(changes []Change, s *Sentence, at, form int) []Change
	// Amend fits a change's words to their neighbours, as "a" becomes "an". It reports false when the change cannot stand there.
	Amend(s *Sentence, c *Change) bool
	// Allows is asked about the changes that pass the common guard.
	Allows(s *Sentence, c *Change) bool
	Classify(s *Sentence, c *Change) Kind
	// Rejects is asked about each candidate once it has its Kind.
	Rejects(s *Sentence, c *Candidate) bool
	// Redirect may give a likely candidate a better cure for the same fault.
	Redirect(s *Slate, c *Change) (better Change, found bool)
}

// Agreement says which words must agree.
type Agreement interface {
	LinksOf(words []essay.Word) []infer.Link
	// Concords appends what a candidate makes of the words that must agree with others.
	Concords(concords []essay.Concord, s *Sentence, c *Candidate) []essay.Concord
	// SlotsOf lists the slots that a change of one word can set, and WordOf gives a slot's word, or a negative number.
	SlotsOf(s *Sentence, at int) []int32
	WordOf(slot int32) int32
}
