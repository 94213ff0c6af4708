package spelling

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/nlp/langcheck"
)

// The other ways to decode, kept for comparison. The default chooses words and tags jointly.
const (
	// NoCorrection tags the words as written.
	NoCorrection = "no-correction"
	// Pipeline corrects first, and tags afterwards.
	Pipeline = "pipeline"
	// NoContext gives each non-word the reading that the error model and word frequency prefer.
	NoContext = "no-context"
)

// These were set on a held-out fold of the training essays.
const (
	// tagWeight is the power of the tags' evidence beside the ranker's.
	tagWeight = float32(0.12)
	// A non-word is seldom right as it stands, so its best reading need not be likelier than all else together.
	nonWordKeepWeight = 0.45
)

const (
	// minOption is the probability from which a reading enters the lattice, and is stored.
	minOption = 0.08
	// minFlaggedOption is the probability above which a reading is stored for a word that is surely misspelt.
	minFlaggedOption = minOption / 4
	// minKeep is the least probability that is left for a token as written.
	minKeep         = 0.01
	maxAlternatives = 8
)

// Speller corrects essays with one set of options. It is safe for concurrent use.
type Speller struct {
	model   *Model
	options essay.Options
	own     map[string]bool
	// spent holds decoders whose memory can be used again.
	spent sync.Pool
}

// NewSpeller prepares the user's own words.
func NewSpeller(m *Model, options essay.Options) *Speller {
	s := &Speller{model: m, options: options, own: map[string]bool{}}
	for _, entry := range options.Words {
		for _, token := range orthography.Rules.Tokens(entry) {
			s.own[letters.Fold(token.In(entry))] = true
		}
	}
	return s
}

// Normalize sets each sentence's words, with their tags and lemmas, and its spelling edits.
func (s *Speller) Normalize(e *essay.Essay, analyser *syntax.Analyser) {
	p := s.model.read(e, s.own)
	e.Foreign = e.Foreign || p.shares().Foreign()
	corrects := !e.Foreign && s.options.Decoder != NoCorrection
	if corrects {
		p.findDoubts()
	}
	d := s.newDecoder(p)
	d.analyser = analyser
	if old, found := s.spent.Get().(*decoder); found {
		d.inHand, d.arcs, d.origins, d.written = old.inHand, old.arcs, old.origins, old.written
	}
	for i := range e.Sentences {
		var sites []site
		if corrects {
			sites = p.sites(i)
			if s.options.Decoder == NoContext {
				sites = withoutContext(sites)
			} else {
				p.rank(i, sites, s.options.Explain)
			}
		}
		d.decode(i, sites)
	}
	s.spent.Put(d)
}

// functionWords are common in any English text, however badly spelt.
var functionWords = strings.Fields("the and of to is my you it that was are with have this for they we")

func (p *page) shares() langcheck.Shares {
	shares := langcheck.Shares{Words: p.size, Common: p.common}
	for _, word := range functionWords {
		shares.Function += p.uses[p.words.Find(word)]
	}
	return shares
}

func withoutContext(sites []site) []site {
	sites = slices.DeleteFunc(sites, func(s site) bool { return s.isWord })
	for _, s := range sites {
		total := 0.0
		for _, c := range s.choices {
			total += math.Exp(float64(c.reading.score))
		}
		for i, c := range s.choices {
			s.choices[i].probability = float32(math.Exp(float64(c.reading.score)) / total)
		}
	}
	return sites
}

// decoder turns one sentence's ranked sites into a lattice, and the best path into words and edits.
type decoder struct {
	*page
	options  *essay.Options
	analyser *syntax.Analyser
	curly    bool
	arcs     []syntax.Option
	origins  []origin // of each arc
	written  []string
}

func (s *Speller) newDecoder(p *page) *decoder {
	return &decoder{page: p, options: &s.options, curly: strings.Count(p.essay.Text, "’") > strings.Count(p.essay.Text, "'")}
}

// origin is the choice behind an arc. Both are nil for a token as written.
type origin struct {
	site   *site
	choice *choice
}

