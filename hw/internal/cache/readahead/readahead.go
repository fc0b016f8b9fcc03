// Package readahead is a prefetch that yields, as a drive's own does. Its stream runs only while the drive
// has nothing else to do, puts each record in the cache as it passes, and stops at once for any other I/O.
package readahead

import (
	"github.com/dasdsim/dasdsim/hw/internal/cache"
	"github.com/dasdsim/dasdsim/hw/internal/drive"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/internal/units"
)

// readAhead is the cache.Stream of all the drives of a cache.
type readAhead struct{}

// Attach gives each drive of a cache a stream, if the design has a prefetch that yields.
// The instances of a cache that share a drive share its stream.
func Attach(c *cache.Cache) {
	if !c.Ahead.Yields && !c.Sequential.Yields {
		return
	}
	c.Stream = readAhead{}
	for _, d := range c.Disks {
		if d.Volume.Background == nil {
			d.Volume.Background = newStream(drive.Of(d.Volume))
		}
	}
}

func streamOf(v *io.Volume) *stream { return v.Background.(*stream) }

// Stage plans a stream for the bytes after a read, as far as the cache's limits allow.
func (readAhead) Stage(d *cache.Disk, r cache.Reading, blocks int64) {
	s := streamOf(d.Volume)
	_, last := d.Blocks(r.Extent)
	p := plan{disk: d, Extent: io.Between(r.Hi, min(units.Bytes(last+1+blocks)*d.Block, d.Volume.Shape.Whole)), class: r.Class, user: r.User}
	p.asked = r.Hi + r.Rest
	if tracks := d.Cache.AheadFor(r.Mode).Tracks; tracks > 0 {
		end := r.Hi - 1
		for n := 0; n < tracks && end < p.Hi; n++ {
			end = s.drive.Mechanism.TrackEnd(end)
		}
		p.Hi = min(p.Hi, end)
	}
	running := s.request != nil && s.plan.disk == d && r.Lo <= s.request.Piece.Lo && s.plan.Lo <= r.Hi
	if runs := d.Cache.Runs; runs != nil {
		if e := d.Find(last); running {
			p.home = s.plan.home
		} else if runs.Extendable(e) {
			p.home = e.Set
		} else {
			return
		}
		p.Hi = min(p.Hi, r.Hi+units.Bytes(p.home.List.Capacity)*d.Block)
	}
	if running {
		s.plan.Hi, s.plan.asked = max(s.plan.Hi, p.Hi), max(s.plan.asked, p.asked)
		return
	}
	if d.FirstLacking(p.Extent) < p.Hi {
		s.Yield()
		s.plan = p
		s.consider()
	}
}

func (readAhead) Brings(d *cache.Disk, at units.Bytes) bool {
	r := streamOf(d.Volume).request
	return r != nil && r.From == &d.Stop && r.Piece.Lo <= at && at < r.Piece.Hi && inTransit(r) != nil
}

func (a readAhead) Join(d *cache.Disk, r *io.Request, t cache.Treatment) bool {
	s := streamOf(d.Volume)
	if s.request == nil {
		return false
	}
	at := d.FirstLacking(r.Extent)
	if at == r.Hi || !a.Brings(d, at) {
		return false
	}
	first, last := d.Blocks(r.Extent)
	hits := d.BlockOf(at) - first
	d.Cache.Count(r, t, cache.BlockCounts{Hits: hits, PartialHits: last - first + 1 - hits})
	missed := r.Hi > s.plan.Hi
	s.plan.Hi = max(s.plan.Hi, r.Hi)
	if t.Allocates {
		d.Cache.Prefetcher.LookAhead(d, cache.Reading{Extent: r.Extent, Op: r.Op, Missed: missed})
	}
	r.Piece = io.At(r.Lo, 0)
	follow(r)
	return true
}

// follow sends a read that has caught up with the stream what is there, and then each record as it arrives.
func follow(r *io.Request) {
	d, sent := cache.At(r.Stop), r.Piece.Hi
	r.Disconnect()
	r.Piece = io.Between(sent, d.FirstLacking(io.Between(sent, r.Hi)))
	switch {
	case sent == r.Hi:
		r.Moved = r.Extent
		d.Access(r, payAccess)
	case !r.Piece.Empty():
		for block, last := d.Blocks(r.Piece); block <= last; block++ {
			if e := d.Find(block); e != nil {
				e.Reference(r, d.Span(block, r.Piece), true)
			}
		}
		r.Transfer(r.Piece.Size(), follow)
	case readAhead{}.Brings(d, sent):
		inTransit(streamOf(d.Volume).request).Await(r, follow)
	default: // the stream has stopped short
		cache.Revisit(r)
	}
}

// payAccess spends the access time that a connection would have carried, now that all the data has gone.
func payAccess(r *io.Request) {
	access := r.Access
	r.Access = 0
	r.Enter(io.CacheWait)
	r.After(access, (*io.Request).Reply)
}
