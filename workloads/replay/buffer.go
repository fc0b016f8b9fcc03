package replay

import (
	"encoding/binary"

	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads"
	"github.com/dasdsim/dasdsim/workloads/internal/ahead"
	"github.com/dasdsim/dasdsim/workloads/trace"
)

// A buffer holds the records of a trace, so that it is parsed once however many
// times it is run. One for which there is no room is read from its file each time.
//
// A usual record is two words: its gap and device; then its offset and size in sectors,
// and its flags. A measured time adds a word, and anything else that does not fit adds four.
type buffer struct {
	pages
	last    units.Time
	classes []string
	numbers map[string]int
}

// The widths of the fields, in bits. Gap and offset have the rest of their words.
const (
	deviceBits = 16
	sizeBits   = 16
	flagBits   = 8
)

// The flags, above the mode.
const (
	isWrite = 4 << iota
	isForced
	isMeasured
	isUnusual
)

const (
	word      = 8
	maxRecord = 7 * word
)

var order = binary.LittleEndian

// add reports whether there was room.
func (buf *buffer) add(r *trace.Record) bool {
	if cap(buf.open)-len(buf.open) < maxRecord && !buf.turn() {
		return false
	}
	gap, offset, size := uint64(r.Time-buf.last), uint64(r.Offset), uint64(r.Size)
	flags := uint64(r.Mode) | flag(r.Write, isWrite) | flag(r.Force, isForced) | flag(r.Measured != 0, isMeasured)
	const sector = uint64(units.Sector)
	beyond := gap>>(64-deviceBits) | offset/sector>>(64-sizeBits-flagBits) | size/sector>>sizeBits | (offset|size)%sector
	flags |= flag(beyond|uint64(r.Idle)|uint64(len(r.Class)) != 0, isUnusual)

	b := buf.open[:len(buf.open)+2*word]
	usual := (*[2 * word]byte)(b[len(buf.open):])
	order.PutUint64(usual[:], gap<<deviceBits|uint64(r.Device))
	order.PutUint64(usual[word:], (offset/sector<<sizeBits|size/sector%(1<<sizeBits))<<flagBits|flags)
	if flags&isMeasured != 0 {
		b = order.AppendUint64(b, uint64(r.Measured))
	}
	if flags&isUnusual != 0 {
		for _, w := range [...]uint64{gap, offset, size<<32 | uint64(buf.number(r.Class)), uint64(r.Idle)} {
			b = order.AppendUint64(b, w)
		}
	}
	buf.open, buf.last = buf.open[:len(b)], r.Time
	return true
}

func flag(set bool, bit uint64) uint64 {
	if set {
		return bit
	}
	return 0
}

func (buf *buffer) number(class string) int {
	n, ok := buf.numbers[class]
	if !ok {
		if n = len(buf.classes); buf.numbers == nil {
			buf.numbers = make(map[string]int)
		}
		buf.numbers[class], buf.classes = n, append(buf.classes, class)
	}
	return n
}

// records is a trace being read, from its file or from a buffer.
type records = ahead.Stream[trace.Record]

func (s *Summary) open() (records, error) {
	if s.buffer != nil {
		return s.buffer.reader(), nil
	}
	r, err := trace.Open(s.file)
	if err != nil {
		return nil, err
	}
	return ahead.Of[trace.Record](r), nil
}

type bufferReader struct {
	pageReader
	classes []string
	page    []byte
	at      int // in page
	time    units.Time
}

func (buf *buffer) reader() *bufferReader {
	return &bufferReader{pageReader: pageReader{pages: &buf.pages}, classes: buf.classes}
}

func (p *bufferReader) Close() error { return nil }

func (p *bufferReader) Next(r *trace.Record) (err error) {
	if p.at == len(p.page) {
		p.at = 0
		if p.page, err = p.next(); err != nil {
			return err
		}
	}
	usual := (*[2 * word]byte)(p.page[p.at:])
	when, what := order.Uint64(usual[:]), order.Uint64(usual[word:])
	p.at += 2 * word
	gap := units.Time(when >> deviceBits)
	r.Device = int(when % (1 << deviceBits))
	r.Offset, r.Size = units.Bytes(what>>(flagBits+sizeBits))*units.Sector, units.Bytes(what>>flagBits%(1<<sizeBits))*units.Sector
	r.Mode, r.Write, r.Force = workloads.Mode(what%isWrite), what&isWrite != 0, what&isForced != 0
	if r.Class, r.Measured, r.Idle = "", 0, 0; what&isMeasured != 0 {
		r.Measured = units.Time(p.word())
	}
	if what&isUnusual != 0 {
		gap, r.Offset = units.Time(p.word()), units.Bytes(p.word())
		both := p.word()
		r.Size, r.Class, r.Idle = units.Bytes(both>>32), p.classes[uint32(both)], units.Time(p.word())
	}
	p.time += gap
	r.Time = p.time
	return nil
}

func (p *bufferReader) word() uint64 {
	p.at += word
	return order.Uint64(p.page[p.at-word:])
}
