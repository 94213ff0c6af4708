package generic

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
)

// fusions knows the tokens that stand for several words. All its strings are in lower case.
type fusions struct {
	// Whole gives the words of each token that the treebank mostly fuses: "della" is "di la".
	Whole map[string]string `json:"whole,omitempty"`
	// Ambiguous marks those that it also has as one word: "dei" can be "gods".
	Ambiguous map[string]bool `json:"ambiguous,omitempty"`
	// Endings gives the last words of any new token that ends so: "arlo" ends in the word "lo".
	Endings map[string]string `json:"endings,omitempty"`
}

const (
	// An ending is so many bytes of the host, and the clitics.
	hostEndBytes  = 2
	maxEndingSize = 10
	// A host's end and a clitic must each be found in this many tokens.
	minFusedTypes = 2
)

// split returns the words of a fused token in its letter case, or nil. Where the input gave the
// words they may be split already, so only tokens that are never single words are split there.
func (f *fusions) split(w *disambig.Word, given bool) []string {
	if len(f.Whole) == 0 {
		return nil
	}
	words := f.Whole[w.Lower]
	if given && f.Ambiguous[w.Lower] {
		return nil
	}
	if words == "" && !given && w.InTreebank == 0 && w.Case != letters.Title {
		for size := min(maxEndingSize, len(w.Lower)-2); size > hostEndBytes && words == ""; size-- {
			if clitics := f.Endings[w.Lower[len(w.Lower)-size:]]; clitics != "" {
				words = w.Lower[:len(w.Lower)-size+hostEndBytes] + " " + clitics
			}
		}
	}
	if words == "" {
		return nil
	}
	return strings.Fields(letters.MatchCase(words, w.Form))
}

// split adds to the fusions of the treebank those that the lexicon's enclitics make.
func (m *Model) split(w *disambig.Word, given bool) []string {
	words := m.Fusions.split(w, given)
	if words == nil && m.forms != nil && w.Origin == morph.Derived {
		if words = m.forms.Split(w.Lower); words != nil {
			return strings.Fields(letters.MatchCase(strings.Join(words, " "), w.Form))
		}
	}
	return words
}

// learnFusions lets the recipe's own list overrule the treebank.
func learnFusions(sentences []sentence, listed map[string]string) fusions {
	ways, single := map[string]map[string]int{}, map[string]int{}
	for _, s := range sentences {
		for _, token := range s.tokens {
			lower := strings.ToLower(token.form)
			if token.words == "" {
				single[lower]++
			} else if ways[lower] == nil {
				ways[lower] = map[string]int{token.words: 1}
			} else {
				ways[lower][token.words]++
			}
		}
	}
	f := fusions{Whole: map[string]string{}, Ambiguous: map[string]bool{}}
	for token, counts := range ways {
		best := slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b string) int { return counts[a] - counts[b] })
		if counts[best] > single[token] {
			if f.Whole[token] = best; single[token] > 0 {
				f.Ambiguous[token] = true
			}
		}
	}
	f.Endings = learnEndings(f.Whole, single)
	for token, words := range listed {
		f.Whole[letters.Fold(token)] = letters.Fold(words)
		delete(f.Ambiguous, letters.Fold(token))
	}
	return f
}

// learnEndings pairs every common end of a host with every common clitic, unless more single words end that way.
func learnEndings(whole map[string]string, single map[string]int) map[string]string {
	hostEnds, clitics, balance := map[string]int{}, map[string]int{}, map[string]int{}
	for token, words := range whole {
		host, rest, _ := strings.Cut(words, " ")
		if len(host) > hostEndBytes && host+strings.ReplaceAll(rest, " ", "") == token {
			hostEnds[host[len(host)-hostEndBytes:]]++
			clitics[rest]++
			balance[token[len(host)-hostEndBytes:]]++
		}
	}
	for word := range single {
		for size := hostEndBytes + 1; size <= min(maxEndingSize, len(word)-2); size++ {
			balance[word[len(word)-size:]]--
		}
	}
	endings := map[string]string{}
	for hostEnd, hosts := range hostEnds {
		for _, words := range slices.Sorted(maps.Keys(clitics)) {
			ending := hostEnd + strings.ReplaceAll(words, " ", "")
			if hosts >= 2*minFusedTypes && clitics[words] >= minFusedTypes && balance[ending] >= 0 && utf8.ValidString(ending) {
				endings[ending] = words
			}
		}
	}
	return endings
}
