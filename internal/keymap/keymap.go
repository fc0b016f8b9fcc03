// Package keymap maps block keys to small integers.
//
// A cache directory deletes as often as it inserts. Open addressing with
// backward-shift deletion does that without tombstones or allocation.
//
// Most of its time goes in waiting for memory, and a request asks for blocks in
// a row. So the keys of a run have homes side by side, and a search moves on by
// more than a run's length: neighbours share cache lines, but not each other's way.
package keymap

import "math/bits"

const (
	run    = 16
	stride = run + 1 // odd, so that a search reaches every cell
	// inverse times stride is 1, modulo 2³².
	inverse = 0xf0f0f0f1
	// A map of fewer cells, which is 4 MiB, is kept emptier: it costs little, and shortens every search.
	small = 1 << 18
)

type cell struct {
	key   uint64
	value int32
	used  bool
}

// A Map grows with the keys that it holds. The zero value is empty.
type Map struct {
	cells []cell // a power of two, at most half used
	n     int
	room  int // the keys at which it grows
	shift uint8

	expected bool // keeps the compiler from dropping the load in Expect
}

// Len returns the number of keys.
func (m *Map) Len() int { return m.n }

func (m *Map) home(key uint64) int {
	const golden = 0x9e3779b97f4a7c15
	group := key / run
	return int((group^group>>32)*golden>>(m.shift&63)+key%run) & (len(m.cells) - 1)
}

// steps returns how many strides lead from one cell to another.
func (m *Map) steps(from, to int) uint32 { return uint32(to-from) * inverse & uint32(len(m.cells)-1) }

// find returns the cell that holds key, or the empty one where it would go.
func (m *Map) find(key uint64) int {
	i := m.home(key)
	for m.cells[i].used && m.cells[i].key != key {
		i = (i + stride) & (len(m.cells) - 1)
	}
	return i
}

// Get returns the value of key, and whether it is present.
func (m *Map) Get(key uint64) (int32, bool) {
	if m.n == 0 {
		return 0, false
	}
	c := &m.cells[m.find(key)]
	return c.value, c.used
}

// FirstPresent returns the least key from first up to end that is present, or else end.
func (m *Map) FirstPresent(first, end uint64) uint64 {
	for key := first; key < end && m.n > 0; {
		i := m.home(key)
		for stop := min(end, key/run*run+run); key < stop; key, i = key+1, (i+1)&(len(m.cells)-1) {
			if m.cells[i].used && m.cells[m.find(key)].used {
				return key
			}
		}
	}
	return end
}

// Expect starts to fetch from memory what a search for key will read first. Go has no instruction for
// that, but the processor goes on past a load whose value nothing waits for, so many overlap.
func (m *Map) Expect(key uint64) {
	if m.n > 0 {
		m.expected = m.cells[m.home(key)].used
	}
}

// Put sets the value of key.
func (m *Map) Put(key uint64, value int32) { m.Swap(key, value) }

// Swap is Put, and returns what Get would have before it.
func (m *Map) Swap(key uint64, value int32) (old int32, present bool) {
	if m.n >= m.room {
		m.grow()
	}
	c := &m.cells[m.find(key)]
	if old, present = c.value, c.used; !present {
		m.n++
	}
	*c = cell{key, value, true}
	return old, present
}

// Delete removes key if it is present.
func (m *Map) Delete(key uint64) {
	if m.n == 0 {
		return
	}
	hole, mask := m.find(key), len(m.cells)-1
	if !m.cells[hole].used {
		return
	}
	m.n--
	for i := (hole + stride) & mask; m.cells[i].used; i = (i + stride) & mask {
		// A key may move back only as far as its home.
		if m.steps(m.home(m.cells[i].key), i) >= m.steps(hole, i) {
			m.cells[hole], hole = m.cells[i], i
		}
	}
	m.cells[hole] = cell{}
}

func (m *Map) grow() {
	old := m.cells
	m.cells = make([]cell, max(8, 2*len(old)))
	if m.room = len(m.cells) / 2; len(m.cells) < small {
		m.room = len(m.cells) / 3
	}
	m.shift = uint8(64 - bits.TrailingZeros(uint(len(m.cells))))
	for _, c := range old {
		if c.used {
			m.cells[m.find(c.key)] = c
		}
	}
}

// Scramble hashes a key so that every bit of the result depends on all of its bits. It is SplitMix64's.
func Scramble(key uint64) uint64 {
	key += 0x9e3779b97f4a7c15
	key = (key ^ key>>30) * 0xbf58476d1ce4e5b9
	key = (key ^ key>>27) * 0x94d049bb133111eb
	return key ^ key>>31
}
