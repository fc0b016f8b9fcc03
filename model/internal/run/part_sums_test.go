package run

import (
	"testing"

	"github.com/dasdsim/dasdsim/hw"
	"github.com/dasdsim/dasdsim/internal/units"
)

// These requests wait for 2,000 years in all, which is more nanoseconds than 64 bits hold.
func TestPartSumsDoNotOverflow(t *testing.T) {
	var sums partSums
	times := hw.Times{RPSMisses: 2}
	times.Parts[hw.IOSQ], times.Parts[hw.Conn] = 730*units.Day, 3*units.Millisecond
	for range 1000 {
		sums.add(&times, 731*units.Day)
	}
	if got, want := sums.breakdown(), (Breakdown{IOSQ: 730 * 86_400_000, Conn: 3}); got != want || sums.recent.RPSMisses != 2000 {
		t.Errorf("the means are %+v, with %d RPS misses; want %+v, and 2000", got, sums.recent.RPSMisses, want)
	}
}
