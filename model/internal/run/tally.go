package run

import (
	"fmt"
	"slices"

	"github.com/dasdsim/dasdsim/hw"
	"github.com/dasdsim/dasdsim/internal/stats"
	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/model/internal/scenario"
)

// A tally gathers the measurements of a run, over all its replications.
type tally struct {
	all, reads, writes  stats.Times
	parts               partSums
	workloads           []workloadTally
	disks               []partSums
	measured, simulated stats.Times // of the requests that have a measured time
	intervals           intervalTally
	usage               hw.Usage
	slices              *sliceTally // nil for a steady load
	reseeding           *reseeding  // nil unless other seeds give the intervals
	unwritten           *Unwritten

	warmup               int64
	loaded               units.Time // from the end of the warm-up to that of the arrivals
	longestService       units.Time
	leftovers            int64 // requests of the warm-up that ended after it
	overloaded, inWarmup bool
	capped               bool // the backlog reached its limit
	backlog, peakBacklog int64
	loss                 *DataLoss
	warnings             []string

	// Room for what callbacks are shown, so that no request allocates.
	completion Completion
	arrival    Issue
}

type workloadTally struct {
	times  stats.Times
	parts  partSums
	served int64 // while the load was on, measured or not
}

func newTally(p *scenario.Plan) *tally {
	return &tally{workloads: make([]workloadTally, len(p.Workloads)), disks: make([]partSums, len(p.Hardware.Disks)), slices: newSliceTally(p)}
}

func (t *tally) warn(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(t.warnings, text) {
		t.warnings = append(t.warnings, text)
	}
}

func (t *tally) add(r *request, response units.Time, times *hw.Times) {
	t.all.Mean.Add(float64(response)) // its distribution is pooled at the end
	t.parts.add(times, response)
	t.longestService = max(t.longestService, service(&times.Parts))
	if r.write {
		t.writes.Add(response)
	} else {
		t.reads.Add(response)
	}
	if len(t.workloads) > 1 {
		w := &t.workloads[r.user.index]
		w.times.Add(response)
		w.parts.add(times, response)
	}
	if t.slices != nil {
		t.slices.add(r, response)
	}
	if r.measured > 0 {
		t.measured.Add(r.measured)
		t.simulated.Add(response)
	}
}

// addAside is add for a run of which only the slices are wanted.
func (t *tally) addAside(r *request, response units.Time) {
	t.all.Mean.Add(float64(response))
	t.slices.add(r, response)
}

func (t *tally) endReplication(usage hw.Usage) {
	t.usage.Add(&usage)
	for _, times := range []*stats.Times{&t.all, &t.reads, &t.writes} {
		times.Mean.EndReplication()
	}
	for i := range t.workloads {
		t.workloads[i].times.Mean.EndReplication()
	}
}
