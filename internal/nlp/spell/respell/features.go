package respell

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// featureNames follows the order in which describe fills a row.
var featureNames = strings.Fields(`total margin rank
	origin support letters capital named text-level list-level treebank-level lemma-level name-level unfamiliar-share rivals
	next-text-level headword likeliest-lemma-level source edits distance cost gain lone-gain context-gain
	meant-origin meant-support meant-text-level meant-list-level meant-lemma-level meant-is-name
	same-lemma same-start same-ending tag-overlap length-change shorter-part meant-headword apart lead lemma-lead
	is-twin accent-odds meant-is-common-noun name-odds before-capital after-capital before-name before-determiner`)

const totalFeature, marginFeature, rankFeature = 0, 1, 2

const (
	// gainWeight is the power of the language model in the total, beside the error model.
	gainWeight = 0.8
	// maxMargin, in nats, is the margin of a candidate with no rival.
	maxMargin      = 30
	maxSharedBytes = 6
)

// describe appends the ranker's view of each candidate for Words[first:last+1].
func (s *Speller) describe(rows []boost.Row, sentence *Sentence, first, last int, candidates []Candidate) []boost.Row {
	written := sentence.Words[first : last+1]
	w, end := written[0], written[len(written)-1]
	fit, lone := s.Fit(sentence.Words, first, last, written...), s.lone(written)
	length := utf8.RuneCountInString(w.Lower)
	lemmaLevel := s.Reader.Counts.Level(morph.LemmaKey(w.Likeliest().Lemma, s.Reader.Tags.List[w.Likeliest().Tag].UPOS))
	shared := [...]float32{
		float32(w.Origin), float32(w.Support), float32(length),
		boost.Flag(w.Case > letters.Lower), boost.Flag(sentence.Named[first]),
		float32(w.InText), float32(w.InLists), float32(w.InTreebank), float32(w.OfLemma), float32(w.AsName),
		unfamiliarShare(sentence, first), float32(len(candidates)), float32(end.InText),
		boost.Flag(w.Headword), float32(lemmaLevel),
	}
	place := s.namePlace(sentence, first, last)
	for i := range candidates {
		c := &candidates[i]
		m, meantEnd := c.Words[0], c.Words[len(c.Words)-1]
		gain, loneGain := s.Fit(sentence.Words, first, last, c.Words...)-fit, s.lone(c.Words)-lone
		var apart uint8
		switch c.Source {
		case Joined:
			apart = s.apart(w, end)
		case Split:
			apart = s.apart(m, meantEnd)
		}
		var accentOdds float32
		twin := first == last && len(c.Words) == 1 && areTwins(w.Lower, m.Lower)
		if twin && s.accents != nil {
			accentOdds = s.accentOdds(sentence.Words, first, m)
		}
		inText := float32(min(m.InText, meantEnd.InText))
		own := [...]float32{
			float32(c.Source), float32(c.edits), float32(align.Distance(w.Lower, m.Lower)), c.Cost,
			gain, loneGain, gain - loneGain,
			float32(m.Origin), float32(m.Support), inText, float32(m.InLists), float32(m.OfLemma),
			boost.Flag(letters.StartsUpper(m.Likeliest().Lemma)), boost.Flag(m.HasLemma(w.Likeliest().Lemma)),
			boost.Flag(w.Lower[0] == m.Lower[0]), sharedEnding(end.Lower, meantEnd.Lower), tagOverlap(end, meantEnd),
			float32(utf8.RuneCountInString(m.Lower) - length),
			float32(min(len(w.Lower), len(end.Lower), len(m.Lower), len(meantEnd.Lower))),
			boost.Flag(m.Headword), float32(apart),
			inText - float32(max(w.InText, apart)), float32(m.OfLemma) - float32(w.OfLemma),
			boost.Flag(twin), accentOdds, boost.Flag(s.Reader.Tags.List[m.Likeliest().Tag].UPOS == "NOUN"),
			place[0], place[1], place[2], place[3], place[4],
		}
		rows = append(rows, boost.Row{totalFeature: gainWeight*gain - c.Cost})
		row := rows[len(rows)-1][rankFeature+1:]
		copy(row[copy(row, shared[:]):], own[:])
	}
	for i := range rows {
		rows[i][marginFeature] = maxMargin
		for j := range rows {
			if lead := rows[i][totalFeature] - rows[j][totalFeature]; j != i {
				rows[i][marginFeature] = min(rows[i][marginFeature], lead)
				rows[i][rankFeature] += boost.Flag(lead < 0)
			}
		}
	}
	return rows
}

// namePlace says how far a capitalised word and its neighbours look like a name.
func (s *Speller) namePlace(sentence *Sentence, first, last int) (signs [5]float32) {
	w := sentence.Words[first]
	if w.Case == letters.Lower {
		return signs
	}
	signs[0] = s.share(w, "PROPN")
	if last+1 < len(sentence.Words) {
		signs[2] = boost.Flag(sentence.Named[last+1])
	}
	if first > 0 {
		before := sentence.Words[first-1]
		signs[1], signs[3] = boost.Flag(sentence.Named[first-1]), s.share(before, "PROPN")
		signs[4] = s.share(before, "DET") + s.share(before, "ADJ")
	}
	return signs
}

// share is the probability of a part of speech for a word out of context.
func (s *Speller) share(w *Word, upos string) (total float32) {
	for i, r := range w.Readings {
		total += w.Prior[i] * boost.Flag(s.Reader.Tags.List[r.Tag].UPOS == upos)
	}
	return total
}

// lone is the log-probability of words with no context.
func (s *Speller) lone(words []*Word) (total float32) {
	for _, w := range words {
		total += s.Text.Unigram(w.ID) + w.Rarity
	}
	return total
}

// unfamiliarShare is high in a quotation from another language, where odd words are no misspellings.
func unfamiliarShare(sentence *Sentence, except int) float32 {
	const reach = 4
	var unfamiliar, all float32 = 0, 1
	for i := max(0, except-reach); i < min(len(sentence.Words), except+reach+1); i++ {
		if w := sentence.Words[i]; w.Spelled && i != except {
			unfamiliar, all = unfamiliar+boost.Flag(!w.Familiar), all+1
		}
	}
	return unfamiliar / all
}

func sharedEnding(a, b string) float32 {
	n := 0
	for n < min(len(a), len(b), maxSharedBytes) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return float32(n)
}

// tagOverlap is the probability that the written word, going by its ending, has one of the meant word's tags.
func tagOverlap(written, meant *Word) (share float32) {
	for i, r := range written.Readings {
		if slices.ContainsFunc(meant.Readings, func(m morph.Reading) bool { return m.Tag == r.Tag }) {
			share += written.Prior[i]
		}
	}
	return share
}
