package text

import (
	"encoding/binary"
	"math/bits"
)

// A Pattern is the fields of a plain line: one with no quotes or padding, and no marks in its numbers but a point.
// Such a line is read in one pass, eight bytes at a time, without first looking for its end or splitting it.
type Pattern struct {
	Separator byte
	Filled    bool   // no field may be empty, as where any run of spaces would be one separator
	Slots     []Slot // by field
}

// A Slot is where a field goes in a Match. Those below Label are places in its Numbers.
type Slot uint8

// The slots. The first two take decimals, and the next two whole numbers.
const (
	FirstDecimal Slot = iota
	SecondDecimal
	FirstWhole
	SecondWhole
	Label
	Ignored
)

// A Match is what a line has in the slots of a Pattern.
type Match struct {
	Numbers [Label]Number
	// Labels is the text of those fields, each from the start of a word and with zeros after it.
	Labels [8]uint64
	Words  uint // of Labels, that are in use
	Hash   uint64

	length int
}

// A window is the start of the text that is yet to be read. A byte can index it, and a word be read there, with no check of bounds.
type window [windowSize + 8]byte

const windowSize = 256

func (w *window) word(at uint) uint64 { return binary.LittleEndian.Uint64(w[at%windowSize:][:8:8]) }
func (w *window) byte(at uint) byte   { return w[at%windowSize] }

// Match reports whether the next line is of a pattern. It says no to one that is long, or is near the end of what has been read.
func (l *Lines) Match(p *Pattern, m *Match) bool {
	if len(l.rest) < len(window{}) {
		return false
	}
	text, at := (*window)(l.rest), uint(0)
	m.Words, m.Hash = 0, 0
	// A line that begins with a field which is not looked at could be a comment.
	if p.Slots[0] == Ignored && (text[0] <= '#' || text[0] > '~') {
		return false
	}
	end := p.Separator
	for _, slot := range p.Slots {
		switch from := at; {
		case end != p.Separator:
			return false
		case slot < Label:
			at = m.number(text, at, slot)
		default:
			if at = m.label(text, at, slot, end); at == from && p.Filled {
				return false
			}
		}
		end, at = text.byte(at), at+1
	}
	if end == '\r' {
		end, at = text.byte(at), at+1
	}
	m.length = int(at)
	return end == '\n' && at <= windowSize
}

// Skip passes over the line that has just matched.
func (l *Lines) Skip(m *Match) { l.rest, l.Number = l.rest[m.length:], l.Number+1 }

// number reads a number into its slot, and returns where it ends; or the end of the window, if it is none.
func (m *Match) number(text *window, from uint, slot Slot) uint {
	whole, at := text.digits(from)
	n := &m.Numbers[slot%Label]
	if n.Whole, n.Billionths = whole, 0; at-from-1 >= safeDigits {
		return windowSize
	}
	if text.byte(at) != '.' || slot >= FirstWhole {
		return at
	}
	part, end := text.digits(at + 1)
	if places := end - at - 1; places < uint(len(billionthsOfDigit)) {
		n.Billionths = part * billionthsOfDigit[places]
		return end
	}
	return windowSize
}

// digits returns the value of the digits at some place, and where they end.
func (w *window) digits(at uint) (value int64, end uint) {
	for ; at < windowSize; at += 8 {
		word := w.word(at) ^ '0'*eachByte
		if others := notDigits(word); others != 0 {
			first := uint(bits.TrailingZeros64(others)) % 64 // the high bit of a byte
			return value*billionthsOfDigit[9-first/8] + eightDigits(word<<(63-first)<<8), at + first/8
		}
		value = value*1e8 + eightDigits(word)
	}
	return 0, at
}

// label takes a field up to a separator, a quote, a space or the like, and returns where that is.
func (m *Match) label(text *window, at uint, slot Slot, separator byte) uint {
	for ; at < windowSize && m.Words < uint(len(m.Labels)); at += 8 {
		word := text.word(at)
		ends := matches(word, separator) | (word-'#'*eachByte)&^word&highBits // right as far as the first
		if ends != 0 {
			length := uint(bits.TrailingZeros64(ends)) % 64 / 8
			m.add(slot, word&(1<<(8*length)-1))
			return at + length
		}
		m.add(slot, word)
	}
	return windowSize
}

func (m *Match) add(slot Slot, word uint64) {
	if slot == Label {
		m.Labels[m.Words%uint(len(m.Labels))], m.Hash = word, m.Hash*0x9e3779b97f4a7c15+word
		m.Words++
	}
}
