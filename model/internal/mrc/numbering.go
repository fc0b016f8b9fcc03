package mrc

import (
	"github.com/dasdsim/dasdsim/hw/cache/policy"
	"github.com/dasdsim/dasdsim/internal/keymap"
)

// A numbering gives keys the numbers from 0, in the order in which they appear. The zero value is empty.
//
// It is most of a sample's memory, and takes a third of what a map would: each key is
// kept once, at its number, and the hash table has only the numbers.
type numbering struct {
	keys  []*[keysInAPage]policy.Key
	n     int
	cells []uint32 // a power of two. Each is 0, or a number plus 1 under some bits of its key's hash
}

const (
	keysInAPage = 1 << 10
	numberBits  = 29 // hold maxHeld, and a batch more
	numberMask  = 1<<numberBits - 1
)

func (m *numbering) key(number int) *policy.Key {
	return &m.keys[number/keysInAPage][number%keysInAPage]
}

// of returns a key's number, and whether that is new.
func (m *numbering) of(key policy.Key) (number int, fresh bool) {
	if 3*m.n >= 2*len(m.cells) {
		m.grow()
	}
	cell, tag := m.find(key)
	if *cell != 0 {
		return int(*cell&numberMask) - 1, false
	}
	if m.n%keysInAPage == 0 {
		m.keys = append(m.keys, new([keysInAPage]policy.Key))
	}
	*m.key(m.n) = key
	m.n++
	*cell = tag | uint32(m.n)
	return m.n - 1, true
}

// find returns the cell of a key, or the empty one where it would go, and the bits of its hash that go there.
func (m *numbering) find(key policy.Key) (cell *uint32, tag uint32) {
	hash := keymap.Scramble(key)
	tag = uint32(hash>>32) &^ numberMask
	for i := hash; ; i++ {
		cell = &m.cells[i&uint64(len(m.cells)-1)]
		if *cell == 0 || *cell&^numberMask == tag && *m.key(int(*cell&numberMask) - 1) == key {
			return cell, tag
		}
	}
}

func (m *numbering) grow() {
	m.cells = make([]uint32, max(2*len(m.cells), 16))
	for number := range m.n {
		cell, tag := m.find(*m.key(number))
		*cell = tag | uint32(number+1)
	}
}
