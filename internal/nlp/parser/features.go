package parser

// An atom's name is a word's place, a full stop, and a fact about it:
//
//	w form, t tag, u UPOS, f and c fine and coarse cluster, m marker;
//	ls and rs the sets of labels to its left and right;
//	ll, lt and lw the label, tag and form of its outermost left dependent, l2 the next one's label;
//	rl, rt and r2 the same to the right; before the tag in front of its subtree.
//
// Moves see the stack (s0 on top) and the words to come (b0 first); labels see head and dependent.
var facts = []string{"w", "t", "u", "f", "c", "m", "ls", "rs", "ll", "lt", "lw", "l2", "rl", "rt", "r2", "before"}

const (
	allFacts   = 16
	plainFacts = 5
)

func atomsOf(count int, places ...string) (names []string) {
	for _, place := range places {
		for _, fact := range facts[:count] {
			names = append(names, place+"."+fact)
		}
	}
	return names
}

var moveAtoms = append(append(atomsOf(allFacts, "s0", "s1", "b0"), atomsOf(plainFacts, "s2", "b1", "b2")...),
	"b3.t", "last.t", "last.w", "gap", "stack-gap", "between", "stack-between", "verb", "verb-gap", "beyond", "depth", "domain")

var labelAtoms = append(atomsOf(allFacts, "head", "dep"), "gap", "dep+1.t", "dep+1.w", "head+1.t", "under.t", "side", "domain")

const defaultMoves = `s0.w s0.t, s0.t, s0.f, b0.w b0.t, b0.t, b0.f, s1.w s1.t, s1.f, b1.w b1.t, s0.t b0.t, s0.w b0.t,
	s0.t b0.w, s0.w b0.w, s0.f b0.t, s0.t b0.f, s0.c b0.c, s1.t s0.t, s1.w s0.t, s1.t s0.w, s1.w s0.w, s1.f s0.t,
	s1.t s0.f, s1.c s0.c s0.m, s1.t s0.t b0.t, s1.u s0.u b0.w, s1.u s0.w b0.u, s1.w s0.u b0.u, s2.t s1.t s0.t,
	s2.u s1.u s0.u b0.u, s0.t b0.t b1.t, s0.u b0.w b1.t, s0.u b0.u b1.w, s0.w b0.u b1.u, b0.t b1.t b2.t,
	s0.u b0.u b1.u b2.u, b0.u b1.u b2.u b3.t, s1.u s0.u b0.u b1.u, b0.w b1.w, b0.w b1.c s0.c, s0.t b0.t gap,
	s0.u b0.u between, s1.t s0.t stack-gap, s1.u s0.u stack-between, s0.t s0.ls, s0.t s0.rs, b0.t b0.ls s0.t,
	s1.t s1.ls s0.u, s1.t s1.rs s0.u, s0.u s0.ls b0.u b0.ls, s1.u s0.t s0.ls, s0.t s0.ll b0.t, s0.t s0.rl b0.t,
	s0.u b0.t b0.ll b0.l2, s1.t s0.t s0.ll s0.l2, s1.t s1.rl s0.t s0.ll, s1.t s1.ll s0.t s0.ll, s0.lw s0.t s1.t,
	b0.lw b0.t s0.t, s0.lw s0.u b0.t, s0.rt s0.u b0.t, s1.w s0.m, s1.f s0.m, s0.m s0.f s1.u, s0.m s1.m s0.u s1.u,
	s2.w s0.m s1.u, s0.w b0.m b0.u, s0.w b0.w b1.u, s0.f b0.w, s0.m b0.w s1.u, s1.w s1.rs s0.u, s0.w s0.rs b0.u,
	last.t s0.u b0.t, last.w b0.w, s0.before s0.t s1.u, s1.before s1.t s0.u, b0.before b0.t s0.u, s0.t b0.t verb verb-gap,
	s0.u s0.ls b0.w verb-gap, s0.u b0.w beyond, s1.u s0.u b0.u beyond, depth s0.t s0.ls b0.u, s1.u s1.ls s0.u s0.ls,
	s1.u s0.u s0.ll b0.w, domain s0.t b0.t, domain s1.t s0.t`

