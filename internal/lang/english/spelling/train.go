package spelling

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

const (
	// A word outside a small dictionary is proposed from this Entry.Count, or from this Entry.Books: 3,000 uses.
	minTargetCount = lexicon.Uses2
	minTargetBooks = 2 * lexicon.Doubling
	// From this Entry.Count a word is also found by its consonants alone.
	minConsonantsCount = lexicon.Uses16
	// An odd word that nobody corrected is stored only from this many uses, since it may be a private name.
	minStoredUses = 3
)

// Recipe names what the speller needs beside the learner essays.
type Recipe struct {
	// Misspellings is a table in the format of TOEFL-Spell.
	Misspellings   string `toml:"misspellings"`
	Pronunciations string `toml:"pronunciations"`
	// Learner lists corpora that are too loosely corrected to say what is right. Only their misspellings are read.
	Learner []corrected.Source `toml:"learner"`
}

// Trainer builds spellers that have seen some of the essays.
type Trainer struct {
	words   *lexicon.Lexicon
	targets *targets
	listed  []errormodel.Pair
}

// NewTrainer reads the recipe's files.
func NewTrainer(job recipe.Job, r Recipe, words *lexicon.Lexicon) (*Trainer, error) {
	t := &Trainer{words: words, targets: newTargets(words)}
	err := recipe.Lines(job.Path(r.Misspellings), func(line string) error {
		fields := strings.Split(line, "\t")
		if len(fields) < 5 {
			return errors.New("give five columns: file, offsets, misspelling, type and correction")
		}
		if fields[3] == "M" {
			t.listed = append(t.listed, errormodel.Pair{Typed: letters.Fold(fields[2]), Intended: letters.Fold(fields[4])})
		}
		return nil
	})
	more, moreErr := corrected.Read(job, r.Learner, orthography.Rules)
	eachSentence(more, func(s *corrected.Sentence) {
		mended(s, func(step corrected.Edit, written, meant string) {
			isOfNonWord := step.End-step.Start == 1 && len(step.To) == 1 && !words.Entry(words.ID(written)).IsWord()
			if isOfNonWord && words.Entry(words.ID(meant)).IsWord() && t.isSlip(step, written, meant) {
				t.listed = append(t.listed, errormodel.Pair{Typed: written, Intended: meant})
			}
		})
	})
	return t, errors.Join(err, moreErr, t.addHomophones(job.Path(r.Pronunciations)))
}

func newTargets(words *lexicon.Lexicon) *targets {
	t := &targets{}
	var spellings []string
	for id := range int32(words.Len()) {
		entry, word := words.Entry(id), words.Word(id)
		used := entry.IsWord() && (entry.IsCommonWord() || entry.Count >= minTargetCount || entry.Books >= minTargetBooks)
		named := entry.IsKnownName() && entry.Count >= trustedNameCount
		allLetters := !strings.ContainsFunc(word, func(c rune) bool { return !unicode.IsLetter(c) })
		if (used || named) && allLetters && (len(word) > 1 || word == "a" || word == "i") {
			t.ids, spellings = append(t.ids, id), append(spellings, word)
		}
	}
	for _, contraction := range contractions {
		first, second, _ := strings.Cut(contraction, "|")
		if words.Find(first) < 0 || words.Find(second) < 0 {
			first, second = "", "" // it keeps its place, but no index holds it
		}
		spellings = append(spellings, first+second)
	}
	bySound, byConsonants := make([]string, len(spellings)), make([]string, len(spellings))
	for i, word := range spellings {
		bySound[i] = sounds.key(word)
		if i >= len(t.ids) || words.Entry(t.ids[i]).Count >= minConsonantsCount {
			byConsonants[i] = consonants.key(word)
		}
	}
	t.letters = errormodel.NewIndex(spellings)
	t.sounds, t.consonants = errormodel.NewIndex(bySound), errormodel.NewIndex(byConsonants)
	return t
}

