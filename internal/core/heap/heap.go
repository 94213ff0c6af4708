// Package heap holds the garbage collector to a smaller allowance while something unusually large is in memory.
package heap

import (
	"runtime/debug"
	"sync"
)

// tightPercent is how far the heap may then grow past what is in use. Go's default lets it double.
const tightPercent = 15

var state struct {
	sync.Mutex
	holders, usual int
}

// Tighten lasts until every caller has called its relax. It leaves alone a collector that is off, or already tighter.
func Tighten() (relax func()) {
	state.Lock()
	defer state.Unlock()
	if state.holders++; state.holders == 1 {
		if state.usual = debug.SetGCPercent(tightPercent); state.usual < tightPercent {
			debug.SetGCPercent(state.usual)
		}
	}
	return func() {
		state.Lock()
		defer state.Unlock()
		if state.holders--; state.holders == 0 {
			debug.SetGCPercent(state.usual)
		}
	}
}
