package generic

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/nlp/langcheck"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/parser"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
	"github.com/emend-nlp/emend/internal/nlp/spell/sirts"
)

// worker is one goroutine's working memory.
type worker struct {
	*Model
	chooser *disambig.Chooser
	names   disambig.Names
	// written and plain describe every token of the essay.
	written []*respell.Word
	plain   []*disambig.Word
	// meant describes each of the sentence's Words.
	meant []*disambig.Word
	// cuts lists the tokens of the sentence that are two words run together.
	cuts []int32

	trees *parser.Parser
	nodes []parser.Word
}

func (m *Model) worker() *worker {
	if k, found := m.workers.Get().(*worker); found {
		return k
	}
	return &worker{Model: m, chooser: m.disambiguator.NewChooser(), names: disambig.Names{}}
}

// Lemmatize sets each sentence's words and respellings, and adds the spelling edits.
func (m *Model) Lemmatize(e *essay.Essay) {
	k := m.worker()
	defer m.workers.Put(k)
	e.Foreign = k.survey(e).Foreign(m.coverage)
	done := 0
	for i := range e.Sentences {
		s := &e.Sentences[i]
		written, plain := k.written[done:done+len(s.Tokens)], k.plain[done:done+len(s.Tokens)]
		done += len(s.Tokens)
		var corrections []sirts.Correction
		// A quotation in another language is left alone too.
		native := !e.Foreign && !tally(written).Foreign(m.coverage)
		if native {
			corrections = k.check(e, s, respell.NewSentence(written, plain, k.names))
		}
		k.settle(e, s, written, corrections, native)
		k.tag(s)
	}
}

// survey describes every token, and notes the essay's names.
func (k *worker) survey(e *essay.Essay) langcheck.Tally {
	k.written, k.plain = k.written[:0], k.plain[:0]
	clear(k.names)
	for i := range e.Sentences {
		first := len(k.plain)
		for _, token := range e.Sentences[i].Tokens {
			w := k.speller.Word(letters.Plain(token.In(e.Text)))
			k.written, k.plain = append(k.written, w), append(k.plain, w.Word)
		}
		k.names.Note(k.plain[first:])
	}
	return tally(k.written)
}

func tally(words []*respell.Word) (t langcheck.Tally) {
	for _, w := range words {
		if w.Spelled && w.Case != letters.Title {
			t.Add(w.Familiar)
		}
	}
	return t
}

func (m *Model) isProtected(w *respell.Word) bool {
	return len(m.protected) > 0 && m.protected[w.Lower]
}

// isExplained is true of a non-word that is a fused token, or the first part of a compound whose last is left for later,
// as in "Ordnungs- und Strafrecht".
func (k *worker) isExplained(w *respell.Word, after string) bool {
	return strings.HasPrefix(after, "- ") || strings.HasPrefix(after, "-,") || k.split(w.Word, false) != nil
}

// check returns the decoder's doubts about a sentence, in order.
func (k *worker) check(e *essay.Essay, s *essay.Sentence, sentence respell.Sentence) (corrections []sirts.Correction) {
	sentence.Protected = make([]bool, len(sentence.Words))
	for i, w := range sentence.Words {
		sentence.Protected[i] = k.isProtected(w) || w.NonWord() && k.isExplained(w, e.Text[s.Tokens[i].End:])
	}
	switch {
	case k.decoder.IsPapers():
		return k.papers.Correct(&sentence, k.decoder)
	case k.decoder.Spelling == sirts.Baseline:
		return nil
	}
	for _, p := range k.speller.Check(&sentence) {
		// Joining must remove one space and nothing else: never a line end.
		if p.First == p.Last || e.Text[s.Tokens[p.First].End:s.Tokens[p.Last].Start] == " " {
			corrections = append(corrections, sirts.Correction{Proposal: p})
		}
	}
	return corrections
}

// settle lays out the sentence's words, respellings and edits. It leaves a word's own certainty in LemmaConfidence.
func (k *worker) settle(
	e *essay.Essay, s *essay.Sentence, written []*respell.Word, corrections []sirts.Correction, native bool,
) {
	s.Words, s.Respellings, s.Edits = make([]essay.Word, 0, len(s.Tokens)), nil, nil
	k.meant, k.cuts = k.meant[:0], k.cuts[:0]
	for i := 0; i < len(written); i++ {
		w := written[i]
		word := essay.Word{First: int32(i), Last: int32(i), Norm: s.Tokens[i].In(e.Text), LemmaConfidence: 1}
		word.Protected = k.isProtected(w)
		var accepted *sirts.Correction
		for ; len(corrections) > 0 && corrections[0].First <= i; corrections = corrections[1:] {
			c := &corrections[0]
			// A verb and the clitic that is joined on to it are still two words.
			c.Accepted = c.Accepted && (c.First == c.Last || k.forms == nil || k.split(c.Options[0].Words[0].Word, false) == nil)
			k.addEdit(e, s, c, written)
			if c.Accepted && c.First == i {
				accepted = c
			} else if c.First == c.Last && c.First == i {
				word.LemmaConfidence -= doubt(w, c)
			}
		}
		if accepted == nil {
			judged := native && !word.Protected && k.speller.Ranks()
			word.Unknown = judged && isProbablyWrong(w) && !k.isExplained(w, e.Text[s.Tokens[i].End:])
			k.add(e, s, word, w.Word)
			continue
		}
		word.Last, word.LemmaConfidence = int32(accepted.Last), accepted.LemmaProbability()
		for _, meant := range accepted.Options[0].Words {
			word.Norm = meant.Form
			if accepted.Pair == (sirts.Pair{}) {
				k.add(e, s, word, meant.Word)
			} else {
				k.add(e, s, word, k.speller.Reader.Narrow(meant.Word, accepted.Lemma, accepted.UPOS))
			}
		}
		words := accepted.Options[0].Words
		ranTogether := len(words) == 2 && words[0].Form+words[1].Form == letters.Plain(s.Tokens[i].In(e.Text))
		if ranTogether && !e.Given {
			k.cuts = append(k.cuts, int32(len(s.Words)-1))
		}
		i = accepted.Last
	}
	for _, second := range slices.Backward(k.cuts) {
		cut(s, second, e.Text)
	}
}

