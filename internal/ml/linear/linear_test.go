package linear

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func reopen(t *testing.T, put func(*modelfile.Writer)) *modelfile.Reader {
	t.Helper()
	w := modelfile.NewWriter(1)
	put(w)
	r, err := modelfile.Parse("test.bin", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestStoredTableScoresLikeItsLearner(t *testing.T) {
	learner, classes := NewAdaGrad(12, 0.5), []uint16{0, 1, 2, 3, 4, 600, MaxClasses - 1}
	features := func(class int) []uint32 { return []uint32{Hash("bias"), Mix(1, uint32(class)), math.MaxUint32} }
	for step := range 200 {
		learner.Learn(features(step%len(classes)), classes, step%len(classes))
	}
	table := Get(reopen(t, func(w *modelfile.Writer) { learner.Table(1).Put(w, "t") }), "t")
	want, got := make([]float32, len(classes)), make([]float32, len(classes))
	for class := range classes {
		learner.Score(features(class), classes, want)
		table.Score(features(class), classes, got)
		for i := range want {
			if math.Abs(float64(want[i]-got[i])) > 0.1 {
				t.Fatalf("class %d: stored %v, learned %v", class, got, want)
			}
		}
		if best := Softmax(got); best != class || got[best] < 0.7 {
			t.Errorf("class %d has probabilities %v", class, got)
		}
	}
}

func TestScoresAreExactForNearAndFarClassesAndAnyNumberOfFeatures(t *testing.T) {
	const size = 64
	table := &Table{values: make([]int8, size+MaxClasses), mask: size - 1, unit: 0.5}
	for i := range table.values {
		table.values[i] = int8(-128 + i%5)
	}
	for _, classes := range [][]uint16{{2, 0, 1}, {7, 22}, {7, 23}, {70, 7}, {7, 71}, {MaxClasses - 1}} {
		for _, count := range []int{0, 1, 255, 300} {
			features, got, want := make([]uint32, count), make([]float32, len(classes)), make([]float32, len(classes))
			for i := range features {
				features[i] = uint32(i * 37)
				for j, class := range classes {
					want[j] += float32(table.values[i*37%size+int(class)]) / 2
				}
			}
			if table.Score(features, classes, got); !slices.Equal(got, want) {
				t.Errorf("classes %v, %d features: got %v, want %v", classes, count, got, want)
			}
		}
	}
}

func TestPerceptronAveragesOverAllExamples(t *testing.T) {
	p, feature, score := NewPerceptron(4), []uint32{7}, make([]float32, 1)
	for example := range 4 {
		if example == 3 {
			p.Add(feature, 2, 8)
		}
		p.Next()
	}
	if p.Table().Score(feature, []uint16{2}, score); math.Abs(float64(score[0]-2)) > 0.01 {
		t.Errorf("a weight of 8 in one example of 4 averages to %v", score[0])
	}
}

func TestTemplatesSurviveNewAtoms(t *testing.T) {
	trained := MustCompile("word, word tag", []string{"word", "tag"})
	r := reopen(t, func(w *modelfile.Writer) { trained.Put(w, "t") })
	later := GetTemplates(r, "t", []string{"shape", "tag", "word"})
	if want, got := trained.Append(nil, &Atoms{5, 6}), later.Append(nil, &Atoms{9, 6, 5}); !slices.Equal(want, got) {
		t.Errorf("features changed from %v to %v", want, got)
	}
	if GetTemplates(r, "t", []string{"word"}); r.Err() == nil || !strings.Contains(r.Err().Error(), `"word tag"`) {
		t.Errorf("an unknown atom gave %v", r.Err())
	}
}

func TestTemplatesHashAlikeOnEveryProcessor(t *testing.T) {
	templates := MustCompile(", a, b a, c a b, d c b a", []string{"a", "b", "c", "d"})
	atoms, want := Atoms{math.MaxUint32, 7, 1 << 31, 0xDEADBEEF}, make([]uint32, 6)
	hashTemplatesPortable(want[1:], templates.compiled, &atoms)
	if got := templates.Append([]uint32{0}, &atoms); !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestTableOfTheWrongSizeIsRefused(t *testing.T) {
	r := reopen(t, func(w *modelfile.Writer) { (&Table{values: make([]int8, MaxClasses+3)}).Put(w, "t") })
	if Get(r, "t") != nil || r.Err() == nil {
		t.Error("the table was accepted")
	}
}

func TestIndexFindsOnlyItsKeys(t *testing.T) {
	values := map[uint64]uint32{}
	for i := range uint64(1000) {
		values[modelfile.Mix(i, 0)] = uint32(i)
	}
	x := GetIndex(reopen(t, func(w *modelfile.Writer) { NewIndex(values).Put(w, "x") }), "x")
	for i := range uint64(2000) {
		if value, found := x.Find(modelfile.Mix(i, 0)); found != (i < 1000) || found && value != uint32(i) {
			t.Fatalf("key %d gave %d, %v", i, value, found)
		}
	}
}

func BenchmarkScore(b *testing.B) {
	table, random := NewAdaGrad(22, 1).Table(1), rand.New(rand.NewPCG(1, 2))
	features, scores := make([]uint32, 1<<16), make([]float32, 3)
	for i := range features {
		features[i] = random.Uint32()
	}
	for at := 0; b.Loop(); at = (at + 64) % len(features) {
		table.Score(features[at:at+64], []uint16{0, 1, 2}, scores)
	}
}
