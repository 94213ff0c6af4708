package generic

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

const (
	// A word of the text is counted from this many uses. From attestingCount it is taken as rightly spelt.
	minTextCount   = 2
	attestingCount = 3
	// A word is a name when more than this share of its uses inside a sentence have a capital.
	nameShare = 0.9

	maxTextWords  = 60_000
	maxTextNgrams = 700_000
)

// uses counts a word of the text, and the times that it had a capital inside a sentence.
type uses struct {
	all, inside, named float64
	name               string
}

// isName tells whether the word nearly always has a capital.
func (u *uses) isName() bool { return u.named > nameShare*u.inside }

// TextCounts returns the words of the recipe's text that occur twice or more, in lower case and in order.
func (m *Material) TextCounts(path func(string) string) ([]morph.Counted, error) {
	found, err := countText(m.Text, path, &tokenize.Rules{})
	var words []morph.Counted
	for _, word := range slices.Sorted(maps.Keys(found)) {
		if u := found[word]; !u.isName() {
			words = append(words, morph.Counted{Form: word, Count: u.all})
		}
	}
	return words, err
}

func countText(files Files, path func(string) string, rules *tokenize.Rules) (map[string]*uses, error) {
	found := map[string]*uses{}
	for _, name := range files {
		err := edited.Sentences(path(name), edited.Train, 1, rules, func(words []string) {
			for i, word := range words {
				lower := strings.ToLower(word)
				u := found[lower]
				if u == nil {
					u = &uses{}
					found[strings.Clone(lower)] = u
				}
				if u.all++; !isInside(words, i) {
					continue
				}
				if u.inside++; lower != word {
					if u.named++; u.name == "" || letters.CaseOf(u.name) == letters.Upper && u.name != word {
						u.name = strings.Clone(word)
					}
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	maps.DeleteFunc(found, func(_ string, u *uses) bool { return u.all < minTextCount })
	return found, nil
}

// isInside tells whether nothing before word i could explain a capital letter.
func isInside(words []string, i int) bool {
	return i > 0 && (letters.CaseOf(words[i-1]) != letters.NoLetters || words[i-1] == ",")
}

func (t *trainer) trainWords(w *modelfile.Writer) error {
	c := conventions{
		Rules: learnRules(t.sentences), Fusions: learnFusions(t.sentences, t.material.Fused),
		Confusions: t.material.ConfusedLetters,
	}
	if t.forms != nil {
		c.Fusions.Endings = nil // the lexicon's enclitics are surer
	}
	if c.Confusions == nil {
		c.Confusions = accentGroups(t.sentences)
	}
	t.tags = morph.NewTagset(t.Tags)
	var examples []morph.Example
	for _, s := range t.sentences {
		examples = append(examples, t.examples(s)...)
		c.Parses = c.Parses || s.hasTree() && !t.material.NoParse
	}
	c.Tags, t.observed = t.tags.List, morph.Observe(examples, t.tags)

	var attested morph.Builder
	for _, token := range slices.Sorted(maps.Keys(c.Fusions.Whole)) {
		attested.Add(token, token, 0)
	}
	counts, err := t.countWords(&c.Rules, &attested)
	if err != nil {
		return err
	}
	w.PutJSON("conventions", c)
	t.observed.Put(w)
	modelfile.Put(w, "text_counts", morph.NewCounts(counts))
	attested.Build().Put(w, "attested")
	return nil
}

// countWords reads the text and the word lists, and adds to attested the words that they vouch for.
func (t *trainer) countWords(rules *tokenize.Rules, attested *morph.Builder) (map[uint64]float64, error) {
	found, err := countText(t.material.Text, t.job.Path, rules)
	if err != nil {
		return nil, err
	}
	analyser := t.analyser(t.observed.GuessingOnly())
	attest := func(word string) {
		// With a lexicon and rules to hand, a common word that they cannot build is a common misspelling.
		if t.Lexicon != nil {
			if a := analyser.Analyse(word); t.Lexicon.Has(word) || !a.Known() && !letters.StartsUpper(word) {
				return
			}
		}
		if t.forms == nil || t.forms.Modernize(word) == word {
			attested.Add(word, word, 0)
		}
	}
	var words []morph.Counted
	for _, lower := range slices.Sorted(maps.Keys(found)) {
		u, word := found[lower], lower
		if u.isName() {
			word = u.name
		}
		if letters.CaseOf(word) == letters.NoLetters {
			continue
		}
		if words = append(words, morph.Counted{Form: word, Count: u.all}); u.all >= attestingCount {
			attest(word)
		}
	}
	counts := analyser.CountLemmas(words)
	for lower, u := range found {
		if counts[morph.OfForm.Key(lower)] = u.all; u.named > 0 {
			counts[morph.OfName.Key(lower)] = u.all * u.named / u.inside
			if u.named < u.inside {
				counts[morph.OfSmall.Key(lower)] = u.all * (u.inside - u.named) / u.inside
			}
		}
	}
	listed := 0
	for _, name := range t.material.WordLists {
		err := readWordList(t.job.Path(name), func(word string, count float64) {
			if listed++; count > 1 {
				counts[morph.OfListed.Key(strings.ToLower(word))] += count
			}
			attest(word)
		})
		if err != nil {
			return nil, err
		}
	}
	for _, name := range t.material.Headwords {
		err := readWordList(t.job.Path(name), func(lemma string, _ float64) { counts[morph.OfHeadword.Key(lemma)] = 1 })
		if err != nil {
			return nil, err
		}
	}
	t.job.Logf("words: %d tags, %d words counted in text, %d listed", len(t.tags.List), len(found), listed)
	return counts, t.countApart(rules, found, counts)
}

// countApart counts the pairs of words that the text also has as one word.
func (t *trainer) countApart(rules *tokenize.Rules, found map[string]*uses, counts map[uint64]float64) error {
	for _, name := range t.material.Text {
		err := edited.Sentences(t.job.Path(name), edited.Train, 1, rules, func(words []string) {
			before := strings.ToLower(words[0])
			for _, word := range words[1:] {
				word = strings.ToLower(word)
				if len(before) > 1 && len(word) > 1 && found[before+word] != nil {
					counts[morph.OfApart.Key(before+" "+word)]++
				}
				before = word
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *trainer) trainNgrams(w *modelfile.Writer) error {
	var text ngram.OpenTrainer
	add := func(words []string) {
		for _, word := range words {
			text.Add(strings.ToLower(word), respell.Class(word))
		}
		text.End()
	}
	for _, name := range t.material.Text {
		if err := edited.Sentences(t.job.Path(name), edited.Train, 1, &t.Rules, add); err != nil {
			return err
		}
	}
	for i, s := range t.sentences {
		if !t.isTuning(i) {
			add(s.corrected().Meant)
		}
	}
	text.Train(maxTextWords, cmp.Or(int(t.material.Ngrams), maxTextNgrams)).Put(w, "words")
	return nil
}

// corrected returns the sentence as written and as its annotators corrected it.
func (s *sentence) corrected() (c respell.Corrected) {
	for _, token := range s.tokens {
		c.Written, c.Meant = append(c.Written, token.form), append(c.Meant, strings.Fields(token.meant)...)
	}
	return c
}
