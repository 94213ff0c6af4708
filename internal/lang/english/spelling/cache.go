package spelling

import (
	"strings"
	"sync"
	"sync/atomic"

	"github.com/emend-nlp/emend/internal/ml/prefetch"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

// maxRemembered bounds the memory of a long run: about 60 MB.
const maxRemembered = 50_000

// cache keeps the readings of each spelling, since learners repeat one another's slips.
// Readings depend on nothing but the spelling, so what is remembered never changes a result.
type cache struct {
	byID       []atomic.Pointer[proposal]
	lock       sync.RWMutex
	byText     map[string]*proposal
	joinable   *filter
	possessive int32
	// neighbours and commonest are the targets that a real word may stand for, from one slip away and from two.
	neighbours, commonest *errormodel.Index
}

// withCache finishes a model whose other fields are set.
func (m *Model) withCache() *Model {
	m.cache = &cache{
		byID: make([]atomic.Pointer[proposal], m.words.Len()), byText: map[string]*proposal{}, joinable: m.joinable(),
		possessive: m.words.Find("'s"),
	}
	m.cache.neighbours = m.targets.letters.Subset(m.isCommonTarget(minNeighbourCount))
	m.cache.commonest = m.cache.neighbours.Subset(m.isCommonTarget(rareWordCount))
	return m
}

func (m *Model) forWord(id int32) *proposal {
	p := m.cache.byID[id].Load()
	if p == nil {
		p = m.propose(m.words.Word(id))
		m.cache.byID[id].Store(p)
	}
	return p
}

// expectReadings starts to fetch what forWord will return, if it is remembered.
func (m *Model) expectReadings(id int32) {
	if id < 0 {
		return
	}
	if p := m.cache.byID[id].Load(); p != nil && len(p.readings) > 0 {
		prefetch.Three(&p.readings[0], &p.readings[len(p.readings)/2], &p.readings[len(p.readings)-1])
	}
}

func (m *Model) forText(folded string) *proposal {
	m.cache.lock.RLock()
	p := m.cache.byText[folded]
	m.cache.lock.RUnlock()
	if p != nil {
		return p
	}
	folded = strings.Clone(folded) // or it would keep its whole essay alive
	p = m.propose(folded)
	m.cache.lock.Lock()
	defer m.cache.lock.Unlock()
	if len(m.cache.byText) >= maxRemembered {
		clear(m.cache.byText)
	}
	m.cache.byText[folded] = p
	return p
}
