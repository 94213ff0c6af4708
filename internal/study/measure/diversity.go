package measure

const (
	// MinDiversityWords is the length below which the measures of diversity are too unsteady to use.
	MinDiversityWords = 50

	mtldThreshold = 0.72
	mattrWindow   = 50
	hddDraws      = 42
)

// Sequence is a text with its words numbered in order of first use.
type Sequence struct {
	words []int32
	types int
}

// Number numbers a text's words.
func Number(words []string) Sequence {
	numbers, s := make(map[string]int32, len(words)/2), Sequence{words: make([]int32, len(words))}
	for i, word := range words {
		number, known := numbers[word]
		if !known {
			number = int32(len(numbers))
			numbers[word] = number
		}
		s.words[i] = number
	}
	s.types = len(numbers)
	return s
}

// MTLD is the measure of textual lexical diversity of McCarthy and Jarvis (2010): the mean length
// of a stretch of words that keeps its type-token ratio above 0.72, read forwards and backwards.
func (s Sequence) MTLD() float64 {
	oneWay := func(first, step int) float64 {
		lastStretch := make([]int, s.types) // in which each type was seen, counting from 1
		stretch, types, length := 1, 0.0, 0.0
		for at := first; at >= 0 && at < len(s.words); at += step {
			if word := s.words[at]; lastStretch[word] != stretch {
				lastStretch[word], types = stretch, types+1
			}
			if length++; types/length <= mtldThreshold {
				stretch, types, length = stretch+1, 0, 0
			}
		}
		factors := float64(stretch - 1)
		if length > 0 {
			factors += (1 - types/length) / (1 - mtldThreshold)
		}
		if factors == 0 { // no word was repeated
			return float64(len(s.words))
		}
		return float64(len(s.words)) / factors
	}
	return (oneWay(0, 1) + oneWay(len(s.words)-1, -1)) / 2
}

// mattr is the moving-average type-token ratio. The text must fill a window.
func (s Sequence) mattr() float64 {
	inWindow, types, sum := make([]int, s.types), 0, 0
	for i, word := range s.words {
		if inWindow[word]++; inWindow[word] == 1 {
			types++
		}
		if i >= mattrWindow {
			left := s.words[i-mattrWindow]
			if inWindow[left]--; inWindow[left] == 0 {
				types--
			}
		}
		if i >= mattrWindow-1 {
			sum += types
		}
	}
	return float64(sum) / mattrWindow / float64(len(s.words)-mattrWindow+1)
}

// hdd is HD-D: the expected type-token ratio of 42 words drawn without replacement.
func (s Sequence) hdd() float64 {
	counts := make([]int, s.types)
	for _, word := range s.words {
		counts[word]++
	}
	expected := 0.0
	for _, count := range counts {
		missed := 1.0
		for drawn := range hddDraws {
			missed *= float64(max(0, len(s.words)-count-drawn)) / float64(len(s.words)-drawn)
		}
		expected += 1 - missed
	}
	return expected / hddDraws
}