func (d *decoder) decode(sentence int, sites []site) {
	s, tokens := &d.essay.Sentences[sentence], d.tokens[sentence]
	for i := range sites {
		slices.SortStableFunc(sites[i].choices, func(a, b choice) int { return cmp.Compare(b.probability, a.probability) })
	}
	d.build(tokens, sites)
	weight := tagWeight
	if d.options.Decoder == Pipeline || d.options.Decoder == NoContext {
		weight = 0
	}
	words, path, _ := d.analyser.Decode(d.arcs, weight)
	s.Words, s.Respellings, s.Edits = words, nil, nil
	var chosen []origin
	at := 0
	for _, arc := range path {
		o, t := d.origins[arc], tokens[d.arcs[arc].First]
		if o.choice != nil {
			chosen = append(chosen, o)
			s.Respellings = append(s.Respellings, d.edit(sentence, o))
		} else {
			words[at].Protected, words[at].Unknown = t.own, d.isFlagged(t, d.arcs[arc].First)
		}
		at += len(d.arcs[arc].Words)
	}
	if d.options.Allows(essay.ModuleSpelling) {
		s.Edits = append(s.Edits, s.Respellings...)
		d.addDoubts(sentence, sites, chosen)
	}
	if !d.essay.Given {
		cutRunTogether(s, d.essay.Text)
	}
}

func (d *decoder) build(tokens []token, sites []site) {
	d.arcs, d.origins, d.written = d.arcs[:0], d.origins[:0], d.written[:0]
	for _, t := range tokens {
		d.written = append(d.written, t.text)
	}
	for i := range tokens {
		d.addArc(syntax.Option{First: int32(i), Last: int32(i), Words: d.written[i : i+1]}, origin{})
		for ; len(sites) > 0 && sites[0].first == i; sites = sites[1:] {
			s, keep := &sites[0], float32(1)
			for _, c := range s.choices {
				keep -= c.probability
			}
			misspelt := !s.isWord && (!d.mayBeName(tokens[i]) || d.isFlagged(tokens[i], int32(i)))
			if keep = max(keep, minKeep); misspelt && len(s.choices) > 0 && !d.words.Entry(s.choices[0].ids[0]).IsName() {
				keep *= nonWordKeepWeight
			}
			for j := range s.choices {
				if c := &s.choices[j]; c.probability >= minOption && (c.words == 1 || s.first == s.last) {
					odds := float32(math.Log(float64(c.probability / keep)))
					words := d.cased(tokens[i], c.reading)
					d.addArc(syntax.Option{First: int32(i), Last: int32(s.last), Words: words, LogProb: odds}, origin{s, c})
				}
			}
		}
	}
}

func (d *decoder) addArc(arc syntax.Option, from origin) {
	d.arcs, d.origins = append(d.arcs, arc), append(d.origins, from)
}

func (d *decoder) mayBeName(t token) bool {
	usedAsName := t.doubt != nil && d.asName[t.doubt.written] > 0
	capitalised := t.capitals != letters.Lower && d.shouted < shoutedShare
	return d.words.Entry(t.id).IsName() || usedAsName || capitalised
}

// isFlagged tells whether a token that stays as written is still probably a misspelling.
func (d *decoder) isFlagged(t token, place int32) bool {
	if entry := d.words.Entry(t.id); t.doubt == nil || entry.IsListed() || entry.Count >= attestedCount {
		return false
	}
	onlyOpens := place == 0 && t.capitals == letters.Title && d.asName[t.doubt.written] == 0
	oneSlipAway := len(t.doubt.readings) > 0 && t.doubt.readings[0].distance == 1
	return !d.mayBeName(t) || onlyOpens && oneSlipAway
}

// cased writes a reading's words with the learner's capitals and style of apostrophe.
func (d *decoder) cased(written token, r *reading) []string {
	words := make([]string, r.words)
	for i, id := range r.list() {
		words[i] = d.words.Cased(id)
		if i == 0 || written.capitals == letters.Upper {
			words[i] = letters.MatchCase(words[i], written.text)
		}
		if d.curly {
			words[i] = strings.ReplaceAll(words[i], "'", "’")
		}
	}
	return words
}

func (d *decoder) replacement(written token, r *reading) string {
	words := d.cased(written, r)
	if !d.essay.Given && !strings.Contains(d.spell(r), " ") {
		return strings.Join(words, "")
	}
	return strings.Join(words, " ")
}

