// Package spans records which bytes of a cache block are present, or dirty.
package spans

import "slices"

// A Span is the bytes of a block from Lo up to Hi.
type Span struct{ Lo, Hi int32 }

// Empty reports whether s has no bytes.
func (s Span) Empty() bool { return s.Lo >= s.Hi }

// A Set is a set of bytes. Nearly all are one span, which needs no memory of its own.
type Set struct {
	one  [1]Span
	many *[]Span // if it has any, they are the set, and one is unused
}

// All returns the spans in order. None is empty, and no two touch.
func (s *Set) All() []Span {
	switch {
	case s.many != nil && len(*s.many) > 0:
		return *s.many
	case s.one[0].Empty():
		return nil
	}
	return s.one[:]
}

// Empty reports whether the set has no bytes.
func (s *Set) Empty() bool { return s.one[0].Empty() && (s.many == nil || len(*s.many) == 0) }

// Len returns the number of bytes.
func (s *Set) Len() (n int64) {
	for _, t := range s.All() {
		n += int64(t.Hi - t.Lo)
	}
	return n
}

// Clear empties the set and keeps its memory.
func (s *Set) Clear() {
	s.one[0] = Span{}
	if s.many != nil {
		*s.many = (*s.many)[:0]
	}
}

// Covers reports whether every byte of t is in the set.
func (s *Set) Covers(t Span) bool { return s.Lacks(t).Empty() }

// Lacks returns the shortest span that holds all the bytes of t not in the set.
func (s *Set) Lacks(t Span) Span {
	for _, u := range s.All() {
		if u.Lo <= t.Lo && t.Lo < u.Hi {
			t.Lo = u.Hi
		}
		if u.Lo < t.Hi && t.Hi <= u.Hi {
			t.Hi = u.Lo
		}
	}
	return t
}

// Add puts the bytes of t in the set.
func (s *Set) Add(t Span) {
	if t.Empty() {
		return
	}
	if s.Empty() {
		s.one[0] = t
		return
	}
	all := s.All()
	i, j := touching(all, t)
	if i < j {
		t = Span{min(t.Lo, all[i].Lo), max(t.Hi, all[j-1].Hi)}
	}
	s.replace(i, j, t)
}

// Remove takes the bytes of t out of the set.
func (s *Set) Remove(t Span) {
	all := s.All()
	i, j := touching(all, t)
	if i == j || t.Empty() {
		return
	}
	rest := make([]Span, 0, 2)
	for _, u := range [...]Span{{all[i].Lo, t.Lo}, {t.Hi, all[j-1].Hi}} {
		if !u.Empty() {
			rest = append(rest, u)
		}
	}
	s.replace(i, j, rest...)
}

// touching returns the range of spans that overlap t or adjoin it.
func touching(all []Span, t Span) (i, j int) {
	for i < len(all) && all[i].Hi < t.Lo {
		i++
	}
	for j = i; j < len(all) && all[j].Lo <= t.Hi; {
		j++
	}
	return i, j
}

func (s *Set) replace(i, j int, with ...Span) {
	all := s.All()
	if j-i == len(all) && len(with) <= 1 {
		s.Clear()
		copy(s.one[:], with)
		return
	}
	if s.many == nil {
		s.many = new([]Span)
	}
	*s.many = slices.Replace(append((*s.many)[:0], all...), i, j, with...)
	s.one[0] = Span{}
}
