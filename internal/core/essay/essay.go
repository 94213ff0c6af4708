// Package essay holds one document while the engine's stages work on it.
//
// Everything here is plain data, so that a runner can send it between stages.
// Offsets count bytes of Essay.Text; they become code points only in the tables.
package essay

// Essay is one document and all that is known about it so far.
type Essay struct {
	Text string
	// L1 is the writer's first language, when the user named one.
	L1 string
	// Given is set when the input fixed the sentences and tokens, which must then stay as they are.
	Given bool
	// Foreign is set when the essay is plainly not in the model's language. It gets no edits.
	Foreign   bool
	Sentences []Sentence
	Reference Reference
	// EstimatedErrors holds how many edits of each type a corrector would make. It is nil where the model cannot say.
	EstimatedErrors map[string]float32
}

// Span is a half-open range.
type Span struct{ Start, End int32 }

// Sentence holds the layers of one sentence. It has at least one token.
type Sentence struct {
	// Tokens is the written layer, set by Tokenize. Lemmatize may cut a token that is two words run together.
	Tokens []Span
	// Words is the normalized layer, set by Lemmatize. It covers every token, in order.
	Words []Word
	// Respellings are the edits that turn the written layer into the normalized one.
	Respellings []Edit
	// Edits holds the candidates of Lemmatize and DetectErrors, and after Infer the settled edits in text order.
	Edits []Edit
	// ErrorProbabilities holds, for each of Tokens, the chance that a corrector changes it or inserts something
	// just before it. It is nil where the model cannot say.
	ErrorProbabilities []float32
	// EstimatedErrors is the sentence's part of the essay's. It has a meaning only where the essay has them.
	EstimatedErrors float32
	// Corrected holds the tokens and words of the sentence with its applied edits made, if Options.TagCorrected asks.
	// Its offsets count bytes of the essay's corrected text. It is nil when no token is left.
	Corrected *Sentence
}

// Word is a word that the learner meant.
//
// It covers Tokens[First:Last+1]: several tokens when it was written in pieces. Neighbouring
// words cover the same token when that token is fused ("della"), or given and so cannot be cut.
type Word struct {
	First, Last int32
	// Norm is the intended word, in the learner's letter case.
	Norm                     string
	Lemma, UPOS, XPOS, Feats string
	// Head counts words from 1, with 0 for the root. It has a meaning only when Deprel is set.
	Head   int32
	Deprel string
	// LemmaConfidence is the probability that Lemma is right.
	LemmaConfidence float32
	// Unknown marks a probable misspelling that was left as written.
	Unknown bool
	// Protected marks a word that no module may change, such as one of the user's own.
	Protected bool
	// Overridden marks a word whose analysis the user fixed.
	Overridden bool
}

// Edit replaces a span of the text.
type Edit struct {
	Span
	// Replacement carries its own spaces and capital letter.
	Replacement  string
	Type, Module string
	Confidence   float32
	Applied      bool
	// Alternatives ranks the replacements considered, starting with Replacement.
	Alternatives []string
	// Evidence is filled only when an explanation was asked for.
	Evidence []Evidence
	// Concords lists what the edit makes of the words that must agree with others.
	Concords []Concord
}

// Evidence is one named measurement behind an edit.
type Evidence struct {
	Name  string
	Value float32
}

// Concord says in which genders, numbers, cases or persons a word can stand, for agreement checks.
type Concord struct {
	// Slot names the word and the kind of agreement. Each language numbers them in its own way.
	Slot  int32
	Cells Cells
}

// Cells has a bit for each combination of features, such as the dative plural. Two words agree when they
// share one. A word with none agrees with anything.
type Cells uint64

// The type and module names that every language shares.
const (
	TypeSpelling    = "R:SPELL"
	TypeOrthography = "R:ORTH"
	TypeUnknown     = "UNK"
	ModuleSpelling  = "spelling"
)

// In returns the span's part of text.
func (s Span) In(text string) string { return text[s.Start:s.End] }

// Overlaps tells whether two spans share any text.
func (s Span) Overlaps(other Span) bool { return s.Start < other.End && other.Start < s.End }

// RespeltWords returns, for each word, the confidence of the respelling that made it, or 0.
func (s *Sentence) RespeltWords() []float32 {
	confidences, rest := make([]float32, len(s.Words)), s.Respellings
	for i := range s.Words {
		span := s.WordSpan(i)
		for len(rest) > 0 && rest[0].End <= span.Start {
			rest = rest[1:]
		}
		if len(rest) > 0 && rest[0].Overlaps(span) {
			confidences[i] = rest[0].Confidence
		}
	}
	return confidences
}

// ForgetParse empties the heads and relations.
func (s *Sentence) ForgetParse() {
	for i := range s.Words {
		s.Words[i].Head, s.Words[i].Deprel = 0, ""
	}
}

// Span returns the range of text from the sentence's first token to its last.
func (s *Sentence) Span() Span {
	return Span{s.Tokens[0].Start, s.Tokens[len(s.Tokens)-1].End}
}

// WordSpan returns the range of text that word i was written in.
func (s *Sentence) WordSpan(i int) Span {
	return Span{s.Tokens[s.Words[i].First].Start, s.Tokens[s.Words[i].Last].End}
}

// FromWords makes an essay whose sentences and tokens are given. Its text has
// one sentence a line, with a space between words.
func FromWords(sentences [][]string) *Essay {
	e := &Essay{Given: true}
	var text []byte
	for _, words := range sentences {
		if len(words) == 0 {
			continue
		}
		if len(text) > 0 {
			text = append(text, '\n')
		}
		tokens := make([]Span, len(words))
		for i, word := range words {
			if i > 0 {
				text = append(text, ' ')
			}
			tokens[i] = Span{int32(len(text)), int32(len(text) + len(word))}
			text = append(text, word...)
		}
		e.Sentences = append(e.Sentences, Sentence{Tokens: tokens})
	}
	e.Text = string(text)
	return e
}
