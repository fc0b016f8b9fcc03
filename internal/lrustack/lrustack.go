// Package lrustack keeps keys in order of last use, and finds the depth of a
// key, or the key at a depth, in O(log n).
//
// Each use takes the next position in a log and vacates the key's earlier one.
// A bitmap marks the vacant positions and a Fenwick tree counts them word by
// word, so a key's depth is the rest of the log, less what is vacant there.
package lrustack

import (
	"math/bits"
	"slices"

	"github.com/dasdsim/dasdsim/internal/keymap"
)

// A Stack is an LRU stack. The zero value is empty and unbounded.
type Stack struct {
	// Limit, if not zero, lets the stack forget keys that lie deeper.
	Limit int

	position keymap.Map
	log      []uint64 // the key that took each position
	vacancies
}

// Len returns the number of keys.
func (s *Stack) Len() int { return s.position.Len() }

// Touch moves key to the top. It returns the depth at which the key lay,
// counted from 1, or 0 if it is new.
func (s *Stack) Touch(key uint64) int {
	if len(s.log) == s.positions() {
		s.compact()
	}
	p, known := s.position.Swap(key, int32(len(s.log)))
	if s.log = append(s.log, key); !known {
		return 0
	}
	s.vacate(uint(p), 1)
	return s.Len() - s.keysBefore(uint(p))
}

const nearTop = 128

// At returns the key at a depth from 1 to Len.
func (s *Stack) At(depth int) uint64 {
	// Most keys that are asked for lie near the top, and are found sooner from there than by the tree.
	if last := uint(len(s.log) - 1); depth <= nearTop {
		word, taken := last/64, ^s.vacant[last/64]&(2<<(last%64)-1)
		for left, words := depth, 0; words < nearTop/16; words++ {
			if left -= bits.OnesCount64(taken); left <= 0 {
				return s.log[64*int(word)+nthBit(taken, -left)]
			}
			word--
			taken = ^s.vacant[word]
		}
	}
	// Positions past the log's end count as taken, but the search stops before them.
	skip, word := s.Len()-depth, 0
	for step := 1 << (bits.Len(uint(len(s.vacant))) - 1); step > 0; step /= 2 {
		if next := word + step; next < len(s.tree) {
			// A comparison here could not be foreseen, so its sign is used as a mask.
			keys := 64*step - int(s.tree[next])
			passes := (keys - skip - 1) >> 63
			word, skip = word+step&passes, skip-keys&passes
		}
	}
	return s.log[64*word+nthBit(^s.vacant[word], skip)]
}

// nthBit returns the place of the set bit that has n others below it. It has no branch, as none could be foreseen.
func nthBit(w uint64, n int) (place int) {
	const eachByte = 0x0101010101010101
	counts := w - w>>1&0x5555555555555555
	counts = counts&0x3333333333333333 + counts>>2&0x3333333333333333
	upTo := (counts + counts>>4) & 0x0f0f0f0f0f0f0f0f * eachByte // in each byte, the bits of it and of those below
	place = bits.TrailingZeros64((upTo+uint64(0x7f-n)*eachByte)&(0x80*eachByte)) &^ 7 % 64
	return place + int(nthInByte[uint8(w>>place)][(n-int(uint8(upTo<<8>>place)))&7])
}

var nthInByte = func() (table [256][8]uint8) {
	for b := range table {
		for n, rest := 0, uint8(b); rest != 0; n, rest = n+1, rest&(rest-1) {
			table[b][n] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()

// compact closes up a full log, and leaves it at most a quarter full.
func (s *Stack) compact() {
	forget := 0
	if s.Limit > 0 {
		forget = s.Len() - s.Limit
	}
	live := s.log[:0]
	for p, key := range s.log {
		switch {
		case s.vacant[p/64]>>(p%64)&1 == 1:
		case forget > 0:
			s.position.Delete(key)
			forget--
		default:
			s.position.Put(key, int32(len(live)))
			live = append(live, key)
		}
	}
	s.reset(4 * len(live))
	s.log = slices.Grow(live, s.positions()-len(live))
}
