package policy

import "math/rand/v2"

// fifo evicts the block that came first.
type fifo struct {
	queues
	capacity int
}

func newFIFO(capacity int, _ *rand.Rand) Policy { return &fifo{newQueues(1), capacity} }

func (p *fifo) Admit(key Key) (h Handle, victim Key, evicted bool) {
	if p.len(0) < p.capacity {
		return p.add(0, key), 0, false
	}
	h = p.oldest(0)
	return h, p.replace(h, 0, key), true
}

func (*fifo) Touch(Handle) {}
