package metrics

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// wordChange is a difference in words, at code points of the source. Case and punctuation make none.
type wordChange struct {
	start, end  int
	replacement string
}

// word is a run of letters and digits, which may be joined by apostrophes and hyphens.
type word struct {
	start, end int
	folded     string
}

func splitWords(text []rune) []word {
	inWord := func(at int) bool {
		return at < len(text) && (unicode.IsLetter(text[at]) || unicode.IsNumber(text[at]) || text[at] == '_')
	}
	var words []word
	lower := cases.Lower(language.Und)
	for at := 0; at < len(text); at++ {
		if !inWord(at) {
			continue
		}
		start := at
		for inWord(at) || inWord(at+1) && strings.ContainsRune("'’-", text[at]) {
			at++
		}
		words = append(words, word{start, at, strings.ReplaceAll(lower.String(string(text[start:at])), "’", "'")})
	}
	return words
}

// wordChanges lists the differences between two texts, in order. Like Python's difflib, it keeps
// the longest shared run of words, the earliest of equals, and goes on to either side of it.
func wordChanges(source []rune, target string) []wordChange {
	d := differ{old: splitWords(source), new: splitWords([]rune(target)), end: len(source), places: map[string][]int{}}
	for j, w := range d.new {
		d.places[w.folded] = append(d.places[w.folded], j)
	}
	d.compare(0, len(d.old), 0, len(d.new))
	return d.changes
}

type differ struct {
	old, new []word
	end      int
	// places lists where each word stands in new.
	places  map[string][]int
	changes []wordChange
}

func (d *differ) compare(oldFrom, oldTo, newFrom, newTo int) {
	if i, j, size := d.longestShared(oldFrom, oldTo, newFrom, newTo); size > 0 {
		d.compare(oldFrom, i, newFrom, j)
		d.compare(i+size, oldTo, j+size, newTo)
		return
	}
	if oldTo-oldFrom == newTo-newFrom {
		for n, w := range d.old[oldFrom:oldTo] {
			d.changes = append(d.changes, wordChange{w.start, w.end, d.new[newFrom+n].folded})
		}
		return
	}
	change := wordChange{start: d.end, end: d.end}
	if oldFrom < len(d.old) {
		change.start, change.end = d.old[oldFrom].start, d.old[oldFrom].start
	}
	if oldTo > oldFrom {
		change.end = d.old[oldTo-1].end
	}
	var words []string
	for _, w := range d.new[newFrom:newTo] {
		words = append(words, w.folded)
	}
	change.replacement = strings.Join(words, " ")
	d.changes = append(d.changes, change)
}

func (d *differ) longestShared(oldFrom, oldTo, newFrom, newTo int) (oldAt, newAt, size int) {
	for i := oldFrom; i+size < oldTo; i++ {
		for _, j := range d.places[d.old[i].folded] {
			if j < newFrom {
				continue
			}
			n := 0
			for i+n < oldTo && j+n < newTo && d.old[i+n].folded == d.new[j+n].folded {
				n++
			}
			if n > size {
				oldAt, newAt, size = i, j, n
			}
		}
	}
	return oldAt, newAt, size
}
