package mrc

import (
	"math/rand/v2"
	"testing"
)

func TestNumberingAgainstAMap(t *testing.T) {
	var m numbering
	want, random := make(map[uint64]int), rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		key := random.Uint64N(20_000) << random.IntN(48)
		number, known := want[key]
		if !known {
			number = len(want)
			want[key] = number
		}
		if got, fresh := m.of(key); got != number || fresh == known {
			t.Fatalf("key %d has the number %d (new: %v), want %d (%v)", key, got, fresh, number, !known)
		}
	}
}
