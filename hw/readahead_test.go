package hw

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dasdsim/dasdsim/hw/cache"
	"github.com/dasdsim/dasdsim/hw/disk"
	"github.com/dasdsim/dasdsim/internal/kernel"
	"github.com/dasdsim/dasdsim/internal/units"
)

// segmentedDrives draws a machine whose only cache is in segments, and reads ahead record by record.
func (d dice) segmentedDrives() *Config {
	model := d.diskModel()
	for model.Turn == 0 {
		model = d.diskModel()
	}
	model.Positioning = pick(d, disk.Buffer, disk.Buffer, model.Positioning)
	// On long tracks a read-ahead glides.
	long := pick(d, 1, 4, 5)
	model.BlocksPerTrack *= long
	for i := range model.Zones {
		model.Zones[i].BlocksPerTrack *= int64(long)
	}
	rate := units.ByteRate(20e6)
	if model.Positioning == disk.Buffer && d.oneIn(2) { // the platter gets ahead while a request crosses a slow channel
		rate = 256e3
	}
	c := &Config{
		Hosts:       []Host{{Name: "host", CPUs: 1, QueueDepth: pick(d, 1, 3)}},
		Channels:    []Channel{{Name: "ch", Rate: rate}},
		Controllers: []Controller{{Name: "cu"}},
		Directors:   []Director{{Name: "sd", Channels: []int{0}}},
		Strings:     []String{{Name: "s", Directors: []int{0}, Paths: 1}},
		Disks:       []Disk{{Name: "a", Model: model}, {Name: "b", Model: model}},
	}
	for len(c.Caches) == 0 {
		d.addCache(c, pick(d, AtDisk, AtDisk, AtController))
	}
	added := &c.Caches[0]
	for i := range added.Instances {
		in := &added.Instances[i]
		in.Slot, in.Slots, in.Pinned = model.BlockSize, in.Slots*int64(long), nil
		for _, n := range in.Disks {
			added.Block[n] = model.BlockSize
		}
	}
	design := &added.Design
	design.Sets, design.Classes, design.Segments = 1, nil, cache.Segments{Count: d.between(2, 4), Writes: 1}
	design.Ahead.When, design.Ahead.Blocks, design.Ahead.Yields = pick(d, cache.Always, cache.OnMiss), int64(d.between(2, 12*long)), true
	protect(c, added)
	d.addEvents(c)
	return c
}

// A cache with a rule of admission has an entry and an event for each block that it reads ahead, and one
// without keeps them as a range, and glides. A rule that refuses nothing must make no difference.
//
// A long search may find a write-back cache that fails: it writes out its dirty blocks in the order of their slots, which a range does not take.
func TestReadingAheadByRangeChangesNothing(t *testing.T) {
	var most int // events that a trial was spared
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t}
		c, seed, gap := d.segmentedDrives(), uint64(d.between(0, 1000)), pick(d, 30*ms, 10*ms, 100*ms)
		byRange := runTrial(t, c, seed, 60, gap)
		c.Caches[0].Design.Admit.MaxSize = units.GiB
		byEntry := runTrial(t, c, seed, 60, gap)
		for _, tr := range []*trial{byRange, byEntry} { // the timer of a glide that was cut short may be the last event
			tr.clock.After(units.Day-tr.clock.Now(), kernel.Func(func() {}))
			tr.runToRest()
			tr.usages = append(tr.usages, tr.machine.Usage())
		}
		if !slices.Equal(byRange.activities, byEntry.activities) || !reflect.DeepEqual(byRange.usages, byEntry.usages) {
			t.Fatalf("the runs differ\n%+v\n%+v", byRange.usages, byEntry.usages)
		}
		byRange.checkAtRest()
		most = max(most, byEntry.events-byRange.events)
	})
	if most < 100 {
		t.Errorf("gliding spared at most %d events", most)
	}
}
