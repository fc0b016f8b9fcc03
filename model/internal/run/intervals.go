package run

import (
	"github.com/dasdsim/dasdsim/hw"
	"github.com/dasdsim/dasdsim/internal/kernel"
	"github.com/dasdsim/dasdsim/internal/stats"
	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/model/internal/input"
)

const maxIntervals = 100_000

// An Interval is the figures of one stretch of a run. A request belongs to the one in which it arrived.
type Interval struct {
	Start              Seconds      `json:"start_s"` // since measuring began
	Duration           Seconds      `json:"duration_s"`
	Requests           int64        `json:"requests"`
	Throughput         float64      `json:"throughput_per_s"`
	Mean               Milliseconds `json:"mean_response_ms"`
	Max                Milliseconds `json:"max_response_ms"`
	Breakdown          Breakdown    `json:"breakdown_ms"`
	ChannelUtilization float64      `json:"channel_utilization"` // the mean over the channels
	DiskUtilization    float64      `json:"disk_utilization"`
	HitRatios          []float64    `json:"hit_ratios"` // of each cache, in the order of Result.Caches
}

type intervalTally struct {
	length  units.Time
	stretch []intervalSums
	current int
	before  progress // as the current interval began
}

type intervalSums struct {
	parts partSums
	max   units.Time
	progress
}

// progress is how much work a machine has done.
type progress struct {
	elapsed          units.Time
	channels, disks  float64 // mean busy time, in nanoseconds
	hits, references []int64 // by cache
}

func progressOf(m *hw.Machine) progress {
	u := m.Usage()
	p := progress{elapsed: u.Elapsed}
	p.channels = meanUtilization(u.Components, hw.KindChannel) * float64(u.Elapsed)
	p.disks = meanUtilization(u.Components, hw.KindDisk) * float64(u.Elapsed)
	for _, instances := range u.Caches {
		var blocks hw.BlockCounts
		for _, in := range instances {
			blocks = blocks.Plus(in.Reads).Plus(in.Writes)
		}
		p.hits, p.references = append(p.hits, blocks.Hits), append(p.references, blocks.Total())
	}
	return p
}

func meanUtilization(components []hw.ComponentUsage, kind hw.Kind) float64 {
	var sum units.Share
	n := 0
	for _, c := range components {
		if c.Kind == kind {
			sum, n = sum+c.Utilization, n+1
		}
	}
	return stats.Ratio(sum, n)
}

func (t *intervalTally) at(i int) *intervalSums {
	for len(t.stretch) <= i {
		t.stretch = append(t.stretch, intervalSums{})
	}
	return &t.stretch[i]
}

func (t *intervalTally) begin(d *driver) {
	if t.length = d.limits.Interval; t.length == 0 {
		return
	}
	t.current, t.before = 0, progressOf(d.machine)
	var tick kernel.Func
	tick = func() {
		// The last interval runs on until its requests are complete.
		if d.stopped {
			return
		}
		if t.end(d); t.current == maxIntervals {
			d.fail(input.Errorf("run.interval of %v makes more than the limit of %s intervals", t.length, units.Count(maxIntervals)))
		}
		d.clock.After(t.length, tick)
	}
	d.clock.After(t.length, tick)
}

// end closes the current interval.
func (t *intervalTally) end(d *driver) {
	if t.length == 0 {
		return
	}
	now, sums := progressOf(d.machine), t.at(t.current)
	sums.elapsed += now.elapsed - t.before.elapsed
	sums.channels += now.channels - t.before.channels
	sums.disks += now.disks - t.before.disks
	if sums.hits == nil {
		sums.hits, sums.references = make([]int64, len(now.hits)), make([]int64, len(now.hits))
	}
	for i := range now.hits {
		sums.hits[i] += now.hits[i] - t.before.hits[i]
		sums.references[i] += now.references[i] - t.before.references[i]
	}
	t.current, t.before = t.current+1, now
}

func (t *intervalTally) add(arrived, response units.Time, times *hw.Times) {
	sums := t.at(min(int(arrived/t.length), t.current))
	sums.parts.add(times, response)
	sums.max = max(sums.max, response)
}

func (t *intervalTally) results(replications int) (intervals []Interval) {
	for i := range t.stretch {
		s := &t.stretch[i]
		in := Interval{
			Start: seconds(units.Time(i) * t.length), Duration: seconds(s.elapsed) / Seconds(replications), Requests: s.parts.n,
			Throughput: stats.Ratio(s.parts.n, s.elapsed.Seconds()), Mean: s.parts.response(), Max: ms(s.max), Breakdown: s.parts.breakdown(),
			ChannelUtilization: stats.Ratio(s.channels, s.elapsed), DiskUtilization: stats.Ratio(s.disks, s.elapsed), HitRatios: []float64{},
		}
		for c := range s.hits {
			in.HitRatios = append(in.HitRatios, stats.Ratio(s.hits[c], s.references[c]))
		}
		intervals = append(intervals, in)
	}
	return intervals
}
