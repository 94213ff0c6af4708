package transforms

import "github.com/apache/beam/sdks/v2/go/pkg/beam"

// Lemmatize finds the words that the learner meant, with their lemmas and tags. It follows Tokenize.
func Lemmatize(s beam.Scope, essays Essays) Essays { return essays.then(s, lemmatize, tokenize) }
