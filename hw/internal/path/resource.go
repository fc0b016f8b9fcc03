// Package path is the way between a host and a disk: channels, storage directors
// and string controllers, and how they are taken and given back.
//
// A [Link] is all the paths between two places. A [Connection] takes one of
// them, whole or not at all, or queues until it can. The package knows nothing
// of what a connection carries.
package path

import "github.com/dasdsim/dasdsim/internal/units"

// A Level is a place on the way from a program to a platter.
type Level uint8

// The levels, from the top down.
const (
	Host Level = iota
	Channel
	Controller
	String
	Disk
	Media
)

func (l Level) String() string {
	return [...]string{"host", "channel", "controller", "string", "disk", "media"}[l]
}

// Levels has a bit for each level.
type Levels uint8

// A Kind is a sort of component.
type Kind string

// A Resource is a component that serves some number of users at a time.
type Resource struct {
	Name       string
	Kind       Kind
	Size, Busy int
	Bytes      units.Bytes // that it has carried
	Blocked    int64       // RPS misses that it caused

	offline bool
	fabric  *fabric // for the parts of a path
	work    stamps  // the ends of its uses, less their beginnings
}

// stamps is a sum of instants, each added or taken away. Its halves are summed
// apart, since many servers can be busy for longer in all than a Time can hold.
type stamps struct{ high, low int64 }

func (s *stamps) add(t units.Time, times int64) {
	s.high += int64(t) >> 32 * times
	s.low += int64(uint32(t)) * times
}

// NewResource returns one that can be part of a path.
func NewResource(name string, kind Kind, size int) *Resource {
	r := &Resource{Name: name, Kind: kind, Size: size}
	r.fabric = &fabric{resources: []*Resource{r}}
	return r
}

// Full reports whether all its servers are busy.
func (r *Resource) Full() bool { return r.Busy == r.Size }

// Use changes the number of busy servers.
func (r *Resource) Use(now units.Time, change int) {
	r.Busy += change
	r.work.add(now, -int64(change))
}

// BusyTime returns the nanoseconds of work, as a mean over its servers.
func (r *Resource) BusyTime(now units.Time) float64 {
	work := r.work
	work.add(now, int64(r.Busy))
	return (float64(work.high)*(1<<32) + float64(work.low)) / float64(r.Size)
}

// Forget drops the record of the work done so far.
func (r *Resource) Forget(now units.Time) {
	r.work, r.Bytes, r.Blocked = stamps{}, 0, 0
	r.work.add(now, -int64(r.Busy))
}
