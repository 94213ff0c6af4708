package tagger

import (
	"maps"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// dictionary lists the tags allowed for each lower-cased word. Its first list is for all other words.
type dictionary struct {
	words *modelfile.Strings
	ends  []uint32
	tags  []uint16
}

func (d *dictionary) find(lower []byte) []uint16 {
	list := d.words.Find(string(lower)) + 1
	return d.tags[d.ends[list]:d.ends[list+1]]
}

const (
	// A word seen fewer than rareCount times may have any open-class tag.
	rareCount = 12
	// A word seen fewer than sureCount times may also have the tags that often accompany its own.
	sureCount      = 300
	companionShare = 0.12
	// A tag with less than slipShare of a word's uses is taken for an annotator's slip.
	slipShare = 0.001
	// A tag is open when it has openShare of the rare words.
	openShare = 0.0005
)

type tagCounts map[uint16]int

func (c tagCounts) total() (total int) {
	for _, count := range c {
		total += count
	}
	return total
}

func newDictionary(counts map[string]tagCounts, tags int) dictionary {
	open, companions := openTags(counts, tags), companionTags(counts, tags)
	d := dictionary{ends: []uint32{0, uint32(len(open))}, tags: slices.Clone(open)}
	var words []string
	for _, word := range slices.Sorted(maps.Keys(counts)) {
		total := counts[word].total()
		var allowed []uint16
		if total < rareCount {
			allowed = slices.Clone(open)
		}
		for tag, count := range counts[word] {
			if float64(count) >= slipShare*float64(total) {
				allowed = append(allowed, tag)
			}
			if total >= rareCount && total < sureCount && count*10 >= total {
				allowed = append(allowed, companions[tag]...)
			}
		}
		slices.Sort(allowed)
		if allowed = slices.Compact(allowed); len(allowed) > 0 && !slices.Equal(allowed, open) {
			words, d.tags = append(words, word), append(d.tags, allowed...)
			d.ends = append(d.ends, uint32(len(d.tags)))
		}
	}
	d.words = modelfile.NewStrings(words)
	return d
}

func openTags(counts map[string]tagCounts, tags int) []uint16 {
	types, total := make([]int, tags), 0
	for _, seen := range counts {
		if seen.total() <= 2 {
			for tag := range seen {
				types[tag]++
				total++
			}
		}
	}
	var open []uint16
	for tag, count := range types {
		if float64(count) >= openShare*float64(total) {
			open = append(open, uint16(tag))
		}
	}
	return open
}

// companionTags lists for each tag those that its words often have too: VBP for VB.
func companionTags(counts map[string]tagCounts, tags int) [][]uint16 {
	together := make([]int32, tags*tags)
	for _, seen := range counts {
		if seen.total() >= rareCount {
			for a := range seen {
				for b := range seen {
					together[int(a)*tags+int(b)]++
				}
			}
		}
	}
	const minWords = 3 // that have both tags
	companions := make([][]uint16, tags)
	for i, count := range together {
		if a := i / tags; count >= minWords && float64(count) >= companionShare*float64(together[a*tags+a]) {
			companions[a] = append(companions[a], uint16(i%tags))
		}
	}
	return companions
}
