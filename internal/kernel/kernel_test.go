package kernel_test

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dasdsim/dasdsim/internal/kernel"
	"github.com/dasdsim/dasdsim/internal/units"
)

// The naive kernel is a list in order of scheduling, from which the first of the earliest is taken.
func TestAgainstAList(t *testing.T) {
	type event struct {
		at units.Time
		id int
	}
	for seed := range uint64(200) {
		var k kernel.Kernel
		var due []event
		random, made := rand.New(rand.NewPCG(seed, 0)), 0
		var schedule func(n int)
		schedule = func(n int) {
			for ; n > 0 && made < 500; n-- {
				made++
				delay := units.Time(random.IntN(1 + int(seed%20))) // short, so that many tie
				e := event{k.Now() + delay, made}
				due = append(due, e)
				k.After(delay, kernel.Func(func() {
					want := slices.MinFunc(due, func(a, b event) int { return cmp.Compare(a.at, b.at) })
					if e != want || k.Now() != e.at {
						t.Fatalf("seed %d: %+v fired at %d, want %+v", seed, e, k.Now(), want)
					}
					due = slices.DeleteFunc(due, func(o event) bool { return o == e })
					if random.IntN(100) == 0 { // a burst, so that the events move to the heap again
						schedule(40)
					} else {
						schedule(random.IntN(5) / 2)
					}
				}))
			}
		}
		for schedule(1 + random.IntN(40)); len(due) > 0; schedule(random.IntN(8) / 7) {
			if more, err := k.Run(1); !more || err != nil {
				t.Fatalf("seed %d: with %d events due, Run gave %v, %v", seed, len(due), more, err)
			}
		}
		if more, err := k.Run(1); more || err != nil {
			t.Fatalf("seed %d: with nothing due, Run gave %v, %v", seed, more, err)
		}
	}
}

func TestTheClockStopsAtTheHorizon(t *testing.T) {
	var k kernel.Kernel
	k.After(units.Horizon, kernel.Func(func() {}))
	k.After(units.Horizon+1, kernel.Func(func() { t.Error("an event past the horizon fired") }))
	if more, err := k.Run(1); !more || err != nil {
		t.Errorf("at the horizon, Run gave %v, %v", more, err)
	}
	if _, err := k.Run(1); !errors.Is(err, kernel.ErrHorizon) || k.Now() != units.Horizon {
		t.Errorf("past it, Run gave %v at %v", err, k.Now())
	}
}

func TestRunEndsAtItsCountOrAtAPause(t *testing.T) {
	var k kernel.Kernel
	for at := range units.Time(10) {
		k.After(at, kernel.Func(func() {
			if at == 5 {
				k.Pause()
			}
		}))
	}
	for _, c := range []struct {
		events int
		now    units.Time
		more   bool
	}{{3, 2, true}, {100, 5, true}, {100, 9, false}} {
		if more, err := k.Run(c.events); more != c.more || err != nil || k.Now() != c.now {
			t.Errorf("Run gave %v, %v at %d, want %+v", more, err, k.Now(), c)
		}
	}
}

type ticker struct {
	k      *kernel.Kernel
	period units.Time
}

func (t *ticker) Fire() { t.k.After(t.period, t) }

func TestAnEventAllocatesNothing(t *testing.T) {
	k := new(kernel.Kernel)
	for i := range units.Time(100) {
		k.After(i, &ticker{k, 50 + i})
	}
	if n := testing.AllocsPerRun(1000, func() { _, _ = k.Run(1) }); n != 0 {
		t.Errorf("%v allocations for each event", n)
	}
}
