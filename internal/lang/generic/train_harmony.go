package generic

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// Treebanks differ from the lexicon and from each other, and many lack features. So each word takes the lexicon's tag that
// agrees best with its own. Where several do, a first tagger chooses, which learned from the sentences that left little open.

const (
	// The first tagger learns from sentences with at most this share of open words, and from at most so many words.
	maxOpenShare       = 0.15
	maxFirstTagged     = 80_000
	firstTaggerEpochs  = 4
	firstTaggerBits    = 20
	contradictionsCost = 2 // agreeing features
)

type harmonizer struct {
	*trainer
	// byClass lists the lexicon's tags by part of speech.
	byClass map[string][]morph.TagID
	read    func(form string) []morph.Reading
	known   map[morph.Form]harmonized
}

// harmonized is a treebank's word in the lexicon's terms. Tags lists those that fit equally well, the plainest first.
type harmonized struct {
	lemma string
	tags  []morph.TagID
}

// harmonize rewrites the treebank in the terms of the lexicon.
func (t *trainer) harmonize() error {
	h := harmonizer{trainer: t, byClass: map[string][]morph.TagID{}, known: map[morph.Form]harmonized{}}
	t.tags = morph.NewTagset(t.Tags)
	for id, tag := range t.Tags {
		h.byClass[tag.UPOS] = append(h.byClass[tag.UPOS], morph.TagID(id))
	}
	analyser := t.analyser(morph.Observe([]morph.Example{{Form: ".", Lemma: "."}}, t.tags).GuessingOnly())
	h.read = cached(func(form string) []morph.Reading {
		return slices.DeleteFunc(analyser.Analyse(form).Readings, func(r morph.Reading) bool { return r.Origin == morph.Guessed })
	})
	options := make([][][]morph.TagID, len(t.sentences))
	var settled []sentence
	for i := range t.sentences {
		s, open := &t.sentences[i], 0
		for j := range s.tokens {
			s.tokens[j].form, s.tokens[j].meant = t.forms.Modernize(s.tokens[j].form), t.forms.Modernize(s.tokens[j].meant)
		}
		for j := range s.words {
			tags := h.convert(&s.words[j])
			if options[i] = append(options[i], tags); len(tags) > 1 {
				open++
			}
		}
		if float64(open) <= maxOpenShare*float64(len(s.words)) {
			settled = append(settled, *s)
		}
	}
	t.job.Logf("treebank: %d of %d sentences have nearly all their features", len(settled), len(t.sentences))
	if len(settled) < minSentences {
		settled = t.sentences
	}
	return h.chooseOpen(settled, options)
}

// convert gives a word its lemma and its first tag, and returns all the tags that it may have.
func (h *harmonizer) convert(w *conllu.Word) []morph.TagID {
	w.Form, w.Lemma, w.XPOS = h.forms.Modernize(w.Form), h.forms.Modernize(w.Lemma), ""
	given := morph.Form{Text: w.Form, Lemma: w.Lemma, Tag: tagOf(*w)}
	found, known := h.known[given]
	if !known {
		found = h.match(given)
		h.known[given] = found
	}
	tag := h.tags.List[found.tags[0]]
	w.Lemma, w.UPOS, w.Feats = found.lemma, tag.UPOS, tag.Feats
	return found.tags
}

func (h *harmonizer) match(given morph.Form) harmonized {
	classes := append([]string{given.Tag.UPOS}, h.material.retag[given.Tag.UPOS]...)
	lemmas := givenLemmas(given)
	var readings []morph.Reading
	for _, upos := range classes {
		readings = slices.DeleteFunc(slices.Clone(h.read(given.Text)), func(r morph.Reading) bool {
			return h.tags.List[r.Tag].UPOS != upos
		})
		if len(readings) > 0 {
			break
		}
	}
	if isNumber(given.Text) && slices.Contains(classes, "NUM") {
		given.Tag.UPOS = "NUM"
	}
	if own := slices.DeleteFunc(slices.Clone(readings), func(r morph.Reading) bool {
		return !slices.Contains(lemmas, r.Lemma)
	}); len(own) > 0 {
		readings = own
	}
	var tags []morph.TagID
	for _, r := range readings {
		tags = append(tags, r.Tag)
	}
	if tags == nil {
		tags = h.byClass[given.Tag.UPOS]
	}
	if tags == nil {
		return harmonized{lemmas[0], []morph.TagID{h.tags.Add(given.Tag)}}
	}
	found := harmonized{lemmas[0], h.bestAgreeing(given.Tag, tags)}
	for _, r := range readings {
		// The treebank knows better than a rule, and of a name better than the lexicon.
		sure := r.Origin == morph.Listed && given.Tag.UPOS != "PROPN"
		if r.Tag == found.tags[0] && (sure || slices.Contains(lemmas, r.Lemma)) {
			found.lemma = r.Lemma
		}
	}
	return found
}

