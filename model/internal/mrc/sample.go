package mrc

import (
	"math"
	"slices"

	"github.com/dasdsim/dasdsim/hw/cache/policy"
	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/keymap"
)

// A sample is made of quarters, each a sample in its own right with caches of its own.
// How far they disagree tells the error of the whole.
const (
	quarterBits = 2
	quarters    = 1 << quarterBits
	studentT    = 3.182 // for 95%, with the three degrees of freedom that four samples have
)

// A sieve chooses blocks by a hash, so that a block is in the sample with all of
// its references or with none (SHARDS: Waldspurger and others, 2015).
//
// Within a stretch of neighbours the hash rises by a constant step, from a random start. Every block
// has the same chance, but the chosen ones are evenly spaced. Neighbours tend to be used
// alike, so that makes the error several times smaller than if each were drawn alone.
type sieve struct {
	salt      uint64
	threshold uint64 // which a chosen block's hash is below, without the bits that name its quarter
}

const (
	stretch = 1024
	// hashStep is the fraction of the golden ratio, whose multiples are the most evenly spread.
	hashStep = 0x9e3779b97f4a7c15
)

func newSieve(rate float64, seed uint64) sieve {
	s := sieve{keymap.Scramble(seed), math.MaxUint64}
	if rate < 1 {
		s.threshold = uint64(math.Ldexp(rate, 64))
	}
	return s
}

// next returns the first chosen key from first up to end, and its quarter, or else end.
func (s sieve) next(first, end policy.Key) (key policy.Key, quarter int) {
	for key = first; key < end; {
		hash := keymap.Scramble(key/stretch^s.salt) + key*hashStep
		for stop := min(end, key/stretch*stretch+stretch); key < stop; key, hash = key+1, hash+hashStep {
			if hash<<quarterBits < s.threshold {
				return key, int(hash >> (64 - quarterBits))
			}
		}
	}
	return end, 0
}

// A sample numbers the chosen blocks as they appear. Those lie far apart, and
// directories of neighbouring numbers are much smaller.
type sample struct {
	sieve
	numbers [quarters]numbering
}

func (s *sample) blocks() (n int) {
	for i := range s.numbers {
		n += s.numbers[i].n
	}
	return n
}

// rename returns the key by which the caches know a chosen block, and whether it is new.
func (s *sample) rename(key policy.Key, quarter int) (renamed policy.Key, fresh bool) {
	n, fresh := s.numbers[quarter].of(key)
	return access.BlockKey(quarter, int64(n)), fresh
}

// A rateFinder finds the highest rate, of some that are short to write, that chooses no more than a number of blocks.
type rateFinder struct {
	sieve
	seed    uint64
	most    int
	lowered int // times
	chosen  []policy.Key
	seen    keymap.Map
}

// rateSteps are the rates of one decade, in thousandths.
var rateSteps = []float64{1000, 800, 640, 500, 400, 320, 250, 200, 160, 125}

func (f *rateFinder) rate() float64 {
	return rateSteps[f.lowered%len(rateSteps)] / math.Pow10(3+f.lowered/len(rateSteps))
}

func (f *rateFinder) add(first, end policy.Key) {
	for key, _ := f.next(first, end); key < end; key, _ = f.next(key+1, end) {
		if _, known := f.seen.Swap(key, 0); !known {
			f.chosen = append(f.chosen, key)
		}
		for len(f.chosen) > f.most {
			f.lower()
		}
	}
}

// lower relies on a lower rate choosing only blocks that a higher one chose.
func (f *rateFinder) lower() {
	f.lowered++
	f.sieve = newSieve(f.rate(), f.seed)
	f.chosen = slices.DeleteFunc(f.chosen, func(key policy.Key) bool {
		next, _ := f.next(key, key+1)
		if next != key {
			f.seen.Delete(key)
		}
		return next != key
	})
}

// Estimate returns the blocks that a row of a sampled view would miss, and about half the 95% interval of that.
//
// It scales the sample's misses up by the rate, and takes no ratio within the sample: one hot block
// more or less in it would add many references, but hardly any misses (SHARDS-adj).
func (v *View) Estimate(policy, row, size int) (misses, ci95 float64) {
	references := float64(v.References(row).Blocks)
	scaled := func(b *bank) float64 { return float64(b.counters[policy].misses(row, size).Blocks) / b.rate }
	var mean, squares float64
	for _, b := range v.banks[1:] {
		mean += scaled(b) / quarters
	}
	// The conversions keep a product from being fused with its sum, which some processors would round otherwise.
	square := func(x float64) float64 { return float64(x * x) }
	for _, b := range v.banks[1:] {
		squares += square(scaled(b) - mean)
	}
	misses = scaled(v.banks[0])
	// To the quarters' scatter come the harm that smaller caches did them, and the weight of a single miss.
	variance := squares/(quarters*(quarters-1)) + square(mean-misses) + square(1/v.Rate)
	return min(misses, references), min(studentT*math.Sqrt(variance), references)
}
