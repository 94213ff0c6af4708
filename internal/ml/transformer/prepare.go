package transformer

import (
	"fmt"
	"math"
	"runtime/debug"

	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/safetensors"
)

// Check refuses a shape that the kernels cannot run.
func (c Config) Check() error {
	if min(c.Layers, c.Heads, c.Width, c.Inner) <= 0 || c.Width%(c.Heads*matrix.TileCols) != 0 || c.Inner%matrix.TileCols != 0 {
		return fmt.Errorf("the widths of the encoder's heads and networks must be multiples of %d", matrix.TileCols)
	}
	return nil
}

const embeddingsArray = "roberta.embeddings.word_embeddings.weight"

// Subwords returns the size of a pretrained encoder's vocabulary.
func Subwords(pretrained *safetensors.File) int { return pretrained.Rows(embeddingsArray) }

// Matrix reads an array with two dimensions.
func Matrix(f *safetensors.File, name string, rows, cols int) matrix.Float {
	return matrix.Float{Rows: rows, Cols: cols, Stride: cols, Data: f.Floats(name, rows, cols)}
}

// Norm reads a layer normalisation.
func Norm(f *safetensors.File, name string, width int) matrix.Affine {
	return matrix.Affine{Scales: f.Floats(name+".weight", width), Offsets: f.Floats(name+".bias", width)}
}

// Standardiser reads a centre and a spread, as the map (x - centre) / spread.
func Standardiser(f *safetensors.File, name string, width int) matrix.Affine {
	a := matrix.Affine{Scales: f.Floats(name+".spread", width), Offsets: f.Floats(name+".centre", width)}
	for i, spread := range a.Scales {
		a.Scales[i], a.Offsets[i] = 1/spread, -a.Offsets[i]/spread
	}
	return a
}

// Unstandardise rewrites a linear layer so that it gives the same outputs after the Standardiser of that name.
func Unstandardise(weights matrix.Float, biases []float32, f *safetensors.File, name string) {
	centre, spread := f.Floats(name+".centre", weights.Cols), f.Floats(name+".spread", weights.Cols)
	for j := range biases {
		row := weights.Row(j)
		for i, weight := range row {
			biases[j], row[i] = biases[j]+float32(weight*centre[i]), weight*spread[i]
		}
	}
}

// Prepare merges an adapter into pretrained weights, and stores the quantised result for Get.
// It lends visit each subword's embedding, since the table is too large to read twice. Failures are left in the two files.
func Prepare(w *modelfile.Writer, c Config, pretrained, adapter *safetensors.File, visit func(id int32, embedding []float32)) {
	p := preparer{Config: c, out: w, pretrained: pretrained, adapter: adapter}
	for i := range c.Layers {
		p.layer = i
		p.putLinear("project", c.Width, c.Width, "attention.self.query", "attention.self.key", "attention.self.value")
		p.putLinear("mix", c.Width, c.Width, "attention.output.dense")
		p.putLinear("expand", c.Inner, c.Width, "intermediate.dense")
		p.putLinear("contract", c.Width, c.Inner, "output.dense")
		Norm(pretrained, p.source("attention.output.LayerNorm"), c.Width).Put(w, fmt.Sprintf("%d.after-attention", i))
		Norm(pretrained, p.source("output.LayerNorm"), c.Width).Put(w, fmt.Sprintf("%d.after-network", i))
	}
	p.putEmbeddings(visit)
}

type preparer struct {
	Config
	out                 *modelfile.Writer
	pretrained, adapter *safetensors.File
	layer               int
}

func (p *preparer) source(part string) string {
	return fmt.Sprintf("roberta.encoder.layer.%d.%s", p.layer, part)
}

func (p *preparer) putEmbeddings(visit func(id int32, embedding []float32)) {
	debug.FreeOSMemory() // the layers' garbage would add to the peak
	scales := make([]float32, Subwords(p.pretrained))
	levels := modelfile.Reserve[int16](p.out, "subwords", len(scales)*p.Width)
	p.pretrained.EachRow(embeddingsArray, p.Width, func(id int, embedding []float32) {
		largest := float32(1e-9)
		for _, value := range embedding {
			largest = max(largest, value, -value)
		}
		scales[id] = largest / math.MaxInt16
		for i, value := range embedding {
			levels[id*p.Width+i] = int16(math.RoundToEven(float64(value / largest * math.MaxInt16)))
		}
		visit(int32(id), embedding)
	})
	modelfile.Put(p.out, "subword-scales", scales)

	const name = "roberta.embeddings.position_embeddings.weight"
	positions := Matrix(p.pretrained, name, max(p.pretrained.Rows(name), p.FirstPosition), p.Width)
	segment := p.pretrained.Floats("roberta.embeddings.token_type_embeddings.weight", 1, p.Width)
	for i := range positions.Rows {
		matrix.Add(positions.Row(i), segment)
	}
	modelfile.Put(p.out, "positions", positions.Data[p.FirstPosition*p.Width:])
	Norm(p.pretrained, "roberta.embeddings.LayerNorm", p.Width).Put(p.out, "norm")
}

// putLinear stacks the sources, and rewrites them for smoothed inputs, on which the adapter already works.
func (p *preparer) putLinear(part string, outputs, inputs int, sources ...string) {
	name := fmt.Sprintf("encoder.layers.%d.%s", p.layer, part)
	weights := matrix.Float{Rows: outputs * len(sources), Cols: inputs, Stride: inputs}
	var biases []float32
	for _, source := range sources {
		weights.Data = append(weights.Data, p.pretrained.Floats(p.source(source)+".weight", outputs, inputs)...)
		biases = append(biases, p.pretrained.Floats(p.source(source)+".bias", outputs)...)
	}
	Unstandardise(weights, biases, p.adapter, name)
	rank, gain := p.adapter.Rows(name+".down"), p.adapter.Floats(name + ".gain")[0]
	up := Matrix(p.adapter, name+".up", weights.Rows, rank)
	scale(up.Data, gain)
	weights.AddProduct(up, Matrix(p.adapter, name+".down", rank, inputs))
	if part == "project" { // attention's scaling goes into the queries
		factor := float32(1 / math.Sqrt(float64(p.Width/p.Heads)))
		scale(weights.Data[:outputs*inputs], factor)
		scale(biases[:outputs], factor)
	}
	stored := fmt.Sprintf("%d.%s", p.layer, part)
	Standardiser(p.adapter, name, inputs).Put(p.out, stored)
	matrix.NewProjection(weights, biases).Put(p.out, stored)
}

func scale(values []float32, factor float32) {
	for i := range values {
		values[i] *= factor
	}
}
