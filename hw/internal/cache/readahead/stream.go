package readahead

import (
	"github.com/dasdsim/dasdsim/hw/internal/cache"
	"github.com/dasdsim/dasdsim/hw/internal/drive"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/hw/internal/path"
	"github.com/dasdsim/dasdsim/internal/kernel"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A stream is one drive's read-ahead: its io.Background, and the io.Program of the request that reads.
type stream struct {
	drive   *drive.Drive
	plan    plan
	request *io.Request // under way
	glide   *glide

	lastPath *path.Path
	idleAt   units.Time // when the drive last had nothing more to do
	starter  kernel.Handler
	starting bool
	seeking  io.Notes[bool] // a request that has yielded has both its last step and the end of its seek to come
}

// A plan is what a stream will read, or is reading.
type plan struct {
	disk *cache.Disk // nil for none
	io.Extent
	asked units.Bytes // the end of the request that it serves; the rest is prefetch
	class int
	user  io.User
	home  *cache.Set // the run that it adds to
}

func newStream(d *drive.Drive) *stream {
	s := &stream{drive: d}
	s.glide = newGlide(s)
	s.starter = d.System.Event(func() {
		s.starting = false
		s.start()
	})
	return s
}

func (s *stream) Running() *io.Request { return s.request }

func (s *stream) Idle(last *path.Path) {
	if s.plan.disk != nil {
		s.idleAt, s.lastPath = s.drive.System.Clock.Now(), last
		s.consider()
	}
}

func (s *stream) CatchUp() {
	if s.starting {
		s.start()
	}
}

func (s *stream) due() bool { return s.plan.disk != nil && s.request == nil && s.drive.Working == 0 }

// consider starts the planned stream if the drive is still idle when the present event is over.
func (s *stream) consider() {
	if s.due() && !s.starting {
		s.starting = true
		s.drive.System.Clock.After(0, s.starter)
	}
}

func (s *stream) start() {
	if !s.due() {
		return
	}
	p, d := &s.plan, s.plan.disk
	from := d.FirstLacking(p.Extent)
	if from == p.Hi || halted(d) {
		p.disk = nil
		return
	}
	r := d.NewRequest(p.class, p.user)
	r.Extent, r.Program, r.Yields, r.Fills = io.Between(from, p.Hi), s, true, true
	if p.home != nil {
		d.Cache.Runs.Assign(r, p.home)
	}
	if !s.loadRecord(r, from) {
		p.disk = nil
		r.Recycle()
		return
	}
	s.request, s.drive.Resumes = r, p.Lo <= s.drive.LastEnd && s.drive.LastEnd <= from
	if s.drive.Resumes && s.idleAt == r.Now() {
		// It is the last I/O going on, and needs no command of its own.
		r.Decoded, s.drive.Chained = true, true
		r.PaidTo(path.Media)
		r.Conn.GoOnAlong(s.lastPath, r.Origin)
	} else if r.Origin == path.Host {
		// The CPU pays for it, but a stream that waited for the CPU could not be stopped.
		d.NewRequest(r.Class, r.User).Compute(r.Link.Host.Overhead, (*io.Request).Recycle)
	}
	s.drive.Take(r)
}

func halted(d *cache.Disk) bool { return d.Volume.Gate != nil || d.Cache.Failed }

func (s *stream) Begin(r *io.Request) { s.drive.Move(r) }

// Next stages the record that has just moved, and picks the next that the cache lacks.
func (s *stream) Next(r *io.Request) {
	d, p, end := cache.At(r.From), &s.plan, r.Piece.Hi
	if t := s.tail(r); t != nil {
		t.Fill()
	} else if e := inTransit(r); e != nil {
		e.Fill()
	}
	d.Cache.Counts.Staged += r.Piece.Size()
	s.drive.Bytes += r.Piece.Size()
	s.drive.Resumes = true
	if s.extend(r, end) {
		if !s.glide.begin(r) {
			s.drive.ReadOn(r)
		}
		return
	}
	if p.home != nil && end < p.Hi {
		d.Cache.Runs.ClearFor(p.home, d, d.BlockOf(end))
	}
	from := d.FirstLacking(io.Between(end, p.Hi))
	if r.Piece = io.At(from, 0); from < p.Hi && !halted(d) && s.loadRecord(r, from) {
		s.drive.ReadOn(r)
		return
	}
	s.request, p.disk = nil, nil
	r.Disconnect()
	s.freeDrive(r)
	r.Recycle()
}

// extend is the short way to load the next record, when that is a block of pure prefetch which the cache lacks.
func (s *stream) extend(r *io.Request, from units.Bytes) bool {
	d, p := s.plan.disk, &s.plan
	if p.home == nil || d.Block != s.drive.Record || from < p.asked || from+d.Block > p.Hi || halted(d) ||
		!d.Cache.Runs.Extend(d, p.home, d.BlockOf(from), r) {
		return false
	}
	r.Piece = io.At(from, d.Block)
	r.Load(r.Piece)
	return true
}

// tail returns the tail that the stream's request is filling, or nil.
func (s *stream) tail(r *io.Request) *cache.Tail {
	if home := s.plan.home; home != nil && home.Tail.AwaitsFrom(r) {
		return &home.Tail
	}
	return nil
}

func (s *stream) loadRecord(r *io.Request, from units.Bytes) bool {
	d := cache.At(r.From)
	block := d.BlockOf(from)
	e := d.Find(block)
	if e == nil {
		if e = d.Allocate(block, r); e == nil {
			return false
		}
		if from >= s.plan.asked {
			e.Prefetched()
		}
	}
	if e.Transit != nil || e.Leaving {
		return false
	}
	e.Transit, e.Coming = r, d.Span(block, io.Between(from, io.At(from, 1).Round(s.drive.Record).Hi))
	r.Piece = d.Extent(block, e.Coming)
	r.Load(r.Piece)
	return true
}

// inTransit returns the entry that a stream's request is filling, or nil.
func inTransit(r *io.Request) *cache.Entry {
	d := cache.At(r.From)
	if e := d.Find(d.BlockOf(r.Piece.Lo)); e != nil && e.Transit == r {
		return e
	}
	return nil
}

// Yield breaks off anything but a seek.
func (s *stream) Yield() {
	r := s.request
	if s.glide.on {
		s.plan.disk.Cache.CatchUp()
	}
	if s.plan.disk, s.request = nil, nil; r == nil {
		return
	}
	cache.At(r.From).Cache.Counts.Killed++
	if t := s.tail(r); t != nil {
		t.EndTransit()
	} else if e := inTransit(r); e != nil {
		e.EndTransit()
	}
	r.Disconnect()
	// Its next step is due from the clock or from a path's queue, and is its last.
	r.Then(func(r *io.Request) {
		r.Disconnect()
		streamOf(r.Volume).leave(r)
	})
	if wait := s.drive.ArmFree - r.Now(); wait > 0 {
		*s.seeking.Of(r) = true
		r.System.After(wait, func() { s.freeDrive(r); s.leave(r) })
	} else {
		s.freeDrive(r)
	}
}

// leave recycles a request that has yielded, once nothing more is to come for it.
func (s *stream) leave(r *io.Request) {
	if both := s.seeking.Of(r); *both {
		*both = false
	} else {
		r.Recycle()
	}
}

func (s *stream) freeDrive(r *io.Request) {
	cache.At(r.From).Cache.Counts.Stages++
	s.drive.EndProgram(r)
}
