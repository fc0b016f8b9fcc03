package path

import "github.com/dasdsim/dasdsim/internal/units"

// A segment is the resources of a path that lie between two levels, from the top down. Every I/O takes and
// releases several, and a loop would be most of that work. So there are always three, and a filler stands for any that is absent.
type segment struct {
	resources [3]*Resource
	length    int // without fillers
}

// A span is the place of a segment among those of its path: a bit for each of Channel, Controller and String.
type span uint8

const spans = 1 << String

// between returns the span from one level to another. Within one level there is nothing to take.
func between(top, bottom Level) span { return spanTable[top%8][bottom%8] }

var spanTable = func() (table [8][8]span) {
	for top := range Media {
		for bottom := top + 1; bottom <= Media; bottom++ {
			for at := max(top, Channel); at <= min(bottom, String); at++ {
				table[top][bottom] |= 1 << (at - Channel)
			}
		}
	}
	return table
}()

// cut works out the segments of a path.
func (p *Path) cut(filler *Resource) {
	for i := range p.segments {
		s := &p.segments[i]
		s.resources = [...]*Resource{filler, filler, filler}
		for at := Channel; at <= String; at++ {
			if i>>(at-Channel)&1 != 0 && p.Resources[at] != nil {
				s.resources[s.length] = p.Resources[at]
				s.length++
			}
		}
	}
}

func (p *Path) segment(s span) *segment { return &p.segments[s%spans] }

func (s *segment) all() []*Resource { return s.resources[:s.length] }

// obstacle returns the first resource that is full, or nil.
func (s *segment) obstacle() *Resource {
	switch a, b, c := s.resources[0], s.resources[1], s.resources[2]; {
	case a.Full():
		return a
	case b.Full():
		return b
	case c.Full():
		return c
	}
	return nil
}

func (s *segment) use(now units.Time, change int) {
	s.resources[0].Use(now, change)
	s.resources[1].Use(now, change)
	s.resources[2].Use(now, change)
}

func (s *segment) carry(n units.Bytes) {
	s.resources[0].Bytes += n
	s.resources[1].Bytes += n
	s.resources[2].Bytes += n
}
