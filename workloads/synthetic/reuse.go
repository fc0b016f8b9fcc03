package synthetic

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/lrustack"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A ReusePoint says that a share of the runs go back to one of the Depth grains
// used last: it is the hit ratio of an LRU cache of that many grains.
type ReusePoint struct {
	Depth int
	Share units.Share
}

// recent is how many of the grains used last an adjacent run may follow.
const recent = 8

// reuse picks grains by their depth in an LRU stack.
type reuse struct {
	*Addresses
	stack  lrustack.Stack
	widths []float64 // by point, the logarithm of how many times deeper it is than the one before
}

func newReuse(a *Addresses) *reuse {
	r := &reuse{Addresses: a, stack: lrustack.Stack{Limit: a.Reuse[len(a.Reuse)-1].Depth}}
	var below ReusePoint
	for _, p := range a.Reuse {
		r.widths, below = append(r.widths, math.Log(float64(p.Depth+1)/float64(below.Depth+1))), p
	}
	return r
}

// pick draws a depth, evenly in its logarithm between two points. It reports
// false for the runs that may go anywhere new, as they do while the stack is too shallow.
func (r *reuse) pick(random *rand.Rand) (region int, grain int64, ok bool) {
	x := units.Share(random.Float64())
	adjacent := r.Adjacent > 0 && units.Share(random.Float64()) < r.Adjacent
	var below ReusePoint
	for i, p := range r.Reuse {
		if x >= p.Share {
			below = p
			continue
		}
		way := float64((x - below.Share) / (p.Share - below.Share))
		depth := min(int(float64(below.Depth+1)*math.Exp(way*r.widths[i])), p.Depth)
		if depth > r.stack.Len() {
			break
		}
		if adjacent && below.Depth >= recent {
			if region, grain, ok = r.successor(below.Depth, p.Depth); ok {
				return region, grain, true
			}
		}
		region, grain = access.SplitKey(r.stack.At(depth))
		return region, grain, true
	}
	if adjacent {
		return r.successor(r.stack.Limit, math.MaxInt)
	}
	return 0, 0, false
}

// successor finds a grain that follows a recent one, and lies deeper than lo but
// no deeper than hi. Since those are the points' depths, their hit ratios stand.
func (r *reuse) successor(lo, hi int) (region int, grain int64, ok bool) {
	for i := range min(recent, r.stack.Len()) {
		region, grain = access.SplitKey(r.stack.At(i + 1))
		depth := cmp.Or(r.stack.Depth(access.BlockKey(region, grain+1)), math.MaxInt)
		if lo < depth && depth <= hi && grain+1 < r.Regions[region].grains() {
			return region, grain + 1, true
		}
	}
	return 0, 0, false
}

func (r *reuse) note(region int, first, last int64) {
	for grain := first; grain <= last; grain++ {
		r.stack.Touch(access.BlockKey(region, grain))
	}
}
