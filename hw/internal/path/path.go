package path

import (
	"math/bits"
	"slices"

	"github.com/dasdsim/dasdsim/internal/units"
)

// A Path is a channel, a director, and any one of a string's controllers.
// One that ends in the controller has no string.
type Path struct {
	Resources [String + 1]*Resource      // by level; a host is no part of a path
	Through   [Controller + 1]int        // its host, channel and controller
	Overhead  [Controller + 1]units.Time // for each command
	Rate      units.ByteRate

	index  int                 // in its link
	shares [Controller + 1]set // by level, the link's paths through the same component
}

// A set has a bit for each path of a link.
type set uint64

const maxPaths = 64

func (s set) several() bool { return s&(s-1) != 0 }
func (s set) first() int    { return bits.TrailingZeros64(uint64(s)) }

// A span is the levels from first up to end, whose resources a connection takes.
type span struct{ first, end Level }

// between returns the span from one level to another. Within one level there is nothing to take.
func between(top, bottom Level) span {
	if top >= bottom || top > String {
		return span{}
	}
	return span{max(top, Channel), min(bottom, String) + 1}
}

// at returns the resource of a level in a span. The remainder spares a check of the bounds.
func (p *Path) at(l Level) *Resource { return p.Resources[l%(String+1)] }

func (p *Path) within(s span) []*Resource { return p.Resources[s.first:s.end] }

// OverheadBetween returns the overheads of the levels below one, down to another.
func (p *Path) OverheadBetween(paid, bottom Level) (d units.Time) {
	for at := paid + 1; at <= min(bottom, Controller); at++ {
		d += p.Overhead[at]
	}
	return d
}

// continues reports whether p has the resources of q from a level down.
func (p *Path) continues(q *Path, from Level) bool {
	return slices.Equal(p.within(between(from, Media)), q.within(between(from, Media)))
}

// A Link is all the paths from one host, cache or array to one string or controller.
type Link struct {
	Network *Network
	AnyPath bool // a disk may reconnect on another path than the one that it started on
	Packets bool // commands slip in between the packets of other transfers, and need no path of their own

	paths []*Path
	all   set
	next  int       // the path to try first
	hub   *Resource // one of its directors, whose fabric is the link's
}

// Add puts p in the link, unless a path there has the same resources from a level down.
func (l *Link) Add(p *Path, from Level) {
	if l.hub == nil {
		l.hub = p.Resources[Controller]
	}
	for _, r := range p.Resources {
		if r != nil {
			l.Join(r)
		}
	}
	for _, q := range l.paths {
		if q.continues(p, from) {
			q.Rate = max(q.Rate, p.Rate)
			return
		}
	}
	p.index = len(l.paths)
	l.paths = append(l.paths, p)
	l.all |= 1 << p.index
	for _, q := range l.paths {
		for at := range p.Through {
			if q.Through[at] == p.Through[at] {
				p.shares[at] |= 1 << q.index
				q.shares[at] |= 1 << p.index
			}
		}
	}
}

// Join says that the link's connections may need one more resource, such as a cache's data paths.
func (l *Link) Join(r *Resource) { join(r, l.hub) }

// First returns one of the paths, for what they all have in common.
func (l *Link) First() *Path { return l.paths[0] }

// online returns those of the paths whose parts from a level down are online.
// If there are none, the I/O began before they went, and may finish on them.
func (l *Link) online(paths set, from Level) set {
	online := paths
	for _, p := range l.paths {
		if from <= Channel && p.Resources[Channel].offline || from <= Controller && p.Resources[Controller].offline {
			online &^= 1 << p.index
		}
	}
	if online == 0 {
		return paths
	}
	return online
}
