package fullform

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Enclitic is one way in which pronouns are written on to a verb.
type Enclitic struct {
	// Token is a pattern for a whole lower-case token. Its first group is the host, and each later one a clitic.
	Token string `toml:"token" json:"token"`
	// Host is a feature that the host must have, as written or without its accents.
	Host string `toml:"host" json:"host"`
}

type enclitic struct {
	token *regexp.Regexp
	host  string
}

func compileEnclitics(given []Enclitic) (compiled []enclitic, err error) {
	for _, e := range given {
		token, err := regexp.Compile("^(?:" + e.Token + ")$")
		if err != nil {
			return nil, fmt.Errorf("enclitics: %w", err)
		}
		if token.NumSubexp() < 2 {
			return nil, fmt.Errorf("enclitics: %q needs a group for the host and one for a clitic, like '(.+r)(lo|la)'", e.Token)
		}
		compiled = append(compiled, enclitic{token, e.Host})
	}
	return compiled, nil
}

// Split returns the host and the clitics of an unlisted lower-case token, or nil.
func (w *Words) Split(lower string) []string {
	words, _ := w.readEnclitics(lower)
	return words
}

// readEnclitics returns a token's words, and the readings of the first.
func (w *Words) readEnclitics(lower string) (words []string, hosts []morph.Reading) {
	if len(w.enclitics) == 0 || !w.startsWithVerb(letters.Unaccented(lower)) && !w.startsWithVerb(lower) {
		return nil, nil
	}
	for _, e := range w.enclitics {
		groups := e.token.FindStringSubmatch(lower)
		if groups == nil {
			continue
		}
		for _, groups[1] = range []string{groups[1], letters.Unaccented(groups[1])} {
			for entry := range w.Lexicon.Entries(groups[1]) {
				if strings.Contains(w.Tags[entry.Tag].Feats, e.host) {
					host := morph.Reading{Lemma: entry.Lemma, Tag: entry.Tag, Origin: morph.Derived, Support: morph.MaxSupport}
					hosts = append(hosts, host)
				}
			}
			if hosts != nil {
				return slices.DeleteFunc(groups[1:], func(word string) bool { return word == "" }), hosts
			}
		}
	}
	return nil, nil
}

// startsWithVerb spares most words the patterns, which are slow.
func (w *Words) startsWithVerb(word string) bool {
	const longestClitics = len("noslos") + 2
	for size := range w.Lexicon.Prefixes(word) {
		if size < len(word) && size+longestClitics >= len(word) {
			for entry := range w.Lexicon.Entries(word[:size]) {
				if w.Tags[entry.Tag].UPOS == "VERB" {
					return true
				}
			}
		}
	}
	return false
}
