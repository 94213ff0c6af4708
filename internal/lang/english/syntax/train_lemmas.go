package syntax

import (
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

const (
	homographBits = 19
	homographRate = 0.05
	// A plural is left to the treebanks when they are this sure of its lemma.
	settledChance = 0.97
	// A rival lemma has so many letters, since shorter words are mostly symbols in running text.
	minRivalLetters = 3
	// Each lemma's topic is learned from so many draws among its uses, so that the weights favour none.
	topicDraws = 1500
	// The shares of a plural's lemmas are estimated in so many rounds.
	shareRounds = 10
	// Of the auxiliaries whose subject is a noun, one in so many is kept: they are seldom contracted.
	nounSubjectPeriod = 8
)

var contractedSubjects = orthography.Set("i you he she it we they that there who what")

// lemmaTrainer needs no labels. Edited text spells out "has" and "is", and a singular shows its own lemma's topic.
type lemmaTrainer struct {
	*Model
	// rivals holds the lemmas of each plural that is in doubt.
	rivals map[int32][]int32
	// contexts holds the words around each use of those plurals and lemmas, with the word itself in the middle.
	contexts map[int32][][]int32
	// infinitives counts each word's uses after "to".
	infinitives []int
	phrases     []labelledPhrase
	// auxiliaries gives the label of each word that a contraction can stand for.
	auxiliaries map[int32]labelledPhrase
	random      *rand.Rand
}

type labelledPhrase struct {
	verbPhrase
	contraction, meaning int
}

func trainLemmas(job recipe.Job, words *lexicon.Lexicon, sources []edited.Source) error {
	job.Logf("%s: reading the contexts of contractions and homographs", Lemmas)
	m := &Model{lexicon: words}
	if err := m.loadClusters(os.DirFS(job.Out)); err != nil {
		return err
	}
	if err := m.loadTagger(os.DirFS(job.Out)); err != nil {
		return err
	}
	t := newLemmaTrainer(m)
	for _, source := range sources {
		if err := edited.Passages(job.Path(source.File), edited.Train, stepOf(source), t.read); err != nil {
			return err
		}
	}
	h := t.fit()
	w := modelfile.NewWriter(version)
	w.PutJSON("forms", h)
	h.weights.Put(w, "weights")
	return w.Save(job.Out, Lemmas)
}

func newLemmaTrainer(m *Model) *lemmaTrainer {
	t := &lemmaTrainer{
		Model: m, rivals: map[int32][]int32{}, contexts: map[int32][][]int32{}, infinitives: make([]int, m.lexicon.Len()),
		auxiliaries: map[int32]labelledPhrase{}, random: rand.New(rand.NewPCG(1, 2)),
	}
	for i, c := range contractions {
		t.auxiliaries[m.lexicon.ID(c.have)] = labelledPhrase{contraction: i, meaning: meansHave}
		t.auxiliaries[m.lexicon.ID(c.other)] = labelledPhrase{contraction: i, meaning: meansOther}
	}
	delete(t.auxiliaries, lexicon.Absent)
	pluralTag, hasPlurals := m.FindTag(tagger.Tag{UPOS: "NOUN", XPOS: "NNS"})
	for id := range int32(m.lexicon.Len()) {
		listed := t.lemmasOf(id, lexicon.Plural)
		if len(listed) < 2 {
			continue
		}
		lemmas := slices.DeleteFunc(slices.Clone(listed), func(lemma int32) bool { return !t.mayBeNoun(lemma) })
		if !hasPlurals || len(lemmas) == 0 || len(lemmas) == 1 && lemmas[0] == listed[0] {
			continue
		}
		if _, chance, _ := m.lemmas.Seen(m.lexicon.Word(id), pluralTag); chance < settledChance {
			t.rivals[id], t.contexts[id] = lemmas[:min(len(lemmas), maxRivals)], nil
			for _, lemma := range t.rivals[id] {
				t.contexts[lemma] = nil
			}
		}
	}
	return t
}

// mayBeNoun weeds the inflection tables, which make "theses" a plural of "these" as well.
func (t *lemmaTrainer) mayBeNoun(id int32) bool {
	entry, word := t.lexicon.Entry(id), t.lexicon.Word(id)
	for number, tag := range t.tags {
		if tag.UPOS == "PRON" {
			if _, _, isPronoun := t.lemmas.Seen(word, uint16(number)); isPronoun {
				return false
			}
		}
	}
	return entry.IsWord() && !entry.IsName() && entry.Count >= lexicon.Uses32 && len(word) >= minRivalLetters
}

// lemmasOf lists the other words that inflect to a word in one of some forms.
func (t *lemmaTrainer) lemmasOf(id int32, forms ...lexicon.Form) (lemmas []int32) {
	for _, a := range t.lexicon.Analyses(id) {
		lemma := t.lexicon.Inflect(a, a.Form().Lemma())
		if slices.Contains(forms, a.Form()) && lemma != id && lemma != lexicon.Absent && !slices.Contains(lemmas, lemma) {
			lemmas = append(lemmas, lemma)
		}
	}
	return lemmas
}

// read cuts only at spaces, which is several times quicker than the tokeniser.
func (t *lemmaTrainer) read(text string) {
	ids, small := make([]int32, topicReach, len(text)/4+2*topicReach), make([]bool, topicReach, len(text)/4+2*topicReach)
	for field := range strings.FieldsSeq(text) {
		word := strings.TrimFunc(field, func(c rune) bool { return !unicode.IsLetter(c) })
		if word != "" {
			ids, small = append(ids, t.lexicon.ID(word)), append(small, word[0] >= 'a')
		}
		if word == "" || !strings.HasSuffix(field, word) {
			ids, small = append(ids, lexicon.Boundary), append(small, false)
		}
	}
	ids = append(ids, make([]int32, topicReach)...)
	to := t.lexicon.ID("to")
	for i, isSmall := range small {
		id := ids[i]
		if !isSmall || id < 0 {
			continue
		}
		if ids[i-1] == to {
			t.infinitives[id]++
		}
		if uses, wanted := t.contexts[id]; wanted {
			t.contexts[id] = append(uses, slices.Clone(ids[i-topicReach:i+topicReach+1]))
		}
		if example, found := t.auxiliaries[id]; found && ids[i-1] > lexicon.Boundary {
			example.verbPhrase, _ = t.phraseAround(ids, i)
			if t.isInDoubt(contractions[example.contraction], example.verbPhrase) &&
				(contractedSubjects[t.lexicon.Word(example.subject)] || t.random.IntN(nounSubjectPeriod) == 0) {
				t.phrases = append(t.phrases, example)
			}
		}
	}
}

func (t *lemmaTrainer) fit() *homographs {
	h := &homographs{Plurals: map[string][]rival{}, Verbs: t.likeliestVerbs()}
	learner := linear.NewAdaGrad(homographBits, homographRate)
	var features []uint32
	for range 2 {
		for _, i := range t.random.Perm(len(t.phrases)) {
			p := t.phrases[i]
			features = t.appendPhrase(features[:0], contractions[p.contraction], p.verbPhrase)
			learner.Learn(features, classes[:2], p.meaning)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(t.rivals)) {
		plural := t.lexicon.Word(id)
		lemmas := slices.DeleteFunc(t.rivals[id], func(lemma int32) bool { return len(t.contexts[lemma]) == 0 })
		if len(lemmas) == 0 {
			continue
		}
		for range topicDraws {
			for class, lemma := range lemmas {
				uses := t.contexts[lemma]
				features = t.appendTopic(features[:0], plural, uses[t.random.IntN(len(uses))], topicReach)
				learner.Learn(features, classes[:len(lemmas)], class)
			}
		}
		h.Plurals[plural] = t.estimateShares(learner, id, lemmas)
	}
	h.weights = learner.Table(1)
	return h
}

// estimateShares finds, by expectation and maximisation, how a plural's own uses divide among its lemmas.
// Their singulars would mislead: "basis" is common, and its plural is rare.
func (t *lemmaTrainer) estimateShares(weights linear.Scorer, plural int32, lemmas []int32) []rival {
	rivals := make([]rival, len(lemmas))
	var topics [][]uint32
	for _, use := range t.contexts[plural] {
		topics = append(topics, t.appendTopic(nil, t.lexicon.Word(plural), use, topicReach))
	}
	for range shareRounds {
		var uses [maxRivals]float32
		for _, topic := range topics {
			for i, chance := range weighRivals(weights, rivals, topic) {
				uses[i] += chance
			}
		}
		for i, lemma := range lemmas {
			share := float64(uses[i]+1) / float64(len(topics)+len(lemmas))
			rivals[i] = rival{Lemma: t.lexicon.Word(lemma), LogShare: float32(math.Log(share))}
		}
	}
	return rivals
}

// likeliestVerbs ranks the lemmas of a verb form by their infinitives. The lexicon ranks them by all their uses,
// which puts the noun "bath" before "bathe".
func (t *lemmaTrainer) likeliestVerbs() map[string]string {
	verbs := map[string]string{}
	for id := range int32(t.lexicon.Len()) {
		if lemmas := t.lemmasOf(id, lexicon.Past, lexicon.Participle, lexicon.Gerund, lexicon.Third); len(lemmas) > 1 {
			best := slices.MaxFunc(lemmas, func(a, b int32) int { return t.infinitives[a] - t.infinitives[b] })
			if best != lemmas[0] {
				verbs[t.lexicon.Word(id)] = t.lexicon.Word(best)
			}
		}
	}
	return verbs
}
