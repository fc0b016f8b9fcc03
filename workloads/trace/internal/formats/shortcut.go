package formats

import (
	"bytes"
	"slices"

	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/keymap"
	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads/trace/internal/text"
)

// figures are the columns of a format that hold numbers in its own units, or -1.
// A format may name them only if what else a line says depends on none of them.
type figures struct {
	time, measured, offset, size int
	measuredTick                 units.Time // if not that of the times
}

// The slots of the figures in a line's pattern.
const (
	timeSlot     = text.FirstDecimal
	measuredSlot = text.SecondDecimal
	offsetSlot   = text.FirstWhole
	sizeSlot     = text.SecondWhole
)

// A shortcut reads the usual lines of a table in half the time. Besides its figures a line has labels,
// such as a device and an operation, of which a trace has few combinations. The shortcut knows no format's
// rules: it remembers what the format's own parser made of each combination, and leaves it every other line.
type shortcut struct {
	figures
	pattern text.Pattern
	match   text.Match
	line    int64 // that gave the match, or 0

	index    keymap.Map // from the hash of some labels to their meaning
	meanings []meaning
	credit   int // it is given up if it mostly fails
}

// A meaning is what some labels say of a request.
type meaning struct {
	labels        [len(text.Match{}.Labels)]uint64
	device, class int32
	write, force  bool
	mode          access.Mode
}

const (
	mostMeanings = 1 << 14
	firstCredit  = 1 << 13 // lines
)

// newShortcut returns one for lines like that in a row, or nil if there can be none.
func newShortcut(r *row) *shortcut {
	if r.figures == nil || r.marked || r.fieldTests != nil || r.entryTests != nil || max(r.offset, r.size) > units.Sector {
		return nil
	}
	s := &shortcut{figures: *r.figures, credit: firstCredit}
	if s.measuredTick == 0 {
		s.measuredTick = r.tick
	}
	slots := slices.Repeat([]text.Slot{text.Label}, r.Len())
	for field := range slots {
		if r.order != nil && !slices.Contains(r.order, field) && (r.header == nil || field < len(r.header)) {
			slots[field] = text.Ignored
		}
	}
	for slot, column := range [...]int{timeSlot: s.time, measuredSlot: s.measured, offsetSlot: s.offset, sizeSlot: s.size} {
		if column < 0 || r.field(column) < 0 {
			continue
		}
		field := r.field(column)
		if field >= len(slots) || hasTwice(r.order, field) {
			return nil
		}
		slots[field] = text.Slot(slot)
	}
	s.pattern = text.Pattern{Separator: r.separator, Filled: r.separator == text.Spaces, Slots: slots}
	if s.pattern.Filled && !bytes.ContainsRune(r.Line(), ' ') {
		s.pattern.Separator = '\t'
	}
	return s
}

func hasTwice(order []int, field int) bool {
	return slices.Contains(order[slices.Index(order, field)+1:], field)
}

// byShortcut reads the next line as a request, if it is a usual one and nothing before it has a bearing on it.
func (d *Decoder) byShortcut(q *Request) bool {
	s := d.shortcut
	m := &s.match
	if s.line = 0; d.idle != 0 || d.summaryLine != 0 || d.more || !d.lines.Match(&s.pattern, m) {
		return false
	}
	s.line = d.lines.Number + 1
	i, known := s.index.Get(m.Hash)
	if !known {
		return false
	}
	is := &s.meanings[i]
	for k, word := range m.Labels[:m.Words] {
		if word != is.labels[k] {
			return false
		}
	}
	if !d.readFigures(q) {
		return false
	}
	q.Device, q.Class, q.Write, q.Force, q.Mode, q.Idle, q.Trim = is.device, is.class, is.write, is.force, is.mode, 0, false
	d.lines.Skip(m)
	d.number, d.largest, d.fractions = d.lines.Number, max(d.largest, units.Bytes(q.Size)), d.fractions || m.Numbers[timeSlot].Billionths != 0
	s.credit++
	return true
}

// readFigures fills in those of the line that has matched, and reports whether all are in range.
func (d *Decoder) readFigures(q *Request) (ok bool) {
	s, f := d.shortcut, d.row.format
	n := &s.match.Numbers
	offset, size := units.Bytes(n[offsetSlot].Whole), units.Bytes(n[sizeSlot].Whole)
	if max(offset, size) > units.MaxBytes/units.Sector || size == 0 || size*f.size > access.MaxRequest {
		return false
	}
	if q.Offset, q.Size, q.Measured = offset*f.offset, int32(size*f.size), 0; n[measuredSlot] != (text.Number{}) {
		if q.Measured, ok = ticks(n[measuredSlot], 0, s.measuredTick); !ok || q.Measured > units.Horizon {
			return false
		}
	}
	q.Time, ok = ticks(n[timeSlot], d.base, f.tick)
	return ok
}

// teachShortcut is given a request that the format's parser has read.
func (d *Decoder) teachShortcut(q *Request) {
	s := d.shortcut
	switch {
	case q.Trim || d.skipped < len(d.early):
	case !d.triedShortcut:
		d.shortcut, d.triedShortcut = newShortcut(&d.row), true
	case s == nil:
	case s.credit == 0:
		d.shortcut = nil
	default:
		s.credit--
		if d.number == s.line && len(s.meanings) < mostMeanings && d.agreesOn(q) {
			is := meaning{device: q.Device, class: q.Class, write: q.Write, force: q.Force, mode: q.Mode}
			copy(is.labels[:], s.match.Labels[:s.match.Words])
			s.index.Put(s.match.Hash, int32(len(s.meanings)))
			s.meanings = append(s.meanings, is)
		}
	}
}

// agreesOn reports whether the shortcut finds the figures that the parser found in the same line.
func (d *Decoder) agreesOn(q *Request) bool {
	own := *q
	return d.readFigures(&own) && own == *q
}
