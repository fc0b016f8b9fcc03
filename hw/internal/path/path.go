package path

import (
	"math/bits"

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

	segments   [spans]segment
	overheadTo [8]units.Time // by level, summed from the host
}

// A set has a bit for each path of a link.
type set uint64

// MaxPaths is the most paths that a link may have: the bits of a set.
const MaxPaths = 64

func (s set) several() bool { return s&(s-1) != 0 }
func (s set) first() uint   { return uint(bits.TrailingZeros64(uint64(s))) }

// from turns a set round, so that it begins at some path.
func (s set) from(i uint) set { return set(bits.RotateLeft64(uint64(s), -int(i))) }

// OverheadBetween returns the overheads of the levels below one, down to another.
func (p *Path) OverheadBetween(paid, bottom Level) units.Time {
	return max(p.overheadTo[bottom%8]-p.overheadTo[paid%8], 0)
}

// continues reports whether p has the resources of q from a level down.
func (p *Path) continues(q *Path, from Level) bool {
	return *p.segment(between(from, Media)) == *q.segment(between(from, Media))
}

// A Link is all the paths from one host, cache or array to one string or controller.
type Link struct {
	Network *Network
	AnyPath bool // a disk may reconnect on another path than the one that it started on
	Packets bool // commands slip in between the packets of other transfers, and need no path of their own

	paths []*Path
	all   set
	forks Levels    // at which they do not all pass the same component
	next  uint      // the path to try first
	hub   *Resource // one of its directors, whose fabric is the link's
}

// Add puts p in the link, unless a path there has the same resources from a level down.
func (l *Link) Add(p *Path, from Level) {
	if l.hub == nil {
		l.hub = p.Resources[Controller]
	}
	l.Network.filler.Size = -1 // so that it is never full
	p.cut(&l.Network.filler)
	for at := Channel; at <= Media; at++ {
		if p.overheadTo[at] = p.overheadTo[at-1]; at <= Controller {
			p.overheadTo[at] += p.Overhead[at]
		}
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
			} else {
				l.forks |= 1 << at
			}
		}
	}
}

// Join says that the link's connections may need one more resource, such as a cache's data paths.
func (l *Link) Join(r *Resource) { join(r, l.hub) }

// ForksAt reports whether the link's paths pass different components at any of some levels.
func (l *Link) ForksAt(levels Levels) bool { return l.forks&levels != 0 }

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
