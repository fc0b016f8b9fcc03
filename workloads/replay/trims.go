package replay

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads"
	"github.com/dasdsim/dasdsim/workloads/internal/ahead"
	"github.com/dasdsim/dasdsim/workloads/trace"
)

// A trace's trims are read apart from its requests, and go with the request that follows them.
// So the requests, their times and their places are the same whether or not a machine has a use for trims.

// WithTrims returns the summary of the same trace, to be replayed with its trims.
func (s *Summary) WithTrims(ctx context.Context) (_ *Summary, err error) {
	if s.Info.Omitted.Trims == 0 {
		return s, nil
	} else if s.trimmed != nil {
		return s.trimmed, nil
	}
	t := *s
	t.hasTrims, t.trims = true, new(buffer)
	r, err := s.readTrims()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	err = ahead.Visit[trace.Record](ctx, r, func(rec *trace.Record) error {
		if t.Digest = digest(t.Digest, rec); t.trims != nil && !t.trims.add(rec) {
			t.trims = nil
		}
		return ctx.Err() // trims may be far apart
	})
	if err != nil {
		return nil, err
	}
	t.Warnings, s.trimmed = r.Warnings(), &t
	return &t, nil
}

// A trimReader gives only the trims of a trace. In place of a time each has the number of requests before it.
type trimReader struct {
	*trace.Reader
	devices  map[string]int // those that have requests
	numbers  []int          // by the reader's own number for a device, that of the summary or -1
	requests int64
}

func (s *Summary) readTrims() (*trimReader, error) {
	file, devices := s.file, make(map[string]int)
	for i, d := range s.devices {
		devices[d.name] = i
	}
	file.Trims = true
	r, err := trace.Open(file)
	return &trimReader{Reader: r, devices: devices}, err
}

func (t *trimReader) Next(r *trace.Record) error {
	for {
		if err := t.Reader.Next(r); err != nil {
			return err
		}
		if r.Device == len(t.numbers) {
			n, ok := t.devices[t.Devices()[r.Device]]
			if !ok {
				n = -1
			}
			t.numbers = append(t.numbers, n)
		}
		if !r.Trim {
			t.requests++
		} else if device := t.numbers[r.Device]; device >= 0 {
			*r = trace.Record{Time: units.Time(t.requests), Device: device, Offset: r.Offset, Size: r.Size}
			return nil
		}
	}
}

// pendingTrims is how far a source has got with the trims of one pass.
type pendingTrims struct {
	reader records // nil if there are no more
	next   trace.Record
}

func (p *pendingTrims) open(s *Summary) error {
	switch {
	case !s.hasTrims:
		return nil
	case s.trims != nil:
		p.reader = s.trims.reader()
	default:
		r, err := s.readTrims()
		if err != nil {
			return err
		}
		p.reader = r
	}
	return p.advance()
}

func (p *pendingTrims) advance() error {
	err := p.reader.Next(&p.next)
	if errors.Is(err, io.EOF) {
		return p.close()
	}
	return err
}

func (p *pendingTrims) close() (err error) {
	if p.reader != nil {
		err, p.reader = p.reader.Close(), nil
	}
	return err
}

// take appends the extents of the trims that follow no more than so many requests.
func (p *pendingTrims) take(extents []access.Extent, l *Layout, requests int64) (_ []access.Extent, err error) {
	for err == nil && p.reader != nil && int64(p.next.Time) <= requests {
		extents, err = l.trimExtents(extents, &p.next), p.advance()
	}
	return extents, err
}

// takeTrims gives r the trims that come before it. The first request of a pass has those that ended the last one too.
func (s *source) takeTrims(r *workloads.Request) (err error) {
	if s.given == 0 && s.pass > 1 {
		if r.Trims, err = s.trims.take(r.Trims, s.layout, s.summary.requests); err != nil {
			return err
		}
		if err = s.trims.open(s.summary); err != nil {
			return err
		}
	}
	r.Trims, err = s.trims.take(r.Trims, s.layout, s.given)
	return err
}

// trimExtents appends the extents of a trim. It can reach past all of the requests, and what has no place is left out.
func (l *Layout) trimExtents(extents []access.Extent, r *trace.Record) []access.Extent {
	if l.Placement == ByDevice {
		if t := &l.targets[l.order[r.Device]]; r.Offset < t.Size {
			extents = append(extents, access.Extent{Disk: t.Number, Offset: r.Offset, Size: min(r.Size, t.Size-r.Offset)})
		}
		return extents
	}
	base, last := l.bases[r.Device], l.summary.devices[r.Device].end
	at, end := base+min(r.Offset, last), base+min(r.Offset+r.Size, last)
	if l.packing != nil {
		at, end = l.packing.kept(at), l.packing.kept(end)
	}
	return l.spread(extents, at, end)
}

// kept returns how many of the bytes before one are in chunks that the trace touches.
func (p *packing) kept(at units.Bytes) units.Bytes {
	if packed, touched := p.address(at); touched {
		return packed
	}
	chunk := uint64(at / p.chunk)
	i, found := slices.BinarySearchFunc(p.groups, chunk/64, func(g group, number uint64) int { return int(g.number - number) })
	switch {
	case found:
		return units.Bytes(p.groups[i].place(chunk)) * p.chunk
	case i < len(p.groups):
		return units.Bytes(p.groups[i].before) * p.chunk
	}
	return p.size()
}
