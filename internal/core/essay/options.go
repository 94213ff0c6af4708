package essay

import (
	"slices"
)

// DefaultMinConfidence is the confidence from which an edit is applied, unless the user says otherwise.
// An edit raises F0.5, which weighs precision above recall, when its chance is over F0.5 / 1.25.
const DefaultMinConfidence = 0.4

// The qualities. The best one adds a pretrained encoder, which is slower and has to be downloaded.
const (
	QualityStandard = "standard"
	QualityBest     = "best"
)

// Modules lists every module that may edit, in any language.
var Modules = []string{
	ModuleSpelling, "word-form", "article", "preposition", "noun-number", "agreement",
	"verb-form", "tense", "auxiliary", "word-order", "punctuation", "usage",
}

// Options holds the user's choices for a run. Files are already read, so that workers need no access to them.
type Options struct {
	// Correct lists the modules that may edit: all that the model has when empty, and none for ["none"].
	Correct []string `json:"correct,omitempty"`
	// MinConfidence is the confidence from which an edit is applied.
	MinConfidence float64 `json:"min_confidence"`
	// NoParse leaves head and deprel empty.
	NoParse bool `json:"no_parse,omitempty"`
	// TagCorrected also analyses the corrected layer.
	TagCorrected bool `json:"tag_corrected,omitempty"`
	// Words are the user's own words, which are never corrected.
	Words []string `json:"words,omitempty"`
	// Overrides fix the analysis of chosen words.
	Overrides []Override `json:"overrides,omitempty"`
	// Profile is the content of a file that `emend adapt` wrote.
	Profile string `json:"profile,omitempty"`
	// Decoder names one of the model's other ways to decode, for comparisons. Empty is the best one.
	Decoder string `json:"decoder,omitempty"`
	// Quality is QualityStandard when empty.
	Quality string `json:"quality,omitempty"`
	// Encoder is a folder that holds the pretrained encoder's files, in place of the hub.
	Encoder string `json:"encoder,omitempty"`
	// Explain keeps the evidence behind each edit.
	Explain bool `json:"explain,omitempty"`
}

// Override fixes the analysis of a written form. Empty fields are left to the model.
type Override struct {
	Form  string `json:"form"`
	Norm  string `json:"norm,omitempty"`
	Lemma string `json:"lemma,omitempty"`
	UPOS  string `json:"upos,omitempty"`
	XPOS  string `json:"xpos,omitempty"`
	Feats string `json:"feats,omitempty"`
}

// Allows tells whether a module may edit.
func (o *Options) Allows(module string) bool {
	return len(o.Correct) == 0 || slices.Contains(o.Correct, module)
}

// ChecksGrammar tells whether the run needs the grammar modules. The best quality gives error probabilities
// whatever may be corrected, and they need every module's candidates.
func (o *Options) ChecksGrammar() bool {
	return o.Quality == QualityBest || slices.ContainsFunc(Modules,
		func(m string) bool { return m != ModuleSpelling && o.Allows(m) })
}
