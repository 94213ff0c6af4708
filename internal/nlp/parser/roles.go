package parser

import "strings"

// Role is a part that Universal Dependencies lets only one dependent of a head play. Roles can be joined as bits.
type Role uint8

// The sole roles.
const (
	Subject Role = 1 << iota
	Object
)

// SoleRole returns the role of a relation, or 0.
func SoleRole(relation string) Role {
	switch name, subtype, _ := strings.Cut(relation, ":"); {
	case name == "obj":
		return Object
	case (name == "nsubj" || name == "csubj") && subtype != "outer":
		return Subject
	}
	return 0
}

// KeepSoleRoles makes the parser give a second subject or object its next best label. Call it before parsing.
func (m *Model) KeepSoleRoles() {
	m.roles = make([]Role, len(m.labels))
	for i, label := range m.labels {
		m.roles[i] = SoleRole(label)
	}
}

// open returns the labels whose role a head has not yet filled, or all of them if there are none such.
func (p *Parser) open(labels []uint16, head int32) []uint16 {
	filled := p.nodes[head].filled
	if filled == 0 {
		return labels
	}
	p.unfilled = p.unfilled[:0]
	for _, label := range labels {
		if p.model.roles[label]&filled == 0 {
			p.unfilled = append(p.unfilled, label)
		}
	}
	if len(p.unfilled) == 0 {
		return labels
	}
	return p.unfilled
}
