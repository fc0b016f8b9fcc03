package path

import (
	"testing"

	"github.com/dasdsim/dasdsim/internal/units"
)

// Together these servers work for 4,800 years, which is more nanoseconds than 64 bits hold.
func TestBusyTimeOfManyServersForALongTime(t *testing.T) {
	const quarter = units.Horizon / 4
	r := NewResource("dies", "disk", 128)
	r.Use(0, 128)
	r.Forget(quarter)
	r.Use(2*quarter, -96)
	if got, want := r.BusyTime(4*quarter), float64(quarter)*(1+2.0/4); got != want {
		t.Errorf("each was busy for %g ns, want %g", got, want)
	}
}
