package ingest

import "slices"

// What stands around an XML record describes it too: a learner's details come once, for several answers.

const (
	// maxInherited bounds the children that an element keeps for the records inside it.
	maxInherited = 100
	// maxLooseNodes bounds the elements that are kept from between two records, since every later record reads them.
	maxLooseNodes = 1000
	// maxHeld is how many records wait for details that may follow them.
	maxHeld = 100
)

// beginRecord gives a record the details that precede it.
func (x *xmlScanner) beginRecord(record *xmlRecord) {
	for above := record.parent; above.parent != nil; above = above.parent {
		above.records++
		record.around = append(record.around, above.children...)
	}
	x.record, x.nodes, x.looseNodes = record, 0, 0
}

// keepDetail takes an element that has closed outside any record.
func (x *xmlScanner) keepDetail(e *element) {
	if x.looseNodes++; e.records > 0 || x.looseNodes > maxLooseNodes {
		return
	}
	parent := e.parent
	sameName := func(other *element) bool { return other.name == e.name }
	if parent.records > 0 && !slices.ContainsFunc(parent.children, sameName) {
		x.describeEarlier(e)
		return
	}
	// One that came before an earlier record was about that record.
	e.recordsBefore = parent.records
	parent.children = slices.DeleteFunc(parent.children, func(other *element) bool {
		return sameName(other) && other.recordsBefore < e.recordsBefore
	})
	if i := slices.IndexFunc(parent.children, sameName); i >= 0 && (e.hasElements() || e.attribute("id") != "") {
		// Of a list of learners or tasks, nothing shows which one is meant.
		parent.children[i] = &element{name: e.name, parent: parent, recordsBefore: e.recordsBefore}
	} else if len(parent.children) < maxInherited {
		parent.children = append(parent.children, e)
	}
}

// describeEarlier gives a detail to the records before it, back to the last one that has such a detail.
func (x *xmlScanner) describeEarlier(e *element) {
	reach := e.parent.records
	if reach > maxHeld { // too many to share one learner's details
		reach = 1
	}
	for _, record := range slices.Backward(x.held[max(0, len(x.held)-reach):]) {
		described := slices.ContainsFunc(record.around, func(other *element) bool {
			return other.name == e.name && other.parent == e.parent
		})
		if described || len(record.around) > maxInherited {
			return
		}
		record.around = append(record.around, e)
	}
}

// hold queues a finished record, and passes on those that have waited long enough.
func (x *xmlScanner) hold(record *xmlRecord) error {
	x.held, x.heldBytes = append(x.held, record), x.heldBytes+len(record.raw)
	return x.release(maxHeld)
}

// release passes on records until at most keep are left.
func (x *xmlScanner) release(keep int) error {
	for len(x.held) > keep || x.heldBytes > maxTextBytes {
		record := x.held[0]
		x.held[0], x.held, x.heldBytes = nil, x.held[1:], x.heldBytes-len(record.raw)
		if err := x.use(*record); err != nil {
			x.held, x.heldBytes = nil, 0
			return err
		}
	}
	return nil
}
