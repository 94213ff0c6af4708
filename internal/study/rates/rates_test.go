package rates

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const trials, trueRate = 400, 50.0

func covers(r Rate, truth float64) bool { return r.Interval[0] <= truth && truth <= r.Interval[1] }

// essayAt makes an essay whose words are wrong at a rate per 1,000.
func essayAt(rate float64, random *rand.Rand) (words int, errors Counts) {
	words, errors = 100+random.IntN(200), Counts{0}
	for range words {
		if 1000*random.Float64() < rate {
			errors[All]++
		}
	}
	return words, errors
}

// Learners here differ in their true rates, as real ones do. A plain Poisson interval would cover about half.
func TestIntervalsCoverTheTrueRate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		learners, essaysEach int
		named                bool
		least, most          float64
	}{
		{learners: 3, essaysEach: 1, least: 0.92, most: 1},
		{learners: 10, essaysEach: 1, least: 0.92, most: 1},
		{learners: 40, essaysEach: 1, least: 0.92, most: 0.98},
		{learners: 15, essaysEach: 6, named: true, least: 0.92, most: 0.98},
		{learners: 15, essaysEach: 6, most: 0.75},
		{learners: maxUnits + 60, essaysEach: 2, named: true, least: 0.92, most: 0.98},
	} {
		covered := 0.0
		for range trials {
			var group Tally
			for learner := range c.learners {
				own := 2 * trueRate * random.Float64()
				for range c.essaysEach {
					var e Essay
					if e.Words, e.Found = essayAt(own, random); c.named {
						e.Learner = fmt.Sprint(learner)
					}
					group.Add(&e)
				}
			}
			if covers(group.Found(All), trueRate) {
				covered += 1.0 / trials
			}
		}
		if covered < c.least || covered > c.most+1e-9 {
			t.Errorf("%+v: the interval covers %.0f%%", c, 100*covered)
		}
	}
}

func TestASampleMendsABiasedModelAndANoisyOneCostsLittle(t *testing.T) {
	const trials = 4000
	random := rand.New(rand.NewPCG(2, 2))
	for _, c := range []struct {
		name    string
		predict func(own float64) float64
		widest  float64
	}{
		{"half the truth", func(own float64) float64 { return own / 2 }, 0.7},
		{"noise", func(float64) float64 { return 100 * random.Float64() }, 1.05},
	} {
		covered, width, alone := 0.0, 0.0, 0.0
		for range trials {
			var group Tally
			for i := range 300 {
				own, e := 2*trueRate*random.Float64(), Essay{Words: 100 + random.IntN(200)}
				if i < 30 {
					e.Words, e.Marked = essayAt(own, random)
				}
				e.Estimated = Counts{c.predict(own) * float64(e.Words) / 1000}
				group.Add(&e)
			}
			with, without := group.Corrected(All), group.SampleAlone(All)
			if covers(with, trueRate) {
				covered += 1.0 / trials
			}
			width, alone = width+with.Interval[1]-with.Interval[0], alone+without.Interval[1]-without.Interval[0]
		}
		if covered < 0.92 || covered > 0.99 || width > c.widest*alone {
			t.Errorf("%s: the interval covers %.0f%%, at %.2f of the sample's width", c.name, 100*covered, width/alone)
		}
	}
}

func TestAWhollyCorrectedRunHasItsCorrectorsRate(t *testing.T) {
	var types Types
	var group Tally
	for i := range 6 {
		marked := types.Add(types.Add(nil, "R:VERB", float64(i)), "", 1)
		group.Add(&Essay{Words: 100, Found: types.Add(nil, "R:SPELL", float64(i%2)), Marked: marked})
	}
	if names := types.Names(); !slices.Equal(names, []string{"", "R:VERB", "R:SPELL"}) {
		t.Fatalf("the types are %q", names)
	}
	all, verbs, spelling := group.Corrected(All), group.Corrected(1), group.Corrected(2)
	if all.Count != 21 || all.Value != 35 || verbs.Value != 25 || spelling.Value != 0 || spelling.Interval[1] <= 0 {
		t.Errorf("got %+v, %+v and %+v", all, verbs, spelling)
	}
}

func TestMeans(t *testing.T) {
	var m Means
	for _, value := range []float64{10, 20, 30} {
		m.Add("", []float64{value})
	}
	if got := m.Of(0); got.Value != 20 || got.Deviation != 10 || math.Abs(got.Interval[1]-(20+4.303*10/math.Sqrt(3))) > 1e-4 {
		t.Errorf("got %+v, %v", got, got.Interval)
	}
}
