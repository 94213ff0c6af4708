package spelling

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

const (
	// A word in capitals of at most so many letters is an acronym, unless its neighbours are in capitals too.
	maxAcronym = 5
	// A coined word's stem has at least so many letters. Shorter ones turn up by chance, as in "reson".
	minCoinedStem = 4
	// A slip that costs less than this, in nats, is likelier than a coinage: "prepair", "regreat".
	maxLikelySlip = 7
)

// isIntended tells whether a token that no dictionary accepts was written so on purpose.
func (p *page) isIntended(sentence, at int) bool {
	return p.isAcronym(p.tokens[sentence], at) || p.isMentioned(p.tokens[sentence], at) ||
		p.dropsItsG(p.essay.Sentences[sentence].Tokens[at], p.tokens[sentence][at])
}

func (p *page) isAcronym(tokens []token, at int) bool {
	shouts := func(i int) bool { return 0 <= i && i < len(tokens) && tokens[i].capitals == letters.Upper }
	return shouts(at) && len(tokens[at].text) <= maxAcronym && !shouts(at-1) && !shouts(at+1) && p.shouted < shoutedShare
}

// mentionReach is how many tokens before a mentioned word the name of its language or country may stand.
const mentionReach = 8

// isMentioned finds a word of another language that the sentence speaks about: "In Latvia we say sveiki".
func (p *page) isMentioned(tokens []token, at int) bool {
	is := func(i int, words ...string) bool {
		return 0 <= i && i < len(tokens) && tokens[i].id >= 0 && slices.Contains(words, p.words.Word(tokens[i].id))
	}
	if !is(at-1, "say", "word", "phrase", "called") && !is(at+1, "means") {
		return false
	}
	for i := max(1, at-mentionReach); i < at; i++ {
		isName := tokens[i].capitals == letters.Title && p.words.Entry(tokens[i].id).IsKnownName()
		if isName && (is(i-1, "in") || is(i+1, "word", "phrase")) {
			return true
		}
	}
	return false
}

// dropsItsG finds speech written as it sounds: "nothin'".
func (p *page) dropsItsG(span essay.Span, t token) bool {
	rest, folded := p.essay.Text[span.End:], letters.Fold(t.text)
	return (strings.HasPrefix(rest, "'") || strings.HasPrefix(rest, "’")) && strings.HasSuffix(folded, "in") &&
		p.words.Entry(p.words.Find(folded+"g")).IsWord()
}

// prefixes lists those that English puts freely before a word of certain forms.
var prefixes = map[string][]lexicon.Form{
	"un":    {lexicon.Participle, lexicon.Gerund},
	"non":   {lexicon.Positive, lexicon.Singular, lexicon.Plural},
	"re":    verbForms,
	"pre":   verbForms,
	"mis":   verbForms,
	"over":  verbForms,
	"under": verbForms,
	"out":   verbForms,
	"up":    verbForms,
}

var verbForms = []lexicon.Form{lexicon.Base, lexicon.Third, lexicon.Past, lexicon.Participle, lexicon.Gerund}

// isCoined tells whether a non-word is a prefix and a word, such as "unthanked", and no likely slip for anything else.
func (m *Model) isCoined(p *proposal) bool {
	for _, r := range p.readings {
		if r.corrected > 0 || r.kind == reinflected || r.slipCost < maxLikelySlip && r.words == 1 {
			return false
		}
	}
	for prefix, forms := range prefixes {
		stem, found := strings.CutPrefix(p.written, prefix)
		entry := m.words.Entry(m.words.Find(stem))
		if found && len(stem) >= minCoinedStem && entry.IsCommonWord() &&
			(slices.ContainsFunc(forms, entry.Is) || prefix == "re" && entry.Is(lexicon.Singular)) {
			return true
		}
	}
	return false
}
