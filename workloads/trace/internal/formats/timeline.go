package formats

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/dasdsim/dasdsim/internal/units"
)

// A timeline is what a Decoder has seen of its file's clock.
type timeline struct {
	requests    int64
	base        int64      // the whole ticks of the first request
	first, last units.Time // the least and the greatest
	previous    units.Time
	fractions   bool  // some time is not a whole number of ticks
	pointed     bool  // the first has decimals, if only zeros
	opened      int64 // of fio, the tick at which its first file was added, some 20 to 500 us after its start
	sorted      bool  // the file is known to be in another order than that of time

	steady bool       // the last request was in order, and nothing has come since to say that the next may not be
	headed bool       // a header has come again since the last request
	runs   int        // after the first
	shift  units.Time // of the run in hand
	seen   []bool     // by device, since the file began
	fell   int64      // the line at which the clock fell back to its start, if it has not yet made that up
	behind int        // the requests since then
	fallen bool       // that has been said
}

// secondRun is how many requests must follow a fall of the clock, before it is taken for more than a few that are late.
const secondRun = 20

// place puts a request on the timeline.
func (d *Decoder) place(q *Request) error {
	if q.Time += d.shift; q.Time < d.last || !d.steady || int(q.Device) >= len(d.seen) {
		return d.keepTime(q)
	}
	d.requests, d.previous, d.last, d.seen[q.Device] = d.requests+1, q.Time, q.Time, true
	return nil
}

// keepTime holds a request to the window. To skip one that is late would be to
// skip all that follow a single time that is too far ahead.
func (d *Decoder) keepTime(q *Request) error {
	if d.requests++; d.requests == 1 {
		d.first, d.last, d.previous, d.headed = q.Time, q.Time, q.Time, false
		d.pointed = !d.row.freeform && bytes.ContainsRune(d.row.Line(), '.')
	}
	for int(q.Device) >= len(d.seen) {
		d.seen = append(d.seen, false)
	}
	if d.steady = q.Time >= d.last && !d.headed; d.steady {
		d.previous, d.last, d.fell, d.seen[q.Device] = q.Time, q.Time, 0, true
		return nil
	}
	if err := d.fallBack(q); err != nil {
		return err
	}
	if q.Time < d.previous {
		d.Late++
	}
	late := d.last - q.Time
	if late > d.options.Window {
		return d.errorAt(d.number, fmt.Errorf("the time is %v before that of an earlier line, and records are sorted only within %v; "+
			"sort the file, widen --sort-window, or if times are not in %v, give --time-unit", late, d.options.Window, units.Tick(d.row.tick)))
	}
	d.previous, d.last, d.Latest, d.first = q.Time, max(d.last, q.Time), max(d.Latest, late), min(d.first, q.Time)
	return nil
}

// fallBack looks at a request that is late or follows a header, for a sign that the file holds one run after another.
func (d *Decoder) fallBack(q *Request) error {
	headed, again := d.headed, d.seen[q.Device] && q.Time < d.previous && q.Time-d.first <= (d.last-d.first)/4
	d.headed, d.seen[q.Device] = false, true
	switch {
	case headed && d.row.restarts && q.Time < d.previous:
		return d.beginRun(q)
	case d.sorted:
	case again && headed:
		return d.twoRuns(d.number)
	case again && d.fell == 0 && d.requests > secondRun:
		d.fell, d.behind = d.number, 0
	case d.fell > 0 && q.Time < d.previous:
		d.fell = 0 // it is in no order at all
	case d.fell > 0 && !d.fallen:
		if d.behind++; d.behind == secondRun {
			if d.fallen = true; d.row.restarts {
				return d.twoRuns(d.fell)
			}
			d.warn("the clock starts again at line %d, and what follows is laid over what came before; if that is a later run, split the file there", d.fell)
		}
	}
	return nil
}

func (d *Decoder) twoRuns(line int64) error {
	return d.errorAt(line, fmt.Errorf("the clock starts again here. What follows could have run beside what came before: give --sort-window %v "+
		"to lay them over each other. Or it is a later run: split the file here", ((d.last-d.first)/units.Second+1)*units.Second))
}

// beginRun puts the 0 of a run's clock at the last request of the run before.
func (d *Decoder) beginRun(q *Request) error {
	q.Time -= d.shift
	d.shift = d.last + units.Nanoseconds(float64(d.base)*float64(d.row.tick))
	if d.runs++; d.shift < 0 || d.shift > units.Horizon {
		return d.errorAt(d.number, errors.New("another run begins here, and the runs last longer than the limit of 100 years; see --time-unit"))
	}
	q.Time += d.shift
	return nil
}
