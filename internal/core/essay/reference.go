package essay

// Reference holds the corrections that came with an essay, from the corpus's own annotators. No model reads them.
type Reference struct {
	Edits []ReferenceEdit
	// Annotators is how many people checked the essay. Without one, a lack of edits says nothing.
	Annotators int32
	// SentenceAnnotators takes the place of Annotators in a given essay whose sentences were checked one by one.
	SentenceAnnotators []int32
}

// ReferenceEdit is an error that an annotator marked.
type ReferenceEdit struct {
	Span
	// Corrections lists the accepted replacements, each with its own spaces. It is empty for an error that was only marked.
	Corrections     []string
	Type, Annotator string
}

// AnnotatorsOf returns how many people checked the sentence at an index.
func (r *Reference) AnnotatorsOf(sentence int) int32 {
	if sentence < len(r.SentenceAnnotators) {
		return r.SentenceAnnotators[sentence]
	}
	return r.Annotators
}

// IsChecked tells whether an annotator read the essay.
func (r *Reference) IsChecked() bool { return r.Annotators > 0 || len(r.SentenceAnnotators) > 0 }
