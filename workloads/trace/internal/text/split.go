package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/bits"
)

// Splitting lines and reading their numbers is most of the work of reading a trace.
// So one pass does both, and looks at eight bytes at once.
const (
	word     = 8
	eachByte = 0x0101010101010101
	lowBits  = 0x7f * eachByte
	highBits = 0x80 * eachByte
)

// Split divides a line at a separator. Except between Spaces, a field may be quoted as in CSV.
func (f *Fields) Split(line []byte, separator byte) error {
	f.line, f.spans = line, f.spans[:0]
	text, end := f.pad(line), len(line)
	for at := 0; at <= end; at++ {
		for separator == Spaces && text[at] <= ' ' {
			if at++; at >= end {
				return nil
			}
		}
		if len(f.spans) == cap(f.spans) {
			f.spans = append(f.spans, span{})[:len(f.spans)]
		}
		f.spans = f.spans[:len(f.spans)+1]
		s := &f.spans[len(f.spans)-1]
		s.from, s.billionths, s.shape = int32(at), 0, unknown
		if text[at]-'0' <= 9 {
			at = s.readNumber(text, at)
		}
		if c := text[at]; c != separator && at < end && (c > ' ' || separator != Spaces) {
			s.shape = unknown
			if at = fieldEnd(text, at, end, separator); at < end && text[at] == '"' {
				f.spans = f.spans[:0]
				return f.splitQuoted(separator)
			}
		}
		s.to = int32(at)
	}
	return nil
}

// pad returns a line with a word after it that begins with a line's end, as one from Lines mostly has.
func (f *Fields) pad(line []byte) []byte {
	if cap(line)-len(line) >= word {
		if text := line[:len(line)+word]; text[len(line)] == '\n' || text[len(line)] == '\r' {
			return text
		}
	}
	f.padded = append(append(f.padded[:0], line...), "\n       "...)
	return f.padded
}

// readNumber reads as much of a plain number as there is, and returns where that ends.
func (s *span) readNumber(text []byte, from int) (at int) {
	value, n := leadingDigits(text[from:])
	for at = from + n; n == word; at += n {
		var more int64
		more, n = leadingDigits(text[at:])
		value = value*powersOfTen[n] + more
	}
	if at-from > safeDigits {
		return at
	}
	if s.whole, s.shape = value, allDigits; text[at] != '.' {
		return at
	}
	value, n = leadingDigits(text[at+1:])
	if n == word && text[at+1+n]-'0' <= 9 {
		value, n = 10*value+int64(text[at+1+n]-'0'), n+1
	}
	s.billionths, s.shape = int32(value*powersOfTen[9-n]), withPoint
	return at + 1 + n
}

// leadingDigits returns the value of the digits with which a word begins, and their number.
func leadingDigits(text []byte) (value int64, n int) {
	w := binary.LittleEndian.Uint64(text) ^ '0'*eachByte
	n = bits.TrailingZeros64(notDigits(w)) / 8
	return eightDigits(w << (64 - 8*uint(n))), n
}

// fieldEnd returns the place of the next separator, or of a quote that may hide one, or else the end.
func fieldEnd(text []byte, at, end int, separator byte) int {
	for ; at < end; at += word {
		w := binary.LittleEndian.Uint64(text[at:])
		found := ^(w&lowBits + (0x7f-' ')*eachByte | w) & highBits
		if separator != Spaces {
			found = matches(w, separator) | matches(w, '"')
		}
		if found != 0 {
			return min(at+bits.TrailingZeros64(found)/8, end)
		}
	}
	return end
}

// matches returns the high bit of each byte of a word that is c.
func matches(w uint64, c byte) uint64 {
	w ^= uint64(c) * eachByte
	return ^(w&lowBits + lowBits | w) & highBits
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
