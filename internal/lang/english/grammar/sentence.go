package grammar

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// sentence adds to the corrector's view what only English asks.
type sentence struct {
	*correct.Sentence
	*vocabulary
}

// tagOrder puts like tags side by side, so that one split of a tree can part them. Stored rankers depend on it.
var tagOrder = func() map[string]float32 {
	order := map[string]float32{}
	for i, tag := range strings.Fields(". , : CC IN TO RP WRB WDT WP EX PRP NNP NNPS NNS NN CD JJ JJR JJS " +
		"DT PDT PRP$ POS RB RBR RBS MD VBZ VBP VBD VB VBN VBG UH") {
		order[tag] = float32(i + 1)
	}
	return order
}()

func (s sentence) describe() {
	for i := range s.Words {
		word, p := &s.Words[i], &s.Places[i]
		p.Tag, p.TagOrder, p.IsVerb = word.XPOS, tagOrder[word.XPOS], isVerb(word)
		switch word.XPOS {
		case "VBD":
			s.Tally.Past++
		case "VBZ", "VBP":
			s.Tally.Present++
		case "NN", "NNS":
			s.Mention(word.Lemma)
		}
	}
	s.lockInformal()
}

// informalEndings are the second pieces of "gonna", "wanna" and "gotta".
var informalEndings = orthography.Set("na ta")

// lockInformal leaves those words to the writer, since they are a matter of style.
func (s sentence) lockInformal() {
	for i := 1; i < len(s.Words); i++ {
		if len(s.Words[i].Norm) == 2 && informalEndings[s.WordAt(i)] && s.RunsOn(i) {
			s.Places[i-1].Locked, s.Places[i].Locked = true, true
		}
	}
}

func isCommonNoun(word *essay.Word) bool { return word.XPOS == "NN" || word.XPOS == "NNS" }
func isVerb(word *essay.Word) bool       { return strings.HasPrefix(word.XPOS, "VB") }

// headOf returns the noun that a change bears on, or -1.
func (s sentence) headOf(c *correct.Change) int {
	if c.To > c.From && isCommonNoun(&s.Words[c.To-1]) {
		return c.To - 1
	}
	next := c.To
	if s.TagAt(next) == "DT" || s.TagAt(next) == "PRP$" {
		next++
	}
	return headFrom(s.Words, next)
}

// spoken returns a word without the capitals that would make it look like an abbreviation.
func (s sentence) spoken(i int) string {
	if s.Shouted && s.Places[i].ID >= 0 {
		return s.Lexicon.Cased(s.Places[i].ID)
	}
	return s.Words[i].Norm
}
