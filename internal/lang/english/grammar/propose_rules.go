package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// A name needs its capital if it has one in this share of its uses, out of 255, and its lexicon.Entry.Count is this high.
const sureNameCapital, sureNameCount = 235, 48

// ruleProposer offers what needs no statistics to suspect. The ranker still has the last word.
type ruleProposer struct{ *vocabulary }

func (r ruleProposer) Propose(slate *correct.Slate) {
	s := r.of(slate.Sentence)
	for i := range s.Words {
		p := s.Places[i]
		word, entry := s.Word(p.ID), s.Lexicon.Entry(p.ID)
		isArticle := isIndefinite(word) && s.Words[i].UPOS == "DET" && (i == 0 || p.Capitals == letters.Lower || s.Shouted)
		if isArticle && i+1 < len(s.Words) { // "a hour"
			if right := s.Lexicon.Article(s.spoken(i + 1)); right != "" && right != word {
				slate.Offer(correct.Replace(i, i+1, s.Lexicon.Find(right)), correct.FromSound)
			}
		}
		isName := entry.Capital >= sureNameCapital && entry.NameLevel != 0 && entry.Count >= sureNameCount
		if p.Capitals == letters.Lower && (i == 0 || isName) { // "i", "monday"
			slate.Offer(s.Recasing(i, letters.Title), correct.FromRules)
		}
		if !isVerb(&s.Words[i]) && entry.Is(lexicon.Base) && s.isTheMissingVerb(i) {
			if third := s.Lexicon.Reinflect(p.ID, lexicon.Third); s.Lexicon.Entry(third).IsWord() {
				slate.Offer(correct.Replace(i, i+1, third), correct.FromRules)
			}
		}
		if i > 0 && p.ID == s.Places[i-1].ID && word != "" { // "the the"
			slate.Offer(correct.Replace(i, i+1), correct.FromRules)
		}
		if s.isEmbeddedQuestion(i) {
			slate.Offer(correct.Replace(i, i+2, s.Tokens[i+1], s.Tokens[i]), correct.FromOrder|correct.FromRules)
		}
	}
}

// isEmbeddedQuestion finds a verb before its subject where no question is asked: "tell me where is it".
func (s sentence) isEmbeddedQuestion(i int) bool {
	class := s.ClassAt(i)
	return i >= 2 && (class == correct.Auxiliary || class == correct.Modal) && s.TagAt(i+1) == "PRP" &&
		(s.TagAt(i-1) == "WRB" || s.TagAt(i-1) == "WP") && (isVerb(&s.Words[i-2]) || s.TagAt(i-2) == "PRP")
}
