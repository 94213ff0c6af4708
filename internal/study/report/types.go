package report

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

// allTypes is the code under which the edits of every type are counted together.
const allTypes = ""

// errorType names one of ERRANT's types, and says how well the model handles it.
type errorType struct {
	Code  string `json:"code"`
	Label string `json:"label"`
	// Accuracy is nil when the type was not measured.
	Accuracy *metrics.TypeScore `json:"accuracy"`
}

// wordClasses can be missing, unnecessary or wrong.
var wordClasses = map[string]string{
	"ADJ": "adjective", "ADV": "adverb", "CONJ": "conjunction", "CONTR": "contraction", "DET": "determiner",
	"NOUN": "noun", "NOUN:POSS": "possessive", "OTHER": "phrase", "PART": "particle", "PREP": "preposition",
	"PRON": "pronoun", "PUNCT": "punctuation", "VERB": "verb", "VERB:FORM": "“to”", "VERB:TENSE": "auxiliary",
}

var fixedLabels = map[string]string{
	allTypes: "All errors", essay.TypeUnknown: "Unknown word",
	essay.TypeSpelling: "Spelling", essay.TypeOrthography: "Capitals and spacing",
	"R:ADJ:FORM": "Adjective form", "R:DET:FORM": "Determiner form", "R:NOUN:FORM": "Noun form", "R:PRON:FORM": "Pronoun form",
	"R:MORPH": "Word form", "R:NOUN:INFL": "Noun inflection", "R:NOUN:NUM": "Noun number",
	"R:OTHER": "Other wording", "R:VERB:FORM": "Verb form", "R:VERB:INFL": "Verb inflection",
	"R:VERB:SVA":   "Subject–verb agreement",
	"R:VERB:TENSE": "Verb tense", "R:WO": "Word order",
}

// label puts a type into plain words. A reviewer's own type keeps its name.
func label(code string) string {
	if fixed, known := fixedLabels[code]; known {
		return fixed
	}
	operation, class, _ := strings.Cut(code, ":")
	adjective := map[string]string{"M": "Missing ", "U": "Unnecessary ", "R": "Wrong "}[operation]
	if noun, known := wordClasses[class]; known && adjective != "" {
		return adjective + noun
	}
	return code
}

// describeType adds how well the model handles a type, if that was measured.
func describeType(code string, accuracy *metrics.Result) errorType {
	t := errorType{Code: code, Label: label(code)}
	if code == essay.TypeUnknown { // among a corrector's edits, it is not our flag on a word
		t.Label = "Marked, but not corrected"
	}
	if accuracy == nil {
		return t
	}
	if code == allTypes {
		t.Accuracy = &metrics.TypeScore{
			Applied: accuracy.Proposed, Confirmed: accuracy.Right, Precision: accuracy.Precision,
			Gold: accuracy.Gold, Found: accuracy.Right, Recall: accuracy.Recall,
		}
	} else if at := slices.IndexFunc(accuracy.Types, func(t metrics.TypeScore) bool { return t.Type == code }); at >= 0 {
		t.Accuracy = &accuracy.Types[at]
	}
	return t
}
