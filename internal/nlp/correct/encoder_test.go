package correct

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

var scripted = &encoder.Description{
	Steps: []string{"keep", "delete", "replace", "form:s", "form:bare", "swap", "capitalize"},
	Words: []string{" a", " an", " the", " to", " does", " are", " always", ","},
}

// script is an encoder that knows its answers. A text's entry is a list of "place step probability",
// where a step that starts with = is a replacement, and with + an insertion.
type script map[string]string

func (s script) Read(sentences [][]string, _ bool) (read []encoder.Sentence) {
	for _, words := range sentences {
		places := make([]encoder.Place, len(words)+1)
		for i := range words {
			places[i].Steps = append([]float32{1}, make([]float32, len(scripted.Steps)-1)...)
		}
		answers, known := s[strings.TrimSpace(strings.Join(words, ""))]
		if !known {
			panic(fmt.Sprintf("the script lacks %q", words))
		}
		for answer := range strings.SplitSeq(answers, ";") {
			var at int
			var step string
			var probability float32
			if _, err := fmt.Sscan(answer, &at, &step, &probability); err == nil {
				addAnswer(&places[at], step, probability)
			}
		}
		read = append(read, encoder.Sentence{Places: places})
	}
	return read
}

func addAnswer(p *encoder.Place, step string, probability float32) {
	word := slices.IndexFunc(scripted.Words, func(listed string) bool { return strings.TrimSpace(listed) == step[1:] })
	switch choice := (encoder.Choice{Index: int32(word), Probability: 1}); step[0] {
	case '+':
		p.Missing, p.Insertions = probability, append(p.Insertions, choice)
		return
	case '=':
		step, p.Replacements = "replace", append(p.Replacements, choice)
	}
	p.Steps[slices.Index(scripted.Steps, step)], p.Steps[0] = probability, p.Steps[0]-probability
}

// opinionOf reads a text, and returns each option as its result with its first and second probabilities.
func opinionOf(v *tiny, text, tags string, answers script) (*Sentence, []string) {
	passage := []Sentence{*tagged(v, text, tags)}
	s := &passage[0]
	first := answers.Read([][]string{Spaced(v, s.Words)}, false)
	encoderScorer{translator{scripted}, answers}.read(passage, first)
	var options []string
	for _, o := range slices.Concat(s.opinion.options...) {
		options = append(options, fmt.Sprintf("%s: %.2f %.2f", s.after(o.Change), o.first, o.again))
	}
	return s, options
}

func TestASecondReadingChecksSureEditsAndFindsWhatTheyHid(t *testing.T) {
	s, got := opinionOf(newTiny(), "Cat always is tall", "NN RB VBZ JJ", script{
		"Cat always is tall":  "0 form:s 0.8; 2 =are 0.05; 3 +a 0.06",
		"Cats always is tall": "0 form:bare 0.25; 2 =are 0.9",
	})
	expect(t, got, "Cats always is tall: 0.80 0.60", "Cat always are tall: 0.05 0.90", "Cat always is a tall: 0.06 0.00")
	scorer := encoderScorer{translator: translator{scripted}}
	witnessed := testimony(encoderWitness{scorer: scorer}, s, span{2, 3, "are"},
		FEncoderFirst, FEncoderAgain, FEncoderReread, FEncoderAfter)
	expect(t, rounded(witnessed...), "-2.94", "2.20", "1.00", "0.06")
}

func TestMarksAndCapitalsNeedNoSecondReading(t *testing.T) {
	s, got := opinionOf(newTiny(), "yesterday we went", "",
		script{"yesterday we went": "0 capitalize 0.9; 1 +, 0.7; 2 delete 0.01"})
	expect(t, got, "Yesterday we went: 0.90 0.90", "yesterday, we went: 0.70 0.70", "yesterday we: 0.01 0.01")
	expect(t, proposed(s, &labelProposer{scorer: encoderScorer{}}), "Yesterday we went", "yesterday, we went")
}

func TestASecondReadingInsertsASecondWord(t *testing.T) {
	_, got := opinionOf(newTiny(), "We go apple", "", script{"We go apple": "2 +to 0.8", "We go to apple": "3 +a 0.75"})
	expect(t, got, "We go to apple: 0.80 0.20", "We go to an apple: 0.00 0.60")
}

func TestDraftsMoveCapitalsAndKeepTheirPlaces(t *testing.T) {
	_, got := opinionOf(newTiny(), "The cats go always cat", "", script{
		"The cats go always cat": "0 delete 0.5; 2 swap 0.6",
		"Cats always go cat":     "0 +the 0.2; 1 delete 0.5; 3 form:s 0.07",
	})
	expect(t, got, "Cats go always cat: 0.50 0.40", "The cats always go cat: 0.60 0.30", "The cats go always cats: 0.00 0.07")
}

func TestStepsThatNeedEachOtherAreJoined(t *testing.T) {
	v := newTiny()
	s, got := opinionOf(v, "What it means", "WP PRP VBZ", script{"What it means": "1 +does 0.3; 2 form:bare 0.2"})
	expect(t, got, "What does it means: 0.30 0.30", "What does it mean: 0.20 0.20", "What it mean: 0.20 0.20")
	expect(t, rounded(s.opinion.options[1][0].partner, s.opinion.options[1][1].surest), "0.20", "0.30")

	_, got = opinionOf(v, "We like it always", "", script{"We like it always": "1 +always 0.3; 3 delete 0.3"})
	expect(t, got[1:2], "We always like it: 0.30 0.30")
	_, got = opinionOf(v, "We like it always", "", script{"We like it always": "1 +to 0.3; 3 delete 0.3"})
	expect(t, got, "We to like it always: 0.30 0.30", "We like it: 0.30 0.30")
}

func TestErrorProbabilitiesFallOnTokens(t *testing.T) {
	// A detector that believes the candidates, and gives each other place leastChance.
	data := boost.NewData(placeFeatureNames[:])
	for logOdds, right := range map[float32]int{0: 5000, boost.Logit(0.1, 0): 1000} {
		for i := range 10_000 {
			data.Add(&boost.Row{pEdits: logOdds}, i < right)
		}
	}
	detector := boost.TrainBlend(data, []int{pEdits}, boost.Params{})
	s := tagged(newTiny(), "We likes cat", "")
	s.Words[0].Protected = true
	slate := &Slate{Sentence: s, Candidates: []Candidate{
		{Change: s.changing(0, 1, "he"), Probability: 0.9}, {Change: s.changing(1, 2, "like"), Probability: 0.6},
		{Change: s.changing(2, 2, "a"), Probability: 0.5}, {Change: s.changing(2, 3, "cats"), Probability: 0.4},
		{Change: s.changing(3, 3, "."), Probability: 0.2},
	}}
	var rows []boost.Row
	slate.describePlaces(ownChance, func(_ int, row *boost.Row) { rows = append(rows, *row) })
	atEnd := slate.noteWrongness(rows, detector.AppendLogOdds(nil, rows), 0.3)
	expect(t, rounded(append(s.Layers.ErrorProbabilities, atEnd)...), "0.30", "0.60", "0.70", "0.20")
}
