package transforms

import "github.com/apache/beam/sdks/v2/go/pkg/beam"

// DetectErrors parses each sentence and proposes edits, each with a probability. It follows Lemmatize.
func DetectErrors(s beam.Scope, essays Essays) Essays { return essays.then(s, detectErrors, lemmatize) }
