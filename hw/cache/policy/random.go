package policy

import "math/rand/v2"

// randomly evicts any block with equal chance.
type randomly struct {
	fifo
	random *rand.Rand
}

func newRandom(capacity int, random *rand.Rand) Policy {
	return &randomly{fifo{newQueues(1), capacity}, random}
}

func (p *randomly) Admit(key Key) (h Handle, victim Key, evicted bool) {
	// Freed nodes are reused first, so the blocks of a full cache are nodes 1 to capacity.
	if p.len(0) < p.capacity {
		return p.add(0, key), 0, false
	}
	h = Handle(1 + p.random.IntN(p.capacity))
	return h, p.replace(h, 0, key), true
}
