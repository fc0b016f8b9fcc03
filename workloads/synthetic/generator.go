// Package synthetic generates requests at random: their times, sizes and addresses.
package synthetic

import (
	"io"
	"math/rand/v2"

	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/random"
	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads"
)

// A Config describes a workload.
type Config struct {
	Gap       float64 // nanoseconds; the mean of an exponential time between arrivals, or of a think time
	Active    Schedule
	Reads     units.Share
	Forced    units.Share // of the writes
	Size      Sizes
	Addresses Addresses
}

// A Schedule is the time from From until Until in which requests arrive. It
// repeats if Every is not 0. An Until of 0 is never.
type Schedule struct{ From, Until, Every units.Time }

// clock returns the time at which the schedule has been active for t, and whether it ever is.
func (s Schedule) clock(t units.Time) (units.Time, bool) {
	length := s.Until - s.From
	switch {
	case s.Until == 0 || t < length:
		return s.From + t, true
	case s.Every == 0:
		return 0, false
	}
	return s.From + min(t/length, units.Horizon/s.Every+1)*s.Every + t%length, true
}

type generator struct {
	*Config
	// Separate streams, so that a change of rate or mix leaves the addresses as they were.
	times, kinds, sizes *rand.Rand
	walker              *walker
	files               *files // nil unless the addresses are of files
	active, last        units.Time
}

// New returns the source of a workload, whose requests depend only on its Config, the seed and its name.
func New(c *Config, seed uint64, name string) workloads.Source {
	stream := func(use string) *rand.Rand { return random.Stream(seed, use+" of "+name) }
	g := &generator{
		Config: c, times: stream("times"), kinds: stream("kinds"), sizes: stream("sizes"),
		walker: newWalker(&c.Addresses, stream("addresses")),
	}
	if c.Addresses.Files {
		g.files = newFiles(g.walker, &c.Size)
	}
	return g
}

func (g *generator) Next(r *workloads.Request) error {
	if g.Gap > 0 {
		r.Gap = units.Nanoseconds(g.times.ExpFloat64() * g.Gap)
	}
	if g.Active != (Schedule{}) {
		g.active += r.Gap
		at, ok := g.Active.clock(g.active)
		if !ok {
			return io.EOF
		}
		r.Gap, g.last = at-g.last, at
	}
	if g.Reads < 1 {
		x := units.Share(g.kinds.Float64())
		r.Write = x >= g.Reads
		r.Force = r.Write && x < g.Reads+g.Forced*(1-g.Reads)
	}
	r.Extents = append(r.Extents, access.Extent{})
	if e := &r.Extents[len(r.Extents)-1]; g.files != nil {
		*e = g.files.next()
	} else {
		g.walker.next(e, g.Size.draw(g.sizes))
	}
	return nil
}
