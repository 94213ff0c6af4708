package disambig

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

const (
	priorBits   = 18
	priorEpochs = 3
	priorRate   = 0.06
	// essaySentences is how many neighbouring sentences of a treebank stand for one essay.
	essaySentences = 30
)

// In the tagger's templates, class0 is a word's likely parts of speech, class1 its likely tags,
// class2 its likeliest part of speech with its likely cases, and class3 its origin and use of capitals.
const taggerTemplates = `, word, word shape style, shape style, shape shape-1 shape+1, shape class3 shape-1, class0, class1,
	suffix2, suffix3, suffix4, word-1, word+1, word-2, word+2, word-1 word, word word+1, word-1 word+1, word+1 word+2,
	ending-1, ending+1, class1-1, class1+1, class2-2, class2+2, class1 class1+1, class1-1 class1, class2 class2+2,
	class2-1 class2+1, class2+1 class2+2, class0-2 class0-1 class0, class0 class0+1 class0+2, class0-1 class0 class0+1,
	word class2+1, word class2-1, word class2+2, word-1 class2, class2 word+1, shape shape+1 class3+1, shape shape-1 class3-1,
	anchor class2, word anchor, word ahead, ahead class2, word closer`

// Fold is some sentences of a treebank, with an analyser that has not seen them.
type Fold struct {
	Analyser  *morph.Analyser
	Sentences [][]morph.Example
}

// sample is a sentence made ready for training.
type sample struct {
	words []*Word
	gold  []morph.Example
	names Names
}

// Train learns a model. Of the settings, Templates is not used.
func Train(folds []Fold, counts morph.Counts, settings tagger.Settings) (*Model, error) {
	tags := folds[0].Analyser.Tags
	m := &Model{
		wordTemplates:  linear.MustCompile(wordTemplates, atomNames),
		placeTemplates: linear.MustCompile(placeTemplates, atomNames),
	}
	var coarse []tagger.Tag
	for _, tag := range tags.List {
		coarse = append(coarse, coarsen(tag))
	}
	inventory, places := tagger.Inventory(coarse)
	for _, tag := range coarse {
		m.coarse = append(m.coarse, places[tag])
	}
	m.facets = facetsOf(inventory)
	m.trainPrior(folds, counts, min(cmp.Or(settings.Bits, priorBits), priorBits))

	chooser := &Chooser{model: m}
	var sentences []tagger.Sentence
	for _, fold := range folds {
		for _, s := range samples(fold, m.Reader(fold.Analyser, counts).Read) {
			chooser.rooms = nil // each sentence keeps its own
			chooser.prepare(s.words, s.names)
			// Every word brings its own tags, so the tagger need not keep a dictionary of them.
			sentence := tagger.Sentence{Words: slices.Clone(chooser.presented), Copy: true}
			for i, gold := range s.gold {
				sentence.Tags = append(sentence.Tags, m.coarse[m.reachableTag(s.words[i], gold)])
			}
			sentences = append(sentences, sentence)
		}
	}
	settings.Templates = taggerTemplates
	var err error
	m.tagger, err = tagger.Train(inventory, sentences, settings)
	return m, err
}

func samples(fold Fold, read func(form string) *Word) []sample {
	known := map[string]*Word{}
	var all []sample
	for essay := range slices.Chunk(fold.Sentences, essaySentences) {
		names := Names{}
		for _, gold := range essay {
			s := sample{gold: gold, names: names}
			for _, word := range gold {
				if known[word.Form] == nil {
					known[word.Form] = read(word.Form)
				}
				s.words = append(s.words, known[word.Form])
			}
			names.Note(s.words)
			all = append(all, s)
		}
	}
	return all
}

// match scores a reading against the treebank's: the part of speech counts most, then the lemma.
func (m *Model) match(r *morph.Reading, gold morph.Example) (points int) {
	for i, same := range []bool{
		r.Tag == gold.Tag, m.coarse[r.Tag] == m.coarse[gold.Tag], r.Lemma == gold.Lemma,
		m.facets[m.coarse[r.Tag]].class == m.facets[m.coarse[gold.Tag]].class,
	} {
		if same {
			points += 1 << i
		}
	}
	return points
}

// The points that match gives for the lemma alone, and for the part of speech alone.
const lemmaMatch, classMatch = 4, 8

// reachableTag returns the gold tag, or if the word cannot have it, another of the same part of speech.
func (m *Model) reachableTag(w *Word, gold morph.Example) morph.TagID {
	tag, best := gold.Tag, classMatch-1
	for i := range w.Readings {
		r := &w.Readings[i]
		if m.coarse[r.Tag] == m.coarse[gold.Tag] {
			return gold.Tag
		}
		if points := m.match(r, gold); points > best {
			tag, best = r.Tag, points
		}
	}
	return tag
}

func (m *Model) trainPrior(folds []Fold, counts morph.Counts, bits int) {
	described := map[*Word][][]uint32{}
	var all []sample
	for _, fold := range folds {
		reader := m.Reader(fold.Analyser, counts)
		all = append(all, samples(fold, func(form string) *Word {
			w := reader.look(form)
			reader.describe(w, func(_ int, features []uint32) { described[w] = append(described[w], slices.Clone(features)) })
			return w
		})...)
	}
	l := priorLearner{Model: m, learner: linear.NewAdaGrad(bits, priorRate)}
	random := rand.New(rand.NewPCG(1, 2))
	for range priorEpochs {
		for _, i := range random.Perm(len(all)) {
			for at, w := range all[i].words {
				if len(w.Readings) > 1 {
					l.learn(&all[i], at, described[w])
				}
			}
		}
	}
	m.prior = l.learner.Table(1)
}

type priorLearner struct {
	*Model
	scratch
	learner *linear.AdaGrad
}

// learn raises the summed probability of the readings that match the treebank's best.
func (l *priorLearner) learn(s *sample, at int, features [][]uint32) {
	w := s.words[at]
	points := make([]int, len(w.Readings))
	for i := range points {
		points[i] = l.match(&w.Readings[i], s.gold[at])
	}
	best := slices.Max(points)
	if best < lemmaMatch {
		return
	}
	if w.isCapitalised() {
		features = slices.Clone(features)
		l.describePlace(&l.scratch, s.words, at, s.names, func(i int, more []uint32) {
			features[i] = slices.Concat(features[i], more)
		})
	}
	shares := make([]float32, len(points))
	for i := range shares {
		l.learner.Score(features[i], oneClass, shares[i:i+1])
	}
	linear.Softmax(shares)
	var right float32
	for i, share := range shares {
		if points[i] == best {
			right += share
		}
	}
	for i := range shares {
		if points[i] == best {
			shares[i] -= shares[i] / right
		}
		l.learner.Step(features[i], oneClass, shares[i:i+1])
	}
}
