// Package divide divides by a number that is fixed for a run, such as the blocks of a track.
//
// Finding a block on a disk is a chain of half a dozen divisions, each of which waits for
// the last. Multiplying by a reciprocal gives the same quotients in a third of the time.
package divide

import (
	"math"
	"math/bits"
)

// A Divisor is a whole number from 1 up.
type Divisor struct {
	d          uint64
	reciprocal uint64 // 2⁶⁴/d, rounded up
	limit      uint64 // from which that rounding could reach the quotient
}

// By returns a Divisor.
func By[N ~int | ~int64](d N) Divisor {
	if d <= 1 {
		return Divisor{d: uint64(d)}
	}
	reciprocal := math.MaxUint64/uint64(d) + 1
	excess := reciprocal * uint64(d) // less 2⁶⁴
	return Divisor{uint64(d), reciprocal, math.MaxUint64 / max(excess, 2)}
}

// Into returns n/d, rounded toward zero.
func (d *Divisor) Into(n int64) int64 {
	if uint64(n) >= d.limit {
		return n / int64(d.d)
	}
	quotient, _ := bits.Mul64(uint64(n), d.reciprocal)
	return int64(quotient)
}

// Split returns n/d and n%d.
func (d *Divisor) Split(n int64) (quotient, remainder int64) {
	quotient = d.Into(n)
	return quotient, n - quotient*int64(d.d)
}

// Value returns d.
func (d *Divisor) Value() int64 { return int64(d.d) }
