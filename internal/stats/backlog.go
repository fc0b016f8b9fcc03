package stats

import (
	"math"
	"slices"

	"github.com/dasdsim/dasdsim/internal/units"
)

const maxFloors = 32

// A Backlog follows a queue, and tells growth without end from bursts that
// drain. It keeps the queue's floor, its least length, in each of a few stretches
// of the run: a burst leaves the floor alone, and overload lifts it.
type Backlog struct {
	Length, Peak int64
	Began        units.Time // the first arrival
	BusySince    units.Time // the last arrival that found it empty
	Drained      units.Time // the last departure

	arrivals int64
	shift    uint  // a stretch is 1 << shift arrivals
	stretch  uint  // the present one
	ends     int64 // at so many arrivals
	floors   [maxFloors]int32
	starts   [maxFloors]units.Time
}

// Arrive lengthens the queue.
func (b *Backlog) Arrive(now units.Time) {
	if b.arrivals == b.ends {
		b.beginStretch(now)
	}
	length, since := b.Length, b.BusySince
	if length == 0 {
		since = now
	}
	floor := &b.floors[b.stretch%maxFloors]
	*floor = min(*floor, int32(length))
	b.arrivals++
	b.Length, b.Peak, b.BusySince = length+1, max(b.Peak, length+1), since
}

func (b *Backlog) beginStretch(now units.Time) {
	if b.arrivals == 0 {
		b.Began = now
	}
	if b.arrivals>>b.shift == maxFloors {
		for k := range maxFloors / 2 {
			b.floors[k], b.starts[k] = min(b.floors[2*k], b.floors[2*k+1]), b.starts[2*k]
		}
		b.shift++
	}
	b.stretch, b.ends = uint(b.arrivals>>b.shift), b.arrivals+1<<b.shift
	b.floors[b.stretch], b.starts[b.stretch] = int32(b.Length), now
}

// Depart shortens the queue.
func (b *Backlog) Depart(now units.Time) { b.Length, b.Drained = b.Length-1, now }

// floor returns the least length between two sixteenths of the run.
func (b *Backlog) floor(from, to int64) float64 {
	n := (b.arrivals-1)>>b.shift + 1
	return float64(slices.Min(b.floors[n*from/16 : max(n*to/16, n*from/16+1)]))
}

// Growing reports whether the floor rose through the last three quarters of the
// run, and by more than a queue in balance wanders.
func (b *Backlog) Growing() bool {
	if b.arrivals < maxFloors {
		return false
	}
	second, third, last := b.floor(4, 8), b.floor(8, 12), b.floor(12, 16)
	wander := math.Sqrt(float64(b.arrivals) / 2) // of a random walk, in half the run
	return second < third && third < last && last >= 1.5*second+20 && last >= second+wander
}

// GrowingLate reports whether the queue grew towards the end of the run faster
// than a random walk could, as it does when an event overloads the system.
func (b *Backlog) GrowingLate() bool {
	if b.arrivals < maxFloors {
		return false
	}
	return slices.ContainsFunc([]int64{6, 3}, func(sixteenths int64) bool {
		growth := b.floor(15, 16) - b.floor(15-sixteenths, 16-sixteenths)
		return growth > 20+4*math.Sqrt(float64(b.arrivals*sixteenths)/16)
	})
}

// leastBacklog is the shortest queue that says anything of a load.
const leastBacklog = 8

// Behind reports whether there is a queue that has not been empty since the first quarter of the time until now.
func (b *Backlog) Behind(now units.Time) bool {
	return b.Length >= leastBacklog && b.BusySince <= now/4
}

// Outrun reports whether the queue has been Behind, and has risen through every quarter of
// its arrivals, which were spread over the time until now and did not come in a burst at its end.
func (b *Backlog) Outrun(now units.Time) bool {
	if !b.Behind(now) {
		return false
	}
	firstQuarter := b.starts[((b.arrivals-1)>>b.shift+1)/4]
	floors := []float64{b.floor(0, 4), b.floor(4, 8), b.floor(8, 12), b.floor(12, 16), float64(b.Length)}
	for i := range floors[1:] {
		if floors[i+1]-floors[i] < float64(b.Length)/20 {
			return false
		}
	}
	return now > b.Began && firstQuarter <= now/2
}

// BeyondChance reports whether the queue is longer than random arrivals would make one that is in balance.
func (b *Backlog) BeyondChance() bool { return float64(b.Length) > 3.5*math.Sqrt(float64(b.arrivals)) }
