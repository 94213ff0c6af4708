package grammar

import (
	"math"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// The network sums three embeddings for each word. The first is the word's own, or its lemma's, or its ending's.
// The second is of all that the word can be, and the third of its letter case and its first letter.
const (
	ownWords, ownLemmas, endings = 2500, 4000, 256
	ownClasses, otherClasses     = 768, 128
	initials, cases              = 32, 5

	firstLemma  = ownWords
	firstEnding = firstLemma + ownLemmas
	firstClass  = firstEnding + endings
	firstShape  = firstClass + ownClasses + otherClasses

	// Only the commonest words fill a gap as themselves, and the others as their class.
	ownFillers   = 1000
	endingLength = 3 // letters
)

func (v *vocabulary) Sizes() edittagger.Sizes {
	return edittagger.Sizes{
		Inputs: firstShape + initials*cases, Fillers: ownFillers + ownClasses + otherClasses + 1, OwnFillers: ownFillers,
		Forms: len(v.Forms), Moves: true,
	}
}

// ambiguityClass names all the readings of a word together. A word with none goes by the guess that its ending gives.
func (e *entry) ambiguityClass() string {
	var tags []string
	for _, r := range e.Readings {
		tags = append(tags, r.Tag.UPOS+" "+r.Tag.Feats)
	}
	switch slices.Sort(tags); {
	case e.Parts != nil:
		return "fused " + strings.Join(e.Parts[1:], " ")
	case e.isName:
		return "name"
	case len(tags) == 0:
		return "guessed " + e.Likeliest.UPOS + " " + e.Likeliest.Feats
	}
	return strings.Join(slices.Compact(tags), ";")
}

// lemma is that of the likeliest reading.
func (e *entry) lemma() string {
	if at := slices.IndexFunc(e.Readings, func(r morph.Form) bool { return r.Tag.UPOS == e.Likeliest.UPOS }); at >= 0 {
		return e.Readings[at].Lemma
	}
	if e.Parts != nil {
		return e.Parts[0]
	}
	return e.text
}

func bucket(text string, buckets uint64) int32 {
	return int32(modelfile.Mix(modelfile.Hash(text), 0) % buckets)
}

func (v *vocabulary) setInputs(e *entry) {
	if e.kind = v.classes.Find(e.ambiguityClass()); e.kind < 0 {
		e.kind = ownClasses + bucket(e.Likeliest.UPOS+e.Likeliest.Feats, otherClasses)
	}
	id, runes := v.words.Find(e.text), []rune(" "+e.text)
	e.input = lstm.Input{id, firstClass + e.kind, firstShape + cases*(runes[min(1, len(runes)-1)]%initials)}
	if lemma := v.lemmas.Find(e.lemma()); (id < 0 || id >= ownWords) && lemma >= 0 {
		e.input[0] = firstLemma + lemma
	} else if id < 0 || id >= ownWords {
		e.input[0] = firstEnding + bucket(string(runes[max(0, len(runes)-endingLength):]), endings)
	}
	if e.filler = id; id < 0 || id >= ownFillers {
		e.filler, e.logShare = ownFillers+e.kind, float32(math.Log(min((e.Count+1)/float64(v.classCounts[e.kind]+1), 1)))
	}
}

// standIn makes the entry of a token that stands for many words, or for the end of a sentence.
func (v *vocabulary) standIn(id int32) *entry {
	e := &entry{input: lstm.Input{id, firstClass + ownClasses + id, firstShape}, kind: ownClasses + id, filler: id}
	if id != token.Boundary {
		e.Item = v.analyser.Describe([...]string{token.Unknown: "qxq", token.Name: "Qxq", token.Number: "70707"}[id]).Item
	}
	return e
}

func (v *vocabulary) NewWord(text string) edittagger.Word {
	return edittagger.Word{Token: v.Token(text, v.ID(text)), Case: letters.CaseOf(text)}
}

func (v *vocabulary) UsualCase(id int32) letters.Case { return letters.CaseOf(v.Cased(id)) }

func (v *vocabulary) Input(w edittagger.Word) lstm.Input {
	input := v.entry(w.Token).input
	input[2] += int32(w.Case)
	return input
}

func (v *vocabulary) Filler(id int32) (int32, float32) {
	return v.entry(id).filler, v.entry(id).logShare
}

func (v *vocabulary) Kind(id int32) int32 { return v.entry(id).kind }

func (v *vocabulary) FormBetween(from, to int32) (int, bool) {
	r := v.relation(from, to)
	if r == nil || r.form == noForm {
		return 0, false
	}
	return r.form, true
}

func (v *vocabulary) FormOfStep(step string) (int, bool) {
	name, inflects := strings.CutPrefix(step, labels.FormPrefix)
	form := slices.IndexFunc(v.Forms, func(f inflection) bool { return inflects && v.nameOf(f) == name })
	return form, form >= 0
}

// Slip goes by all that the written form is, which words of one kind have in common.
func (v *vocabulary) Slip(meant, written int32) (int32, bool) {
	if r := v.relation(meant, written); r != nil {
		return r.slip(), true
	}
	return 0, false
}

func (r *relative) slip() int32 {
	return int32(modelfile.Mix(uint64(r.whole.Mask), uint64(r.whole.Values)))
}

func (v *vocabulary) Misinflect(meant, slip int32) int32 {
	for _, r := range v.relativesOf(meant) {
		if r.slip() == slip {
			return v.ID(r.text)
		}
	}
	return token.Absent
}