const defaultNaming = `side dep.t, side dep.w, side dep.f, side head.w dep.u, side head.f dep.u, side dep.t head.t,
	side dep.w head.t, side dep.w head.w, side dep.t head.t gap, side dep.u dep.ls head.u, side dep.u dep.rs head.u,
	side dep.u head.t head.ls, side dep.u head.u head.rs, dep.m dep.t head.u, dep.m head.w dep.u, dep.m dep.w,
	dep.m head.t head.ls, side dep.lw dep.t head.u, side dep.t dep+1.t head.u, side dep.u dep+1.w,
	side dep.t head.u head+1.t, side dep.before dep.t head.u, side dep.c head.c, side dep.t head.t under.t,
	side head.w dep.ls, side dep.u head.t head.lw, domain side dep.t head.u`

func (p *Parser) putPlain(at int, n *node) {
	*(*[plainFacts]uint32)(p.atoms[at:]) = [plainFacts]uint32{n.form, n.tag, n.upos, n.fine, n.coarse}
}

func (p *Parser) putAll(at int, n *node) {
	first, last := &p.nodes[n.outer[0]], &p.nodes[n.outer[1]]
	*(*[allFacts]uint32)(p.atoms[at:]) = [allFacts]uint32{
		n.form, n.tag, n.upos, n.fine, n.coarse, n.marker, n.labels[0], n.labels[1],
		first.label, first.tag, first.form, p.nodes[n.inner[0]].label,
		last.label, last.tag, p.nodes[n.inner[1]].label, p.nodes[max(n.start-1, 0)].tag,
	}
}

// bucket groups a distance in words: 0 to 4 stand alone, then 5 to 7, 8 to 13, and the rest. Stored models depend on it.
func bucket(distance int32) uint32 {
	switch {
	case distance < 5:
		return uint32(max(distance, 0))
	case distance < 8:
		return 5
	case distance < 14:
		return 6
	}
	return 7
}

// between sums up the punctuation and verbs that separate two words.
func (p *Parser) between(from, to int32) uint32 {
	if from == 0 {
		return 0
	}
	a, b := &p.nodes[from], &p.nodes[to-1]
	return 1 + uint32(min(b.marks-a.marks, 2)*3+min(b.verbs-a.verbs, 2))
}

func (p *Parser) moveFeatures() []uint32 {
	p.setMoveAtoms()
	p.features = p.model.moves.Append(p.features[:0], &p.atoms)
	return p.features
}

func (p *Parser) setMoveAtoms() {
	s0, s1, b0 := p.top(0), p.top(1), p.next
	p.putAll(0, &p.nodes[s0])
	p.putAll(allFacts, &p.nodes[s1])
	p.putAll(2*allFacts, &p.nodes[b0])
	const plain = 3 * allFacts
	p.putPlain(plain, &p.nodes[p.top(2)])
	p.putPlain(plain+plainFacts, &p.nodes[b0+1])
	p.putPlain(plain+2*plainFacts, &p.nodes[b0+2])
	nextVerb, last := p.nodes[b0+1].nextVerb, &p.nodes[b0-1]
	*(*[12]uint32)(p.atoms[plain+3*plainFacts:]) = [12]uint32{
		p.nodes[b0+3].tag, last.tag, last.form, bucket(b0 - s0), bucket(s0 - s1), p.between(s0, b0), p.between(s1, s0),
		p.nodes[nextVerb].tag, bucket(nextVerb - b0), p.nodes[p.nodes[b0+1].afterPhrase].tag,
		uint32(min(len(p.stack), 4)), p.domain,
	}
}

func (p *Parser) labelFeatures(head, dependent int32) []uint32 {
	p.putAll(0, &p.nodes[head])
	p.putAll(allFacts, &p.nodes[dependent])
	side, under := uint32(0), p.top(1)
	if head < dependent {
		side, under = 1, p.top(2)
	}
	*(*[7]uint32)(p.atoms[2*allFacts:]) = [7]uint32{
		bucket(max(head-dependent, dependent-head)), p.nodes[dependent+1].tag, p.nodes[dependent+1].form,
		p.nodes[head+1].tag, p.nodes[under].tag, side, p.domain,
	}
	p.features = p.model.naming.Append(p.features[:0], &p.atoms)
	return p.features
}
