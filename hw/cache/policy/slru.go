package policy

import "math/rand/v2"

// slru is segmented LRU with four equal segments. A use lifts a block one
// segment, which pushes that segment's oldest block down. New blocks enter the
// lowest segment with room, and victims come from the lowest of all.
type slru struct {
	queues
	room []int // the size of each segment, from the lowest
}

func newSLRU(capacity int, _ *rand.Rand) Policy {
	n := min(4, capacity)
	p := &slru{newQueues(n), make([]int, n)}
	for i := range p.room {
		p.room[i] = (capacity + n - 1 - i) / n
	}
	return p
}

func (p *slru) Admit(key Key) (h Handle, victim Key, evicted bool) {
	for segment, room := range p.room {
		if p.len(Handle(segment)) < room {
			return p.add(Handle(segment), key), 0, false
		}
	}
	h = p.oldest(0)
	return h, p.replace(h, 0, key), true
}

func (p *slru) Touch(h Handle) {
	to := min(p.nodes[h].queue+1, Handle(len(p.room)-1))
	p.move(h, to)
	if p.len(to) > p.room[to] {
		p.move(p.oldest(to), to-1)
	}
}
