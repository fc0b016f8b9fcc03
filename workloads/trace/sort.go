package trace

import (
	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads/trace/internal/formats"
)

// The most requests that wait to be sorted, at 48 bytes each. A user who widens the window is allowed more.
const (
	maxWaiting     = 1 << 18
	maxWaitingWide = 1 << 24
)

// A sorter holds requests until no earlier one can come. Those that come in order, as most do,
// pass through a queue, and only the rest through a heap. Equal times keep their order.
type sorter struct {
	window units.Time
	most   int

	queue      []formats.Request // a ring, of a power of two
	head, tail int               // they only grow
	late       []lateRequest
	arrivals   int64
	newest     units.Time
}

type lateRequest struct {
	formats.Request
	arrival int64
}

func (a *lateRequest) before(b *lateRequest) bool {
	return a.Time < b.Time || a.Time == b.Time && a.arrival < b.arrival
}

func (s *sorter) len() int { return s.tail - s.head + len(s.late) }

// slot returns where to put the next request, before calling add.
func (s *sorter) slot() *formats.Request {
	if s.tail-s.head == len(s.queue) {
		grown := make([]formats.Request, max(64, 2*len(s.queue)))
		for i := s.head; i < s.tail; i++ {
			grown[i&(len(grown)-1)] = s.queue[i&(len(s.queue)-1)]
		}
		s.queue = grown
	}
	return &s.queue[s.tail&(len(s.queue)-1)]
}

func (s *sorter) add(q *formats.Request) {
	if s.arrivals++; s.arrivals == 1 || q.Time >= s.newest {
		s.tail, s.newest = s.tail+1, q.Time
		return
	}
	s.late = append(s.late, lateRequest{*q, s.arrivals})
	for i := len(s.late) - 1; i > 0 && s.late[i].before(&s.late[(i-1)/2]); i = (i - 1) / 2 {
		s.late[i], s.late[(i-1)/2] = s.late[(i-1)/2], s.late[i]
	}
}

// take returns the earliest request if that can go, or must; or if all are wanted. Otherwise it returns nil.
// The request is valid until the next call of any method.
func (s *sorter) take(all bool) *formats.Request {
	if s.head == s.tail {
		return nil
	}
	// The queue holds the newest request, so it is the last to empty.
	q := &s.queue[s.head&(len(s.queue)-1)]
	late := len(s.late) > 0 && s.late[0].Time < q.Time
	if late {
		q = &s.late[0].Request
	}
	switch {
	case s.newest-q.Time < s.window && s.len() < s.most && !all:
		return nil
	case late:
		return s.takeLate()
	}
	s.head++
	return q
}

func (s *sorter) takeLate() *formats.Request {
	last := len(s.late) - 1
	s.late[0], s.late[last] = s.late[last], s.late[0]
	q := &s.late[last].Request
	s.late = s.late[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && s.late[child+1].before(&s.late[child]) {
			child++
		}
		if !s.late[child].before(&s.late[i]) {
			break
		}
		s.late[i], s.late[child] = s.late[child], s.late[i]
	}
	return q
}
