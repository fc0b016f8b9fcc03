package hw

import (
	"slices"

	"github.com/dasdsim/dasdsim/hw/internal/cache"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/hw/internal/path"
	"github.com/dasdsim/dasdsim/internal/nand"
	"github.com/dasdsim/dasdsim/internal/raid"
	"github.com/dasdsim/dasdsim/internal/stats"
	"github.com/dasdsim/dasdsim/internal/units"
)

// Usage is what the machine has done since measuring began.
type Usage struct {
	Elapsed    units.Time
	Components []ComponentUsage // from the hosts down
	Caches     [][]CacheUsage   // by cache, then by instance
	Arrays     []raid.Usage
	Events     []EventUsage
	Flash      []nand.Usage // of the disks that are flash
}

// A ComponentUsage is the work of one component.
type ComponentUsage struct {
	Name        string
	Kind        Kind
	Utilization units.Share // the mean over its CPUs, paths or members
	Bytes       units.Bytes
	Blocked     int64 // RPS misses that it caused

	// Of a disk:
	RPSMisses int64
	RPSTime   units.Time
	Writes    int64      // requests from hosts, wherever they ended
	WriteTime units.Time // spent on writes and destages
	IOs       int64      // from the array or the cache that it belongs to
	Times     Times      // the sum of theirs
}

// A CacheUsage is the work of one instance of a cache.
type CacheUsage struct {
	Name string
	CacheCounts
	MeanDirty, PeakDirty, Dirty units.Bytes
	Classes                     []BlockCounts
	Sizes                       []SizeSample // under an arbiter, from the start of the warm-up
}

// components lists them all, from the hosts down.
func (m *Machine) components() []*path.Resource {
	var all []*path.Resource
	for _, h := range m.hosts {
		all = append(all, &h.CPU)
	}
	all = slices.Concat(all, m.channels, m.directors)
	for _, c := range slices.Concat(m.caches...) {
		if c.Port != nil {
			all = append(all, c.Port)
		}
	}
	all = append(all, m.strings...)
	for _, v := range m.volumes {
		all = append(all, &v.Resource)
	}
	return all
}

// catchUp brings the caches up to date, before anything but a request looks at them or changes them.
func (m *Machine) catchUp() {
	for _, instances := range m.caches {
		for _, c := range instances {
			c.CatchUp()
		}
	}
}

// BeginMeasuring forgets the work done so far, as at the end of a warm-up.
func (m *Machine) BeginMeasuring() {
	m.catchUp()
	m.system.Began = m.system.Clock.Now()
	for _, c := range m.components() {
		c.Forget(m.system.Began)
	}
	for _, v := range m.volumes {
		v.Counts = io.VolumeCounts{}
	}
	for _, a := range m.arrays {
		a.BeginMeasuring()
	}
	for _, d := range m.flashDrives() {
		d.BeginMeasuring()
	}
	for _, c := range slices.Concat(m.caches...) {
		c.BeginMeasuring()
	}
}

// Usage reports the work done since measuring began.
func (m *Machine) Usage() Usage {
	m.catchUp()
	now := m.system.Clock.Now()
	usage := Usage{Elapsed: now - m.system.Began, Events: slices.Clone(m.events)}
	for _, c := range m.components() {
		usage.Components = append(usage.Components, ComponentUsage{
			Name: c.Name, Kind: c.Kind, Bytes: c.Bytes, Blocked: c.Blocked,
			Utilization: units.Share(stats.Ratio(c.BusyTime(now), usage.Elapsed)),
		})
	}
	disks := usage.Components[len(usage.Components)-len(m.volumes):]
	usage.Flash = m.flashUsage(disks, usage.Elapsed)
	for i, v := range m.volumes {
		disks[i].RPSMisses, disks[i].RPSTime = v.Counts.RPSMisses, v.Counts.RPSTime
		disks[i].Writes, disks[i].WriteTime = v.Counts.Writes, v.Counts.WriteTime
		disks[i].IOs, disks[i].Times = v.Counts.Forked, v.Counts.Times
		if a := m.config.Disks[i].Array; a != nil {
			for _, member := range a.Members {
				disks[i].Utilization += disks[member].Utilization / units.Share(len(a.Members))
				disks[i].WriteTime += disks[member].WriteTime
			}
		}
	}
	for _, a := range m.arrays {
		usage.Arrays = append(usage.Arrays, a.Usage())
	}
	for _, caches := range m.caches {
		var instances []CacheUsage
		for _, c := range caches {
			instances = append(instances, cacheUsage(c))
		}
		usage.Caches = append(usage.Caches, instances)
	}
	return usage
}

func cacheUsage(c *cache.Cache) CacheUsage {
	dirty := &c.DirtyBytes
	u := CacheUsage{Name: c.Name, MeanDirty: units.Bytes(dirty.Mean(c.Now())), PeakDirty: units.Bytes(dirty.Peak()), Dirty: units.Bytes(dirty.Value())}
	if u.CacheCounts, u.Classes = c.Totals(); c.Sizes != nil {
		u.Sizes = c.Sizes()
	}
	return u
}

// Add pools the usage of another run of the same machine. Events stay as in the first.
func (u *Usage) Add(o *Usage) {
	if u.Components == nil {
		*u = *o
		return
	}
	weight := stats.Ratio(o.Elapsed, u.Elapsed+o.Elapsed)
	u.Elapsed += o.Elapsed
	for i := range u.Components {
		c, more := &u.Components[i], &o.Components[i]
		c.Utilization += (more.Utilization - c.Utilization) * units.Share(weight)
		c.Bytes += more.Bytes
		c.Blocked += more.Blocked
		c.RPSMisses += more.RPSMisses
		c.RPSTime += more.RPSTime
		c.Writes += more.Writes
		c.WriteTime += more.WriteTime
		c.IOs += more.IOs
		io.AddTimes(&c.Times, &more.Times)
	}
	for i := range u.Arrays {
		u.Arrays[i].Add(&o.Arrays[i])
	}
	for i := range u.Flash {
		u.Flash[i].Add(o.Flash[i])
	}
	for i, instances := range u.Caches {
		for k := range instances {
			c, more := &instances[k], &o.Caches[i][k]
			c.Add(&more.CacheCounts)
			for class := range c.Classes {
				c.Classes[class] = c.Classes[class].Plus(more.Classes[class])
			}
			c.MeanDirty += units.Bytes(float64(more.MeanDirty-c.MeanDirty) * weight)
			c.PeakDirty, c.Dirty = max(c.PeakDirty, more.PeakDirty), more.Dirty
		}
	}
}
