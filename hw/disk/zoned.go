package disk

import (
	"math/rand/v2"

	"github.com/dasdsim/dasdsim/internal/divide"
	"github.com/dasdsim/dasdsim/internal/units"
)

// zoned is a spindle with zones, skews and spares, whose heads take time to switch.
type zoned struct {
	*Model
	platter
	*layout
	blockSize divide.Divisor
	arm       Cylinders
	head      int
	perTrack  *divide.Divisor // where the head is
	next      following
}

// following is the block that comes under the head as a pass ends. A read-ahead
// asks for that time after time, and it need not be looked for.
type following struct {
	at           units.Time
	from         units.Bytes
	angle        units.Time
	sector, left int64 // as in a place, but the sector may run on into the next turn
}

func newZoned(m *Model, random *rand.Rand) *zoned {
	return &zoned{
		Model: m, platter: newPlatter(m, random), layout: newLayout(m), blockSize: divide.By(m.BlockSize),
		arm: m.Zones[0].First, perTrack: new(divide.Divisor),
	}
}

func (z *zoned) Turn() units.Time { return z.turn }
func (z *zoned) Arm() Cylinders   { return z.arm }

func (z *zoned) blockOf(at units.Bytes) int64 { return z.blockSize.Into(int64(at)) }

func (z *zoned) placeOf(block int64) *place {
	p := new(place)
	z.locate(block, p)
	return p
}

func (z *zoned) Cylinder(at units.Bytes) Cylinders {
	return z.placeOf(z.blockOf(at)).cylinder
}

func (z *zoned) TrackEnd(at units.Bytes) units.Bytes {
	block := z.blockOf(at)
	return units.Bytes(block+z.placeOf(block).left) * z.BlockSize
}

func (z *zoned) Reach(now units.Time, at units.Bytes, write bool) units.Time {
	p := z.placeOf(z.blockOf(at))
	seek := z.seekTo(p, write)
	return seek + z.until(now+seek, z.angle(p.sector, p.perTrack))
}

func (z *zoned) seekTo(p *place, write bool) (seek units.Time) {
	if distance := p.cylinder - z.arm; distance != 0 {
		curve := z.Seek
		if write && z.WriteSeek != nil {
			curve = z.WriteSeek
		}
		seek = curve(max(distance, -distance))
	}
	if p.head != z.head {
		seek = max(seek, z.HeadSwitch)
	}
	if write && (p.cylinder != z.arm || p.head != z.head) {
		seek = max(seek+z.WriteSettle, 0)
	}
	return seek
}

func (z *zoned) Follows(p Pass) bool {
	return p.Seek == 0 && p.Latency*units.Time(z.perTrack.Value()) < z.turn
}

// Plan runs to the end of the track at most.
func (z *zoned) Plan(now units.Time, from, end units.Bytes, write bool) Pass {
	if n := &z.next; n.from == from && n.at == now && n.left > 0 && end-from <= z.BlockSize {
		angle := z.angle(n.sector+1, z.perTrack)
		transfer := angle - n.angle
		n.at, n.from, n.angle, n.sector, n.left = now+transfer, from+z.BlockSize, angle, n.sector+1, n.left-1
		return Pass{End: end, Transfer: transfer}
	}
	first := z.blockOf(from)
	p := z.placeOf(first)
	blocks := min(p.left, z.blockOf(end-1)-first+1)
	pass := Pass{End: min(end, units.Bytes(first+blocks)*z.BlockSize)}
	begins := z.angle(p.sector, p.perTrack)
	pass.Seek = z.seekTo(p, write)
	pass.Latency = z.until(now+pass.Seek, begins)
	z.arm, z.head, z.perTrack = p.cylinder, p.head, p.perTrack

	// With zero latency, a head that lands among the blocks takes the later ones
	// at once, so only those that it had passed are left when the first comes round.
	if write && z.ZeroLatencyWrites || !write && z.ZeroLatencyReads {
		passed := z.turn - pass.Latency
		blocks = min(blocks, z.turns.Into(int64(passed)*p.perTrack.Value()+int64(z.turn)-1))
	}
	n := &z.next
	n.angle = z.angle(p.sector+blocks, p.perTrack)
	pass.Transfer = n.angle - begins
	n.at, n.from = now+pass.Seek+pass.Latency+pass.Transfer, units.Bytes(first+blocks)*z.BlockSize
	n.sector, n.left = p.sector+blocks, p.left-blocks
	return pass
}
