package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// proposeByRule offers what needs no statistics to suspect. The ranker still has the last word.
func (w *workspace) proposeByRule() {
	for i := range w.words {
		p := w.places[i]
		word, entry := w.word(p.id), w.Lexicon.Entry(p.id)
		if isIndefinite(word) && i+1 < len(w.words) && w.words[i].UPOS == "DET" && (i == 0 || p.capitals == letters.Lower || w.shouted) { // "a hour"
			if right := w.Lexicon.Article(w.spoken(i + 1)); right != "" && right != word {
				w.offer(replace(i, i+1, w.Lexicon.Find(right)), fromSound)
			}
		}
		if p.capitals == letters.Lower && (i == 0 || entry.Capital >= 235 && entry.NameLevel != 0 && entry.Count >= 48) { // "i", "monday"
			w.offer(w.recased(i, letters.Title), fromRules)
		}
		if !isVerb(&w.words[i]) && entry.Is(lexicon.Base) && w.isTheMissingVerb(i) {
			if third := w.Lexicon.Reinflect(p.id, lexicon.Third); w.Lexicon.Entry(third).IsWord() {
				w.offer(replace(i, i+1, third), fromRules)
			}
		}
		if i > 0 && p.id == w.places[i-1].id && word != "" { // "the the"
			w.offer(replace(i, i+1), fromRules)
		}
	}
}
