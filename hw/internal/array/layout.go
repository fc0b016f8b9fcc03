package array

import (
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/internal/raid"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A layout says where each unit of a stripe lies. The units of a stripe are
// numbered with the data first, and then the parities.
type layout struct {
	unit, stripe, memberSize units.Bytes
	data, parities, copies   int
}

func newLayout(c *raid.Array, whole units.Bytes) layout {
	data := c.DataUnits()
	return layout{c.Unit, c.Unit * units.Bytes(data), whole / units.Bytes(data), data, c.Level.Parities(), c.Copies()}
}

// memberOf returns the member that holds a unit of a stripe, or the first of the mirrors that do.
// Parity is left-symmetric: it moves down one member with each stripe, and the data follows it round.
func (l *layout) memberOf(stripe int64, unit int) int {
	if l.parities == 0 {
		return unit * l.copies
	}
	n := l.data + l.parities
	p := n - 1 - int(stripe%int64(n))
	return (p + l.parities + unit) % n
}

// stripes returns the first and last stripe that some bytes of the array touch.
func (l *layout) stripes(e io.Extent) (first, last int64) {
	return int64(e.Lo / l.stripe), int64((e.Hi - 1) / l.stripe)
}

// touched returns the units of data, from the first up to the end, that some bytes of the array touch in one of their stripes.
func (l *layout) touched(e io.Extent, stripe int64) (first, end int) {
	start := units.Bytes(stripe) * l.stripe
	e = e.Intersect(io.At(start, l.stripe))
	return int((e.Lo - start) / l.unit), int((e.Hi-start-1)/l.unit) + 1
}

// piece returns, in a member's addresses, the part of e that lies in a unit of data. It may be empty.
func (l *layout) piece(e io.Extent, stripe int64, unit int) io.Extent {
	start := units.Bytes(stripe)*l.stripe + units.Bytes(unit)*l.unit
	if e = e.Intersect(io.At(start, l.unit)); e.Empty() {
		return io.Extent{}
	}
	return io.At(e.Lo-start+units.Bytes(stripe)*l.unit, e.Size())
}

// toLock returns what a write must have to itself. With no parity, that is only its own bytes.
func (l *layout) toLock(e io.Extent) io.Extent {
	if l.parities == 0 {
		return e
	}
	return e.Round(l.stripe)
}
