package kernel

import "math/bits"

// A heap gives its events in order of time, and then of their pushes.
type heap struct {
	nodes  []node
	pushes uint64
	// Most handlers schedule one event. The root is left vacant by a pop, so
	// that taking one event and adding the next cost a single sift.
	vacant bool
}

type node struct {
	event
	push uint64
}

// leads returns 1 if n comes before o, and otherwise 0. It is a subtraction, since no branch on it could be foreseen.
func (n *node) leads(o *node) int {
	_, borrow := bits.Sub64(n.push, o.push, 0)
	_, borrow = bits.Sub64(uint64(n.at), uint64(o.at), borrow)
	return int(borrow)
}

func (h *heap) len() int {
	if h.vacant {
		return len(h.nodes) - 1
	}
	return len(h.nodes)
}

func (h *heap) push(e event) {
	h.pushes++
	n := node{e, h.pushes}
	if h.vacant {
		h.vacant = false
		h.sink(&n)
		return
	}
	h.nodes = append(h.nodes, n)
	i := len(h.nodes) - 1
	for i > 0 && n.leads(&h.nodes[(i-1)/2]) == 1 {
		h.nodes[i] = h.nodes[(i-1)/2]
		i = (i - 1) / 2
	}
	h.nodes[i] = n
}

// pop takes the first event of a heap that is not empty.
func (h *heap) pop() event {
	if h.vacant {
		last := h.nodes[len(h.nodes)-1]
		h.nodes = h.nodes[:len(h.nodes)-1]
		h.sink(&last)
	}
	h.vacant = true
	return h.nodes[0].event
}

// sink puts n at the root and lets it fall to its place.
func (h *heap) sink(n *node) {
	nodes, i := h.nodes, 0
	for {
		child := 2*i + 1
		if child >= len(nodes) {
			break
		}
		child += nodes[min(child+1, len(nodes)-1)].leads(&nodes[child])
		if nodes[child].leads(n) == 0 {
			break
		}
		nodes[i], i = nodes[child], child
	}
	nodes[i] = *n
}