func (t *Trainer) addHomophones(path string) error {
	bySound := map[string][]int32{}
	err := recipe.Lines(path, func(line string) error {
		word, sound, _ := strings.Cut(line, " ")
		word, _, _ = strings.Cut(word, "(")
		if id := t.words.ID(word); t.words.Entry(id).IsWord() && len(word) > 1 && !strings.Contains(word, "'") {
			bySound[sound] = append(bySound[sound], id)
		}
		return nil
	})
	var pairs [][2]int32
	for _, ids := range bySound {
		for _, written := range ids {
			for _, meant := range ids {
				if entry := t.words.Entry(meant); written != meant && entry.Level <= lexicon.BasicLevel && !entry.IsName() {
					pairs = append(pairs, [2]int32{written, meant})
				}
			}
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	for _, pair := range slices.Compact(pairs) {
		t.targets.homophones = append(t.targets.homophones, pair[:]...)
	}
	return err
}

func folded(tokens []string) string { return letters.Fold(strings.Join(tokens, " ")) }

// isSlip tells a misspelling from a wrong word, which correctors mark in the same way.
func (t *Trainer) isSlip(step corrected.Edit, written, meant string) bool {
	bare := strings.NewReplacer(" ", "", "'", "")
	from, to := bare.Replace(written), bare.Replace(meant)
	tokens := step.End - step.Start
	areWords := from != "" && to != "" && isSpellable(from) && isSpellable(to)
	if !areWords || written == meant || tokens > maxJoined || tokens > 1 && len(step.To) > 1 {
		return false
	}
	distance := align.Distance(from, to)
	switch {
	case step.Type == "S" || step.Type == "SX" || step.Type == "R:SPELL":
		return distance <= len(to)/2+1
	case tokens > 1 || len(step.To) > 1:
		pluralPossessive := strings.HasSuffix(meant, " '") || strings.HasSuffix(written, " '")
		possessive := strings.Contains(written+meant, "'s") && !isContraction(written) && !isContraction(meant)
		return distance == 0 && !pluralPossessive && !possessive
	}
	return !t.words.Entry(t.words.ID(written)).IsWord() && distance <= (len(to)+1)/3
}

func isContraction(words string) bool {
	return slices.Contains(contractions, strings.Replace(words, " ", "|", 1))
}

// mended returns what each run of a sentence's tokens was changed to, word by word and edit by edit.
func mended(s *corrected.Sentence, visit func(step corrected.Edit, written, meant string)) {
	for _, edit := range s.Edits {
		steps := s.Steps(edit)
		if len(steps) > 1 {
			steps = append(steps, edit)
		}
		for _, step := range steps {
			visit(step, folded(s.Tokens[step.Start:step.End]), folded(step.To))
		}
	}
}

func (t *Trainer) learnHabits(essays []corrected.Essay) *habits {
	slips, corrections := slices.Clone(t.listed), map[string]map[string]uint32{}
	seen, changed := map[string]uint32{}, map[string]uint32{}
	record := func(written, meant string) {
		if corrections[written] == nil {
			corrections[written] = map[string]uint32{}
		}
		corrections[written][meant]++
	}
	for _, pair := range t.listed {
		record(pair.Typed, pair.Intended)
		seen[pair.Typed]++
		changed[pair.Typed]++
	}
	asTyped := strings.NewReplacer(" '", "'", " n't", "n't")
	eachSentence(essays, func(s *corrected.Sentence) {
		mended(s, func(step corrected.Edit, written, meant string) {
			if written != meant {
				changed[written]++
			}
			if t.isSlip(step, written, meant) {
				record(written, meant)
				slips = append(slips, errormodel.Pair{Typed: asTyped.Replace(written), Intended: asTyped.Replace(meant)})
			}
		})
	})
	eachSentence(essays, func(s *corrected.Sentence) {
		for i, token := range s.Tokens {
			nonWord := isSpellable(token) && !t.words.Entry(t.words.ID(token)).IsWord()
			for end := i + 1; end <= min(i+maxJoined, len(s.Tokens)); end++ {
				if written := folded(s.Tokens[i:end]); corrections[written] != nil || end == i+1 && nonWord {
					seen[written]++
				}
			}
		}
	})
	maps.DeleteFunc(seen, func(written string, count uint32) bool { return count < minStoredUses && corrections[written] == nil })
	return newHabits(errormodel.Train(slips), seen, changed, corrections)
}

func newHabits(slips *errormodel.Model, seen, changed map[string]uint32, corrections map[string]map[string]uint32) *habits {
	written := slices.Sorted(maps.Keys(seen))
	var meant []string
	for _, to := range corrections {
		meant = slices.AppendSeq(meant, maps.Keys(to))
	}
	slices.Sort(meant)
	h := &habits{slips: slips, starts: []uint32{0}}
	h.written, h.meant = modelfile.NewStrings(written), modelfile.NewStrings(slices.Compact(meant))
	for _, from := range written {
		for _, to := range slices.Sorted(maps.Keys(corrections[from])) {
			h.corrections, h.counts = append(h.corrections, h.meant.Find(to)), append(h.counts, corrections[from][to])
		}
		h.seen, h.kept = append(h.seen, seen[from]), append(h.kept, seen[from]-min(changed[from], seen[from]))
		h.starts = append(h.starts, uint32(len(h.counts)))
	}
	return h
}

func eachSentence(essays []corrected.Essay, visit func(s *corrected.Sentence)) {
	for _, e := range essays {
		for i := range e.Sentences {
			visit(&e.Sentences[i])
		}
	}
}

// Retrained returns a speller whose counts come only from some essays. It has the rankers of from, if that is not nil.
func (t *Trainer) Retrained(from *Model, f *fluency.Model, essays []corrected.Essay) *Model {
	m := &Model{words: t.words, fluency: f, targets: t.targets, habits: t.learnHabits(essays)}
	if from != nil {
		m.nonWords, m.realWords, m.plainShare = from.nonWords, from.realWords, from.plainShare
	}
	return m.withCache()
}
