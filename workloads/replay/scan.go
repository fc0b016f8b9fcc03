// Package replay makes a workload of a trace.
//
// [Scan] reads the trace once to learn its extent, [Place] chooses where on the
// disks it goes, and [Layout.Open] gives its requests.
package replay

import (
	"context"
	"errors"

	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads"
	"github.com/dasdsim/dasdsim/workloads/internal/ahead"
	"github.com/dasdsim/dasdsim/workloads/internal/natural"
	"github.com/dasdsim/dasdsim/workloads/trace"
)

// A Summary is what placing and replaying a trace need to know of it.
type Summary struct {
	Info     trace.Info
	Warnings []string
	Digest   uint64 // of its requests

	Step  workloads.Time // the least gap but 0, which is as fine as its clock is seen to be
	Burst int64          // the most requests at one time
	Idles bool           // some request follows a pause

	file     trace.File
	requests int64
	span     units.Time // the time of the last request
	atOnce   int64      // the requests at that time
	devices  []device
	order    []int   // the devices, in the natural order of their names
	buffer   *buffer // nil if there is no room for one
	packings [len(chunks)]*packing

	trimmed  *Summary // the same with its trims, once that has been asked for
	hasTrims bool
	trims    *buffer // nil if they are too many for one
}

// A device is one of the disks on which a trace was recorded.
type device struct {
	name       string
	start, end units.Bytes // the first byte touched, and just past the last
}

// Scan reads a whole trace, and so finds any mistake in it before a run begins.
func Scan(ctx context.Context, f trace.File) (*Summary, error) {
	r, err := trace.Open(f)
	if err != nil {
		return nil, err
	}
	// Parsing is nearly all the work, so handing the records to a second core would cost more than it saved.
	s := &Summary{file: f, buffer: new(buffer)}
	if err := errors.Join(ahead.Visit[trace.Record](ctx, r, s.add), r.Close()); err != nil {
		return nil, err
	}
	for i, name := range r.Devices() {
		s.devices[i].name = name
	}
	s.Info, s.Warnings, s.order = r.Info(), r.Warnings(), natural.Order(r.Devices())
	return s, nil
}

func (s *Summary) add(rec *trace.Record) error {
	if rec.Device == len(s.devices) {
		s.devices = append(s.devices, device{start: rec.Offset})
	}
	d := &s.devices[rec.Device]
	d.start, d.end = min(d.start, rec.Offset), max(d.end, rec.Offset+rec.Size)
	if gap := rec.Time - s.span; gap > 0 && s.requests > 0 {
		if s.atOnce = 0; s.Step == 0 || gap < s.Step {
			s.Step = gap
		}
	}
	s.atOnce++
	s.requests, s.span, s.Burst = s.requests+1, rec.Time, max(s.Burst, s.atOnce)
	s.Idles = s.Idles || rec.Idle > 0
	if s.Digest = digest(s.Digest, rec); s.buffer != nil && !s.buffer.add(rec) {
		s.buffer = nil
	}
	return nil
}

// digest folds a record into a hash, which tells one trace from another but is no defense against forgery.
func digest(h uint64, r *trace.Record) uint64 {
	mix := func(h, x uint64) uint64 { h = (h ^ x) * 0x9e3779b97f4a7c15; return h ^ h>>32 }
	flags := uint64(r.Device)<<40 | uint64(r.Size)<<8 | uint64(r.Mode)<<2
	if r.Write {
		flags |= 1
	}
	if r.Force {
		flags |= 2
	}
	for i := range len(r.Class) {
		h = mix(h, uint64(r.Class[i]))
	}
	return mix(mix(mix(mix(h, uint64(r.Time+r.Idle)), uint64(r.Offset)), flags), uint64(r.Measured))
}

// each visits every record of a trace that has been scanned.
func (s *Summary) each(ctx context.Context, visit func(*trace.Record) error) error {
	r, err := s.open()
	if err != nil {
		return err
	}
	return errors.Join(ahead.Visit[trace.Record](ctx, r, visit), r.Close())
}