func (d *decoder) edit(sentence int, o origin) essay.Edit {
	spans, written := d.essay.Sentences[sentence].Tokens, d.tokens[sentence][o.site.first]
	edit := essay.Edit{
		Span:        essay.Span{Start: spans[o.site.first].Start, End: spans[o.site.last].End},
		Replacement: d.replacement(written, o.choice.reading),
		Type:        d.errorType(o), Module: essay.ModuleSpelling, Confidence: o.choice.probability, Evidence: o.choice.evidence,
	}
	if !o.site.isWord {
		edit.Confidence *= d.plainShare
	}
	edit.Alternatives = []string{edit.Replacement}
	for i := range o.site.choices {
		if c := &o.site.choices[i]; c != o.choice && len(edit.Alternatives) < maxAlternatives {
			edit.Alternatives = append(edit.Alternatives, d.replacement(written, c.reading))
		}
	}
	return edit
}

func (d *decoder) errorType(o origin) string {
	meant, entry := d.spell(o.choice.reading), d.words.Entry(o.choice.ids[0])
	isNoun := (entry.Is(lexicon.Singular) || entry.Is(lexicon.Plural)) && !entry.Is(lexicon.Positive)
	switch written := o.site.written; {
	case strings.ReplaceAll(written, " ", "") == strings.ReplaceAll(meant, " ", ""):
		return essay.TypeOrthography
	case o.choice.kind != reinflected || o.choice.distance == 1 && !strings.HasSuffix(written, "s"):
		return essay.TypeSpelling
	case strings.HasSuffix(written, "s") && isNoun:
		return "R:NOUN:INFL"
	case entry.Is(lexicon.Past) || entry.Is(lexicon.Participle) || entry.Is(lexicon.Third):
		return "R:VERB:INFL"
	case entry.Is(lexicon.Comparative) || entry.Is(lexicon.Superlative):
		return "R:ADJ:FORM"
	}
	return essay.TypeSpelling
}

// addDoubts stores the best reading of each site that the path passed over, and flags the non-words that have none.
func (d *decoder) addDoubts(sentence int, sites []site, chosen []origin) {
	s := &d.essay.Sentences[sentence]
	for i := range sites {
		site := &sites[i]
		if slices.ContainsFunc(chosen, func(o origin) bool { return o.site.first <= site.last && site.first <= o.site.last }) {
			continue
		}
		t := d.tokens[sentence][site.first]
		flagged := !site.isWord && d.isFlagged(t, int32(site.first))
		var best float32
		if len(site.choices) > 0 {
			best = site.choices[0].probability
		}
		switch {
		case best >= minOption || flagged && best > minFlaggedOption:
			s.Edits = append(s.Edits, d.edit(sentence, origin{site, &site.choices[0]}))
		case flagged:
			s.Edits = append(s.Edits, essay.Edit{Span: s.Tokens[site.first], Replacement: t.text, Alternatives: []string{t.text},
				Type: essay.TypeUnknown, Module: essay.ModuleSpelling})
		}
	}
}

// cutRunTogether gives each word of a token that turned out to be several its own part of that token.
func cutRunTogether(s *essay.Sentence, text string) {
	for i := 0; i+1 < len(s.Words); i++ {
		at := s.Words[i].First
		if s.Words[i+1].First != at {
			continue
		}
		span, rest := s.Tokens[at], ""
		for j := i + 1; j < len(s.Words) && s.Words[j].First == at; j++ {
			rest += s.Words[j].Norm
		}
		written, cut, best := span.In(text), 0, math.MaxInt
		for place := range written {
			distance := foldedDistance(written[:place], s.Words[i].Norm) + foldedDistance(written[place:], rest)
			if place > 0 && distance < best {
				cut, best = place, distance
			}
		}
		if cut == 0 {
			continue // a single letter cannot be cut, so the words share it
		}
		s.Tokens = slices.Insert(slices.Clone(s.Tokens), int(at)+1, essay.Span{Start: span.Start + int32(cut), End: span.End})
		s.Tokens[at].End = span.Start + int32(cut)
		for j := i + 1; j < len(s.Words); j++ {
			s.Words[j].First++
			s.Words[j].Last++
		}
	}
}

func foldedDistance(a, b string) int { return align.Distance(letters.Fold(a), letters.Fold(b)) }
