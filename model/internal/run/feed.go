package run

import (
	"errors"
	"io"
	"math/rand/v2"

	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/random"
	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/model/internal/input"
	"github.com/dasdsim/dasdsim/model/internal/scenario"
	"github.com/dasdsim/dasdsim/workloads"
)

// maxAtOneInstant is the most requests that the users of a workload may complete while no time passes.
const maxAtOneInstant = 2_000_000

// A feed is one workload during a run.
type feed struct {
	*scenario.Workload
	d      *driver
	index  int
	source workloads.Source
	sizes  []units.Bytes // of a program's own source: by disk, how much the host can reach
	dealer *rand.Rand    // of an open workload's requests, if it has several hosts
	users  int           // that may have more requests
	judged bool          // its backlogs are followed, to tell whether the machine keeps up

	instant   units.Time
	atInstant int
}

// A user has one request to come. An open workload is one user who never waits.
type user struct {
	*feed
	number int32
	host   int
	supply supply
	next   *workloads.Request
	busy   units.Time // with the data of the last request, before it thinks
	reader reader
}

func (d *driver) openFeeds() error {
	for i := range d.plan.Workloads {
		f := &feed{Workload: &d.plan.Workloads[i], d: d, index: i}
		f.judged = f.Users == 0 && !d.aside
		if f.source = d.options.Sources[f.Name]; f.source != nil {
			f.sizes = make([]units.Bytes, len(d.config.Disks))
			for _, disk := range d.plan.ReachedBy(f.Hosts) {
				f.sizes[disk] = d.config.Disks[disk].Model.Shape().Whole
			}
		} else if source, err := f.Open(d.limits.Seed); err != nil {
			return input.Wrap(err)
		} else {
			f.source = source
		}
		if len(f.Hosts) > 1 && f.Users == 0 {
			f.dealer = random.Stream(d.limits.Seed, "hosts of "+f.Name)
		}
		if f.users = max(f.Users, 1); f.Trace {
			d.traces++
		}
		d.feeds = append(d.feeds, f)
	}
	for _, f := range d.feeds {
		for n := range f.users {
			source, atOnce := f.source, 1
			switch {
			case f.sizes != nil: // a program's own source may depend on what has happened
			case f.OpenUser != nil:
				source = f.OpenUser(d.limits.Seed, n)
			case f.Users == 0:
				atOnce = suppliedAtOnce
			}
			u := &user{feed: f, number: int32(n), host: f.HostOf(n), supply: newSupply(source, atOnce)}
			u.plan()
		}
	}
	return nil
}

// closeFeeds closes the sources that the driver opened.
func (d *driver) closeFeeds() (err error) {
	for _, f := range d.feeds {
		if closer, ok := f.source.(io.Closer); ok && f.sizes == nil {
			err = errors.Join(err, closer.Close())
		}
	}
	return err
}

// plan takes the user's next request from the source, and waits for its time.
func (u *user) plan() {
	d := u.d
	next, err := u.supply.take()
	if u.next = next; err == nil && u.sizes != nil {
		err = u.check(next)
	}
	switch {
	case err == nil:
		d.due++
		d.clock.After(u.pause(), u)
	case errors.Is(err, io.EOF):
		u.leave()
	case u.sizes == nil:
		d.fail(input.Wrap(err))
	default:
		d.fail(err)
	}
}

// pause returns the time until the user's next request, which may be just past the horizon, and no more.
func (u *user) pause() units.Time {
	const never = units.Horizon + 1
	return min(min(u.next.Gap, never)+u.busy, never)
}

// leave ends a user. Other workloads are the background to traces, and end with the last of them.
func (u *user) leave() {
	if u.users--; u.users == 0 && u.Trace {
		if u.d.traces--; u.d.traces == 0 {
			u.d.stop()
		}
	}
}

func (f *feed) check(r *workloads.Request) error {
	if r.Gap < 0 || r.Measured < 0 || r.Measured > units.Horizon || len(r.Extents) == 0 || int(r.Mode) >= len(access.ModeNames) {
		return input.Errorf("the source of workload %q gave a request with a time out of range, an unknown mode or no extent: %+v", f.Name, *r)
	}
	for _, e := range r.Trims {
		if !f.reaches(e) {
			return input.Errorf("the source of workload %q gave the trim %+v, which is not on a disk that its host reaches", f.Name, e)
		}
	}
	for _, e := range r.Extents {
		if !f.reaches(e) || e.Size > access.MaxRequest {
			return input.Errorf("the source of workload %q gave the extent %+v, which is not on a disk that its host reaches, or is over %v",
				f.Name, e, access.MaxRequest)
		}
	}
	return nil
}

func (f *feed) reaches(e access.Extent) bool {
	return e.Disk >= 0 && e.Disk < len(f.sizes) && e.Offset >= 0 && e.Size > 0 && e.Offset <= f.sizes[e.Disk]-e.Size
}

// Fire is the arrival of the user's request.
func (u *user) Fire() {
	d := u.d
	if d.due--; d.stopped {
		return
	}
	if u.dealer != nil {
		u.host = u.Hosts[u.dealer.IntN(len(u.Hosts))]
	}
	d.arrive(u)
	if d.checkLimits(); u.Users == 0 && !d.stopped {
		u.plan()
	}
}

// resume lets the user of a closed workload think about the next request.
func (u *user) resume() {
	d := u.d
	if now := d.clock.Now(); now > u.instant {
		u.instant, u.atInstant = now, 0
	} else if u.atInstant++; u.atInstant > maxAtOneInstant {
		d.fail(input.Errorf("workload %q makes requests without end while no time passes; give its users a think time, or its cache an access time", u.Name))
	}
	if !d.stopped {
		u.plan()
	}
}
