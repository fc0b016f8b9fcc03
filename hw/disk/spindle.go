package disk

import (
	"math/rand/v2"

	"github.com/dasdsim/dasdsim/internal/divide"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A platter turns. Angles are times since the index mark, in whole nanoseconds,
// so a transfer ends exactly where the next record begins.
type platter struct {
	speed float64 // as a share of the model's
	turn  units.Time
	turns divide.Divisor // the same
	phase units.Time     // the angle at time 0
}

func newPlatter(m *Model, random *rand.Rand) platter {
	p := platter{speed: 1 + float64(m.Tolerance)*(2*random.Float64()-1)}
	p.turn = units.Nanoseconds(float64(m.Turn) / p.speed)
	p.turns, p.phase = divide.By(p.turn), units.Time(random.Float64()*float64(p.turn))
	return p
}

// angle returns when the n-th record from an index mark begins. Records are
// evenly spaced, and n may run on into later turns.
func (p *platter) angle(n int64, perTrack *divide.Divisor) (angle units.Time) {
	if n >= perTrack.Value() {
		var turns int64
		turns, n = perTrack.Split(n)
		angle = units.Time(turns) * p.turn
	}
	return angle + units.Time(perTrack.Into(n*int64(p.turn)))
}

// until returns how long it is from now until an angle is under the heads.
func (p *platter) until(now, angle units.Time) units.Time {
	_, present := p.turns.Split(int64(now + p.phase))
	wait := angle - units.Time(present)
	if wait < 0 {
		wait += p.turn
	}
	return wait
}

// A spindle is a turning disk whose tracks are all alike, and begin at the index mark.
type spindle struct {
	platter
	seek        SeekCurve
	blockSize   divide.Divisor
	perTrack    divide.Divisor
	perCylinder divide.Divisor

	record units.Time // the time for one record's data; 0 if it lasts until the next record
	arm    Cylinders
}

func newSpindle(m *Model, random *rand.Rand) *spindle {
	s := &spindle{
		platter:     newPlatter(m, random),
		seek:        m.Seek,
		blockSize:   divide.By(m.BlockSize),
		perTrack:    divide.By(m.BlocksPerTrack),
		perCylinder: divide.By(int64(m.BlocksPerTrack) * int64(m.Heads)),
	}
	if m.Rate > 0 {
		s.record = min(units.Nanoseconds(float64(m.Rate.Time(m.BlockSize))/s.speed), s.angle(1, &s.perTrack))
	}
	return s
}

func (s *spindle) Turn() units.Time { return s.turn }
func (s *spindle) Arm() Cylinders   { return s.arm }

func (s *spindle) Cylinder(at units.Bytes) Cylinders {
	return Cylinders(s.perCylinder.Into(s.blockSize.Into(int64(at))))
}

func (s *spindle) TrackEnd(at units.Bytes) units.Bytes {
	track := units.Bytes(s.perTrack.Value() * s.blockSize.Value())
	return (at/track + 1) * track
}

func (s *spindle) Reach(now units.Time, at units.Bytes, _ bool) units.Time {
	seek := s.seekTo(s.Cylinder(at))
	_, sector := s.perTrack.Split(s.blockSize.Into(int64(at)))
	return seek + s.until(now+seek, s.angle(sector, &s.perTrack))
}

func (s *spindle) Follows(p Pass) bool {
	return p.Seek == 0 && p.Latency*units.Time(s.perTrack.Value()) < s.turn
}

func (s *spindle) seekTo(cylinder Cylinders) units.Time {
	if distance := cylinder - s.arm; distance != 0 {
		return s.seek(max(distance, -distance))
	}
	return 0
}

// Plan runs to the end of the cylinder at most: switching heads takes no time,
// but moving the arm does.
func (s *spindle) Plan(now units.Time, from, end units.Bytes, _ bool) Pass {
	first := s.blockSize.Into(int64(from))
	cylinder := s.perCylinder.Into(first)
	pass := Pass{End: min(end, units.Bytes((cylinder+1)*s.perCylinder.Value()*s.blockSize.Value())), Seek: s.seekTo(Cylinders(cylinder))}
	s.arm = Cylinders(cylinder)

	_, sector := s.perTrack.Split(first)
	begins := s.angle(sector, &s.perTrack)
	pass.Latency = s.until(now+pass.Seek, begins)

	last := sector + s.blockSize.Into(int64(pass.End-1)) - first
	if s.record == 0 {
		pass.Transfer = s.angle(last+1, &s.perTrack) - begins
	} else {
		pass.Transfer = s.angle(last, &s.perTrack) + s.record - begins
	}
	return pass
}