func isProbablyWrong(w *respell.Word) bool {
	return w.NonWord() && w.Case == letters.Lower && w.InText == 0 && w.Origin == morph.Guessed
}

// doubt is the probability that a word left as written stands for one with another lemma.
func doubt(w *respell.Word, c *sirts.Correction) (total float32) {
	for _, option := range c.Options {
		if !option.Words[0].HasLemma(w.Likeliest().Lemma) {
			total += option.Probability
		}
	}
	return min(total, 1)
}

// add appends a word, or the words of a fused token.
func (k *worker) add(e *essay.Essay, s *essay.Sentence, word essay.Word, meant *disambig.Word) {
	var parts []string
	if word.First == word.Last {
		parts = k.split(meant, e.Given)
	}
	if parts == nil {
		s.Words, k.meant = append(s.Words, word), append(k.meant, meant)
	}
	for _, part := range parts {
		word.Norm = part
		s.Words, k.meant = append(s.Words, word), append(k.meant, k.speller.Word(part).Word)
	}
}

// cut gives a word a token of its own, from the end of the one that it shares with the word before.
func cut(s *essay.Sentence, second int32, text string) {
	token := s.Words[second].First
	whole := s.Tokens[token]
	at := whole.End - 1 // the written halves may be longer than the words, with soft hyphens or loose accents
	left, right := s.Words[second-1].Norm, s.Words[second].Norm
	for at > whole.Start && (letters.Plain(text[whole.Start:at]) != left || letters.Plain(text[at:whole.End]) != right) {
		at--
	}
	if at == whole.Start {
		return // one of the two is itself fused
	}
	halves := []essay.Span{{Start: whole.Start, End: at}, {Start: at, End: whole.End}}
	s.Tokens = slices.Concat(s.Tokens[:token], halves, s.Tokens[token+1:])
	for i := range s.Words[second:] {
		s.Words[int(second)+i].First++
		s.Words[int(second)+i].Last++
	}
}

const maxAlternatives = 5

// addEdit records a doubt as a candidate edit, and an accepted one as a respelling too.
func (k *worker) addEdit(e *essay.Essay, s *essay.Sentence, c *sirts.Correction, written []*respell.Word) {
	best := c.Options[0]
	edit := essay.Edit{
		Span: essay.Span{Start: s.Tokens[c.First].Start, End: s.Tokens[c.Last].End}, Replacement: best.Text(),
		Type: essay.TypeSpelling, Module: essay.ModuleSpelling, Confidence: best.Probability,
	}
	if best.Source == respell.Split || best.Source == respell.Joined {
		edit.Type = essay.TypeOrthography
	}
	for _, option := range c.Options[:min(len(c.Options), maxAlternatives)] {
		edit.Alternatives = append(edit.Alternatives, option.Text())
	}
	if k.options.Explain {
		asWritten := k.speller.Fit(written, c.First, c.Last, written[c.First:c.Last+1]...)
		gain := k.speller.Fit(written, c.First, c.Last, best.Words...) - asWritten
		edit.Evidence = []essay.Evidence{
			{Name: "error model cost", Value: best.Cost}, {Name: "language model gain", Value: gain},
			{Name: "probability of the lemma", Value: c.LemmaProbability()},
		}
	}
	if c.Accepted {
		s.Respellings = append(s.Respellings, edit)
	}
	if k.options.Allows(essay.ModuleSpelling) {
		s.Edits = append(s.Edits, edit)
	}
}

// Tag sets the lemmas and tags of a sentence's words afresh, from their Norm. A fused token must be split already.
func (m *Model) Tag(words []essay.Word) {
	k := m.worker()
	defer m.workers.Put(k)
	k.meant = k.meant[:0]
	for i := range words {
		form := words[i].Norm
		if tokenize.IsPlaceholder(form) {
			form = tokenize.StandIn
		}
		k.meant, words[i].LemmaConfidence = append(k.meant, m.Word(form).Word), 1
	}
	clear(k.names)
	k.tag(&essay.Sentence{Words: words})
	for i := range words {
		if w := &words[i]; tokenize.IsPlaceholder(w.Norm) {
			w.Lemma, w.UPOS, w.Feats = w.Norm, "PROPN", ""
		}
	}
}

// tag gives the settled words their lemmas and tags.
func (k *worker) tag(s *essay.Sentence) {
	var choices []disambig.Choice
	switch k.decoder.Disambiguation {
	case sirts.Trigram:
		choices = k.papers.Disambiguate(k.meant)
	case sirts.None:
		choices = k.papers.Likeliest(k.meant)
	default:
		choices = k.chooser.Choose(k.meant, k.names)
	}
	for i, choice := range choices {
		word, tag := &s.Words[i], k.tags.List[choice.Tag]
		word.Lemma, word.UPOS, word.XPOS, word.Feats = choice.Lemma, tag.UPOS, tag.XPOS, tag.Feats
		if word.LemmaConfidence *= choice.Confidence; word.Unknown {
			word.LemmaConfidence /= 2
		}
		if k.meant[i].Case == letters.NoLetters && choice.Lemma == k.meant[i].Form {
			word.Lemma = word.Norm // a curly quotation mark is its own lemma
		}
	}
}
