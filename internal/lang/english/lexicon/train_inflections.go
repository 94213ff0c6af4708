package lexicon

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/recipe"
)

// paradigm is one line of an inflection list: for each form, its spellings with the preferred one first.
type paradigm struct {
	head  Form
	forms [][]int32
}

var (
	senseNote = regexp.MustCompile(` ?\{[^}]*\}`)
	spelling  = regexp.MustCompile(`[@~-]?[A-Za-z']+[!?<~]*( [2-9])?`)
)

// addInflections reads lists in the formats of 2of12id and AGID. The first to inflect a lemma wins.
func (l *Lexicon) addInflections(paths []string) error {
	var paradigms []paradigm
	listed := map[[2]int32]int{}
	for file, path := range paths {
		err := recipe.Lines(path, func(line string) error {
			p, ok := l.parseParadigm(line)
			if !ok {
				return nil
			}
			key := [2]int32{p.forms[0][0], int32(p.head)}
			if earlier, found := listed[key]; !found || earlier == file {
				listed[key] = file
				paradigms = append(paradigms, p)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	// A lemma that is a verb in its own right ("found", "saw") is ranked by its -ing form, which it shares with no other.
	rank := func(p paradigm) uint32 {
		if p.head == Base && len(p.forms[Gerund-Base]) > 0 {
			return uint32(p.forms[Gerund-Base][0])
		}
		return uint32(p.forms[0][0])
	}
	slices.SortStableFunc(paradigms, func(a, b paradigm) int { return cmp.Compare(rank(a), rank(b)) })
	l.store(paradigms)
	return nil
}

func (l *Lexicon) parseParadigm(line string) (p paradigm, ok bool) {
	header, body, _ := strings.Cut(senseNote.ReplaceAllString(line, ""), ":")
	lemma, class, _ := strings.Cut(strings.TrimLeft(header, "-+"), " ")
	head, known := map[string]Form{"N": Singular, "V": Base, "A": Positive}[class]
	id := l.words.Find(lemma)
	if !known || id < 0 || strings.Contains(line, " {slang}:") {
		return p, false
	}
	fields := strings.Split(strings.TrimSpace(body), "  ")
	if len(fields) == 1 && head != Singular {
		fields = strings.Split(body, "|")
	}
	switch {
	case lemma == "be" && head == Base:
		fields = []string{"was were", "been", "being", "is"}
	case head == Base && len(fields) == 3: // the participle is the past form
		fields = slices.Insert(fields, 1, fields[0])
	case head == Base && len(fields) != 4, head == Positive && len(fields) != 2:
		return p, false
	case head == Singular && (strings.HasPrefix(fields[0], "~") || fields[0] == ""):
		l.entries[id].Flags |= Mass
	}
	p = paradigm{head: head, forms: [][]int32{{id}}}
	for _, field := range fields {
		p.forms = append(p.forms, l.spellings(field))
	}
	if lemma == "be" && head == Base {
		p.forms[0] = append(p.forms[0], l.spellings("am are")...)
	}
	if lemma == "person" {
		slices.Sort(p.forms[1]) // "people" is the commoner plural
	}
	return p, len(p.forms) <= paradigmSize
}

// spellings leaves out the forms that a list marks as archaic or doubtful.
func (l *Lexicon) spellings(field string) []int32 {
	var ids []int32
	for _, word := range spelling.FindAllString(field, -1) {
		if id := l.words.Find(strings.Trim(word, "~-<")); id >= 0 {
			ids = append(ids, id)
		}
	}
	return ids
}

func (l *Lexicon) store(paradigms []paradigm) {
	analyses := make([][]Analysis, l.Len())
	for index, p := range paradigms {
		row := [paradigmSize]int32{Absent, Absent, Absent, Absent, Absent}
		for slot, spellings := range p.forms {
			form := p.head + Form(slot)
			for i, id := range spellings {
				if i == 0 {
					row[slot] = id
				}
				analyses[id] = append(analyses[id], Analysis(index<<formBits)|Analysis(form))
				l.entries[id].Forms |= 1 << form
			}
		}
		l.paradigms = append(l.paradigms, row[:]...)
	}
	l.starts = []uint32{0}
	for _, readings := range analyses {
		l.analyses = append(l.analyses, readings...)
		l.starts = append(l.starts, uint32(len(l.analyses)))
	}
}
