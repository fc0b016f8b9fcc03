package keymap

import (
	"math"
	"math/rand/v2"
	"testing"
)

// patterns turn small numbers into keys of the kinds that caches see, and some that trouble hashes.
var patterns = map[string]func(n uint64) uint64{
	"dense":           func(n uint64) uint64 { return n },
	"aligned":         func(n uint64) uint64 { return n * run },
	"by the stride":   func(n uint64) uint64 { return n * stride },
	"one each disk":   func(n uint64) uint64 { return n << 48 },
	"runs on disks":   func(n uint64) uint64 { return n%7<<48 | n/7 },
	"greatest":        func(n uint64) uint64 { return math.MaxUint64 - n },
	"equal by halves": func(n uint64) uint64 { return n<<32 | n },
}

func TestAgainstAGoMap(t *testing.T) {
	for name, pattern := range patterns {
		for _, keys := range []uint64{1, 5, 40, 3000} {
			random, m, want := rand.New(rand.NewPCG(keys, 1)), Map{}, map[uint64]int32{}
			for step := range 20_000 {
				key, value := pattern(random.Uint64N(keys)), int32(random.Uint32())
				old, present := want[key]
				got, ok := m.Get(key)
				switch random.IntN(4) {
				case 0:
					m.Put(key, value)
					want[key] = value
				case 1:
					got, ok = m.Swap(key, value)
					want[key] = value
				case 2:
					m.Delete(key)
					delete(want, key)
				}
				if got != old || ok != present || m.Len() != len(want) {
					t.Fatalf("%s, %d keys, step %d: got %d, %v of %d; want %d, %v of %d", name, keys, step, got, ok, m.Len(), old, present, len(want))
				}
			}
		}
	}
}

// At half load, linear probing with a random hash looks at 1.5 cells to find a key (Knuth).
func TestSearchesAreShort(t *testing.T) {
	for name, pattern := range patterns {
		var m Map
		for n := range uint64(1 << 15) {
			m.Put(pattern(n), 0)
		}
		looks := 0
		for n := range uint64(1 << 15) {
			looks += 1 + int(m.steps(m.home(pattern(n)), m.find(pattern(n))))
		}
		if mean := float64(looks) / (1 << 15); mean > 3 {
			t.Errorf("%s: a search looks at %.1f cells", name, mean)
		}
	}
}

func TestChurnTakesNoMemory(t *testing.T) {
	var m Map
	for key := range uint64(100_000) {
		m.Put(key, 0)
		m.Delete(key - 100)
	}
	if m.Len() != 100 || len(m.cells) > 600 {
		t.Errorf("%d keys take %d cells", m.Len(), len(m.cells))
	}
}

func TestFirstPresentAgainstASearch(t *testing.T) {
	var m Map
	random, present := rand.New(rand.NewPCG(1, 2)), make(map[uint64]bool)
	for range 300 {
		first := random.Uint64N(5000)
		end, want := first+random.Uint64N(200), first
		for want < end && !present[want] {
			want++
		}
		if got := m.FirstPresent(first, end); got != want {
			t.Fatalf("from %d up to %d the first is %d, want %d", first, end, got, want)
		}
		key := random.Uint64N(5000)
		m.Put(key, 0)
		present[key] = true
	}
}
