package drive

import (
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/hw/internal/path"
	"github.com/dasdsim/dasdsim/internal/units"
)

// This file is for a Program that reads record after record into the drive's own buffer.

// ReadsFreely reports whether r.Piece is one record on its way there. That needs no
// path and takes no time, so all that there is to wait for is the platter.
func (d *Drive) ReadsFreely(r *io.Request) bool {
	to := r.From
	return d.Buffered && to.Level == path.Disk && to.Port == nil && to.Rate == 0 && d.model.Turn != 0 && r.Piece.Size() <= d.Record
}

// ReadOn is Move for the next record.
func (d *Drive) ReadOn(r *io.Request) {
	if !d.ReadsFreely(r) {
		d.Move(r)
		return
	}
	d.planRecord(r)
	r.After(max(d.mediaFree-r.Now(), 0), transferred)
}

func (d *Drive) planRecord(r *io.Request) {
	d.Pass = d.Mechanism.Plan(d.mediaFree, r.Piece.Lo, r.Piece.Hi, false)
	if d.Pass.Seek > 0 {
		d.ArmFree = d.mediaFree + d.Pass.Seek
	}
	d.mediaFree += d.Pass.Seek + d.Pass.Latency + d.Pass.Transfer
}

// A Run is a record and some more on the same track, which are read with no event between them.
type Run struct {
	LastBegins units.Time // the end of the last but one

	began, firstEnds units.Time
	more             int64
}

// BeginRun is ReadOn for a record that is read freely, but nothing wakes r until EndRun.
func (d *Drive) BeginRun(r *io.Request, more int64) Run {
	d.planRecord(r)
	run := Run{began: r.Now(), firstEnds: d.mediaFree, more: more}
	run.LastBegins = d.endOf(r, &run, more-1)
	return run
}

// endOf returns when a record of a run ends, counted from 0.
func (d *Drive) endOf(r *io.Request, run *Run, record int64) units.Time {
	if record == 0 {
		return run.firstEnds
	}
	pass := d.Mechanism.Plan(run.firstEnds, r.Piece.Hi, r.Piece.Hi+units.Bytes(record)*d.Record, false)
	return run.firstEnds + pass.Latency + pass.Transfer
}

// EndRun returns how many records have gone by. The caller must then have r take the step that is returned, after the wait.
func (d *Drive) EndRun(r *io.Request, run *Run) (records int64, wait units.Time, next io.Step) {
	now := r.Now()
	if records = run.more; now <= run.LastBegins {
		// Records are evenly spaced but for rounding, so this is at most the number that have ended.
		share := float64(now-run.firstEnds) / float64(max(run.LastBegins-run.firstEnds, 1))
		records = max(int64(share*float64(run.more-1)), 0)
	}
	for d.mediaFree = d.endOf(r, run, records); records < run.more && d.hasEnded(r, run, records); {
		records++
		d.mediaFree = d.endOf(r, run, records)
	}
	if d.Pass.End += units.Bytes(records) * d.Record; records > 0 {
		d.LastEnd = d.Pass.End - d.Record
	}
	return records, max(d.mediaFree-now, 0), transferred
}

// hasEnded reports whether the event for a record that ends at mediaFree would have come before the present one.
// Of two at one instant, that which was scheduled first comes first. If that too was one instant, the record is taken to be second.
func (d *Drive) hasEnded(r *io.Request, run *Run, record int64) bool {
	if now := r.Now(); d.mediaFree != now || now == run.began {
		return d.mediaFree <= now
	}
	scheduled := run.began
	if record > 0 {
		scheduled = max(scheduled, d.endOf(r, run, record-1))
	}
	return scheduled < d.System.Clock.Scheduled()
}
