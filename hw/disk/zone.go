package disk

import (
	"math/bits"

	"github.com/dasdsim/dasdsim/internal/divide"
)

// A Zone is a band of cylinders whose tracks hold the same number of blocks. Its
// other figures count blocks too. Cylinders between zones hold no data.
type Zone struct {
	First, Last    Cylinders
	BlocksPerTrack int64

	// Block 0 of the h-th track of the zone's c-th cylinder lies Offset +
	// (h + (heads - 1) c) TrackSkew + c CylinderSkew blocks after the index mark.
	Offset, TrackSkew, CylinderSkew int64

	Reserved    int64 // at the front, and of no use to the host
	Spares      int64 // that close each region
	SpareTracks int64 // in a region; 0 if the zone is one region
}

func (z *Zone) tracks(heads int) int64 { return int64(z.Last-z.First+1) * int64(heads) }

// region returns the blocks of one region, with its spares.
func (z *Zone) region(heads int) int64 {
	if z.SpareTracks == 0 {
		return z.tracks(heads) * z.BlocksPerTrack
	}
	return z.SpareTracks * z.BlocksPerTrack
}

// Blocks returns how many blocks the zone gives the host, which is not positive if it is all reserved or spare.
func (z *Zone) Blocks(heads int) int64 {
	all, region := z.tracks(heads)*z.BlocksPerTrack, z.region(heads)
	return all/region*max(region-z.Spares, 0) + max(all%region-z.Spares, 0) - z.Reserved
}

const nearZones = 256

// A layout finds blocks on a zoned disk.
type layout struct {
	bands []band
	heads divide.Divisor

	// A search among the zones would be the dearest step of a request, as no branch of it can be foreseen.
	nearest [nearZones]uint16 // the zone of each multiple of 1 << shift blocks
	shift   uint
}

// A band is a zone, with what follows from its figures.
type band struct {
	*Zone
	origin, end int64 // the block that would lie at its front if none were reserved, and the first past it
	perTrack    divide.Divisor
	used        divide.Divisor // the blocks of a region, less its spares
	sweep       int64          // the skew from one cylinder to the next, with that of its tracks
}

func newLayout(m *Model) *layout {
	l := &layout{heads: divide.By(m.Heads)}
	var end int64
	for i := range m.Zones {
		z := &m.Zones[i]
		l.bands = append(l.bands, band{
			Zone: z, origin: end - z.Reserved, end: end + z.Blocks(m.Heads), perTrack: divide.By(z.BlocksPerTrack),
			used: divide.By(z.region(m.Heads) - z.Spares), sweep: int64(m.Heads-1)*z.TrackSkew + z.CylinderSkew,
		})
		end = l.bands[i].end
	}
	l.shift = uint(bits.Len64(uint64(end / nearZones)))
	for i, zone := 0, 0; i < nearZones && int64(i)<<l.shift < end; i++ {
		for l.bands[zone].end <= int64(i)<<l.shift {
			zone++
		}
		l.nearest[i] = uint16(zone)
	}
	return l
}

// A place is where a block lies.
type place struct {
	cylinder Cylinders
	head     int
	perTrack *divide.Divisor
	sector   int64 // from the index mark
	left     int64 // blocks from this one to the last of its track
}

// locate fills in a place, which is too large to return without a stall.
func (l *layout) locate(block int64, p *place) {
	i := int(l.nearest[block>>(l.shift%64)])
	for l.bands[i].end <= block {
		i++
	}
	b := &l.bands[i]
	slot := block - b.origin
	inRegion := slot
	if b.SpareTracks > 0 {
		var region int64
		region, inRegion = b.used.Split(slot)
		slot += region * b.Spares
	}
	track, within := b.perTrack.Split(slot)
	c, h := l.heads.Split(track)
	p.cylinder, p.head, p.perTrack = b.First+Cylinders(c), int(h), &b.perTrack
	_, p.sector = b.perTrack.Split(within + b.Offset + h*b.TrackSkew + c*b.sweep)
	p.left = min(b.BlocksPerTrack-within, b.used.Value()-inRegion, b.end-block)
}
