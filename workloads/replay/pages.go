package replay

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/dasdsim/dasdsim/workloads/internal/nameless"
)

const (
	pageSize    = 1 << 18
	memoryPages = 96      // 24 MiB
	filePages   = 1 << 14 // 4 GiB
)

// pages holds bytes that are written once and read many times: the first in memory, and the rest in a temporary file.
type pages struct {
	held    [][]byte
	file    *os.File
	lengths []int  // of those in file
	open    []byte // the last, which is being written
}

// turn begins a new page. If there is no room for one it lets go of the file, and reports false.
func (p *pages) turn() bool {
	if len(p.held) < memoryPages {
		if p.open != nil {
			p.held = append(p.held, p.open)
		}
		p.open = make([]byte, 0, pageSize)
		return true
	}
	var err error
	if p.file == nil {
		if p.file, err = nameless.File(); err != nil {
			return false
		}
	}
	if _, err = p.file.Write(p.open[:pageSize]); err != nil || len(p.lengths) == filePages {
		_ = p.file.Close() // nothing in it is wanted
		return false
	}
	p.lengths, p.open = append(p.lengths, len(p.open)), p.open[:0]
	return true
}

// A pageReader gives the pages in order. Several may read at once.
type pageReader struct {
	*pages
	given int
	room  []byte // for one from the file
}

// next returns a page, which is valid until the next call, or io.EOF.
func (r *pageReader) next() ([]byte, error) {
	i := r.given - len(r.held)
	switch r.given++; {
	case i < 0:
		return r.held[r.given-1], nil
	case i == len(r.lengths) && len(r.open) > 0:
		return r.open, nil
	case i >= len(r.lengths):
		return nil, io.EOF
	case r.room == nil:
		r.room = make([]byte, pageSize)
	}
	page := r.room[:r.lengths[i]]
	_, err := r.file.ReadAt(page, int64(i)*pageSize)
	if errors.Is(err, io.EOF) { // which would pass for the end of the trace
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the temporary copy of a trace: %w", err)
	}
	return page, nil
}
