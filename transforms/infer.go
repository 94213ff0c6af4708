package transforms

import "github.com/apache/beam/sdks/v2/go/pkg/beam"

// Infer chooses one consistent set of edits to apply. It follows DetectErrors.
func Infer(s beam.Scope, essays Essays) Essays { return essays.then(s, infer, detectErrors) }