// givenLemmas allows for treebanks that leave a choice open ("Stelle|Stellen"), or give a date or a number its value as a lemma.
func givenLemmas(given morph.Form) []string {
	switch {
	case isNumber(given.Text), strings.HasPrefix(given.Lemma, "["), strings.Trim(given.Lemma, "|") == "":
		return []string{given.Text}
	case given.Tag.UPOS == "PROPN" && letters.CaseOf(given.Text) == letters.Title && given.Lemma == strings.ToLower(given.Text):
		return []string{given.Text}
	case strings.Contains(given.Text, "|"):
		return []string{given.Lemma}
	}
	return strings.Split(given.Lemma, "|")
}

func isNumber(form string) bool {
	return letters.CaseOf(form) == letters.NoLetters && strings.ContainsFunc(form, unicode.IsDigit)
}

// bestAgreeing returns the tag with just the given features, or else those that agree with most and contradict fewest.
func (h *harmonizer) bestAgreeing(given morph.Tag, tags []morph.TagID) []morph.TagID {
	scores := map[morph.TagID]int{}
	for _, id := range tags {
		tag, score := h.tags.List[id], 0
		if tag.Feats == given.Feats && (given.Feats != "" || h.isOftenBare(tag.UPOS)) {
			return []morph.TagID{id}
		}
		for feature := range strings.SplitSeq(given.Feats, "|") {
			name, value, _ := strings.Cut(feature, "=")
			if have := tag.Feature(name); have != "" && (strings.Contains(have, value) || strings.Contains(value, have)) {
				score++
			} else if have != "" {
				score -= contradictionsCost
			}
		}
		scores[id] = score
	}
	most := slices.Max(slices.Collect(maps.Values(scores)))
	maps.DeleteFunc(scores, func(_ morph.TagID, score int) bool { return score < most })
	best := slices.Sorted(maps.Keys(scores))
	slices.SortStableFunc(best, func(a, b morph.TagID) int {
		return strings.Count(h.tags.List[a].Feats, "=") - strings.Count(h.tags.List[b].Feats, "=")
	})
	return best
}

// isOftenBare tells whether a word of a class may rightly have no features: the class has few tags to choose from.
func (h *harmonizer) isOftenBare(upos string) bool {
	const fewTags = 4
	return len(h.byClass[upos]) <= fewTags
}

// chooseOpen trains the first tagger, and lets it choose among each word's options.
func (h *harmonizer) chooseOpen(settled []sentence, options [][][]morph.TagID) error {
	first := &trainer{Model: h.Model, material: h.material, job: h.job}
	var examples []morph.Example
	for _, s := range settled {
		if len(examples) < maxFirstTagged {
			first.sentences, examples = append(first.sentences, s), append(examples, h.examples(s)...)
		}
	}
	model, err := disambig.Train(first.taggerFolds(), nil, tagger.Settings{Bits: firstTaggerBits, Epochs: firstTaggerEpochs})
	if err != nil {
		return err
	}
	reader, chooser := model.Reader(h.analyser(morph.Observe(examples, h.tags)), nil), model.NewChooser()
	read := cached(reader.Read)
	for i, s := range h.sentences {
		if !slices.ContainsFunc(options[i], func(tags []morph.TagID) bool { return len(tags) > 1 }) {
			continue
		}
		words := make([]*disambig.Word, len(s.words))
		for j, w := range s.words {
			words[j] = reader.Only(read(w.Form), func(r morph.Reading) bool { return slices.Contains(options[i][j], r.Tag) })
		}
		for j, choice := range chooser.Choose(words, nil) {
			if slices.Contains(options[i][j], choice.Tag) {
				s.words[j].Feats = h.tags.List[choice.Tag].Feats
			}
		}
	}
	return nil
}

// splitFused splits the recipe's fused tokens in the sentences that left them whole and have no tree to be upset.
func splitFused(sentences []sentence, fused map[string]string) {
	usual, counts := map[string]conllu.Word{}, map[[2]string]int{}
	for _, s := range sentences {
		for _, w := range s.words {
			key := [2]string{w.Form, w.UPOS}
			if counts[key]++; counts[key] > counts[[2]string{w.Form, usual[w.Form].UPOS}] {
				usual[w.Form] = conllu.Word{Lemma: w.Lemma, UPOS: w.UPOS}
			}
		}
	}
	for i := range sentences {
		s := &sentences[i]
		var words []conllu.Word
		for _, w := range s.words {
			parts := strings.Fields(fused[strings.ToLower(w.Form)])
			isUnseen := func(part string) bool { return usual[part].UPOS == "" }
			if len(parts) == 0 || w.UPOS == "PROPN" || slices.ContainsFunc(parts, isUnseen) {
				words = append(words, w)
				continue
			}
			for n, part := range parts {
				word := usual[part]
				if word.Form = part; n == 0 {
					word.Form = letters.MatchCase(part, w.Form)
				}
				words = append(words, word)
			}
		}
		if !s.hasTree() {
			s.words = words
		}
	}
}
