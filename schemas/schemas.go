// Package schemas defines the rows of the tables that emend writes.
//
// Offsets are half-open and count Unicode code points of the document's text.
// Sentences are numbered from 1 in their document, and tokens from 1 in their sentence.
package schemas

// FormatVersion is the version of the output folder's layout and columns.
const FormatVersion = 2

// Document is a row of the documents table: one essay.
type Document struct {
	// DocID is unique in a run. It is made from the source and the record's position.
	DocID string `parquet:"doc_id" json:"doc_id"`
	// SourceID is the user's own id for the essay. It may repeat or be empty.
	SourceID string `parquet:"source_id" json:"source_id"`
	// Source is the file that the essay came from.
	Source string `parquet:"source" json:"source"`
	// Text is the essay as written.
	Text string `parquet:"text" json:"text"`
	// NormalizedText has the words that the learner meant, with the learner's grammar.
	NormalizedText string `parquet:"normalized_text" json:"normalized_text"`
	// CorrectedText is Text with every applied edit spliced in.
	CorrectedText string `parquet:"corrected_text" json:"corrected_text"`
	// Metadata holds every other field of the input record.
	Metadata map[string]string `parquet:"metadata" json:"metadata"`
	// EstimatedByType maps each of ERRANT's types to the number of such edits that a corrector would make, whether or not
	// emend knows their cures. It is empty where the model cannot say, and in format 1.
	EstimatedByType map[string]float64 `parquet:"estimated_by_type" json:"estimated_by_type,omitempty"`
}

// Sentence is a row of the sentences table.
type Sentence struct {
	// DocID names the sentence's document.
	DocID string `parquet:"doc_id" json:"doc_id"`
	// Sentence is the sentence's number in its document.
	Sentence int32 `parquet:"sentence" json:"sentence"`
	// CharStart is the offset of the first token.
	CharStart int32 `parquet:"char_start" json:"char_start"`
	// CharEnd is the offset just past the last token.
	CharEnd int32 `parquet:"char_end" json:"char_end"`
	// Text is the sentence as written.
	Text string `parquet:"text" json:"text"`
	// CorrectedText is Text with its applied edits spliced in.
	CorrectedText string `parquet:"corrected_text" json:"corrected_text"`
	// ReferenceAnnotators is how many of the corpus's own annotators checked the sentence.
	// Where it is 0, a lack of reference edits does not mean that the sentence is correct.
	ReferenceAnnotators int32 `parquet:"reference_annotators" json:"reference_annotators"`
	// ErrorsEstimated is the number of edits that a corrector would make in the sentence.
	// It is null where the model cannot say, and in format 1.
	ErrorsEstimated *float64 `parquet:"errors_estimated,optional" json:"errors_estimated"`
}

// Token is a row of the tokens table: one written word or punctuation mark.
//
// When one word was written in pieces ("with out"), the first piece carries the whole
// word's annotation. The other pieces have an empty Norm and Lemma, and the UPOS X.
// The words of a fused token (Italian "della") share its span and Form.
type Token struct {
	// DocID names the token's document.
	DocID string `parquet:"doc_id" json:"doc_id"`
	// Sentence is the number of the token's sentence.
	Sentence int32 `parquet:"sentence" json:"sentence"`
	// Token is the token's number in its sentence.
	Token int32 `parquet:"token" json:"token"`
	// CharStart is the offset of the token's first character.
	CharStart int32 `parquet:"char_start" json:"char_start"`
	// CharEnd is the offset just past its last character.
	CharEnd int32 `parquet:"char_end" json:"char_end"`
	// Form is what the learner wrote.
	Form string `parquet:"form" json:"form"`
	// Norm is the word that the learner meant. Lemma, tags and the parse describe it.
	Norm string `parquet:"norm" json:"norm"`
	// Corrected is the token after the applied edits: empty if it was deleted,
	// and with any word or mark that was inserted beside it.
	Corrected string `parquet:"corrected" json:"corrected"`
	// Lemma is the dictionary form of Norm.
	Lemma string `parquet:"lemma" json:"lemma"`
	// UPOS is the Universal Dependencies part of speech.
	UPOS string `parquet:"upos" json:"upos"`
	// XPOS is the language's own tag: Penn Treebank for English.
	XPOS string `parquet:"xpos" json:"xpos"`
	// Feats lists the morphological features, as in "Number=Sing|Person=3".
	Feats string `parquet:"feats" json:"feats"`
	// Head is the number of the token that this one depends on: 0 for the root, null without a parse.
	Head *int32 `parquet:"head,optional" json:"head"`
	// Deprel is the relation to Head, or empty without a parse.
	Deprel string `parquet:"deprel" json:"deprel"`
	// ErrorType is the type of the applied edit on this token, UNK for a non-word
	// that was flagged but not changed, or else empty.
	ErrorType string `parquet:"error_type" json:"error_type"`
	// Confidence is the confidence of the edit behind ErrorType, or 0 when there is none.
	Confidence float64 `parquet:"confidence" json:"confidence"`
	// LemmaConfidence is the probability that Lemma is right.
	LemmaConfidence float64 `parquet:"lemma_confidence" json:"lemma_confidence"`
	// Reviewed is true when a person has checked this row.
	Reviewed bool `parquet:"reviewed" json:"reviewed"`
	// ErrorProbability is the chance that a corrector changes this token or inserts something just before it,
	// whether or not emend knows the cure. It is null where the model cannot say, and in format 1.
	ErrorProbability *float64 `parquet:"error_probability,optional" json:"error_probability"`
}

