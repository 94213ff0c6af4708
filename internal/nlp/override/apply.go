package override

import (
	"cmp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
)

// Model is what overrides need of a language, to analyse the words that they put in.
type Model interface {
	Tokenize(e *essay.Essay)
	Lemmatize(e *essay.Essay)
}

// Table applies overrides. It is safe for concurrent use.
type Table struct {
	model Model
	// byForm is keyed by the plain form. A key in lower case matches any letter case.
	byForm map[string]*essay.Override
	// starts holds every beginning of every folded form.
	starts map[string]bool
	edits  bool
}

// NewTable indexes the overrides of some options.
func NewTable(options *essay.Options, model Model) *Table {
	t := &Table{model: model, byForm: map[string]*essay.Override{}, starts: map[string]bool{}}
	t.edits = options.Allows(essay.ModuleSpelling)
	for i := range options.Overrides {
		o := &options.Overrides[i]
		t.byForm[letters.Plain(o.Form)] = o
		folded := letters.Fold(o.Form)
		for end := range len(folded) + 1 {
			t.starts[folded[:end]] = true
		}
	}
	return t
}

func (t *Table) find(written string) *essay.Override {
	return cmp.Or(t.byForm[letters.Plain(written)], t.byForm[letters.Fold(written)])
}

// match returns the override of the longest run of tokens from first, and the run's last token.
func (t *Table) match(text string, tokens []essay.Span, first int) (found *essay.Override, last int) {
	for end := first; end < len(tokens); end++ {
		written := text[tokens[first].Start:tokens[end].End]
		if !t.starts[letters.Fold(written)] {
			break
		}
		if o := t.find(written); o != nil {
			found, last = o, end
		}
	}
	return found, last
}

// Apply changes the normalized layer of an essay that has just been lemmatized.
func (t *Table) Apply(e *essay.Essay) {
	for i := range e.Sentences {
		f := fixing{Table: t, essay: e, Sentence: &e.Sentences[i]}
		for first := 0; first < len(f.Tokens); first++ {
			if o, last := t.match(e.Text, f.Tokens, first); o != nil {
				first = f.fix(o, first, last)
			}
		}
		f.finish()
	}
}

// fixing is one sentence under change.
type fixing struct {
	*Table
	*essay.Sentence
	essay *essay.Essay
	// fixed holds the override of each word that has one, by the word's place.
	fixed map[int]fixed
}

// fixed is an override, and which of its words this one is.
type fixed struct {
	*essay.Override
	word int
}

// fix gives Tokens[first:last+1] their words, and returns the place of the last of them afterwards.
func (f *fixing) fix(o *essay.Override, first, last int) int {
	from := slices.IndexFunc(f.Words, func(w essay.Word) bool { return int(w.Last) >= first })
	to := from
	for to < len(f.Words) && int(f.Words[to].First) <= last {
		to++
	}
	if f.fixed == nil {
		f.fixed = map[int]fixed{}
	}
	sameBorders := int(f.Words[from].First) == first && int(f.Words[to-1].Last) == last
	sameWordCount := to-from == strings.Count(o.Form, " ")+1
	if o.Norm == "" && sameBorders && sameWordCount {
		for i := from; i < to; i++ {
			f.fixed[i] = fixed{o, i - from}
		}
		return last
	}
	span := essay.Span{Start: f.Tokens[first].Start, End: f.Tokens[last].End}
	norm := normOf(o, span.In(f.essay.Text))
	pieces := f.pieces(o, norm)
	// Tokens that the model had joined to these go back to being words as written.
	before, after := f.asWritten(f.Words[from].First, int32(first)), f.asWritten(int32(last)+1, f.Words[to-1].Last+1)
	f.respell(essay.Span{Start: f.Tokens[f.Words[from].First].Start, End: f.Tokens[f.Words[to-1].Last].End}, span, norm)
	words := slices.Concat(before, make([]essay.Word, len(pieces)), after)
	f.Words = slices.Replace(f.Words, from, to, words...)
	from += len(before)
	if first == last && len(pieces) > 1 && !f.essay.Given && strings.Join(pieces, "") == span.In(f.essay.Text) {
		last = f.cut(first, pieces, from+len(pieces))
	}
	for i, piece := range pieces {
		token := int32(min(first+i, last))
		f.Words[from+i] = essay.Word{First: token, Last: token, Norm: piece, Protected: o.Norm != ""}
		f.fixed[from+i] = fixed{o, i}
	}
	f.Words[from+len(pieces)-1].Last = int32(last)
	return last
}

// normOf gives an override's normal form the capitals that were written and that its form lacks.
func normOf(o *essay.Override, written string) string {
	switch {
	case o.Norm == "" || o.Norm == o.Form:
		return written
	case letters.Plain(o.Form) == letters.Plain(written):
		return o.Norm
	}
	return letters.MatchCase(o.Norm, written)
}

// pieces cuts a normal form into words: as the linguist did where they analysed it, and otherwise as the model would.
func (f *fixing) pieces(o *essay.Override, norm string) (pieces []string) {
	if *o != (essay.Override{Form: o.Form, Norm: o.Norm}) {
		return strings.Fields(norm)
	}
	e := essay.Essay{Text: norm}
	f.model.Tokenize(&e)
	for _, s := range e.Sentences {
		for _, token := range s.Tokens {
			pieces = append(pieces, token.In(norm))
		}
	}
	return pieces
}

