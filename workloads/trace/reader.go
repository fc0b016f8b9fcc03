package trace

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads/trace/internal/formats"
)

// A Reader streams the requests of a trace, in bounded memory.
type Reader struct {
	file    File
	merger  merger
	sorter  sorter
	drained bool  // the files have ended
	err     error // what Next returns from now on

	begun        bool
	origin, last units.Time // of the first request to leave the sorter, and of the latest
	given        int64
	numbers      []int // by a device's place in the dictionary, its number from 1
	devices      []string
}

// Open begins to read a trace. Its errors, and those of Next, name the file and the cause.
func Open(f File) (*Reader, error) {
	r := &Reader{file: f, sorter: sorter{window: cmp.Or(f.SortWindow, formats.DefaultWindow), most: maxWaiting}}
	if f.SortWindow > formats.DefaultWindow {
		r.sorter.most = maxWaitingWide
	}
	err := f.check()
	if err == nil {
		err = r.merger.open(f)
	}
	if err == nil && !r.merger.inputs[0].Timed() {
		if r.sorter.window = 0; f.From > 0 || f.Until > 0 || f.SortWindow > 0 {
			err = fmt.Errorf("%v has no times, so it cannot be sorted, or cut by time", f)
		}
	}
	if err != nil {
		return nil, errors.Join(err, r.Close())
	}
	for _, in := range r.merger.inputs {
		if in.Timed() {
			r.sorter.window = max(r.sorter.window, in.Window())
		}
	}
	return r, nil
}

func (f File) check() error {
	switch {
	case slices.Contains(f.paths(), ""):
		return errors.New("the name of the trace is empty")
	case min(f.TimeUnit, f.SortWindow, f.From, f.Until) < 0 || f.TimeUnit > units.Minute:
		return fmt.Errorf("%v: a time is negative, or the unit of time is over a minute", f)
	case f.Until > 0 && f.Until <= f.From:
		return fmt.Errorf("%v: the part to read, from %v until %v, is empty", f, f.From, f.Until)
	}
	return nil
}

// Close releases the files.
func (r *Reader) Close() error { return r.merger.close() }

// Devices returns the names of the devices so far, by Record.Device.
func (r *Reader) Devices() []string { return slices.Clone(r.devices) }

// Next reads a request. It returns io.EOF after the last. Some mistakes, such as a wrong
// unit of time, show only in the whole, and are returned in place of io.EOF.
func (r *Reader) Next(rec *Record) error {
	for r.err == nil {
		q := r.sorter.take(r.drained)
		for ; q == nil && !r.drained; q = r.sorter.take(r.drained) {
			if r.err = r.fill(); r.err != nil {
				return r.err
			}
		}
		if q == nil {
			r.err = r.finish()
			break
		}
		if !r.begun { // time counts from the first read or write, with trims or without
			r.begun, r.origin, r.last = !q.Trim, q.Time, q.Time
		}
		switch t := q.Time - r.origin; {
		case q.Time < r.last:
			r.err = fmt.Errorf("%v: %v into the trace, a request is out of order by more than the limit of %s others; "+
				"sort the file, or widen --sort-window, which raises the limit to %s", r.file, t, units.Count(r.sorter.most), units.Count(maxWaitingWide))
		case t > units.Horizon:
			r.err = fmt.Errorf("%v: the trace is longer than the limit of 100 years; see --time-unit", r.file)
		case r.file.Until > 0 && t >= r.file.Until:
			r.err = r.finish()
		case t >= r.file.From:
			if r.last = q.Time; !q.Trim {
				r.given++
			}
			rec.Time, rec.Device, rec.Offset, rec.Size = t-r.file.From, r.device(q.Device), q.Offset, units.Bytes(q.Size)
			rec.Write, rec.Force, rec.Mode, rec.Class = q.Write, q.Force, q.Mode, r.merger.names.Classes.Names[q.Class]
			rec.Measured, rec.Idle, rec.Trim = q.Measured, q.Idle, q.Trim
			return nil
		default:
			r.last = q.Time
		}
	}
	return r.err
}

// fill gives the sorter one more request, unless the files end.
func (r *Reader) fill() error {
	q := r.sorter.slot()
	switch err := r.merger.next(q); {
	case err == nil:
		r.sorter.add(q)
	case errors.Is(err, io.EOF):
		r.drained = true
	default:
		return err
	}
	return nil
}

func (r *Reader) device(entry int32) int {
	for int(entry) >= len(r.numbers) {
		r.numbers = append(r.numbers, 0)
	}
	if r.numbers[entry] == 0 {
		r.devices = append(r.devices, r.merger.names.Devices.Names[entry])
		r.numbers[entry] = len(r.devices)
	}
	return r.numbers[entry] - 1
}

// finish returns io.EOF if the trace as a whole makes sense.
func (r *Reader) finish() error {
	for _, in := range r.merger.inputs {
		if err := in.Judge(); err != nil {
			return err
		}
	}
	switch {
	case r.given > 0:
		return io.EOF
	case r.begun:
		return fmt.Errorf("%v: no request lies in the part that was asked for; the last before it is at %v", r.file, r.last-r.origin)
	}
	err := fmt.Errorf("%v: the trace has no reads or writes (read as %s)", r.file, r.Info().Format)
	if event := r.Info().Event; r.file.Event != "" {
		err = fmt.Errorf("%w with the event %s", err, event)
	}
	if n := r.Info().Omitted.Filtered; n > 0 {
		err = fmt.Errorf("%w; --trace-columns keep left out %s", err, counted(n, "row", "rows"))
	}
	for _, w := range r.Warnings() {
		err = fmt.Errorf("%w\n%s", err, w)
	}
	return err
}
