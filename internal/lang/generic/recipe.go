package generic

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

// Files is one path or a list of paths in a recipe.
type Files []string

// UnmarshalTOML takes a string as a list of one.
func (f *Files) UnmarshalTOML(value any) error {
	list, isList := value.([]any)
	if !isList {
		list = []any{value}
	}
	for _, item := range list {
		path, isString := item.(string)
		if !isString {
			return errors.New(`name a file in quotation marks, or several like ["a", "b"]`)
		}
		*f = append(*f, path)
	}
	return nil
}

// Recipe names what a model learns from. docs/new-language.md describes each key.
type Recipe struct {
	Language     string `toml:"language"`
	Treebank     Files  `toml:"treebank"`
	HeldOut      Files  `toml:"held_out"`
	Text         Files  `toml:"text"`
	WordLists    Files  `toml:"word_lists"`
	Headwords    Files  `toml:"headwords"`
	Misspellings Files  `toml:"misspellings"`
	// CorrectedFiles hold learners' corrected text. A fifth of each one that HoldBack names too is kept for measuring.
	CorrectedFiles Files `toml:"corrected"`
	HoldBack       Files `toml:"hold_back"`
	// Correctors says who corrected them. A report quotes it beside its estimates.
	Correctors string `toml:"correctors"`
	// ReaderTokens is the most native text that the network of the grammar modules reads.
	ReaderTokens uint32 `toml:"reader_tokens"`
	// Fused gives the words of tokens that the treebank splits too seldom to show it.
	Fused map[string]string `toml:"fused"`
	// Ngrams and LemmaNgrams bound the sizes of the two language models.
	Ngrams      uint32 `toml:"ngrams"`
	LemmaNgrams uint32 `toml:"lemma_ngrams"`
	// ConfusedLetters replaces the groups of letters that differ only by their accents.
	ConfusedLetters []string `toml:"confused_letters"`
	// PlainRelations lists the treebank's subtypes, such as "obl:mode", that UD does not permit in the language.
	PlainRelations []string `toml:"plain_relations"`
	NoParse        bool     `toml:"no_parse"`
}

var languageCode = regexp.MustCompile(`^[a-z]{2,3}([-_][A-Za-z0-9]+)*$`)

// Check finds a recipe's mistakes before any time is spent on training. A family's own files go in more.
func (r *Recipe) Check(job recipe.Job, more ...string) error {
	if !languageCode.MatchString(r.Language) {
		return fmt.Errorf(`%s: give the language's ISO 639 code, like language = "it"`, job.File)
	}
	if len(r.Treebank) == 0 {
		return fmt.Errorf(`%s: name a CoNLL-U file to learn from, like treebank = "train.conllu"`, job.File)
	}
	named := slices.Concat(r.Treebank, r.HeldOut, r.Text, r.WordLists, r.Headwords, r.Misspellings, r.CorrectedFiles, more)
	for _, name := range named {
		if _, err := os.Stat(job.Path(name)); err != nil {
			return fmt.Errorf("%s names a file that cannot be read; check the path, or name its folder with --data: %w",
				job.File, err)
		}
	}
	return r.checkHoldBack(job)
}

func readTreebanks(job recipe.Job, files Files) (all []conllu.Sentence, err error) {
	for _, name := range files {
		sentences, err := conllu.Read(job.Path(name))
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(sentences, func(s conllu.Sentence) bool { return s.Words[0].UPOS != "" }) {
			return nil, fmt.Errorf("%s has no UPOS tags; name a treebank that fills the fourth column", job.Path(name))
		}
		all = append(all, sentences...)
	}
	return all, nil
}

// sentence is a treebank's sentence as its writer meant it, after letters.Plain.
type sentence struct {
	words []conllu.Word
	// tokens are as written, with a fused token in the place of its words.
	tokens []token
}

func (s *sentence) hasTree() bool {
	return !slices.ContainsFunc(s.words, func(w conllu.Word) bool { return w.Deprel == "" })
}

type token struct {
	form string
	// words has those of a fused token in lower case, with spaces between.
	words string
	// joined is set when no space follows.
	joined bool
	// meant is the form without its typing errors.
	meant string
}

func prepare(s *conllu.Sentence) sentence {
	p := sentence{words: s.Intended(nil)}
	for i := range p.words {
		w := &p.words[i]
		if w.Form, w.Lemma = letters.Plain(w.Form), letters.Plain(w.Lemma); w.Lemma == "" {
			w.Lemma = w.Form
		}
		if w.UPOS == "" {
			w.UPOS = "X"
		}
	}
	fused := s.Fused
	for i := 0; i < len(s.Words); i++ {
		w := &s.Words[i]
		t, misc := token{form: letters.Plain(w.Form), meant: letters.Plain(w.CorrectForm())}, w.Misc
		if len(fused) > 0 && fused[0].First <= i {
			var words []string
			for _, part := range s.Words[i : max(i, fused[0].Last)+1] {
				words = append(words, letters.Fold(part.Form))
			}
			form := letters.Plain(fused[0].Form)
			t, misc = token{form: form, meant: form, words: strings.Join(words, " ")}, fused[0].Misc
			i, fused = max(i, fused[0].Last), fused[1:]
		}
		t.joined = conllu.Value(misc, "SpaceAfter") == "No"
		p.tokens = append(p.tokens, t)
	}
	return p
}

// tagOf leaves out the features that describe the text and not the word.
func tagOf(w conllu.Word) morph.Tag {
	return morph.Tag{UPOS: w.UPOS, XPOS: w.XPOS, Feats: conllu.Without(conllu.Without(w.Feats, "ExtPos"), "Style")}
}

// readWordList calls visit with each line's first word, and the number after it or else 1.
func readWordList(path string, visit func(word string, count float64)) error {
	return recipe.Lines(path, func(line string) error {
		cells := strings.Fields(line)
		if phrase, _, tabbed := strings.Cut(line, "\t"); tabbed && strings.Contains(phrase, " ") {
			return nil
		}
		if len(cells) == 0 || strings.HasPrefix(line, "#") {
			return nil
		}
		count := 1.0
		if len(cells) > 1 {
			if number, err := strconv.ParseUint(cells[1], 10, 64); err == nil {
				count = max(float64(number), 1)
			}
		}
		word, _, _ := strings.Cut(cells[0], "/") // a Hunspell dictionary has its flags after a slash
		visit(letters.Plain(word), count)
		return nil
	})
}

// readPairs reads lines of a misspelling and the word meant. A first line that names the columns is skipped.
func readPairs(path string) (pairs []errormodel.Pair, err error) {
	headings, number := []string{"error", "misspelling", "wrong", "written", "typed", "form"}, 0
	err = recipe.Lines(path, func(line string) error {
		cells := strings.FieldsFunc(letters.Fold(line), func(r rune) bool { return r == '\t' || r == ';' || r == ',' })
		if len(cells) == 1 {
			cells = strings.Fields(cells[0])
		}
		for i := range cells {
			cells[i] = strings.Trim(cells[i], ` "`)
		}
		switch number++; {
		case len(cells) == 0 || number == 1 && slices.Contains(headings, cells[0]):
		case len(cells) < 2:
			return errors.New("write a misspelling and then the word meant, with a tab, a semicolon or a comma between")
		case cells[0] != cells[1] && cells[0] != "" && cells[1] != "":
			pairs = append(pairs, errormodel.Pair{Typed: cells[0], Intended: cells[1]})
		}
		return nil
	})
	return pairs, err
}
