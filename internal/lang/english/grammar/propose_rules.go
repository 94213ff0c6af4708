package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// A name needs its capital if it has one in this share of its uses, out of 255, and its lexicon.Entry.Count is this high.
const sureNameCapital, sureNameCount = 235, 48

// ruleProposer offers what needs no statistics to suspect. The ranker still has the last word.
type ruleProposer struct{}

func (ruleProposer) propose(s *slate) {
	for i := range s.words {
		p := s.places[i]
		word, entry := s.word(p.id), s.Lexicon.Entry(p.id)
		isArticle := isIndefinite(word) && s.words[i].UPOS == "DET" && (i == 0 || p.capitals == letters.Lower || s.shouted)
		if isArticle && i+1 < len(s.words) { // "a hour"
			if right := s.Lexicon.Article(s.spoken(i + 1)); right != "" && right != word {
				s.offer(replace(i, i+1, s.Lexicon.Find(right)), fromSound)
			}
		}
		isName := entry.Capital >= sureNameCapital && entry.NameLevel != 0 && entry.Count >= sureNameCount
		if c, possible := s.capitalizing(i); possible && (i == 0 || isName) { // "i", "monday"
			s.offer(c, fromRules)
		}
		if !isVerb(&s.words[i]) && entry.Is(lexicon.Base) && s.isTheMissingVerb(i) {
			if third := s.Lexicon.Reinflect(p.id, lexicon.Third); s.Lexicon.Entry(third).IsWord() {
				s.offer(replace(i, i+1, third), fromRules)
			}
		}
		if i > 0 && p.id == s.places[i-1].id && word != "" { // "the the"
			s.offer(replace(i, i+1), fromRules)
		}
	}
}
