package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"

	"github.com/dasdsim/dasdsim/workloads/internal/ahead"
)

// A Part is a file, standard input, a built-in trace, or one member of an archive.
type Part struct {
	Path   string
	Member string // or ""

	archive *archive
	index   int // among its members
}

// Name returns what messages call the part.
func (p Part) Name() string {
	if p.archive != nil {
		return Name(p.Path) + "(" + p.Member + ")"
	}
	return Name(p.Path)
}

// Base returns the last element of the part's own name.
func (p Part) Base() string {
	if p.archive != nil {
		return path.Base(p.Member)
	}
	return filepath.Base(p.Path)
}

// A Stream is the bytes of a part, decompressed.
type Stream struct {
	*bufio.Reader
	Head []byte // its first few

	name        string
	compression string     // the innermost, or ""
	file        randomFile // that it comes from, if it is no member
	closers     []io.Closer
}

// Open begins to read a part.
func (p Part) Open() (*Stream, error) {
	s := &Stream{name: p.Name()}
	var r io.Reader
	var err error
	if p.archive != nil {
		r, err = p.archive.open(p.index, s)
	} else if s.file, err = openFile(p.Path); err == nil {
		r, s.closers = s.file, append(s.closers, s.file)
	}
	if err == nil {
		err = s.unpack(r)
	}
	if err != nil {
		return nil, errors.Join(s.Fault(err), s.Close())
	}
	return s, nil
}

// unpack undoes up to two compressions, since a download is sometimes compressed again on its way.
func (s *Stream) unpack(r io.Reader) error {
	for layers := 0; ; layers++ {
		s.Reader = bufio.NewReader(r)
		head, err := s.Peek(sniffLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		d := compression(head)
		if s.Head = slices.Clone(head); d == nil || layers == 2 {
			return nil
		}
		s.compression = d.name
		inner, err := d.open(s.Reader)
		if err != nil {
			return err
		}
		inner = ahead.Bytes(inner)
		r, s.closers = inner, append(s.closers, inner)
	}
}

// Fault explains an error in reading.
func (s *Stream) Fault(err error) error {
	if _, plain := errors.AsType[refusal](err); s.compression != "" && !plain {
		err = fmt.Errorf("its %s data is damaged or cut short: %w", s.compression, err)
	}
	return fmt.Errorf("%s: cannot read the trace: %w", s.name, err)
}

// A refusal is an error that is no sign of damage.
type refusal string

func (r refusal) Error() string { return string(r) }

// Close releases the file.
func (s *Stream) Close() (err error) {
	for i, c := range slices.Backward(s.closers) {
		// A decompressor only repeats an error that reading has reported.
		if closing := c.Close(); i == 0 {
			err = closing
		}
	}
	s.closers = nil
	return err
}
