// Package conllu reads CoNLL-U files for training.
package conllu

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/data/recipe"
)

// The columns of a word line, in order.
const (
	idColumn = iota
	formColumn
	lemmaColumn
	uposColumn
	xposColumn
	featsColumn
	headColumn
	deprelColumn
	_ // enhanced dependencies
	miscColumn
	columns
)

// Word is one syntactic word. A column that holds "_" is read as empty, except Form.
type Word struct {
	Form, Lemma, UPOS, XPOS, Feats string
	// Head counts words from 1, with 0 for the root. It has a meaning only when Deprel is set.
	Head         int
	Deprel, Misc string
}

// Fused is a token that stands for Words[First:Last+1], such as Italian "della".
type Fused struct {
	Form        string
	First, Last int
	Misc        string
}

// Sentence is one annotated sentence. It has at least one word.
type Sentence struct {
	// Text is the "# text" comment, if there is one.
	Text  string
	Words []Word
	Fused []Fused
	// NewDocument and NewParagraph tell whether a "# newdoc" or "# newpar" comment stands before it.
	NewDocument, NewParagraph bool
}

// Read returns the sentences of a plain, .gz or .zst file. Empty nodes are left out.
func Read(path string) ([]Sentence, error) {
	var r reader
	if err := recipe.Lines(path, r.line); err != nil {
		return nil, err
	}
	if err := r.finish(); err != nil {
		return nil, fmt.Errorf("%s, last line: %w", path, err)
	}
	if len(r.sentences) == 0 {
		return nil, fmt.Errorf("%s holds no sentences; name a CoNLL-U file", path)
	}
	return r.sentences, nil
}

type reader struct {
	sentences []Sentence
	current   Sentence
}

func (r *reader) line(line string) error {
	if strings.TrimSpace(line) == "" {
		return r.finish()
	}
	if line[0] == '#' {
		if text, found := strings.CutPrefix(line, "# text = "); found {
			r.current.Text = text
		}
		r.current.NewDocument = r.current.NewDocument || strings.HasPrefix(line, "# newdoc")
		r.current.NewParagraph = r.current.NewParagraph || strings.HasPrefix(line, "# newpar")
		return nil
	}
	cells := strings.Split(line, "\t")
	if len(cells) != columns {
		return fmt.Errorf("it has %d columns, and CoNLL-U has %d; separate them with tabs", len(cells), columns)
	}
	for i := lemmaColumn; i < columns; i++ {
		if cells[i] == "_" {
			cells[i] = ""
		}
	}
	if strings.Contains(cells[idColumn], ".") {
		return nil
	}
	from, to, fused := strings.Cut(cells[idColumn], "-")
	next := len(r.current.Words) + 1
	if from != strconv.Itoa(next) {
		return fmt.Errorf("its ID is %q, and %d was expected; put a blank line between sentences", cells[idColumn], next)
	}
	if cells[formColumn] == "" {
		return fmt.Errorf("word %d has an empty FORM; write the word", next)
	}
	if fused {
		last, err := strconv.Atoi(to)
		if err != nil || last < next {
			return fmt.Errorf("%q is not a range of words; write it like 3-4", cells[idColumn])
		}
		token := Fused{Form: cells[formColumn], First: next - 1, Last: last - 1, Misc: cells[miscColumn]}
		r.current.Fused = append(r.current.Fused, token)
		return nil
	}
	word := Word{
		Form: cells[formColumn], Lemma: cells[lemmaColumn], UPOS: cells[uposColumn], XPOS: cells[xposColumn],
		Feats: cells[featsColumn], Misc: cells[miscColumn],
	}
	if cells[headColumn] != "" {
		head, err := strconv.Atoi(cells[headColumn])
		if err != nil || head < 0 {
			return fmt.Errorf("its HEAD is %q; write a word's number, 0 or _", cells[headColumn])
		}
		word.Head, word.Deprel = head, cells[deprelColumn]
	}
	r.current.Words = append(r.current.Words, word)
	return nil
}

func (r *reader) finish() error {
	s := r.current
	r.current = Sentence{}
	for i, word := range s.Words {
		if word.Head > len(s.Words) {
			return fmt.Errorf("word %d of the sentence that ends here has HEAD %d, which is past the last word; mend it",
				i+1, word.Head)
		}
	}
	for _, token := range s.Fused {
		if token.Last >= len(s.Words) {
			return fmt.Errorf("the range of %q in the sentence that ends here goes past the last word; mend it", token.Form)
		}
	}
	if len(s.Words) > 0 {
		r.sentences = append(r.sentences, s)
	}
	return nil
}

// Value returns the value of a key in a FEATS or MISC column, or "".
func Value(column, key string) string {
	for pair := range strings.SplitSeq(column, "|") {
		if name, value, _ := strings.Cut(pair, "="); name == key {
			return value
		}
	}
	return ""
}

// Without returns a FEATS or MISC column less one key.
func Without(column, key string) string {
	if !strings.Contains(column, key) {
		return column
	}
	var kept []string
	for pair := range strings.SplitSeq(column, "|") {
		if name, _, _ := strings.Cut(pair, "="); name != key {
			kept = append(kept, pair)
		}
	}
	return strings.Join(kept, "|")
}

// Typo tells whether the word is marked as wrongly written.
func (w *Word) Typo() bool { return Value(w.Feats, "Typo") == "Yes" }

// CorrectForm returns what should have been written, or Form when the treebank does not say.
func (w *Word) CorrectForm() string {
	if form := Value(w.Misc, "CorrectForm"); form != "" && form != "_" {
		return form
	}
	return w.Form
}

// Intended returns the words as their writer meant them: each has its CorrectForm and no Typo
// feature, and the pieces of a word written apart (goeswith) are joined. A correction that
// keep refuses is not made; keep may be nil.
func (s *Sentence) Intended(keep func(w *Word, correct string) bool) []Word {
	words := make([]Word, 0, len(s.Words))
	numbers := make([]int, len(s.Words)+1)
	corrected := false
	for i, word := range s.Words {
		if word.Deprel == "goeswith" && len(words) > 0 && word.Head <= i && numbers[word.Head] == len(words) {
			first := &words[len(words)-1]
			if !corrected {
				first.Form += word.Form
			}
			// Penn tags mark every piece but the last as GW.
			if first.XPOS == "GW" {
				first.XPOS = word.XPOS
			}
			if first.UPOS == "X" {
				first.UPOS = word.UPOS
			}
		} else {
			correct := word.CorrectForm()
			corrected = correct != word.Form && !strings.Contains(correct, " ") && (keep == nil || keep(&word, correct))
			if corrected {
				word.Form = correct
			}
			word.Feats = Without(word.Feats, "Typo")
			words = append(words, word)
		}
		numbers[i+1] = len(words)
	}
	for i := range words {
		words[i].Head = numbers[words[i].Head]
	}
	return words
}