func (f *fixing) asWritten(from, to int32) (words []essay.Word) {
	for token := from; token < to; token++ {
		words = append(words, essay.Word{First: token, Last: token, Norm: f.Tokens[token].In(f.essay.Text)})
	}
	return words
}

// cut makes a token one for each piece, renumbers the words from later on, and returns the last new token.
func (f *fixing) cut(token int, pieces []string, later int) int {
	spans, at := make([]essay.Span, len(pieces)), f.Tokens[token].Start
	for i, piece := range pieces {
		spans[i], at = essay.Span{Start: at, End: at + int32(len(piece))}, at+int32(len(piece))
	}
	f.Tokens = slices.Concat(f.Tokens[:token], spans, f.Tokens[token+1:])
	for i := later; i < len(f.Words); i++ {
		f.Words[i].First += int32(len(pieces) - 1)
		f.Words[i].Last += int32(len(pieces) - 1)
	}
	return token + len(pieces) - 1
}

// respell drops the model's changes to cleared, and makes span read as norm.
func (f *fixing) respell(cleared, span essay.Span, norm string) {
	inside := func(edit essay.Edit) bool { return edit.Overlaps(cleared) }
	f.Respellings = slices.DeleteFunc(slices.Clone(f.Respellings), inside)
	f.Edits = slices.DeleteFunc(slices.Clone(f.Edits), inside)
	written := span.In(f.essay.Text)
	if norm == written {
		return
	}
	edit := essay.Edit{
		Span: span, Replacement: norm, Alternatives: []string{norm},
		Type: essay.TypeSpelling, Module: essay.ModuleSpelling, Confidence: 1,
	}
	if unspaced := strings.NewReplacer(" ", "", "-", ""); strings.EqualFold(unspaced.Replace(norm), unspaced.Replace(written)) {
		edit.Type = essay.TypeOrthography
	}
	f.Respellings = append(f.Respellings, edit)
	slices.SortStableFunc(f.Respellings, func(a, b essay.Edit) int { return cmp.Compare(a.Start, b.Start) })
	if f.edits {
		f.Edits = append(f.Edits, edit)
	}
}

// finish lets the model analyse the new words, and then puts in what the linguist gave.
func (f *fixing) finish() {
	if slices.ContainsFunc(f.Words, func(w essay.Word) bool { return w.UPOS == "" }) {
		f.analyse()
	}
	for i := range f.Words {
		w := &f.Words[i]
		// A misspelling of a listed word is analysed as that word is, unless its own row says otherwise.
		if o := f.find(w.Norm); o != nil && (o.Norm == "" || o.Norm == o.Form) {
			fixed{o, 0}.set(w)
		}
		if o, found := f.fixed[i]; found {
			o.set(w)
		}
	}
}

// ownLemmaConfidence is the probability given to a word that serves as its own lemma, for want of a better one.
const ownLemmaConfidence = 0.5

func (f *fixing) analyse() {
	norms := make([]string, len(f.Words))
	for i, w := range f.Words {
		norms[i] = w.Norm
	}
	e := essay.FromWords([][]string{norms})
	f.model.Lemmatize(e)
	for _, read := range e.Sentences[0].Words {
		for i := read.First; i <= read.Last; i++ {
			w := &f.Words[i]
			if w.UPOS != "" {
				continue
			}
			w.UPOS, w.XPOS, w.Feats = read.UPOS, read.XPOS, read.Feats
			w.Lemma, w.LemmaConfidence = read.Lemma, read.LemmaConfidence
			if read.Norm != w.Norm { // the model would have changed the word, so its lemma is another word's
				w.Lemma, w.LemmaConfidence = w.Norm, ownLemmaConfidence
			}
		}
	}
}

func (o fixed) set(w *essay.Word) {
	value := func(cell string) string {
		if values := strings.Fields(cell); o.word < len(values) && values[o.word] != "_" {
			return values[o.word]
		}
		return ""
	}
	w.Overridden = true
	if upos := value(o.UPOS); upos != "" && upos != w.UPOS {
		w.UPOS, w.XPOS, w.Feats = upos, "", "" // the model's described another part of speech
	}
	if lemma := value(o.Lemma); lemma != "" {
		w.Lemma, w.LemmaConfidence = lemma, 1
	}
	w.XPOS, w.Feats, w.Unknown = cmp.Or(value(o.XPOS), w.XPOS), cmp.Or(value(o.Feats), w.Feats), false
}

// Guard drops the edits that other modules proposed for words whose normal form is fixed.
func (t *Table) Guard(e *essay.Essay) {
	for i := range e.Sentences {
		s := &e.Sentences[i]
		for first := 0; first < len(s.Tokens) && len(s.Edits) > 0; first++ {
			o, last := t.match(e.Text, s.Tokens, first)
			if o == nil {
				continue
			}
			span := essay.Span{Start: s.Tokens[first].Start, End: s.Tokens[last].End}
			s.Edits = slices.DeleteFunc(s.Edits, func(edit essay.Edit) bool {
				own := edit.Span == span && edit.Module == essay.ModuleSpelling && edit.Confidence == 1
				return edit.Overlaps(span) && (o.Norm != "" && !own || edit.Type == essay.TypeUnknown)
			})
			first = last
		}
	}
}
