package run

import (
	"cmp"

	"github.com/dasdsim/dasdsim/hw"
	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A request is one arrival that is not yet complete.
type request struct {
	user              *user
	number            int64
	arrived, measured units.Time
	write, counted    bool
	pieces            []piece
	pending           int
}

// A piece is the part of a request that lies on one disk.
type piece struct {
	access.Extent
	request *request
}

func (d *driver) arrive(u *user) {
	var r *request
	if n := len(d.spare); n > 0 {
		r, d.spare = d.spare[n-1], d.spare[:n-1]
	} else {
		r = new(request)
	}
	next := &u.next
	if u.Process != nil && u.Process.AllReads {
		next.Write, next.Force = false, false
	}
	r.counted = d.admit()
	for i := 0; i < len(next.Trims) && !d.untimed; i++ {
		d.machine.Trim(next.Trims[i])
	}
	r.user, r.number, r.arrived, r.measured, r.write = u, d.arrivals, d.clock.Now(), next.Measured, next.Write
	r.pieces, r.pending = r.pieces[:0], len(next.Extents)
	for _, e := range next.Extents {
		r.pieces = append(r.pieces, piece{e, r})
	}
	if u.Users == 0 {
		d.backlog.Arrive(r.arrived)
		d.waitingPieces += int64(len(next.Extents))
		for _, e := range next.Extents {
			d.backlogs[e.Disk].Arrive(r.arrived)
		}
	}
	var io hw.IO // a literal would be built apart and copied, which stalls
	io.Number, io.Host, io.Class, io.Mode, io.User = r.number, u.host, u.class(next), cmp.Or(next.Mode, u.Mode), u.User(cmp.Or(next.User, u.number))
	io.Write, io.Force, io.Counted, io.Work = next.Write, next.Force, r.counted, u.Work
	if d.tap != nil {
		d.show(u, io)
	}
	if u.Process != nil && u.Process.Overlap {
		u.read(r, io)
		return
	} else if u.Process != nil {
		u.busy = u.consumption(r)
	}
	for i := range r.pieces {
		if p := &r.pieces[i]; d.untimed {
			p.Done(&d.noTime)
		} else {
			io.Extent = p.Extent
			d.machine.Submit(&io, p)
			io.Work = 0
		}
	}
}

// Done is the machine finishing a piece. The request is complete with its last.
func (p *piece) Done(times *hw.Times) {
	r := p.request
	u, d := r.user, r.user.d
	if u.Users == 0 {
		d.backlogs[p.Disk].Depart(d.clock.Now())
		d.waitingPieces--
	}
	if r.counted && !d.untimed {
		d.tally.disks[p.Disk].add(times)
	} else if d.measuring {
		d.tally.disks[p.Disk].leftovers++
	}
	if r.pending--; r.pending == 0 {
		r.complete(times)
	}
}

func (r *request) complete(times *hw.Times) {
	u, d := r.user, r.user.d
	if d.measuring && !d.stopped {
		d.tally.workloads[u.index].served++
	}
	if r.counted && !d.untimed {
		d.record(r, times)
	} else if d.measuring {
		d.tally.leftovers++
	}
	d.inFlight--
	d.spare = append(d.spare, r)
	if u.Users == 0 {
		d.backlog.Depart(d.clock.Now())
	} else {
		u.resume()
	}
	if d.over() {
		d.clock.Pause()
	}
}

func (d *driver) record(r *request, times *hw.Times) {
	response := d.clock.Now() - r.arrived
	if r.user.Process != nil {
		response = 0
		for _, stall := range times.Parts {
			response += stall
		}
	}
	d.tally.add(r, response, times)
	if d.limits.Interval > 0 {
		d.tally.intervals.add(r.arrived-d.began, response, times)
	}
	if d.limits.Precision > 0 {
		d.checkPrecision()
	}
	if d.options.OnRequest == nil {
		return
	}
	var own partSums
	own.add(times)
	first, c := r.pieces[0], &d.tally.completion
	*c = Completion{
		Number: r.number, Workload: r.user.Name, Write: r.write, Disk: d.config.Disks[first.Disk].Name, Offset: first.Offset,
		Arrival: seconds(r.arrived), Response: ms(response), Breakdown: own.breakdown(), Disc: own.disc(),
		RPSMisses: times.RPSMisses, Measured: ms(r.measured),
	}
	for _, p := range r.pieces {
		c.Size += p.Size
	}
	d.fail(d.options.OnRequest(c))
}
