package run

import (
	"errors"
	"testing"

	"github.com/dasdsim/dasdsim/workloads"
)

var errSpent = errors.New("no more")

// countingSource gives requests whose offsets count from 0, and makes every third a write.
type countingSource struct{ made, end workloads.Bytes }

func (c *countingSource) Next(r *workloads.Request) error {
	if c.made == c.end {
		return errSpent
	}
	if r.Extents = append(r.Extents, workloads.Extent{Offset: c.made}); c.made%3 == 0 {
		r.Write = true
	}
	c.made++
	return nil
}

func TestASupplyGivesFreshRequestsInOrderAndThenTheError(t *testing.T) {
	for _, atOnce := range []workloads.Bytes{1, 4} {
		for end := range workloads.Bytes(10) {
			source := &countingSource{end: end}
			s := newSupply(source, int(atOnce))
			for n := range end {
				r, err := s.take()
				if err != nil || len(r.Extents) != 1 || r.Extents[0].Offset != n || r.Write != (n%3 == 0) || source.made != min((n/atOnce+1)*atOnce, end) {
					t.Fatalf("request %d of %d, %d at once, is %+v (%v), with %d made", n, end, atOnce, r, err, source.made)
				}
			}
			for range 2 {
				if _, err := s.take(); !errors.Is(err, errSpent) {
					t.Errorf("after %d requests, %d at once: %v", end, atOnce, err)
				}
			}
		}
	}
}
