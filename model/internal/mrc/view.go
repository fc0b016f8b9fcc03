package mrc

import (
	"fmt"
	"math"
	"slices"

	"github.com/dasdsim/dasdsim/hw/cache/policy"
	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/divide"
	"github.com/dasdsim/dasdsim/internal/units"
)

// Belady names the policy that knows the future, which no timed cache can have.
const Belady = "belady"

// maxHeld is the most blocks that one cache may come to hold. It keeps every position within 32 bits.
const maxHeld = 1 << 28

// A LimitError says that the input is too large for what was asked.
type LimitError string

func (e LimitError) Error() string { return string(e) }

// A counter follows one policy at every size. It gives its work as tasks.
type counter interface {
	count(spans []span) []task
	finish() []task
	// misses may be called once the tasks of finish have run.
	misses(row, size int) Count
}

// A bank is a counter for each policy, over some share of the blocks.
type bank struct {
	rate     float64
	counters []counter
	spans    []span // of the batch in hand
}

func (v *View) addBank(rate float64, policies []string, seed uint64) {
	b, capacities := &bank{rate: rate}, v.capacities(v.Sizes, rate)
	if v.banks = append(v.banks, b); len(v.Sizes) == 0 {
		v.most = math.MaxInt
		return
	}
	for _, bySize := range capacities {
		v.most = max(v.most, slices.Max(bySize))
	}
	for _, name := range policies {
		switch {
		case name == Belady && policy.Find(name) == nil:
			b.counters = append(b.counters, newBelady(capacities))
		case name == "lru" && !v.Overlaps:
			b.counters = append(b.counters, newStacks(capacities))
		default:
			b.counters = append(b.counters, newDirectories(name, capacities, seed))
		}
	}
}

// A View is the caches of one layout.
type View struct {
	Layout
	Sizes []units.Bytes // totals, rising, and none below Least

	banks      []*bank          // the whole, and then the quarters of a sample
	blocks     []divide.Divisor // by disk, their size
	visits     []visit          // of the batch in hand
	spans      []span           // likewise, one for each I/O
	references tally
	most       int // blocks in the largest cache

	// A view keeps its blocks in one of these three.
	touched blockSet
	sample  *sample
	finder  *rateFinder

	footprint units.Bytes // of the blocks in touched or sample
}

// NewView makes caches of some known policies, in those of the rising sizes that are large enough.
// With no policies, it finds only the references and the footprint, and whether
// those are within the limits for the sizes, or with none for a cache that holds everything.
func NewView(l Layout, policies []string, sizes []units.Bytes, seed uint64) *View {
	first, _ := slices.BinarySearch(sizes, l.Least())
	v := &View{Layout: l, Sizes: sizes[first:], references: tally{width: 1}}
	if v.addBank(l.Rate, policies, seed); l.Sampled() {
		v.sample = &sample{sieve: newSieve(l.Rate, seed)}
		for range quarters {
			v.addBank(l.Rate/quarters, policies, seed)
		}
	}
	return v
}

// NewRateFinder makes a view with no caches. It lowers its Rate as far as it must to follow no more than some number of blocks.
func NewRateFinder(l Layout, blocks int, seed uint64) *View {
	return &View{Layout: l, references: tally{width: 1}, finder: &rateFinder{sieve: newSieve(1, seed), seed: seed, most: blocks}}
}

// References returns what a row counted, which is exact in a sample too.
func (v *View) References(row int) Count { return *v.references.at(int32(row), 0) }

// Misses returns those of a row under a policy at a size, both given by their index. For a sampled view, see Estimate.
func (v *View) Misses(policy, row, size int) Count {
	return v.banks[0].counters[policy].misses(row, size)
}

// Blocks returns how many different blocks the view follows.
func (v *View) Blocks() int {
	switch {
	case v.finder != nil:
		return len(v.finder.chosen)
	case v.sample != nil:
		return v.sample.blocks()
	}
	return v.touched.n
}

// Footprint returns the size of all the blocks touched, in the warm-up too, or an estimate of it.
func (v *View) Footprint() units.Bytes {
	footprint := v.footprint
	if v.finder != nil {
		for _, key := range v.finder.chosen {
			disk, _ := access.SplitKey(key)
			footprint += v.Block(disk)
		}
	}
	if !v.Sampled() {
		return footprint
	}
	return units.Bytes(min(float64(footprint)/v.Rate, float64(units.MaxBytes))) / units.Sector * units.Sector
}

// cut turns a batch into spans.
func (v *View) cut(batch []IO) error {
	for _, b := range v.banks {
		b.spans = b.spans[:0]
	}
	v.spans = slices.Grow(v.spans[:0], len(batch))[:len(batch)]
	v.visits = slices.Grow(v.visits[:0], len(batch))[:len(batch)]
	for i := range batch {
		io, s, visit := &batch[i], &v.spans[i], &v.visits[i]
		for len(v.blocks) <= io.Disk {
			v.blocks = append(v.blocks, divide.By(v.Block(len(v.blocks))))
		}
		block := &v.blocks[io.Disk]
		s.first = access.BlockKey(io.Disk, block.Into(int64(io.Offset)))
		s.end = access.BlockKey(io.Disk, block.Into(int64(io.Offset+io.Size-1))) + 1
		if visit.home, visit.stale = v.Route(io); !io.Write {
			visit.stale = nil
		}
		s.visit, visit.rows, visit.block = visit, &io.Rows, units.Bytes(block.Value())
		v.references.add(visit.rows, 0, Count{int64(s.end - s.first), 1})
	}
	for i, s := range v.spans {
		for _, soon := range upcoming(v.spans, i) {
			v.touched.expect(soon.first)
		}
		v.footprint = min(v.footprint+s.block*units.Bytes(v.take(s)), units.MaxBytes)
	}
	if v.sample != nil && v.Blocks() > maxHeld {
		return LimitError(fmt.Sprintf("the sample would have more than the limit of %s blocks; choose a smaller one", units.Count(maxHeld)))
	}
	if min(v.Blocks(), v.most) > maxHeld {
		return LimitError(fmt.Sprintf("a cache would hold more than the limit of %s blocks; choose larger blocks, smaller sizes, or --sample", units.Count(maxHeld)))
	}
	return nil
}

// take hands the blocks of an I/O to the banks that follow them, and returns how many of those are new.
func (v *View) take(s span) (fresh int) {
	if v.finder != nil {
		v.finder.add(s.first, s.end)
		v.Rate = v.finder.rate()
		return 0
	}
	whole := v.banks[0]
	if v.sample == nil {
		whole.spans = append(whole.spans, s)
		return v.touched.add(s.first, s.end)
	}
	for key, q := v.sample.next(s.first, s.end); key < s.end; key, q = v.sample.next(key+1, s.end) {
		renamed, isNew := v.sample.rename(key, q)
		if isNew {
			fresh++
		}
		one, quarter := span{renamed, renamed + 1, s.visit}, v.banks[1+q]
		whole.spans, quarter.spans = append(whole.spans, one), append(quarter.spans, one)
	}
	return fresh
}
