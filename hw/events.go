package hw

import (
	"github.com/dasdsim/dasdsim/hw/internal/cache"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/internal/units"
)

// An EventUsage is what came of an Event.
type EventUsage struct {
	Happened bool
	Dirty    units.Bytes // in the failed cache, or for the dismounted disk, at the time
	Lost     units.Bytes
	Flush    units.Time // from a dismount until the disk had all its data
}

// Schedule adds an event to those of the Config. Its time counts from now.
func (m *Machine) Schedule(e Event) {
	i := len(m.events)
	m.events = append(m.events, EventUsage{})
	m.system.After(e.At, func() {
		outcome := &m.events[i]
		outcome.Happened = true
		m.catchUp()
		switch e.Action {
		case Fail:
			c := m.caches[e.Target][e.Within]
			outcome.Dirty = units.Bytes(c.DirtyBytes.Value())
			outcome.Lost = c.Fail()
		case FailDisk:
			m.arrayOf[e.Target].Fail(m.volumes[e.Target])
		case Rebuild:
			m.arrayOf[e.Target].Replace(m.volumes[e.Target], e.Rate)
		case Dismount:
			m.dismount(m.volumes[e.Target], e.For, i)
		case Invalidate:
			for _, s := range m.volumes[e.Extent.Disk].Caches {
				cache.At(s).Invalidate(io.At(e.Extent.Offset, e.Extent.Size))
			}
		case Offline, Online:
			of := m.channels
			if e.Level == AtController {
				of = m.directors
			}
			m.system.Vary(of[e.Target], e.Action == Offline)
		}
	})
}
