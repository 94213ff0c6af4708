package syntax

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// tree is a training sentence.
type tree struct {
	words  []conllu.Word
	domain uint32
	// source numbers the treebank sentence, which its noisy copies share.
	source int
	noisy  bool
}

// minTagCount is the fewest uses that make a pair of UPOS and XPOS a tag.
const minTagCount = 25

var renamed = map[string]string{
	"obl:tmod": "obl:unmarked", "obl:npmod": "obl:unmarked", "nmod:tmod": "nmod:unmarked", "nmod:npmod": "nmod:unmarked",
}

// readTrees returns the intended words of the treebanks, followed by noisy copies of some sentences.
func readTrees(job recipe.Job, files []string, words *lexicon.Lexicon) ([]tree, error) {
	var trees []tree
	for domain, file := range files {
		sentences, err := conllu.Read(job.Path(file))
		if err != nil {
			return nil, err
		}
		for _, s := range sentences {
			intended := s.Intended(func(w *conllu.Word, correct string) bool { return isRespelling(words, w.Form, correct) })
			for i := range intended {
				w := &intended[i]
				// ExtPos describes the tree, on which FEATS must not depend.
				w.Form, w.Feats = letters.Plain(w.Form), conllu.Without(w.Feats, "ExtPos")
				if name, found := renamed[w.Deprel]; found {
					w.Deprel = name
				}
			}
			trees = append(trees, tree{words: intended, domain: uint32(domain), source: len(trees)})
		}
	}
	mergeRareTags(trees)
	return append(trees, noisyCopies(trees, words)...), nil
}

// ReadTreebanks returns the sentences of each treebank, with the words and tags that the model learns.
func ReadTreebanks(job recipe.Job, r Recipe, words *lexicon.Lexicon) ([][][]conllu.Word, error) {
	trees, err := readTrees(job, r.Treebanks, words)
	treebanks := make([][][]conllu.Word, len(r.Treebanks))
	for _, t := range trees {
		if !t.noisy {
			treebanks[t.domain] = append(treebanks[t.domain], t.words)
		}
	}
	return treebanks, err
}

// isRespelling tells whether the speller would make a treebank's correction. It leaves grammar
// alone, and does not always restore an apostrophe ("ca nt") or spell out "u".
func isRespelling(words *lexicon.Lexicon, written, correct string) bool {
	if _, related := words.Related(words.ID(written), words.ID(correct)); related {
		return false
	}
	return len(written) > 1 && !strings.EqualFold(written, strings.ReplaceAll(correct, "'", ""))
}

// mergeRareTags gives a word with a rare pair of tags the UPOS that is usual for its XPOS.
func mergeRareTags(trees []tree) {
	counts, usual := map[tagger.Tag]int{}, map[string]string{}
	for _, t := range trees {
		for _, w := range t.words {
			counts[tagOf(w)]++
			if counts[tagOf(w)] > counts[tagger.Tag{UPOS: usual[w.XPOS], XPOS: w.XPOS}] {
				usual[w.XPOS] = w.UPOS
			}
		}
	}
	for _, t := range trees {
		for i, w := range t.words {
			if counts[tagOf(w)] < minTagCount {
				t.words[i].UPOS = usual[w.XPOS]
			}
		}
	}
}

func tagOf(w conllu.Word) tagger.Tag { return tagger.Tag{UPOS: w.UPOS, XPOS: w.XPOS} }
