package correct

import "testing"

func TestOnlyLongEditedTextIsRepeated(t *testing.T) {
	cases := []trainingCase{{fold: 0, ofLearner: true}, {fold: 1}, {fold: 2}}
	cases[0].features[FEssaySize], cases[1].features[FEssaySize] = minJudgedWords, minJudgedWords
	cases[2].features[FEssaySize] = minJudgedWords - 1
	var counts [3]int
	for _, c := range repeatClean(cases, 4) {
		counts[c.fold]++
	}
	if counts != [3]int{1, 4, 1} {
		t.Errorf("the cases count %v times", counts)
	}
}
