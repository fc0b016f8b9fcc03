package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/bits"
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

type span struct{ from, to int32 }

// Len returns the number of fields.
func (f *Fields) Len() int { return len(f.spans) }

// At returns a field without the space around it, or nil if there is none.
func (f *Fields) At(i int) []byte {
	if uint(i) >= uint(len(f.spans)) {
		return nil
	}
	field := f.line[f.spans[i].from:f.spans[i].to]
	if n := len(field); n > 0 && (!plain(field[0]) || !plain(field[n-1])) {
		return bytes.TrimSpace(field)
	}
	return field
}

func plain(c byte) bool { return c-'!' < 0x7f-'!' }

// Digits returns the value of a field that is digits and nothing else, as most are, and whether it is.
func (f *Fields) Digits(i int) (int64, bool) {
	if uint(i) >= uint(len(f.spans)) {
		return 0, false
	}
	field := f.line[f.spans[i].from:f.spans[i].to]
	// A short field is read as the end of a word, with zeros before it, and so without a loop.
	if to := int(f.spans[i].to); uint(len(field)-1) < 8 && len(f.line) >= 8 {
		from := max(to-8, 0)
		w := (binary.LittleEndian.Uint64(f.line[from:]) ^ '0'*eachByte) << (8 * uint(from+8-to) % 64)
		if w &^= 1<<(8*uint(8-len(field))%64) - 1; notDigits(w) == 0 {
			return eightDigits(w), true
		}
	}
	value, n := digits(field)
	return value, n == len(field) && uint(n-1) < safeDigits
}

// Decimal returns the value of a field that is digits, perhaps with a point and up to nine more, and whether it is.
func (f *Fields) Decimal(i int, point byte) (Number, bool) {
	if uint(i) >= uint(len(f.spans)) {
		return Number{}, false
	}
	return plainDecimal(f.line[f.spans[i].from:f.spans[i].to], point)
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
	f.spans[i] = span{from + int32(start), from + int32(len(field)-end)}
}

// Join makes one field of n, from the i-th, with what lay between them.
func (f *Fields) Join(i, n int) {
	f.spans[i].to = f.spans[i+n-1].to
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

// Split divides a line at a separator. Except between Spaces, a field may be quoted as in CSV.
func (f *Fields) Split(line []byte, separator byte) error {
	f.line, f.spans = line, f.spans[:0]
	switch {
	case separator == Spaces:
		f.splitAtSpaces()
	case !f.splitAt(separator):
		return f.splitQuoted(separator)
	}
	return nil
}

// Splitting is most of the work of reading a trace, so it looks at eight bytes at once.
const (
	eachByte = 0x0101010101010101
	lowBits  = 0x7f * eachByte
	highBits = 0x80 * eachByte
)

// word returns up to eight bytes from a place in a line, with padding past its end.
func word(line []byte, at int, padding byte) uint64 {
	if at+8 <= len(line) {
		return binary.LittleEndian.Uint64(line[at:])
	}
	w := uint64(padding) * eachByte
	if left := uint(len(line) - at); len(line) >= 8 {
		return binary.LittleEndian.Uint64(line[len(line)-8:])>>(64-8*left) | w<<(8*left)
	}
	for i := len(line) - 1; i >= at; i-- {
		w = w<<8 | uint64(line[i])
	}
	return w
}

// matches returns the high bit of each byte of a word that is c.
func matches(w uint64, c byte) uint64 {
	w ^= uint64(c) * eachByte
	return ^(w&lowBits + lowBits | w) & highBits
}

// splitAt gives up on a line that has a quote.
func (f *Fields) splitAt(separator byte) bool {
	line, spans, from := f.line, f.spans, 0
	for at := 0; at < len(line); at += 8 {
		w := word(line, at, 0)
		if matches(w, '"') != 0 {
			return false
		}
		for found := matches(w, separator); found != 0; found &= found - 1 {
			to := at + bits.TrailingZeros64(found)/8
			spans, from = append(spans, span{int32(from), int32(to)}), to+1
		}
	}
	spans = append(spans, span{int32(from), int32(len(line))})
	f.spans = spans
	return true
}

func (f *Fields) splitAtSpaces() {
	line, spans, from := f.line, f.spans, -1
	var before uint64 // the high bit of a byte, if the last word ended inside a field
	for at := 0; at <= len(line); at += 8 {
		w := word(line, at, ' ')
		inside := (w&lowBits + (0x7f-' ')*eachByte | w) & highBits
		for edges := inside ^ (inside<<8 | before); edges != 0; edges &= edges - 1 {
			if edge := at + bits.TrailingZeros64(edges)/8; from < 0 {
				from = edge
			} else {
				spans, from = append(spans, span{int32(from), int32(edge)}), -1
			}
		}
		before = inside >> 56
	}
	f.spans = spans
}

func (f *Fields) splitQuoted(separator byte) error {
	line, out, from, quoted := f.line, f.unquoted[:0], 0, false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case quoted && c == '"' && i+1 < len(line) && line[i+1] == '"':
			out = append(out, c)
			i++
		case c == '"' && (quoted || len(bytes.TrimSpace(out[from:])) == 0):
			quoted = !quoted
		case c == separator && !quoted:
			f.spans, from = append(f.spans, span{int32(from), int32(len(out))}), len(out)
		default:
			out = append(out, c)
		}
	}
	f.line, f.unquoted, f.spans = out, out, append(f.spans, span{int32(from), int32(len(out))})
	if quoted {
		return errors.New("a quote is not closed; a field cannot hold a line break")
	}
	return nil
}
