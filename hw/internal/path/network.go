package path

import (
	"slices"

	"github.com/dasdsim/dasdsim/internal/kernel"
)

// A Network is all the paths of a machine. What is let go during an event goes
// to its waiters when the event is over, so every event must end with Settle.
type Network struct {
	Clock *kernel.Kernel

	filler    Resource  // see segment
	offline   int       // channels and directors
	unsettled []*fabric // where a path was let go during this event
}

// A fabric is a group of resources that are wired together, with the connections that
// wait for a path through them. Unconnected subsystems never look at each other's waiters.
type fabric struct {
	resources []*Resource
	waiting   queue       // none of these could go, when last they were looked at
	freed     []*Resource // since then
	fresh     queue       // those that came since then, and must not overtake
}

// join makes one fabric of those of two resources.
func join(a, b *Resource) {
	big, small := a.fabric, b.fabric
	if big == small {
		return
	}
	if len(big.resources) < len(small.resources) {
		big, small = small, big
	}
	for _, r := range small.resources {
		r.fabric = big
	}
	big.resources = append(big.resources, small.resources...)
}

// Vary takes a channel or director out of use, or brings it back. I/Os that are bound to it finish.
func (n *Network) Vary(r *Resource, offline bool) {
	switch {
	case offline && !r.offline:
		n.offline++
	case !offline && r.offline:
		n.offline--
	}
	r.offline = offline
	for _, other := range r.fabric.resources {
		n.offer(other)
	}
}

func (n *Network) offer(r *Resource) {
	f := r.fabric
	if f.waiting.head == nil {
		return
	}
	if len(f.freed) == 0 {
		n.unsettled = append(n.unsettled, f)
	}
	f.freed = append(f.freed, r)
}

// Settle hands the paths that were let go during an event to their waiters.
func (n *Network) Settle() {
	if len(n.unsettled) > 0 {
		n.grant()
	}
}

func (n *Network) grant() {
	for i := len(n.unsettled); i > 0; i = len(n.unsettled) {
		f := n.unsettled[i-1]
		n.unsettled = n.unsettled[:i-1]
		granted := f.grant()
		for c := granted.cut(nil); c != nil; c = granted.cut(nil) {
			c.holder.Resume()
		}
	}
}

// grant gives paths to waiters in arrival order, and returns those that got one.
func (f *fabric) grant() (granted queue) {
	var prev *Connection
	// An old waiter can go only by way of a resource that was freed.
	for c := f.waiting.head; c != nil && slices.ContainsFunc(f.freed, hasRoom); {
		next := c.next
		if c.Try() == nil {
			granted.push(f.waiting.cut(prev))
		} else {
			prev = c
		}
		c = next
	}
	f.freed = f.freed[:0]
	for c := f.fresh.cut(nil); c != nil; c = f.fresh.cut(nil) {
		if c.Try() == nil {
			granted.push(c)
		} else {
			f.waiting.push(c)
		}
	}
	return granted
}

func hasRoom(r *Resource) bool { return !r.Full() }

// A queue holds connections in arrival order.
type queue struct{ head, tail *Connection }

func (q *queue) push(c *Connection) {
	if c.next = nil; q.head == nil {
		q.head = c
	} else {
		q.tail.next = c
	}
	q.tail = c
}

// cut takes out the one after prev, or the first if prev is nil. It returns nil if there is none.
func (q *queue) cut(prev *Connection) *Connection {
	at := &q.head
	if prev != nil {
		at = &prev.next
	}
	c := *at
	if c == nil {
		return nil
	}
	if *at = c.next; q.tail == c {
		q.tail = prev
	}
	return c
}
