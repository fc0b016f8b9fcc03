// Package prefetch stages the blocks after a read, and purges those behind it.
package prefetch

import (
	"math"

	design "github.com/dasdsim/dasdsim/hw/cache"
	"github.com/dasdsim/dasdsim/hw/internal/cache"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/hw/internal/path"
)

type prefetcher struct{}

// Attach adds a prefetcher to a cache whose design looks around any read.
func Attach(c *cache.Cache) {
	if acts(&c.Ahead) || acts(&c.Sequential) {
		c.Prefetcher = prefetcher{}
	}
}

func acts(a *design.Ahead) bool { return a.When != design.Never || a.PurgeBehind || a.Demotes }

func (prefetcher) LookAhead(d *cache.Disk, r cache.Reading) {
	c := d.Cache
	ahead := c.AheadFor(r.Mode)
	if !acts(ahead) {
		return
	}
	first, last := d.Blocks(r.Extent)
	var run int64
	if ahead.When == design.ByRun {
		run = extendRun(d, first, last)
	}
	for block := max(first-1, 0); ahead.PurgeBehind && c.Runs == nil && block < last; block++ {
		if e := d.Find(block); e != nil && !e.Pinned && !e.Leaving && e.Transit == nil {
			c.Counts.PurgedBehind++
			e.Evict()
		}
	}
	// Only the host knows a request that its program takes piece by piece. With a
	// prefetch buffer, what is not kept has to come at the pace of the prefetch.
	if d.Stop.Level != path.Host || c.Targets != nil {
		r.Rest = 0
	}
	rest := io.At(r.Hi, r.Rest)
	switch depth := ahead.Depth(r.Missed, run); {
	case ahead.Yields && r.Rest > 0 && (r.Missed || d.FirstLacking(rest) < rest.Hi):
		// What the request lacks is one I/O, which the prefetch then carries on.
		_, end := d.Blocks(rest)
		c.Stream.Stage(d, r, end-last+ahead.Depth(true, run))
	case depth == 0:
	case ahead.Yields:
		c.Stream.Stage(d, r, depth)
	default:
		_, end := d.Blocks(io.At(0, d.Volume.Shape.Whole))
		stage(d, r.Op, last+1, min(last+depth, end), ahead.When == design.OneAhead)
	}
	for block := first; ahead.Demotes && block <= last; block++ {
		if e := d.Find(block); e != nil && e.Set != nil && d.Extent(block, d.Whole(block)).Hi <= r.Hi {
			e.Set.List.Chill(e.Handle)
		}
	}
}

// extendRun records that some blocks were read, and returns how many blocks
// before the last were read in sequence.
func extendRun(d *cache.Disk, first, last int64) int64 {
	var run int64
	if e := d.Find(first); e != nil && e.Run > 0 {
		run = int64(e.Run) - 1
	} else if first > 0 {
		if e := d.Find(first - 1); e != nil {
			run = int64(e.Run)
		}
	}
	followed := run > 0
	run += last - first
	if e := d.Find(last); e != nil {
		e.Run = int32(min(run+1, math.MaxInt32))
	}
	if !followed {
		return 0 // one long request is no sign of a second
	}
	return run
}

// stage fetches those of a range of blocks that are absent, one I/O for each unbroken run.
func stage(d *cache.Disk, op io.Op, first, last int64, refresh bool) {
	var f *io.Request
	for block := first; block <= last; block++ {
		e := d.Find(block)
		if e != nil && refresh {
			e.Touch()
		}
		if e != nil && !e.Incomplete() {
			if f != nil {
				d.LaunchBackground(f)
			}
			f = nil
			continue
		}
		if f == nil {
			if f = d.NewBackground(op); f == nil {
				return
			}
		}
		if e = d.Load(f, block, e, d.Whole(block)); e != nil {
			e.Prefetched()
		}
	}
	if f != nil {
		d.LaunchBackground(f)
	}
}
