package syntax

import (
	"github.com/emend-nlp/emend/internal/nlp/parser"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// English uses fewer templates than the defaults, since each costs a cache miss. On sentences held
// out from training, the defaults gave 0.1 more XPOS and 0.7 more LAS, for a third more look-ups.
var (
	taggerSettings = tagger.Settings{Epochs: 7, Bits: 21, Dropout: 0.35, Margin: 6, Templates: taggerTemplates}
	parserSettings = parser.Settings{Bits: 21, Epochs: 8, Rate: 0.05, Moves: moveTemplates, Labels: labelTemplates}
	// The parser learns from the tags of quick taggers, each trained without one fold of the sentences.
	foldSettings = tagger.Settings{Epochs: 2, Bits: 21, Dropout: 0.35, Rate: 0.12, Templates: taggerTemplates}
)

const folds = 3

const taggerTemplates = `, domain, word, word domain, word shape style, shape, shape style, shape shape-1 shape+1,
	shape class3 shape-1, shape class3 style, shape class3 class0, shape class3 domain, suffix1, suffix2, suffix3,
	suffix4, suffix5, prefix1, prefix2, prefix3, prefix4, suffix2 shape, suffix3 domain, class0, class1, class2,
	class0 domain, class0 suffix2, word-1, word+1, word-2, word+2, word-1 word, word word+1, class0+1, class1-1, class1+1,
	class2-1 class2+1, class2-2 class2-1, class2+1 class2+2, class2-1 class2, class2 class2+1, word class2+1,
	word class2-1, word class2+2, word-1 class0, shape shape+1 class3+1, shape shape-1 class3-1, anchor class0,
	word ahead, opener`

const moveTemplates = `s0.w s0.t, s0.f, b0.w b0.t, b0.f, s1.w s1.t, b1.w b1.t, s0.t b0.t, s0.w b0.t, s0.t b0.w, s0.w b0.w,
	s0.f b0.t, s0.t b0.f, s0.c b0.c, s1.t s0.t, s1.w s0.t, s1.t s0.w, s1.f s0.t, s1.t s0.f, s1.c s0.c s0.m,
	s1.t s0.t b0.t, s1.u s0.u b0.w, s2.t s1.t s0.t, s2.u s1.u s0.u b0.u, s0.t b0.t b1.t, s0.u b0.w b1.t, s0.u b0.u b1.w,
	s0.w b0.u b1.u, b0.t b1.t b2.t, s0.u b0.u b1.u b2.u, b0.u b1.u b2.u b3.t, s1.u s0.u b0.u b1.u, b0.w b1.w,
	s0.t b0.t gap, s0.u b0.u between, s1.t s0.t stack-gap, s1.u s0.u stack-between, s0.t s0.rs, b0.t b0.ls s0.t,
	s1.t s1.ls s0.u, s1.t s1.rs s0.u, s0.u s0.ls b0.u b0.ls, s1.u s0.t s0.ls, s0.t s0.ll b0.t, s0.t s0.rl b0.t,
	s1.t s1.rl s0.t s0.ll, s1.t s1.ll s0.t s0.ll, s0.lw s0.t s1.t, b0.lw b0.t s0.t, s0.lw s0.u b0.t, s1.w s0.m,
	s0.m s0.f s1.u, s0.m s1.m s0.u s1.u, s0.w b0.m b0.u, s0.f b0.w, s0.m b0.w s1.u, last.t s0.u b0.t, s0.before s0.t s1.u,
	s1.before s1.t s0.u, s0.t b0.t verb verb-gap, s0.u b0.w beyond, s1.u s0.u b0.u beyond, depth s0.t s0.ls b0.u,
	s1.u s1.ls s0.u s0.ls, domain s0.u b0.u s1.u`

const labelTemplates = `side dep.w, side dep.f, side head.w dep.u, side head.f dep.u, side dep.t head.t, side dep.w head.t,
	side dep.t head.t gap, side dep.u dep.ls head.u, side dep.u dep.rs head.u, side dep.u head.t head.ls,
	side dep.u head.u head.rs, dep.m dep.t head.u, dep.m head.w dep.u, side dep.lw dep.t head.u,
	side dep.t dep+1.t head.u, side dep.t head.u head+1.t, side dep.before dep.t head.u,
	side dep.t head.t under.t, domain side dep.t head.u`
