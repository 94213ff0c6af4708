package grammar

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

const (
	storedWords = 20_000
	// minStoredCount keeps any one writer's words out of the model.
	minStoredCount = 3
	maxForms       = 64
	minFormEdits   = 5
	// A kind of link holds if at most this share of its cases in corrected text disagree. Wrong tags cause that many.
	maxClashShare = 0.08
	minLinks      = 20
	linkedEssays  = 200
	// Two words must fuse if the text has them apart less often than this for each time that it has them fused.
	maxApartShare = 0.05
	maxArticles   = 6
)

// commonest returns at most so many keys, by falling count.
func commonest[T cmp.Ordered](counts map[T]float64, most int) []T {
	keys := slices.SortedFunc(maps.Keys(counts), func(a, b T) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	return keys[:min(most, len(keys))]
}

// countTables learns all but what needs corrected essays to be tagged.
func countTables(analyser Analyser, native [][]string, essays []corrected.Essay) *tables {
	inText, inEssays := map[string]float64{}, map[string]float64{}
	var textSize, essaysSize float64
	for _, sentence := range native {
		for _, word := range sentence {
			inText[strings.ToLower(word)]++
			textSize++
		}
	}
	for _, e := range essays {
		for i := range e.Sentences {
			for _, word := range e.Sentences[i].Corrected() {
				inEssays[letters.Fold(word)]++
				essaysSize++
			}
		}
	}
	// Learners' words count as much as the native text's, though there are far fewer of them.
	weights := map[string]float64{}
	for _, counts := range []map[string]float64{inText, inEssays} {
		for word := range counts {
			if inText[word]+inEssays[word] >= minStoredCount && !strings.ContainsFunc(word, unicode.IsDigit) {
				weights[word] = inText[word]/max(textSize, 1) + inEssays[word]/max(essaysSize, 1)
			}
		}
	}
	t := newTables(analyser, weights)
	v := newVocabulary(t)
	for _, word := range slices.Sorted(maps.Keys(inText)) {
		if id := v.ID(word); id >= ownFillers {
			t.classCounts[v.Kind(id)] += float32(inText[word])
		}
	}
	t.Forms, t.Fusing = v.chooseForms(essays), v.findFusing(native, inText)
	for id := token.FirstWord; int(id) < t.words.Len() && len(t.Articles) < maxArticles; id++ {
		if v.ClassOf(id) == correct.Article {
			t.Articles = append(t.Articles, id)
		}
	}
	return t
}

// newTables lists the commonest real words, and the commonest lemmas, classes and feature values.
func newTables(analyser Analyser, weights map[string]float64) *tables {
	words := []string{token.Boundary: " end", token.Unknown: " unknown", token.Name: " name", token.Number: " number"}
	lemmas, classes, values := map[string]float64{}, map[string]float64{}, map[string]float64{}
	for _, word := range commonest(weights, len(weights)) {
		e := describe(analyser, word)
		if !e.IsReal {
			continue
		}
		if words = append(words, word); len(words) > ownWords && !e.isName {
			lemmas[e.lemma()] += weights[word]
		}
		classes[e.ambiguityClass()] += weights[word]
		for _, r := range e.Readings {
			for value := range valuesOf(r.Tag.Feats) {
				values[value] += weights[word]
			}
		}
	}
	t := &tables{
		analyser: analyser, words: modelfile.NewStrings(words[:min(len(words), storedWords)]),
		lemmas: modelfile.NewStrings(commonest(lemmas, ownLemmas)), classes: modelfile.NewStrings(commonest(classes, ownClasses)),
		classCounts: make([]float32, ownClasses+otherClasses), habits: habits{Values: commonest(values, maxValues)},
	}
	t.features = newFeatures(t.Values)
	return t
}

// chooseForms picks, one by one, the inflection that describes the most corrections that none before it does.
func (v *vocabulary) chooseForms(essays []corrected.Essay) (forms []inflection) {
	var undescribed [][]inflection
	for _, e := range essays {
		for _, s := range e.Sentences {
			for _, edit := range s.Edits {
				for _, step := range s.Steps(edit) {
					if step.End-step.Start == 1 && len(step.To) == 1 {
						undescribed = append(undescribed, v.inflectionsBetween(s.Tokens[step.Start], step.To[0]))
					}
				}
			}
		}
	}
	for len(forms) < maxForms {
		counts, best := map[inflection]int{}, inflection{}
		for _, names := range undescribed {
			for _, name := range names {
				if counts[name]++; counts[name] > counts[best] {
					best = name
				}
			}
		}
		if counts[best] < minFormEdits {
			break
		}
		forms = append(forms, best)
		undescribed = slices.DeleteFunc(undescribed, func(names []inflection) bool { return slices.Contains(names, best) })
	}
	return forms
}

func (v *vocabulary) inflectionsBetween(from, to string) (names []inflection) {
	for _, r := range v.relativesOf(v.ID(from)) {
		for _, name := range [...]inflection{r.whole, r.change} {
			if r.text == letters.Fold(to) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func (v *vocabulary) findFusing(native [][]string, counts map[string]float64) map[string]string {
	fusing, apart := map[string]string{}, map[string]float64{}
	for id := token.FirstWord; int(id) < v.words.Len(); id++ {
		if e := v.entry(id); len(e.Parts) == 2 && e.class == correct.Preposition {
			fusing[strings.Join(e.Parts, " ")] = e.text
		}
	}
	for _, sentence := range native {
		for i := 1; i < len(sentence) && len(fusing) > 0; i++ {
			if pair := sentence[i-1] + " " + sentence[i]; fusing[pair] != "" {
				apart[pair]++
			}
		}
	}
	maps.DeleteFunc(fusing, func(pair, fused string) bool { return apart[pair] >= maxApartShare*counts[fused] })
	return fusing
}

// findAgreement sees which kinds of link hold in the corrected side of some essays.
func findAgreement(t *tables, essays []corrected.Essay, fold correct.Fold) (agreeing [linkKinds]bool) {
	var links, clashes [linkKinds]float32
	l := newLanguage(t)
	for i := 0; i < len(essays); i += 1 + len(essays)/linkedEssays {
		var sentences [][]string
		for _, s := range essays[i].Sentences {
			sentences = append(sentences, s.Corrected())
		}
		e := essay.FromWords(sentences)
		fold.Normalize(e)
		fold.Parse(e)
		for j := range e.Sentences {
			l.eachLink(l.Units(e.Text, &e.Sentences[j]), func(kind int, link infer.Link) {
				links[kind] += boost.Flag(link[0].Cells != 0 && link[1].Cells != 0)
				clashes[kind] += boost.Flag(link.Clashes())
			})
		}
	}
	for kind := range agreeing {
		agreeing[kind] = links[kind] >= minLinks && clashes[kind] <= maxClashShare*links[kind]
	}
	return agreeing
}
