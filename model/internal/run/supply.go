package run

import "github.com/dasdsim/dasdsim/workloads"

// suppliedAtOnce is enough for a source's code to stay in the processor's caches, and few enough for its requests to.
const suppliedAtOnce = 64

// A supply is the requests of one user, which may be taken from their source many at a time. That is quicker
// than turn about with the simulation, since the code of both together is more than the processor keeps at hand.
type supply struct {
	source   workloads.Source
	requests []workloads.Request
	given    int
	end      error // comes after them
}

// newSupply returns one that takes some number of requests at a time.
func newSupply(source workloads.Source, atOnce int) supply {
	return supply{source: source, requests: make([]workloads.Request, atOnce), given: atOnce}
}

// take returns a request, which is valid until the next call.
func (s *supply) take() (*workloads.Request, error) {
	if s.given == len(s.requests) {
		if s.refill(); s.given == len(s.requests) {
			return nil, s.end
		}
	}
	s.given++
	return &s.requests[s.given-1], nil
}

func (s *supply) refill() {
	if s.end != nil {
		return
	}
	s.given = 0
	for i := range s.requests {
		r := &s.requests[i]
		extents, trims := r.Extents[:0], r.Trims[:0]
		*r = workloads.Request{} // a fuller literal would be built apart and copied, which stalls
		r.Extents, r.Trims = extents, trims
		if err := s.source.Next(r); err != nil {
			s.requests, s.end = s.requests[:i], err
			return
		}
	}
}
