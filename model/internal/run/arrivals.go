package run

import (
	"cmp"
	"context"
	"slices"

	"github.com/dasdsim/dasdsim/hw"
	"github.com/dasdsim/dasdsim/model/internal/input"
	"github.com/dasdsim/dasdsim/model/internal/scenario"
	"github.com/dasdsim/dasdsim/workloads"
)

// An Arrival is a request as a scenario issues it. It is valid only during the call that gets it.
type Arrival struct {
	workloads.Request // with the class and mode of its workload filled in

	Time     workloads.Time
	Workload string
	Warmup   bool // it comes before measuring begins
}

// An Issue is an Arrival, with what only the model itself needs to know of it.
type Issue struct {
	Arrival
	Host        int
	MeasuredFor workloads.Time // since the warm-up ended
}

// Arrivals visits the scenario's requests in order, the warm-up included. If all
// its workloads are open and its warm-up is not auto, nothing is simulated. An error from visit ends it.
func (s *Scenario) Arrivals(ctx context.Context, visit func(*Arrival) error) error {
	limits, _, err := s.ArrivalLimits(ctx)
	if err == nil {
		_, err = s.ArrivalsWithin(ctx, limits, func(i *Issue) error { return visit(&i.Arrival) })
	}
	return err
}

// ArrivalLimits returns the scenario's limits, with the warm-up that a run would find for itself.
func (s *Scenario) ArrivalLimits(ctx context.Context) (limits scenario.Run, warnings []string, err error) {
	if limits = s.Plan.Run; !limits.Warmup.Auto {
		return limits, nil, nil
	}
	config, err := s.loadStatic(ctx, limits.Seed)
	if err != nil {
		return limits, nil, err
	}
	t := newTally(s.Plan)
	limits.Warmup, err = s.findWarmup(ctx, config, t)
	return limits, t.warnings, err
}

func (s *Scenario) arrivals(ctx context.Context, seed uint64, visit func(*Issue) error) error {
	limits := s.Plan.Run
	limits.Seed = seed
	_, err := s.ArrivalsWithin(ctx, limits, visit)
	return err
}

// Closed reports whether any workload is closed: when its requests come depends on how fast they are served.
func (s *Scenario) Closed() bool {
	return slices.ContainsFunc(s.Plan.Workloads, func(w scenario.Workload) bool { return w.Users > 0 })
}

// ArrivalsWithin is Arrivals with limits whose warm-up is known.
func (s *Scenario) ArrivalsWithin(ctx context.Context, limits scenario.Run, visit func(*Issue) error) (warnings []string, err error) {
	d := &driver{plan: s.Plan, config: &s.Plan.Hardware, limits: limits, tally: newTally(s.Plan), untimed: !s.Closed()}
	d.limits.Interval = 0
	if d.limits.Precision > 0 {
		d.limits.Precision, d.limits.Requests = 0, min(cmp.Or(d.limits.Requests, scenario.DefaultRequests), scenario.DefaultRequests)
	}
	d.tap = func(a *Issue) { d.fail(visit(a)) }
	if err := d.run(ctx); err != nil {
		return nil, err
	}
	if d.tally.overloaded {
		return nil, input.Errorf("%s is overloaded, so its closed workloads have no steady stream of requests", s.Plan.Name)
	}
	return d.tally.warnings, nil
}

func (d *driver) show(u *user, io *hw.IO) {
	a := &d.tally.arrival
	a.Arrival = Arrival{Request: *u.next, Time: d.clock.Now(), Workload: u.Name, Warmup: !io.Counted}
	a.Host, a.MeasuredFor = u.host, d.clock.Now()-d.began
	a.Mode, a.Class = io.Mode, cmp.Or(a.Class, d.plan.Classes[u.Class])
	d.tap(a)
}
