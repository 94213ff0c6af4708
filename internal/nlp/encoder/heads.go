package encoder

import (
	"maps"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/safetensors"
	"github.com/emend-nlp/emend/internal/ml/subword"
	"github.com/emend-nlp/emend/internal/ml/transformer"
)

// These follow scripts/encoder/adapt_encoder/heads.py.
const (
	gapKinds    = 3 // nothing, one word or several words are missing
	verdicts    = 2 // right or wrong
	maxDistance = 12
	distances   = 2*maxDistance + 2 // the last is the root's
	pairParts   = 4
)

type heads struct {
	// middle and top standardise the outputs of the syntax layer and of the last one.
	middle, top matrix.Affine

	editHidden, editScores matrix.Projection
	// Each corpus's correctors shift the hidden layer and the scores by a row of these.
	hiddenShifts, scoreShifts []float32

	// masked is the pretrained masked-word head, which ends in maskedNorm.
	masked, replace, insert, words matrix.Projection
	maskedNorm                     matrix.Affine
	replaceBias, insertBias        []float32

	syntaxHidden, syntaxScores, relations matrix.Projection
}

// getHeads takes one of the languages of Description.stretches.
func getHeads(r *modelfile.Reader, d *Description, language string) heads {
	get := func(name string) matrix.Projection { return matrix.GetProjection(r, name) }
	floats := func(name string) []float32 { return modelfile.Get[float32](r, name) }
	h := heads{
		middle: matrix.GetAffine(r, "middle"), top: matrix.GetAffine(r, "top"),
		editHidden: get("edits.hidden"), editScores: get("edits.scores"),
		hiddenShifts: floats("edits.hidden_shift"), scoreShifts: floats("edits.score_shift"),
		masked: get("masked"), replace: get("words.replace"), insert: get("words.insert"), words: get(language + "words"),
		maskedNorm:  matrix.GetAffine(r, "masked"),
		replaceBias: floats(language + "words.replace_bias"), insertBias: floats(language + "words.insert_bias"),
	}
	if d.HasSyntax() {
		h.syntaxHidden, h.syntaxScores, h.relations = get("syntax.hidden"), get("syntax.scores"), get("syntax.relations")
	}
	return h
}

// HasSyntax tells whether the adapter has the heads for tags and trees.
func (d *Description) HasSyntax() bool { return len(d.Treebanks) > 0 }

func (d *Description) editScores() int { return len(d.Steps) + gapKinds + verdicts + len(d.Types) }
func (d *Description) pairWidth() int  { return d.HeadWidth / 2 }

// headMaker quantises the heads, for getHeads.
type headMaker struct {
	*Description
	out                 *modelfile.Writer
	pretrained, trained *safetensors.File
	// subwords has those of each of the Words, and embeddings has a row for each of them.
	subwords   [][]int32
	embeddings map[int32][]float32
}

func (h *headMaker) cutWords(tokenizer subword.Tokenizer) {
	h.subwords, h.embeddings = make([][]int32, len(h.Words)), map[int32][]float32{}
	for i, word := range h.Words {
		h.subwords[i] = cut(nil, tokenizer, word, h.Unknown)
		for _, id := range h.subwords[i] {
			h.embeddings[id] = nil
		}
	}
}

// keepEmbedding keeps a pretrained embedding if some word needs it.
func (h *headMaker) keepEmbedding(id int32, embedding []float32) {
	if _, needed := h.embeddings[id]; needed {
		h.embeddings[id] = slices.Clone(embedding)
	}
}

func (h *headMaker) put() {
	width, hidden := h.Config.Width, h.HeadWidth
	transformer.Standardiser(h.trained, "middle", width).Put(h.out, "middle")
	transformer.Standardiser(h.trained, "top", width).Put(h.out, "top")
	h.putLinear("edits.hidden", hidden, 3*width, nil)
	h.putLinear("edits.scores", h.editScores(), hidden, nil)
	modelfile.Put(h.out, "edits.hidden_shift", h.trained.Floats("edits.hidden_shift", len(h.Corrected), hidden))
	modelfile.Put(h.out, "edits.score_shift", h.trained.Floats("edits.score_shift", len(h.Corrected), h.editScores()))
	h.putLinear("words.replace", width, hidden, nil)
	h.putLinear("words.insert", width, hidden, nil)
	h.putMaskedHead()
	stretches := h.stretches()
	for _, language := range slices.Sorted(maps.Keys(stretches)) {
		h.putWords(language+"words", stretches[language][0], stretches[language][1])
	}
	if !h.HasSyntax() {
		return
	}
	h.putLinear("syntax.hidden", 2*hidden, width, h.trained.Floats("syntax.hidden_shift", len(h.Treebanks), 2*hidden))
	h.putLinear("syntax.scores", len(h.Tags)+distances+pairParts*h.pairWidth(), 2*hidden, nil)
	h.putLinear("syntax.relations", len(h.Relations), h.pairWidth(), nil)
}

// putLinear adds the first row of shifts, if there are any, to the biases.
func (h *headMaker) putLinear(name string, outputs, inputs int, shifts []float32) {
	biases := h.trained.Floats(name+".bias", outputs)
	if shifts != nil {
		matrix.Add(biases, shifts[:outputs])
	}
	matrix.NewProjection(transformer.Matrix(h.trained, name+".weight", outputs, inputs), biases).Put(h.out, name)
}

// putMaskedHead rewrites the pretrained head for standardised inputs.
func (h *headMaker) putMaskedHead() {
	width := h.Config.Width
	weights := transformer.Matrix(h.pretrained, "lm_head.dense.weight", width, width)
	biases := h.pretrained.Floats("lm_head.dense.bias", width)
	transformer.Unstandardise(weights, biases, h.trained, "top")
	matrix.NewProjection(weights, biases).Put(h.out, "masked")
	transformer.Norm(h.pretrained, "lm_head.layer_norm", width).Put(h.out, "masked")
}

// putWords gives each word the mean of its subwords' embeddings. The biases are padded to whole tiles.
func (h *headMaker) putWords(name string, from, to int) {
	count := to - from
	var vectors matrix.Float
	vectors.Resize(count, h.Config.Width)
	priors := h.pretrained.Floats("lm_head.bias", transformer.Subwords(h.pretrained))
	replace := h.trained.Floats("words.replace_bias", len(h.Words))[from:to]
	insert := h.trained.Floats("words.insert_bias", len(h.Words))[from:to]
	for i, ids := range h.subwords[from:to] {
		for _, id := range ids {
			replace[i] += priors[id] / float32(len(ids))
			for j, value := range h.embeddings[id] {
				vectors.Row(i)[j] += value / float32(len(ids))
			}
		}
	}
	for len(replace) < matrix.Tiles(count, matrix.TileCols) {
		replace, insert = append(replace, matrix.Impossible), append(insert, matrix.Impossible)
	}
	matrix.NewProjection(vectors, make([]float32, count)).Put(h.out, name)
	modelfile.Put(h.out, name+".replace_bias", replace)
	modelfile.Put(h.out, name+".insert_bias", insert)
}
