package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/bits"
)

// Split divides a line at a separator. Except between Spaces, a field may be quoted as in CSV.
// Most of the work of reading a trace is to split its lines and read their numbers, so one pass does both.
func (f *Fields) Split(line []byte, separator byte) error {
	f.line, f.spans = line, f.spans[:0]
	for at := f.splitNumbers(0, separator); at <= len(line); at = f.splitNumbers(at, separator) {
		end := fieldEnd(line, at, separator)
		if end < len(line) && line[end] == '"' {
			f.spans = f.spans[:0]
			return f.splitQuoted(separator)
		}
		if end > at || separator != Spaces {
			f.spans = append(f.spans, span{from: int32(at), to: int32(end)})
		}
		at = end + 1
	}
	return nil
}

// splitNumbers takes the fields from some place on, for as long as they are
// plain numbers and there is room for them. It returns where the next begins.
func (f *Fields) splitNumbers(from int, separator byte) int {
	line, room := f.line, f.spans[:cap(f.spans)]
	for n := len(f.spans); n < len(room); n++ {
		s := &room[n]
		whole, at := digitsFrom(line, from)
		if uint(at-from-1) >= safeDigits {
			break
		}
		if s.whole, s.billionths, s.shape = whole, 0, allDigits; uint(at) < uint(len(line)) && line[at] != separator {
			part, end := digitsFrom(line, at+1)
			places := uint(end - at - 1)
			if line[at] != '.' || places > 9 || uint(end) < uint(len(line)) && line[end] != separator {
				break
			}
			s.billionths, s.shape, at = int32(part*powersOfTen[9-places]), withPoint, end
		}
		s.from, s.to, from = int32(from), int32(at), at+1
		f.spans = f.spans[:n+1]
	}
	return from
}

// digitsFrom returns the value of the digits at some place in a line, and where they end.
func digitsFrom(line []byte, at int) (value int64, end int) {
	for ; uint(at) < uint(len(line)); at++ {
		digit := uint64(line[at]) - '0'
		if digit > 9 {
			break
		}
		value = 10*value + int64(digit)
	}
	return value, at
}

// fieldEnd returns the place of the next separator, or of a quote that may hide one, or else the line's end.
func fieldEnd(line []byte, at int, separator byte) int {
	if separator == Spaces {
		for uint(at) < uint(len(line)) && line[at] > ' ' {
			at++
		}
		return at
	}
	for uint(at) < uint(len(line)) && line[at] != separator && line[at] != '"' {
		at++
	}
	return at
}

// SplitWords is Split at Spaces, for a long line with few numbers. It looks at eight bytes at once.
func (f *Fields) SplitWords(line []byte) {
	spans, from := f.spans[:0], -1
	var before uint64 // the high bit of a byte, if the last word ended inside a field
	for at := 0; at <= len(line); at += 8 {
		w := word(line, at)
		inside := (w&lowBits + (0x7f-' ')*eachByte | w) & highBits
		for edges := inside ^ (inside<<8 | before); edges != 0; edges &= edges - 1 {
			if edge := at + bits.TrailingZeros64(edges)/8; from < 0 {
				from = edge
			} else {
				spans, from = append(spans, span{from: int32(from), to: int32(edge)}), -1
			}
		}
		before = inside >> 56
	}
	f.line, f.spans = line, spans
}

const (
	eachByte = 0x0101010101010101
	lowBits  = 0x7f * eachByte
	highBits = 0x80 * eachByte
)

// word returns eight bytes from a place in a line, with zeros past its end.
func word(line []byte, at int) (w uint64) {
	if at+8 <= len(line) {
		return binary.LittleEndian.Uint64(line[at:])
	}
	if len(line) >= 8 {
		return binary.LittleEndian.Uint64(line[len(line)-8:]) >> (64 - 8*uint(len(line)-at))
	}
	for i := len(line) - 1; i >= at; i-- {
		w = w<<8 | uint64(line[i])
	}
	return w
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
			f.spans, from = append(f.spans, span{from: int32(from), to: int32(len(out))}), len(out)
		default:
			out = append(out, c)
		}
	}
	f.line, f.unquoted, f.spans = out, out, append(f.spans, span{from: int32(from), to: int32(len(out))})
	if quoted {
		return errors.New("a quote is not closed; a field cannot hold a line break")
	}
	return nil
}
