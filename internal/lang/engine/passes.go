package engine

import "github.com/emend-nlp/emend/internal/core/essay"

// A Pass is a part of a stage. Making each pass over a whole batch before the next gives the stage's own results
// in less time, since one part's tables then stay in the processor's cache.
type Pass = func(*essay.Essay)

// previewer is a Language that can look an essay's words up ahead of Lemmatize, without changing the essay.
type previewer interface{ Preview(e *essay.Essay) }

// divider is a Language whose DetectErrors has several passes.
type divider interface{ DetectionPasses() []Pass }

// LemmatizePasses is Lemmatize in passes.
func (g *Engine) LemmatizePasses() []Pass {
	if p, ok := g.language.(previewer); ok {
		return []Pass{p.Preview, g.Lemmatize}
	}
	return []Pass{g.Lemmatize}
}

// DetectionPasses is DetectErrors in passes.
func (g *Engine) DetectionPasses() []Pass {
	if d, ok := g.language.(divider); ok {
		return d.DetectionPasses()
	}
	return []Pass{g.DetectErrors}
}
