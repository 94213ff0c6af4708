package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// wordCheck tells real words from those that edits make of pieces.
type wordCheck struct{ lexicon *lexicon.Lexicon }

// hostsOfNot are all the words that "n't" is written against, in the shape that they then take.
var hostsOfNot = orthography.Set("do does did is are was were have has had could would should must " +
	"might need ought dare ca wo sha ai")

func (w wordCheck) isReal(word string, written []string) bool {
	if host, negated := strings.CutSuffix(word, "n't"); negated {
		return hostsOfNot[host]
	}
	for _, clitic := range orthography.Rules.Clitics {
		if host, found := strings.CutSuffix(word, clitic); found {
			if clitic == "'s" && !w.takesPossessive(host) {
				return false
			}
			return clitic != "'m" && (slices.Contains(written, host) || w.isReal(host, written)) || host == "i"
		}
	}
	entry := w.lexicon.Entry(w.lexicon.Find(word))
	return (entry.IsListed() || entry.IsName() || word == "cannot") && word != "ca" && word != "wo"
}

// takesPossessive is false for the hosts of "persons's" and "asked's".
func (w wordCheck) takesPossessive(host string) bool {
	entry := w.lexicon.Entry(w.lexicon.Find(host))
	if strings.HasSuffix(host, "s") {
		return strings.HasSuffix(host, "ss") || entry.IsKnownName() && !entry.Is(lexicon.Plural)
	}
	return !entry.Is(lexicon.Past) || entry.Is(lexicon.Singular)
}
