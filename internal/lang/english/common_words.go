package english

import (
	"cmp"
	"io/fs"
	"slices"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// CommonWords lists at most so many word forms, the commonest in the native text first. It leaves out names.
// The stored counts are coarse, so Google Books' break their ties.
func CommonWords(model fs.FS, most int) ([]string, error) {
	words, err := lexicon.Load(model)
	if err != nil {
		return nil, err
	}
	var ids []int32
	for id := range int32(words.Len()) {
		entry, word := words.Entry(id), words.Word(id)
		if entry.Count > 0 && (entry.IsWord() && !entry.IsName() || word == "i" || orthography.IsClitic(word)) {
			ids = append(ids, id)
		}
	}
	slices.SortStableFunc(ids, func(a, b int32) int {
		x, y := words.Entry(a), words.Entry(b)
		return cmp.Or(cmp.Compare(y.Count, x.Count), cmp.Compare(y.Books, x.Books))
	})
	var common []string
	for _, id := range ids[:min(most, len(ids))] {
		common = append(common, words.Word(id))
	}
	return common, nil
}
