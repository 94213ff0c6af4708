package generic

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
)

// minEvidence is how often a treebank must show a habit of tokenisation.
const minEvidence = 3

// learnRules finds how a treebank cuts its text into tokens.
func learnRules(sentences []sentence) tokenize.Rules {
	counts, clitics := map[string]int{}, map[string]int{}
	var elisions, ordinals, hyphensApart, hyphensWithin int
	for _, s := range sentences {
		for i, token := range s.tokens {
			form := strings.ToLower(token.form)
			counts[form]++
			hasLetter, touches := letters.CaseOf(form) != letters.NoLetters, i > 0 && s.tokens[i-1].joined
			switch {
			case form == "-" && touches && token.joined:
				hyphensApart++
			case !hasLetter:
				if len(form) > 1 && strings.TrimLeft(form, "0123456789") == "." {
					ordinals++
				}
			case strings.HasSuffix(form, "'") && token.joined:
				elisions++
			case strings.Contains(form, "'") && touches && canHostClitic(s.tokens[i-1].form):
				clitics[form]++
			case strings.Contains(strings.Trim(form, "-"), "-"):
				hyphensWithin++
			}
		}
	}
	common := minEvidence + len(sentences)/100 // more than quotations from other languages would give
	rules := tokenize.Rules{
		Abbreviations: learnAbbreviations(sentences, counts), Elisions: elisions >= common,
		OrdinalStops: ordinals >= common, SplitHyphens: hyphensApart > hyphensWithin+minEvidence,
	}
	for _, clitic := range slices.Sorted(maps.Keys(clitics)) {
		if clitics[clitic] >= minEvidence {
			rules.Clitics = append(rules.Clitics, clitic)
		}
	}
	return rules
}

func canHostClitic(form string) bool {
	return letters.CaseOf(form) != letters.NoLetters && !strings.HasSuffix(form, "'")
}

// learnAbbreviations lists the words that keep their full stop more often than they stand before one.
func learnAbbreviations(sentences []sentence, counts map[string]int) map[string]bool {
	const (
		minUses      = 2
		maxBareRatio = 20 // uses with no full stop, for each use with one
		namePeriod   = 4  // a capital after one use in so many shows that the word comes before names
	)
	beforeStop, beforeCapital := map[string]int{}, map[string]int{}
	for _, s := range sentences {
		for i, token := range s.tokens[1:] {
			if before := strings.ToLower(s.tokens[i].form); token.form == "." {
				beforeStop[before+"."]++
			} else if letters.StartsUpper(token.form) {
				beforeCapital[before]++
			}
		}
	}
	abbreviations := map[string]bool{}
	for form, count := range counts {
		stem, stopped := strings.CutSuffix(form, ".")
		keepsStop := stopped && count >= minUses && count > beforeStop[form] && maxBareRatio*count > counts[stem]
		if keepsStop && letters.CaseOf(stem) != letters.NoLetters && !strings.ContainsFunc(stem, unicode.IsDigit) {
			abbreviations[form] = namePeriod*beforeCapital[form] < count // one that comes before names ends no sentence
		}
	}
	return abbreviations
}

// accentGroups returns the letters of a text that differ only by their accents, such as "aàá".
func accentGroups(sentences []sentence) []string {
	counts := map[rune]int{}
	for _, s := range sentences {
		for _, token := range s.tokens {
			for _, letter := range strings.ToLower(token.form) {
				counts[letter]++
			}
		}
	}
	byBase := map[rune]string{}
	for _, letter := range slices.Sorted(maps.Keys(counts)) {
		parts := []rune(norm.NFD.String(string(letter)))
		if len(parts) > 1 && unicode.IsMark(parts[1]) && counts[letter] >= minEvidence {
			if byBase[parts[0]] == "" {
				byBase[parts[0]] = string(parts[0])
			}
			byBase[parts[0]] += string(letter)
		}
	}
	return slices.Sorted(maps.Values(byBase))
}
