package policy

import "math/rand/v2"

// arc is the adaptive replacement cache (Megiddo and Modha, 2003). It keeps
// blocks used once apart from those used again, and moves the border towards
// the side whose evicted blocks are asked for.
type arc struct {
	queues
	capacity int
	target   float64       // the wanted length of the queue of blocks used once
	evicted  [2]bareGhosts // from each queue
}

const (
	usedOnce Handle = iota
	usedAgain
)

func newARC(capacity int, _ *rand.Rand) Policy {
	return &arc{queues: newQueues(2), capacity: capacity}
}

func (p *arc) Admit(key Key) (h Handle, victim Key, evicted bool) {
	once, again := &p.evicted[usedOnce], &p.evicted[usedAgain]
	nOnce, nAgain := once.count(), again.count()
	lenOnce, lenAgain := p.len(usedOnce), p.len(usedAgain)
	into, tieTakesOnce := usedOnce, false
	switch {
	case once.recall(key):
		p.target, into = min(p.target+max(float64(nAgain)/float64(nOnce), 1), float64(p.capacity)), usedAgain
	case again.recall(key):
		p.target, into = max(p.target-max(float64(nOnce)/float64(nAgain), 1), 0), usedAgain
		tieTakesOnce = true
	case lenOnce == p.capacity:
		h = p.oldest(usedOnce)
		return h, p.replace(h, usedOnce, key), true
	case lenOnce+nOnce >= p.capacity:
		once.forgetOldest()
	case lenOnce+lenAgain+nOnce+nAgain >= 2*p.capacity:
		again.forgetOldest()
	}
	if lenOnce+lenAgain < p.capacity {
		return p.add(into, key), 0, false
	}
	from := usedAgain
	if n := float64(lenOnce); lenAgain == 0 || n > 0 && (n > p.target || n == p.target && tieTakesOnce) {
		from = usedOnce
	}
	h = p.oldest(from)
	victim = p.replace(h, into, key)
	p.evicted[from].remember(victim)
	return h, victim, true
}

func (p *arc) Touch(h Handle) { p.move(h, usedAgain) }
