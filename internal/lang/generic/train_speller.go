package generic

import (
	"cmp"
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

	maxLemmaNgrams = 250_000
	// For each n-gram of the model of lemmas, so many words of the text are tagged. It has one lemma for so many n-grams.
	taggedPerNgram, ngramsPerLemma = 10, 10
	passagesPerTake                = 4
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
func (t *trainer) lessons() (respell.Lessons, error) {
	pairs, err := t.pairs()
	lessons := respell.Lessons{Pairs: pairs, Sentences: t.edited(), Real: len(t.material.Corrected) > 0}
	if !lessons.Real {
		lessons.Sentences = t.misspell(lessons.Sentences, pairs)
	} else if t.capitalNouns() {
		// The ranker must tell names from misspelt nouns, and learners' text has too few names.
		for _, name := range t.material.Text {
			err = cmp.Or(err, edited.Sentences(t.job.Path(name), edited.Tune, 1, &t.Rules, func(words []string) {
				words = slices.Clone(words)
				lessons.Sentences = append(lessons.Sentences, respell.Corrected{Written: words, Meant: words})
			}))
		}
	}
	for i := range lessons.Sentences {
		lessons.Sentences[i].Fold = i * respell.Folds / len(lessons.Sentences)
	}
	lessons.Sentences = append(t.material.learnerLessons(), lessons.Sentences...)
	return lessons, err
}

func (t *trainer) misspell(edited []respell.Corrected, pairs []errormodel.Pair) (misspelt []respell.Corrected) {
	listed := map[string][]string{}
	for _, pair := range pairs {
		listed[pair.Intended] = append(listed[pair.Intended], pair.Typed)
	}
	confusions, random := morph.NewConfusions(t.Confusions), rand.New(rand.NewPCG(1, 2))
	for _, s := range edited {
		for range min(max(slipSentences/len(edited), 1), maxSlipCopies) {
			misspelt = append(misspelt, respell.Misspell(s.Meant, slipShare, listed, confusions, random))
		}
	}
	return misspelt
}

func (t *trainer) trainSpeller(w *modelfile.Writer) error {
	lessons, err := t.lessons()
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
	lessons.Rank = known >= minCoverageToRank*all || lessons.Real
	speller := respell.Train(sources, lessons, t.job.Logf)
	if t.job.Logf("speller: knows %.1f%% of the words in new text", 100*known/max(all, 1)); !speller.Ranks() {
		t.job.Logf("speller: it will mend only the %d listed misspellings; "+
			"it corrects other words from %.0f%%, so add text or word_lists",
			len(lessons.Pairs), 100*minCoverageToRank)
	}
	w.PutJSON("coverage", (familiar+1)/(all+2))
	speller.Put(w)
	return nil
}

func (t *trainer) trainLemmas(w *modelfile.Writer) error {
	var text ngram.OpenTrainer
	add := func(lemma, upos string) { text.Add(sirts.Pair{Lemma: lemma, UPOS: upos}.Item(), upos) }
	chooser, tagged := t.disambiguator.NewChooser(), 0
	ngrams := cmp.Or(int(t.material.LemmaNgrams), maxLemmaNgrams)
	var words []*disambig.Word
	for n, name := range t.material.Text {
		err := edited.Sentences(t.job.Path(name), edited.Train, passagesPerTake, &t.Rules, func(forms []string) {
			if tagged >= taggedPerNgram*ngrams*(n+1)/len(t.material.Text) {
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
	lessons, err := t.lessons()
	if err != nil {
		return err
	}
	papers := sirts.Models{
		Speller: respell.New(t.speller.Model, t.tuningSources()), Lemmas: text.Train(ngrams/ngramsPerLemma, ngrams),
	}
	papers.Tune(lessons.Sentences)
	t.job.Logf("lemmas: tagged %d words of text; scales %.2f for words and %.2f for lemmas",
		tagged, papers.WordScale, papers.LemmaScale)
	papers.Lemmas.Put(w, "lemmas")
	w.PutJSON("params", papers.Params)
	return nil
}
