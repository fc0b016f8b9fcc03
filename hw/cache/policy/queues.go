package policy

// A node is a block's place in one of a policy's queues.
type node struct {
	key          Key
	older, newer Handle
	queue        Handle // the head of the queue that it is in
	uses         int32  // what the policy counts; in a head, the queue's length
}

// queues keeps circular lists in one slice. A queue is named by its head, a
// node that stands between its newest block and its oldest.
type queues struct {
	nodes []node
	free  []Handle
}

// newQueues makes n empty queues, named 0 to n-1.
func newQueues(n int) queues {
	var q queues
	for range n {
		q.newQueue()
	}
	return q
}

func (q *queues) alloc(key Key) Handle {
	if n := len(q.free); n > 0 {
		h := q.free[n-1]
		// Field by field: a whole node would be built on the stack, and copying that stalls the processor.
		q.free, q.nodes[h].key, q.nodes[h].uses = q.free[:n-1], key, 0
		return h
	}
	q.nodes = append(q.nodes, node{key: key})
	return Handle(len(q.nodes) - 1)
}

func (q *queues) newQueue() Handle {
	h := q.alloc(0)
	q.nodes[h] = node{older: h, newer: h, queue: h}
	return h
}

func (q *queues) len(queue Handle) int       { return int(q.nodes[queue].uses) }
func (q *queues) oldest(queue Handle) Handle { return q.nodes[queue].newer }

// add makes a block the newest of a queue.
func (q *queues) add(queue Handle, key Key) Handle {
	h := q.alloc(key)
	q.link(h, queue)
	return h
}

// move makes a block the newest of a queue, which may be the one that it is in.
func (q *queues) move(h, queue Handle) {
	q.unlink(h)
	q.link(h, queue)
}

// drop removes a block and returns its key.
func (q *queues) drop(h Handle) Key {
	q.unlink(h)
	q.free = append(q.free, h)
	return q.nodes[h].key
}

// replace is drop and then add, but quicker. The new block has the handle of the old.
func (q *queues) replace(h, queue Handle, key Key) (old Key) {
	n := &q.nodes[h]
	old, n.key, n.uses = n.key, key, 0
	q.move(h, queue)
	return old
}

// Remove is what most policies do with a purged block.
func (q *queues) Remove(h Handle) { q.drop(h) }

func (q *queues) link(h, queue Handle) {
	n, head := &q.nodes[h], &q.nodes[queue]
	n.older, n.newer, n.queue = head.older, queue, queue
	q.nodes[head.older].newer = h
	head.older = h
	head.uses++
}

func (q *queues) unlink(h Handle) {
	n := &q.nodes[h]
	q.nodes[n.older].newer, q.nodes[n.newer].older = n.newer, n.older
	q.nodes[n.queue].uses--
}
