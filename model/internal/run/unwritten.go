package run

import (
	"context"
	"slices"

	"github.com/dasdsim/dasdsim/hw"
	"github.com/dasdsim/dasdsim/hw/cache"
)

// Unwritten is the writing that write-back caches had put off when a run ended. No response time includes it.
type Unwritten struct {
	Bytes Bytes   `json:"bytes"` // dirty at the end; of several replications, in the last
	Share float64 `json:"share"` // of the blocks that had to be written, in the cache that put off the most
	// WriteOut is how long the disks then take to write it all, with nothing else to do. It is 0 if they cannot be reached.
	WriteOut Seconds `json:"write_out_s"`
}

// unwritten returns what a finished run has left undone, or nil if that is too little to matter.
// The machine is of no further use.
func (d *driver) unwritten(ctx context.Context) (*Unwritten, error) {
	var u Unwritten
	for _, instances := range d.tally.usage.Caches {
		u.Share = max(u.Share, deferredShare(d.plan, new(countsOf(instances)), d.tally.parts.n))
	}
	if u.Share == 0 {
		return nil, nil
	}
	for _, instance := range slices.Concat(d.machine.Usage().Caches...) {
		u.Bytes += instance.Dirty
	}
	d.options.OnActivity = nil
	for disk := range d.config.Disks {
		if slices.ContainsFunc(d.config.Caches, func(c hw.Cache) bool { return c.Design.Write != cache.Through && c.Block[disk] > 0 }) {
			d.machine.Schedule(hw.Event{Action: hw.Dismount, Target: disk})
		}
	}
	// A dismount writes out all of a disk's dirty data. Timers may go on for ever, so the clock is run only while that gets on.
	for written, more := int64(-1), true; more && ctx.Err() == nil; {
		more, _ = d.clock.Run(eventsAtOnce) // the horizon ends it as well as anything
		usage, before := d.machine.Usage(), written
		written = countsOf(slices.Concat(usage.Caches...)).BlocksDestaged
		dismounts := usage.Events[len(d.config.Events):]
		if !slices.ContainsFunc(dismounts, func(e hw.EventUsage) bool { return !e.Happened || e.Dirty > 0 && e.Flush == 0 }) {
			for _, e := range dismounts {
				u.WriteOut = max(u.WriteOut, seconds(e.Flush))
			}
			break
		}
		more = more && written > before
	}
	return &u, ctx.Err()
}
