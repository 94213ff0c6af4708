// Package parser finds a sentence's dependency tree with greedy arc-hybrid transitions, in linear time.
package parser

import (
	"errors"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/cluster"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Word is a tagged word, and its place in the tree.
type Word struct {
	// Form, Tag and UPOS are hashes: see Describe.
	Form, Tag, UPOS uint32
	Classes         cluster.Classes
	// Head counts words from 1, with 0 for the root. Train reads Head and Deprel, and Parse sets them.
	Head   int32
	Deprel string
}

// Describe makes a Word. detail refines UPOS: an XPOS, or the features that matter to syntax.
// classes may be zero.
func Describe(form, upos, detail string, classes cluster.Classes) Word {
	coarse := linear.Hash(upos)
	return Word{Form: uint32(cluster.Key(form)), Tag: linear.Mix(coarse, linear.Hash(detail)), UPOS: coarse, Classes: classes}
}

// Model is safe for concurrent use, through a Parser for each goroutine.
type Model struct {
	labels []string
	// lists holds the labels that a dependent may have. The first has them all.
	lists [][]uint16
	// byTag finds the list for a dependent's tag and side.
	byTag                 linear.Index
	moves, naming         *linear.Templates
	moveTable, labelTable *linear.Table
	// roles holds each label's sole role, after KeepSoleRoles.
	roles []Role
}

const rootLabel = "root"

// Parser holds one goroutine's working memory.
type Parser struct {
	model *Model
	state
	// shares holds the templates of the moves, in the order in which they are asked.
	shares   []linear.Templates
	domain   uint32
	atoms    linear.Atoms
	features []uint32
	scores   []float32
	unfilled []uint16
}

// NewParser returns a parser. It is worth keeping: it allocates only while it grows.
func (m *Model) NewParser() *Parser {
	return &Parser{model: m, shares: m.moves.Deal(featureShares), scores: make([]float32, max(len(m.labels), len(allMoves)))}
}

// Parse sets every word's Head and Deprel. The result is a projective tree with one root.
func (p *Parser) Parse(words []Word) {
	p.start(words)
	for !p.done() {
		allowed := p.allowed()
		move := allowed[0]
		if len(allowed) > 1 {
			move = p.chooseMove(allowed)
		}
		if move == shift {
			p.shift()
			continue
		}
		head, dependent := p.arc(move)
		choices := p.open(p.choices(head, dependent), head)
		label := choices[0]
		if len(choices) > 1 {
			p.model.labelTable.Score(p.labelFeatures(head, dependent), choices, p.scores)
			label = choices[linear.Best(p.scores[:len(choices)])]
		}
		words[dependent-1].Head, words[dependent-1].Deprel = head, p.model.labels[label]
		p.attach(head, dependent, label)
		if p.model.roles != nil {
			p.nodes[head].filled |= p.model.roles[label]
		}
	}
	if len(words) > 0 {
		root := &words[p.top(0)-1]
		root.Head, root.Deprel = 0, rootLabel
	}
}

// Most moves are plain. So the features are asked a share at a time, until one move leads by sureLead nats.
// That halves the work, and about one move in three thousand differs from what all of them would choose.
const featureShares, sureLead = 4, 2

func (p *Parser) chooseMove(allowed []uint16) uint16 {
	p.setMoveAtoms()
	totals := [...]float32{shift: 0, left: 0, right: 0}
	if len(allowed) < len(totals) {
		totals[right] = -math.MaxFloat32
	}
	for i := range p.shares {
		p.features = p.shares[i].Append(p.features[:0], &p.atoms)
		p.model.moveTable.Score(p.features, allowed, p.scores)
		for j, move := range allowed {
			totals[move] += p.scores[j]
		}
		if lead(totals) > sureLead {
			break
		}
	}
	return uint16(linear.Best(totals[:]))
}

// lead returns how far the highest of three scores is above the next.
func lead(scores [3]float32) float32 {
	high, low := max(scores[0], scores[1]), min(scores[0], scores[1])
	return max(high, scores[2]) - max(low, min(high, scores[2]))
}

func listKey(tag uint32, headFirst bool) uint64 {
	if headFirst {
		return modelfile.Mix(uint64(tag), 1)
	}
	return modelfile.Mix(uint64(tag), 0)
}

func (p *Parser) choices(head, dependent int32) []uint16 {
	list, _ := p.model.byTag.Find(listKey(p.nodes[dependent].tag, head < dependent))
	return p.model.lists[list]
}

// Put stores the model in a component, in arrays whose names start with "parser.".
func (m *Model) Put(w *modelfile.Writer) {
	w.PutJSON("parser.labels", m.labels)
	w.PutJSON("parser.lists", m.lists)
	m.byTag.Put(w, "parser.by_tag")
	m.moves.Put(w, "parser.move_templates")
	m.naming.Put(w, "parser.label_templates")
	m.moveTable.Put(w, "parser.moves")
	m.labelTable.Put(w, "parser.label_weights")
}

// Get returns a model stored by Put.
func Get(r *modelfile.Reader) (*Model, error) {
	m := &Model{
		byTag:      linear.GetIndex(r, "parser.by_tag"),
		moves:      linear.GetTemplates(r, "parser.move_templates", moveAtoms),
		naming:     linear.GetTemplates(r, "parser.label_templates", labelAtoms),
		moveTable:  linear.Get(r, "parser.moves"),
		labelTable: linear.Get(r, "parser.label_weights"),
	}
	r.JSON("parser.labels", &m.labels)
	r.JSON("parser.lists", &m.lists)
	if len(m.lists) == 0 || slices.ContainsFunc(m.lists, func(list []uint16) bool { return len(list) == 0 }) {
		r.Fail(errors.New("it has no labels"))
	}
	return m, r.Err()
}
