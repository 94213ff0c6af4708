package estonian

import (
	"math"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// The counts kept of a compound's parts.
const (
	ofModifier = morph.OfLanguage + iota
	ofHead
)

const (
	// partCost is what each part of a compound costs, less the Level of its uses.
	partCost = 22
	// splitMargin keeps the readings of splits that cost this much more than the best.
	splitMargin = 5
	// An unknown start must leave a head of this many letters.
	minHeadAfterUnknown = 4
	unreachable         = 1 << 10
)

// minUses is the Level of uses that a part needs. Short words occur by chance inside any misspelling.
func minUses(part string) uint8 {
	switch letters := utf8.RuneCountInString(part); {
	case letters < 2:
		return math.MaxUint8
	case letters == 2:
		return 7
	case letters == 3:
		return 3
	}
	return 0
}

// start describes the best way to read the beginning of a word as modifiers.
type start struct {
	cost    int16
	weakest uint8 // the Level of uses of its rarest modifier
	last    uint8 // where its last modifier begins
}

// starts reads every beginning of a word, by its length in bytes.
func (f *formation) starts(word string) (starts [maxWordBytes]start) {
	for i := 1; i < len(word); i++ {
		starts[i].cost = unreachable
	}
	starts[0].weakest = math.MaxUint8
	for from := range len(word) {
		if starts[from].cost == unreachable {
			continue
		}
		for size := range f.modifiers.Prefixes(word[from : len(word)-1]) {
			part := word[from : from+size]
			uses := f.uses.Level(ofModifier.Key(part))
			cost := starts[from].cost + max(partCost-int16(uses), 1)
			if uses >= minUses(part) && cost < starts[from+size].cost {
				starts[from+size] = start{cost, min(uses, starts[from].weakest), uint8(from)}
			}
		}
	}
	return starts
}

// split is one reading of a compound.
type split struct {
	morph.Reading
	cost int16
	head int // where the head begins
}

// splits lists the readings of a lower-case word as modifiers and a head.
func (f *formation) splits(word string, starts *[maxWordBytes]start) []split {
	var splits []split
	var heads []morph.Reading
	for at := 2; at < len(word)-1; at++ {
		if starts[at].cost == unreachable {
			continue
		}
		heads = f.derive(word[at:], f.listed(word[at:], heads[:0]))
		for _, head := range heads {
			uses := f.uses.Level(ofHead.Key(head.Lemma))
			if !f.canHead(head.Tag, uses) || uses < max(minUses(head.Lemma), minUses(word[at:])) {
				continue
			}
			support := min(uses, starts[at].weakest, 2*morph.MaxSupport) / 2
			if starts[at].last > 0 {
				support -= min(support, 1)
			}
			r := morph.Reading{Lemma: word[:at] + head.Lemma, Tag: head.Tag, Origin: morph.Compound, Support: support}
			splits = append(splits, split{r, starts[at].cost + partCost - int16(uses), at})
		}
	}
	return splits
}

// canHead tells whether a word can end a compound. A verb or adverb must have been seen to.
func (f *formation) canHead(tag morph.TagID, uses uint8) bool {
	switch f.classes[tag].upos {
	case "NOUN", "ADJ", "NUM":
		return true
	case "VERB", "ADV":
		return uses > 0
	}
	return false
}

func (f *formation) readCompound(word string, readings []morph.Reading) []morph.Reading {
	if len(word) >= maxWordBytes {
		return readings
	}
	starts := f.starts(word)
	splits := f.splits(word, &starts)
	best := int16(unreachable)
	for _, s := range splits {
		best = min(best, s.cost)
	}
	for _, s := range splits {
		if s.cost <= best+splitMargin {
			readings = morph.Merge(readings, s.Reading)
		}
	}
	if len(readings) == 0 {
		return f.readHeaded(word)
	}
	return readings
}

// readHeaded reads a word by the longest noun or adjective that it ends in: "eikosapentaeen-happe".
func (f *formation) readHeaded(word string) (readings []morph.Reading) {
	for at := range word {
		if at < 2 || utf8.RuneCountInString(word[at:]) < minHeadAfterUnknown {
			continue
		}
		for _, head := range f.derive(word[at:], f.listed(word[at:], nil)) {
			if upos := f.classes[head.Tag].upos; upos == "NOUN" || upos == "ADJ" {
				support := min(f.uses.Level(ofHead.Key(head.Lemma))/2, morph.MaxSupport)
				r := morph.Reading{Lemma: word[:at] + head.Lemma, Tag: head.Tag, Origin: morph.Headed, Support: support}
				readings = append(readings, r)
			}
		}
		if len(readings) > 0 {
			break
		}
	}
	return readings
}
