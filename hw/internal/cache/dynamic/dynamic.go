// Package dynamic turns a cache off for a disk that gains nothing from it, and on again when it would.
// It judges by a shadow directory, which goes on as if every disk were cached,
// so that what it says of a disk does not depend on the last decision.
package dynamic

import (
	design "github.com/dasdsim/dasdsim/hw/cache"
	"github.com/dasdsim/dasdsim/hw/internal/cache"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/internal/shadow"
	"github.com/dasdsim/dasdsim/internal/units"
)

type manager struct {
	cache.Open
	shadow shadow.Directory
	disks  []window
}

// A window is the latest requests to one disk.
type window struct {
	off         bool // nothing is brought in; what is there still serves
	seen, saved int  // requests, and those that the shadow kept from the disk
}

// Attach adds the manager to a cache whose design has one.
func Attach(c *cache.Cache) {
	if c.Dynamic != nil {
		m := &manager{disks: make([]window, len(c.Disks))}
		m.shadow.Policy = c.Replacement(int(c.Unpinned), c.Random)
		c.Admission = append(c.Admission, m)
	}
}

func (m *manager) Loads(d *cache.Disk, _ *io.Request) bool { return !m.disks[d.Index].off }

func (m *manager) Notice(d *cache.Disk, r *io.Request, t cache.Treatment) {
	if t.Ignores {
		return
	}
	c, w := d.Cache, &m.disks[d.Index]
	// A write that goes through costs the disk as much as a miss.
	if m.shadowHits(d, r, t) && (!r.Write || c.Write != design.Through) {
		w.saved++
	}
	if w.off {
		c.Counts.WhileOff++
	}
	if w.seen++; w.seen < c.Dynamic.Window {
		return
	}
	saved := units.Share(w.saved) / units.Share(w.seen)
	if w.off && saved > c.Dynamic.OnAbove || !w.off && saved < c.Dynamic.OffBelow {
		w.off = !w.off
		c.Counts.Switches++
	}
	w.seen, w.saved = 0, 0
}

// shadowHits shows a request to the shadow directory, and reports whether all its blocks were there.
func (m *manager) shadowHits(d *cache.Disk, r *io.Request, t cache.Treatment) bool {
	first, last := d.Blocks(r.Extent)
	hit := true
	for block := first; block <= last; block++ {
		if e := d.Find(block); e != nil && e.Pinned {
			continue
		}
		if t.Allocates {
			hit = m.shadow.Reference(d.Key(block)) && hit
		} else {
			hit = m.shadow.Touch(d.Key(block)) && hit
		}
	}
	if t.Allocates && !r.Write {
		ahead := d.Cache.AheadFor(r.Mode)
		var run int64
		if first > 0 && ahead.When == design.ByRun && m.shadow.Touch(d.Key(first-1)) {
			run = last - first + 1
		}
		for block := last + 1; block <= last+ahead.Depth(!hit, run); block++ {
			m.shadow.Reference(d.Key(block))
		}
	}
	return hit
}
