package text

import (
	"bytes"
	"slices"
)

// Spaces is the separator that stands for any run of spaces and tabs.
const Spaces = ' '

// Fields is a line that has been split.
type Fields struct {
	line     []byte
	spans    []span
	unquoted []byte
}

// A span is where a field lies in its line, and its value if splitting found it a plain number.
type span struct {
	from, to   int32
	whole      int64
	billionths int32
	shape      shape
}

type shape uint8

const (
	unknown shape = iota
	allDigits
	withPoint
)

// Len returns the number of fields.
func (f *Fields) Len() int { return len(f.spans) }

// At returns a field without the space around it, or nil if there is none.
func (f *Fields) At(i int) []byte {
	field := f.exactly(i)
	if n := len(field); n > 0 && (!plain(field[0]) || !plain(field[n-1])) {
		return bytes.TrimSpace(field)
	}
	return field
}

func plain(c byte) bool { return c-'!' < 0x7f-'!' }

// Digits returns the value of a field that is digits and nothing else, as most are, and whether it is.
func (f *Fields) Digits(i int) (int64, bool) {
	if uint(i) < uint(len(f.spans)) && f.spans[i].shape == allDigits {
		return f.spans[i].whole, true
	}
	return f.readDigits(i)
}

func (f *Fields) readDigits(i int) (int64, bool) {
	field := f.exactly(i)
	value, n := digits(field)
	return value, n == len(field) && uint(n-1) < safeDigits
}

// Decimal returns the value of a field that is digits, perhaps with a point and up to nine more, and whether it is.
func (f *Fields) Decimal(i int, point byte) (Number, bool) {
	if uint(i) < uint(len(f.spans)) && f.spans[i].shape != unknown && point == '.' {
		return Number{f.spans[i].whole, int64(f.spans[i].billionths)}, true
	}
	return plainDecimal(f.exactly(i), point)
}

// exactly is At, with the space.
func (f *Fields) exactly(i int) []byte {
	if uint(i) >= uint(len(f.spans)) {
		return nil
	}
	return f.line[f.spans[i].from:f.spans[i].to]
}

// Filled returns the number of fields up to the last that is not empty.
func (f *Fields) Filled() int {
	n := len(f.spans)
	for n > 0 && len(f.At(n-1)) == 0 {
		n--
	}
	return n
}

// Remove takes out n fields, from the i-th.
func (f *Fields) Remove(i, n int) { f.spans = slices.Delete(f.spans, i, i+n) }

// Unpad drops the spaces before each field, so that its number is read by the quickest way.
func (f *Fields) Unpad() {
	for i := range f.spans {
		for s := &f.spans[i]; s.from < s.to && f.line[s.from] == ' '; {
			s.from++
		}
	}
}

// Line returns all the fields, as they were split.
func (f *Fields) Line() []byte { return f.line }

// Trim drops some bytes from the start and the end of a field, besides the space around it.
func (f *Fields) Trim(i, start, end int) {
	field := f.At(i)
	from := f.spans[i].from + int32(bytes.Index(f.line[f.spans[i].from:], field))
	f.spans[i] = span{from: from + int32(start), to: from + int32(len(field)-end)}
}

// Join makes one field of n, from the i-th, with what lay between them.
func (f *Fields) Join(i, n int) {
	f.spans[i] = span{from: f.spans[i].from, to: f.spans[i+n-1].to}
	f.Remove(i+1, n-1)
}

// Unwrap drops a pair of brackets from around all the fields, if they are there.
func (f *Fields) Unwrap(opening, closing byte) {
	last := f.Filled() - 1
	if last < 1 || len(f.At(0)) == 0 || f.At(0)[0] != opening || !bytes.HasSuffix(f.At(last), []byte{closing}) {
		return
	}
	f.spans[0].from = int32(bytes.IndexByte(f.line, opening) + 1)
	f.spans[last].to = int32(bytes.LastIndexByte(f.line[:f.spans[last].to], closing))
}

// Strings returns a copy of the fields, up to the last that is not empty.
func (f *Fields) Strings() []string {
	all := make([]string, f.Filled())
	for i := range all {
		all[i] = string(f.At(i))
	}
	return all
}
