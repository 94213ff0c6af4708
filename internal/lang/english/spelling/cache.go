package spelling

import (
	"strings"
	"sync"
	"sync/atomic"

	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

// maxRemembered bounds the memory of a long run: about 60 MB.
const maxRemembered = 50_000

// memory keeps the readings of each spelling, since learners repeat one another's slips.
// Readings depend on nothing but the spelling, so what is remembered never changes a result.
type memory struct {
	byID     []atomic.Pointer[proposal]
	lock     sync.RWMutex
	byText   map[string]*proposal
	joinable *errormodel.Filter
}

// withMemory finishes a model whose other fields are set.
func (m *Model) withMemory() *Model {
	m.memory = &memory{byID: make([]atomic.Pointer[proposal], m.words.Len()), byText: map[string]*proposal{}, joinable: m.joinable()}
	return m
}

func (m *Model) forWord(id int32) *proposal {
	p := m.memory.byID[id].Load()
	if p == nil {
		p = m.propose(m.words.Word(id))
		m.memory.byID[id].Store(p)
	}
	return p
}

func (m *Model) forText(folded string) *proposal {
	m.memory.lock.RLock()
	p := m.memory.byText[folded]
	m.memory.lock.RUnlock()
	if p != nil {
		return p
	}
	folded = strings.Clone(folded) // or it would keep its whole essay alive
	p = m.propose(folded)
	m.memory.lock.Lock()
	defer m.memory.lock.Unlock()
	if len(m.memory.byText) >= maxRemembered {
		clear(m.memory.byText)
	}
	m.memory.byText[folded] = p
	return p
}
