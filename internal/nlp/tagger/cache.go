package tagger

import (
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// memorySize is how many words a Decoder remembers. Nearly all running words are repeats.
const memorySize = 1 << 14

type remembered struct {
	key  uint64
	item item
}

// recall is prepare, with the scores that need no context worked out once for each distinct word.
func (d *Decoder) recall(word *Word) item {
	if d.known == nil {
		d.known = make([]remembered, memorySize)
	}
	key := word.key()
	slot := &d.known[key%memorySize]
	if slot.key != key || slot.item.allowed == nil {
		// The old entry's lists may be in use in this sentence, so they are not reused.
		*slot = remembered{key, d.judge(d.prepare(word))}
	}
	return slot.item
}

func (w *Word) key() uint64 {
	key := modelfile.Hash(w.Form)
	for _, list := range [...][]uint32{w.Classes[:], w.Features, w.TagFeatures} {
		for _, value := range list {
			key = key*0x9E3779B97F4A7C15 + uint64(value)
		}
	}
	for _, tag := range w.Tags {
		key = key*0x9E3779B97F4A7C15 + uint64(tag)
	}
	return modelfile.Mix(key, 0)
}

// judge scores a word's tags by its own features, and drops those beyond the margin.
func (d *Decoder) judge(it item) item {
	d.setOwnAtoms(&it)
	d.features = d.ownFeatures(d.features[:0], &it)
	scores, allowed := d.score(&it, d.features), it.allowed
	least := slices.Min(scores)
	if d.tagger.margin > 0 {
		least = slices.Max(scores) - d.tagger.margin
	}
	kept := 0
	for _, score := range scores {
		if score >= least {
			kept++
		}
	}
	it.Word, it.allowed, it.base = nil, make([]uint16, 0, kept), make([]float32, 0, kept)
	for i, score := range scores {
		if score >= least {
			it.allowed, it.base = append(it.allowed, allowed[i]), append(it.base, score)
		}
	}
	return it
}
