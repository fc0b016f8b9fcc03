package readahead

import (
	"github.com/dasdsim/dasdsim/hw/internal/drive"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/internal/kernel"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A glide is a stream reading on along a track with one event, in place of one for each block.
//
// While nothing looks at the cache, each block only lengthens a cache.Tail, at a time that is known
// beforehand. So that is left undone until something does look, and is then done for all the blocks at once.
type glide struct {
	*stream
	run   drive.Run
	on    bool
	ends  units.Time // when the timer that counts is due; those of earlier glides come to nothing
	timer kernel.Handler
}

const (
	// A read that follows the stream looks at every block, so a glide waits until some have gone by unseen.
	unseenBlocks = 2
	// Its blocks must be looked for in the cache first, which is wasted if it is cut short.
	longestGlide = 256
)

func newGlide(s *stream) *glide {
	g := &glide{stream: s}
	g.timer = kernel.Func(func() {
		if g.on && g.ends == s.drive.System.Clock.Now() {
			s.plan.disk.Cache.CatchUp()
		}
	})
	return g
}

// begin is [drive.Drive.ReadOn] for the block that has just been added to the tail, if it reports true.
func (g *glide) begin(r *io.Request) bool {
	d, tail := g.plan.disk, &g.plan.home.Tail
	if tail.Len() <= unseenBlocks || !g.drive.ReadsFreely(r) {
		return false
	}
	end := min(g.plan.Hi, g.drive.Mechanism.TrackEnd(r.Piece.Lo))
	more := tail.Room(min(d.BlockOf(end-r.Piece.Hi), longestGlide))
	if more <= 1 {
		return false
	}
	// The platter has a start on the stream, if a request held that up.
	if g.run = g.drive.BeginRun(r, more); g.run.LastBegins <= r.Now() {
		r.After(g.end())
		return true
	}
	// The timer is due just after the last block begins, so that the end of that is an event like any other.
	g.on, g.ends = true, g.run.LastBegins+1
	d.Cache.Lags(g)
	r.System.Clock.After(g.ends-r.Now(), g.timer)
	return true
}

// CatchUp ends the glide, in the middle of some other work.
func (g *glide) CatchUp() {
	wait, next := g.end()
	g.request.Then(next)
	g.drive.System.Clock.After(wait, g.request)
}

// end leaves all as it would be had each block been an event, and returns what the stream's request waits for.
func (g *glide) end() (units.Time, io.Step) {
	d, r := g.plan.disk, g.request
	n, wait, next := g.drive.EndRun(r, &g.run)
	if g.on = false; n > 0 {
		bytes := units.Bytes(n) * d.Block
		r.Load(io.At(r.Piece.Hi, bytes))
		r.Piece = io.At(r.Piece.Lo+bytes, d.Block)
		g.plan.home.Tail.Advance(n)
		d.Cache.Runs.Extended(d, g.plan.home, d.BlockOf(r.Piece.Lo))
		d.Cache.Counts.Staged += bytes
		g.drive.Bytes += bytes
	}
	return wait, next
}
