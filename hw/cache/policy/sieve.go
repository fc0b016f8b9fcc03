package policy

import "math/rand/v2"

// sieve (Zhang and others, 2024) sweeps a hand from old blocks to new, and
// evicts the first that was not used since it last passed. Unlike clock, it
// leaves the survivors where they are.
type sieve struct {
	fifo
	hand Handle // the queue's head stands for "start again at the oldest"
}

func newSieve(capacity int, _ *rand.Rand) Policy { return &sieve{fifo: fifo{newQueues(1), capacity}} }

func (p *sieve) Admit(key Key) (h Handle, victim Key, evicted bool) {
	if p.len(0) < p.capacity {
		return p.add(0, key), 0, false
	}
	nodes := p.nodes
	for h = p.hand; h == 0 || nodes[h].uses > 0; h = nodes[h].newer {
		if h != 0 {
			nodes[h].uses = 0
		}
	}
	p.hand = nodes[h].newer
	return h, p.replace(h, 0, key), true
}

func (p *sieve) Touch(h Handle) { p.nodes[h].uses = 1 }

func (p *sieve) Remove(h Handle) {
	if h == p.hand {
		p.hand = p.nodes[h].newer
	}
	p.drop(h)
}
