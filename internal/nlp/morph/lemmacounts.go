package morph

const (
	lemmaCountRounds = 4
	// minLemmaCount is the estimated number of uses from which a lemma is kept.
	minLemmaCount = 1.5
)

// Counted is a word with the number of times that it occurs.
type Counted struct {
	Form  string
	Count float64
}

// CountLemmas estimates, by LemmaKey, how often each lemma occurs in untagged text.
//
// It shares each word's count among its readings by expectation-maximisation, so a lemma that
// explains several forms ("Hayek", "Hayeki") wins over one that explains a single form.
func (a *Analyser) CountLemmas(words []Counted) map[uint64]float64 {
	type option struct {
		lemma uint32
		tag   TagID
		prior float32
	}
	var lemmas numbering[uint64]
	var classes numbering[string]
	options, classOf := make([][]option, len(words)), make([]uint32, len(a.Tags.List))
	for id, tag := range a.Tags.List {
		classOf[id], _ = classes.id(tag.UPOS)
	}
	for i, word := range words {
		for _, r := range a.Analyse(word.Form).Readings {
			lemma, _ := lemmas.id(LemmaKey(r.Lemma, a.Tags.List[r.Tag].UPOS))
			options[i] = append(options[i], option{lemma, r.Tag, float32(r.plausibility())})
		}
	}
	var ofLemma, ofTag []float64
	for range lemmaCountRounds {
		weight := func(o option) float64 {
			if ofLemma == nil {
				return float64(o.prior)
			}
			return float64(o.prior) * ofLemma[o.lemma] * ofTag[o.tag]
		}
		nextLemma, nextTag := make([]float64, len(lemmas.list)), make([]float64, len(classOf))
		ofClass := make([]float64, len(classes.list))
		for i, word := range words {
			total := 1e-30
			for _, o := range options[i] {
				total += weight(o)
			}
			for _, o := range options[i] {
				share := weight(o) / total
				nextLemma[o.lemma] += share * word.Count
				nextTag[o.tag] += share
				ofClass[classOf[o.tag]] += share
			}
		}
		for tag := range nextTag {
			nextTag[tag] /= ofClass[classOf[tag]] + 1
		}
		ofLemma, ofTag = nextLemma, nextTag
	}
	counts := map[uint64]float64{}
	for id, count := range ofLemma {
		if count >= minLemmaCount {
			counts[lemmas.list[id]] = count
		}
	}
	return counts
}

// plausibility is a rough weight for a reading, from its origin alone.
func (r *Reading) plausibility() float64 {
	switch r.Origin {
	case Listed, Treebank, Coded, AsName:
		return 1
	case Guessed:
		return 1 / Count(r.Guess)
	}
	return 0.1 * float64(r.Support+1)
}
