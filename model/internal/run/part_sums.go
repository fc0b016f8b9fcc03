package run

import (
	"github.com/dasdsim/dasdsim/hw"
	"github.com/dasdsim/dasdsim/internal/stats"
	"github.com/dasdsim/dasdsim/internal/units"
)

// partSums adds up where the time of some requests went. It adds whole
// nanoseconds, which is quick and exact, and carries them over before they can overflow.
type partSums struct {
	n, leftovers int64
	recent       hw.Times   // with all the RPS misses
	bound        units.Time // on each of its parts
	carried      [hw.Parts]float64
}

// add counts a request whose parts took no longer than some time in all.
func (s *partSums) add(times *hw.Times, within units.Time) {
	if s.bound += within; s.bound > units.Horizon {
		s.carried, s.bound = s.parts(), within
		clear(s.recent.Parts[:])
	}
	s.n++
	s.recent.RPSMisses += times.RPSMisses
	stats.AddEleven(&s.recent.Parts, &times.Parts)
}

// sum returns that of one part, in nanoseconds.
func (s *partSums) sum(p hw.Part) float64 { return s.carried[p] + float64(s.recent.Parts[p]) }

func (s *partSums) parts() (sums [hw.Parts]float64) {
	for p := range hw.Parts {
		sums[p] = s.sum(p)
	}
	return sums
}

// mean returns the mean of the parts from one to another.
func (s *partSums) mean(first, last hw.Part) Milliseconds {
	var sum float64
	for p := first; p <= last; p++ {
		sum += s.sum(p)
	}
	return nanoseconds(stats.Ratio(sum, s.n))
}

func (s *partSums) part(p hw.Part) Milliseconds { return s.mean(p, p) }
func (s *partSums) response() Milliseconds      { return s.mean(hw.CPU, hw.Conn) }
func (s *partSums) service() Milliseconds {
	return nanoseconds(stats.Ratio(service(new(s.parts())), s.n))
}

// service adds up the parts that a request would take with the hardware to itself.
func service[T units.Time | float64](parts *[hw.Parts]T) T {
	return parts[hw.Command] + parts[hw.Seek] + parts[hw.Latency] + parts[hw.Staging] + parts[hw.Conn]
}

func (s *partSums) breakdown() Breakdown {
	return Breakdown{s.part(hw.CPU), s.part(hw.IOSQ), s.part(hw.Pend), s.mean(hw.Command, hw.CacheWait), s.part(hw.Conn)}
}

func (s *partSums) disc() Disc {
	return Disc{s.part(hw.Command), s.part(hw.Seek), s.part(hw.Latency), s.part(hw.RPSDelay), s.part(hw.Reconnect), s.part(hw.Staging), s.part(hw.CacheWait)}
}
