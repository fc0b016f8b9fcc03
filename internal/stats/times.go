package stats

import (
	"math"
	"slices"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/dasdsim/dasdsim/internal/units"
)

const (
	// exactUpTo is the most durations that are kept one by one. More go to a histogram, so that memory is bounded.
	exactUpTo = 250_000
	// They go there so many at a time, since the waits for its memory then overlap.
	spilledAtOnce = 256
)

// Times is the distribution of a series of durations.
type Times struct {
	Mean Mean       // of nanoseconds
	min  units.Time // of those in histogram
	max  units.Time

	exact     []units.Time
	sorted    int                     // the length of exact when it was last sorted
	histogram *hdrhistogram.Histogram // nil while all are in exact
}

// Add records a duration from 0 to units.Horizon.
func (t *Times) Add(d units.Time) {
	t.Mean.Add(float64(d))
	t.Record(d)
}

// Record is Add for the distribution alone.
func (t *Times) Record(d units.Time) {
	if len(t.exact) == cap(t.exact) {
		t.makeRoom()
	}
	t.exact, t.max = append(t.exact, d), max(t.max, d)
}

func (t *Times) makeRoom() {
	if t.histogram != nil || len(t.exact) == exactUpTo {
		t.spill()
		return
	}
	// Append would grow it in many small steps, and past the limit.
	t.exact = append(make([]units.Time, 0, min(4*len(t.exact)+64, exactUpTo)), t.exact...)
}

// spill moves the durations to the histogram.
func (t *Times) spill() {
	waiting := t.exact
	if t.exact = t.exact[:0]; t.histogram == nil {
		t.exact, t.histogram, t.min = make([]units.Time, 0, spilledAtOnce), hdrhistogram.New(1, int64(units.Horizon), 3), units.Horizon
	}
	for _, d := range waiting {
		t.min = min(t.min, d)
		_ = t.histogram.RecordValues(int64(d), 1) // fails only out of range, and the clock stops at the Horizon
	}
}

// Pool takes the distribution of other series, which together are this one. Its Mean is left as it is.
func (t *Times) Pool(parts ...*Times) {
	*t = Times{Mean: t.Mean}
	n := 0
	for _, p := range parts {
		if n += len(p.exact); p.histogram != nil {
			n += exactUpTo + 1
		}
	}
	if n > exactUpTo {
		t.spill()
	} else {
		t.exact = make([]units.Time, 0, n)
	}
	for _, p := range parts {
		if p.histogram != nil {
			t.histogram.Merge(p.histogram)
			t.min, t.max = min(t.min, p.min), max(t.max, p.max)
		}
		for _, d := range p.exact {
			t.Record(d)
		}
	}
}

// Max returns the longest duration.
func (t *Times) Max() units.Time { return t.max }

// Percentile returns the least duration that at least p percent do not exceed, which is
// the nearest rank. Of more than exactUpTo durations it may be up to 0.1% too high.
func (t *Times) Percentile(p float64) units.Time {
	if t.histogram != nil {
		t.spill()
		n := t.histogram.TotalCount()
		// The histogram rounds to the closest rank, so it is given the share that is exactly this one.
		return min(max(units.Time(t.histogram.ValueAtPercentile(100*float64(nearestRank(p, n))/float64(n))), t.min), t.max)
	}
	if len(t.exact) == 0 {
		return 0
	}
	if t.sorted < len(t.exact) {
		t.exact, t.sorted = radixSort(t.exact, t.max), len(t.exact)
	}
	return t.exact[nearestRank(p, int64(len(t.exact)))-1]
}

// nearestRank is p percent of n, rounded up. It works in whole numbers, since 0.07 × 100 is a little over 7 in floating point.
func nearestRank(p float64, n int64) int64 {
	const whole = 100_000
	return min(max((int64(math.Round(p*whole/100))*n+whole-1)/whole, 1), n)
}

// radixSort sorts durations from 0 to most. A sort by comparisons would add a fifth to the time of a run.
func radixSort(from []units.Time, most units.Time) []units.Time {
	const bits, digits = 11, 1 << 11
	to := make([]units.Time, len(from))
	for shift := 0; most>>shift > 0; shift += bits {
		var next [digits + 1]int32
		for _, d := range from {
			next[d>>shift&(digits-1)+1]++
		}
		for i := range digits {
			next[i+1] += next[i]
		}
		for _, d := range from {
			place := &next[d>>shift&(digits-1)]
			to[*place] = d
			*place++
		}
		from, to = to, from
	}
	return from
}

// Demerit returns the root mean square difference between two equally long
// series, each in sorted order (Ruemmler and Wilkes, 1994).
func Demerit(a, b *Times) units.Time {
	x, y := a.bars(), b.bars()
	var squares float64
	for len(x) > 0 && len(y) > 0 {
		n, d := min(x[0].Count, y[0].Count), float64(x[0].From+x[0].To-y[0].From-y[0].To)/2
		squares += float64(n) * d * d
		if x[0].Count -= n; x[0].Count == 0 {
			x = x[1:]
		}
		if y[0].Count -= n; y[0].Count == 0 {
			y = y[1:]
		}
	}
	return units.Nanoseconds(math.Sqrt(Ratio(squares, a.Mean.N())))
}

func (t *Times) bars() []hdrhistogram.Bar {
	var binned Times
	binned.Pool(t)
	binned.spill()
	return slices.DeleteFunc(binned.histogram.Distribution(), func(b hdrhistogram.Bar) bool { return b.Count == 0 })
}
