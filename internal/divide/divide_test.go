package divide

import (
	"math"
	"math/rand/v2"
	"testing"
)

// A reciprocal errs first just below a multiple of the divisor, and the more the larger that is.
func TestAgainstDivision(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() int64 { return random.Int64() >> random.IntN(63) }
	for range 100_000 {
		d := max(number(), 1)
		if random.IntN(4) == 0 {
			d = max(1<<random.IntN(63)+random.Int64N(3)-1, 1)
		}
		by := By(d)
		for _, near := range []int64{number(), -number(), int64(min(by.limit, math.MaxInt64)), math.MaxInt64} {
			for _, n := range []int64{near, near - 1, near / d * d, near/d*d - 1} {
				if q, r := by.Split(n); q != n/d || r != n%d {
					t.Fatalf("%d by %d gave %d and %d", n, d, q, r)
				}
			}
		}
	}
}
