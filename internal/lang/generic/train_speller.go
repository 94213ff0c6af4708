package generic

import (
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
	"github.com/emend-nlp/emend/internal/nlp/spell/sirts"
)

const (
	// Below this coverage an unknown word is more often right than wrong, so only listed misspellings are mended.
	minCoverageToRank = 0.96
	// slipShare is the share of long words that made-up slips touch.
	slipShare = 0.05
	// Made-up slips go into copies of the tuning sentences until there are this many.
	slipSentences = 6000
	maxSlipCopies = 20

	// At most this many words of the text are tagged for the model of lemmas.
	maxTaggedWords  = 2_500_000
	maxLemmas       = 25_000
	maxLemmaNgrams  = 250_000
	passagesPerTake = 4
)

func (t *trainer) pairs() (all []errormodel.Pair, err error) {
	for _, name := range t.material.Misspellings {
		pairs, err := readPairs(t.job.Path(name))
		if err != nil {
			return nil, err
		}
		all = append(all, pairs...)
	}
	return all, nil
}

// edited returns the tuning sentences of the treebank.
func (t *trainer) edited() (edited []respell.Corrected) {
	for i, s := range t.sentences {
		if t.isTuning(i) {
			edited = append(edited, s.corrected())
		}
	}
	return edited
}

// tuningSources are those of a model that has not seen the tuning sentences.
func (t *trainer) tuningSources() respell.Sources {
	var others []morph.Example
	for i, s := range t.sentences {
		if !t.isTuning(i) {
			others = append(others, t.examples(s)...)
		}
	}
	return t.sources(morph.Observe(others, t.tags))
}

// lessons returns sentences that the language models have not seen, with real or made-up misspellings.
func (t *trainer) lessons(pairs []errormodel.Pair) []respell.Corrected {
	edited := t.edited()
	if len(t.material.Corrected) > 0 {
		return slices.Concat(t.material.Corrected, edited)
	}
	listed := map[string][]string{}
	for _, pair := range pairs {
		listed[pair.Intended] = append(listed[pair.Intended], pair.Typed)
	}
	confusions, random := morph.NewConfusions(t.Confusions), rand.New(rand.NewPCG(1, 2))
	var lessons []respell.Corrected
	for _, s := range edited {
		for range min(max(slipSentences/len(edited), 1), maxSlipCopies) {
			lessons = append(lessons, respell.Misspell(s.Meant, slipShare, listed, confusions, random))
		}
	}
	return lessons
}

func (t *trainer) trainSpeller(w *modelfile.Writer) error {
	pairs, err := t.pairs()
	if err != nil {
		return err
	}
	sources := t.tuningSources()
	plain := respell.New(respell.Train(sources, respell.Lessons{}, func(string, ...any) {}), sources)
	var familiar, known, all float64
	for _, s := range t.edited() {
		for _, w := range plain.Read(s.Meant).Words {
			if w.Spelled && w.Case == letters.Lower {
				if all++; w.Familiar {
					familiar++
				}
				if !w.NonWord() {
					known++
				}
			}
		}
	}
	rank := known >= minCoverageToRank*all || len(t.material.Corrected) > 0
	speller := respell.Train(sources, respell.Lessons{Pairs: pairs, Sentences: t.lessons(pairs), Rank: rank}, t.job.Logf)
	if t.job.Logf("speller: knows %.1f%% of the words in new text", 100*known/max(all, 1)); !speller.Ranks() {
		t.job.Logf("speller: it will mend only the %d listed misspellings; "+
			"it corrects other words from %.0f%%, so add text or word_lists",
			len(pairs), 100*minCoverageToRank)
	}
	w.PutJSON("coverage", (familiar+1)/(all+2))
	speller.Put(w)
	return nil
}

func (t *trainer) trainLemmas(w *modelfile.Writer) error {
	var text ngram.OpenTrainer
	add := func(lemma, upos string) { text.Add(sirts.Pair{Lemma: lemma, UPOS: upos}.Item(), upos) }
	chooser, tagged := t.disambiguator.NewChooser(), 0
	var words []*disambig.Word
	for n, name := range t.material.Text {
		err := edited.Sentences(t.job.Path(name), edited.Train, passagesPerTake, &t.Rules, func(forms []string) {
			if tagged >= maxTaggedWords*(n+1)/len(t.material.Text) {
				return
			}
			words, tagged = words[:0], tagged+len(forms)
			for _, form := range forms {
				words = append(words, t.speller.Word(form).Word)
			}
			for _, choice := range chooser.Choose(words, nil) {
				add(choice.Lemma, t.tags.List[choice.Tag].UPOS)
			}
			text.End()
		})
		if err != nil {
			return err
		}
	}
	for i, s := range t.sentences {
		if !t.isTuning(i) {
			for _, word := range s.words {
				add(word.Lemma, word.UPOS)
			}
			text.End()
		}
	}
	pairs, err := t.pairs()
	if err != nil {
		return err
	}
	papers := sirts.Models{
		Speller: respell.New(t.speller.Model, t.tuningSources()), Lemmas: text.Train(maxLemmas, maxLemmaNgrams),
	}
	papers.Tune(t.lessons(pairs))
	t.job.Logf("lemmas: tagged %d words of text; scales %.2f for words and %.2f for lemmas",
		tagged, papers.WordScale, papers.LemmaScale)
	papers.Lemmas.Put(w, "lemmas")
	w.PutJSON("params", papers.Params)
	return nil
}