// CorrectedToken is a row of the corrected_tokens table: one word or mark of the corrected text, with its own analysis.
type CorrectedToken struct {
	// DocID names the token's document.
	DocID string `parquet:"doc_id" json:"doc_id"`
	// Sentence is the number of the written sentence that the token's sentence corrects.
	Sentence int32 `parquet:"sentence" json:"sentence"`
	// Token is the token's number in the corrected sentence.
	Token int32 `parquet:"token" json:"token"`
	// CharStart is the offset of the token's first character in the document's CorrectedText.
	CharStart int32 `parquet:"char_start" json:"char_start"`
	// CharEnd is the offset just past its last character.
	CharEnd int32 `parquet:"char_end" json:"char_end"`
	// Form is the token as it stands in the corrected text.
	Form string `parquet:"form" json:"form"`
	// Norm is the word that the tags describe. It differs from Form in a fused token, and where a misspelling was left.
	Norm string `parquet:"norm" json:"norm"`
	// Lemma is the dictionary form of Norm.
	Lemma string `parquet:"lemma" json:"lemma"`
	// UPOS is the Universal Dependencies part of speech.
	UPOS string `parquet:"upos" json:"upos"`
	// XPOS is the language's own tag.
	XPOS string `parquet:"xpos" json:"xpos"`
	// Feats lists the morphological features.
	Feats string `parquet:"feats" json:"feats"`
	// Head is the number of the corrected token that this one depends on: 0 for the root, null without a parse.
	Head *int32 `parquet:"head,optional" json:"head"`
	// Deprel is the relation to Head, or empty without a parse.
	Deprel string `parquet:"deprel" json:"deprel"`
	// WrittenToken is the number of the Token, in the same sentence, that this one keeps or replaces.
	// It is null for an inserted word.
	WrittenToken *int32 `parquet:"written_token,optional" json:"written_token"`
}

// Edit is a row of the edits table: one proposed change. Applied edits never overlap.
type Edit struct {
	// DocID names the edit's document.
	DocID string `parquet:"doc_id" json:"doc_id"`
	// Sentence is the number of the edit's sentence.
	Sentence int32 `parquet:"sentence" json:"sentence"`
	// CharStart is the offset where the change begins.
	CharStart int32 `parquet:"char_start" json:"char_start"`
	// CharEnd is the offset where it ends. It equals CharStart for an insertion.
	CharEnd int32 `parquet:"char_end" json:"char_end"`
	// Original is the text between the offsets.
	Original string `parquet:"original" json:"original"`
	// Replacement takes Original's place. It carries its own spaces and capital letter.
	Replacement string `parquet:"replacement" json:"replacement"`
	// Type is ERRANT's error type, such as R:SPELL or M:DET. UNK marks a non-word with
	// no correction: its Replacement equals its Original, and it is never applied.
	Type string `parquet:"type" json:"type"`
	// Module is the part of emend that proposed the edit.
	Module string `parquet:"module" json:"module"`
	// Confidence is the probability that a human corrector would make this same edit.
	Confidence float64 `parquet:"confidence" json:"confidence"`
	// Applied tells whether the edit is in the corrected text.
	Applied bool `parquet:"applied" json:"applied"`
	// Alternatives ranks the replacements considered for this span, starting with Replacement.
	Alternatives []string `parquet:"alternatives,list" json:"alternatives"`
	// Reviewed is true when a person has checked this row.
	Reviewed bool `parquet:"reviewed" json:"reviewed"`
}

// ReferenceEdit is a row of the reference_edits table: an error that the corpus's own annotators marked.
// Rows may overlap, since errors nest and annotators differ.
type ReferenceEdit struct {
	// DocID names the edit's document.
	DocID string `parquet:"doc_id" json:"doc_id"`
	// Sentence is the number of the sentence in which the edit starts, or 0 in an empty essay.
	Sentence int32 `parquet:"sentence" json:"sentence"`
	// CharStart is the offset where the change begins.
	CharStart int32 `parquet:"char_start" json:"char_start"`
	// CharEnd is the offset where it ends. It equals CharStart for an insertion.
	CharEnd int32 `parquet:"char_end" json:"char_end"`
	// Original is the text between the offsets.
	Original string `parquet:"original" json:"original"`
	// Replacement takes Original's place. An inserted word carries its own space.
	Replacement string `parquet:"replacement" json:"replacement"`
	// Type is the error type in the corpus's own scheme. It may be empty.
	Type string `parquet:"type" json:"type"`
	// Annotator tells apart the people who corrected one essay. It may be empty.
	Annotator string `parquet:"annotator" json:"annotator"`
	// Corrected is false for an error that was only marked. Its Replacement equals its Original.
	Corrected bool `parquet:"corrected" json:"corrected"`
	// Alternatives lists the replacements that the annotator accepts, starting with Replacement. It is empty if they gave none.
	Alternatives []string `parquet:"alternatives,list" json:"alternatives"`
}

// Reject is a row of the rejects table: a record that could not be annotated.
type Reject struct {
	// Source is the file that held the record.
	Source string `parquet:"source" json:"source"`
	// Position is the record's place in that file, such as "line 12".
	Position string `parquet:"position" json:"position"`
	// Reason says what is wrong and how to mend it.
	Reason string `parquet:"reason" json:"reason"`
	// Record is the record as read.
	Record string `parquet:"record" json:"record"`
}
