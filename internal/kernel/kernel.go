// Package kernel is the event loop: a clock, and handlers that are ordered by
// time and then by the order in which they were scheduled.
package kernel

import (
	"errors"

	"github.com/dasdsim/dasdsim/internal/units"
)

// A Handler is something that happens at an instant.
type Handler interface{ Fire() }

// Func makes a Handler of a function.
type Func func()

// Fire calls f.
func (f Func) Fire() { f() }

// ErrHorizon ends a run whose clock would overflow.
var ErrHorizon = errors.New("simulated time passed the limit of 100 years; check the units of the rates and times")

type event struct {
	at, scheduled units.Time
	h             Handler
}

// Most machines have few events to come, and most new ones are due before the rest. A sorted
// list then takes half the work of a heap. The events move to a heap when there are more
// than listed of them, and back when only relisted are left.
const (
	listed   = 32
	relisted = listed / 4
)

// A Kernel holds the clock and the events to come. The zero value is ready at time 0.
type Kernel struct {
	now, scheduled units.Time
	budget         int // the events that Run may still fire

	list [listed]event // the next is last
	n    uint          // in list; or more than it holds, while they are in heap
	heap heap
}

// Now returns the simulated time.
func (k *Kernel) Now() units.Time { return k.now }

// Scheduled returns when the present event was scheduled.
func (k *Kernel) Scheduled() units.Time { return k.scheduled }

// After schedules h to fire d from now, behind all that is already due then.
func (k *Kernel) After(d units.Time, h Handler) {
	at, i := k.now+d, k.n
	if i >= listed {
		k.overflow(event{at, k.now, h})
		return
	}
	for k.n++; i > 0 && k.list[(i-1)%listed].at <= at; i-- {
		k.list[i%listed] = k.list[(i-1)%listed]
	}
	k.list[i%listed] = event{at, k.now, h}
}

func (k *Kernel) overflow(e event) {
	if k.n == listed {
		for i := range listed {
			k.heap.push(k.list[listed-1-i])
		}
		k.n++
	}
	k.heap.push(e)
}

// Run fires some events, or fewer if one calls Pause. It reports false if it ran out of them.
func (k *Kernel) Run(events int) (bool, error) {
	for k.budget = events; k.budget > 0; {
		var next event
		switch {
		case k.n-1 < listed:
			k.n--
			next = k.list[k.n%listed]
		case k.n == 0:
			return false, nil
		default:
			next = k.fromHeap()
		}
		if next.at > units.Horizon {
			return false, ErrHorizon
		}
		k.now, k.scheduled = next.at, next.scheduled
		k.budget--
		next.h.Fire()
	}
	return true, nil
}

// Pause makes Run return when the present event is over.
func (k *Kernel) Pause() { k.budget = 0 }

func (k *Kernel) fromHeap() event {
	next := k.heap.pop()
	if k.heap.len() == relisted {
		for i := range relisted {
			k.list[relisted-1-i] = k.heap.pop()
		}
		k.n = relisted
	}
	return next
}
