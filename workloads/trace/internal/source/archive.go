package source

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"
	"sync"
	"unicode"

	"github.com/klauspost/compress/zstd"

	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads/internal/nameless"
)

const (
	// maxEntries bounds the memory that an archive's list of names can take.
	maxEntries = 100_000
	maxName    = 1024
	// fewMembers is how many of a compressed tar are each read by decompressing it anew.
	fewMembers = 3
)

// An archive is a tar or zip file. Nothing is ever written to a path that it names.
type archive struct {
	path       string
	kind       Kind
	compressed bool
	members    []member

	mutex sync.Mutex
}

type member struct {
	name     string
	entry    int   // among all in the archive
	at, size int64 // of its data, unless the archive is compressed as a whole
	zipped   zipped
	kept     *io.SectionReader // a temporary copy in zstd, or nil
}

// archives holds what has been listed, since a trace is opened several times and a compressed tar is listed only by reading it all.
var archives sync.Map // an archive's path, size and time to func() (*archive, error)

// Members returns the files in a part that is an archive, but for those that are empty or hidden; or else false.
func (p Part) Members() (members []Part, is bool, err error) {
	s, err := p.Open()
	if err != nil {
		return nil, false, err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	if kind := s.Kind(); kind != Tar && kind != Zip {
		return nil, false, nil
	}
	key := p.Path
	if info, err := os.Stat(p.Path); err == nil && info.Mode().IsRegular() {
		key = fmt.Sprint(p.Path, info.Size(), info.ModTime())
	}
	once, _ := archives.LoadOrStore(key, sync.OnceValues(func() (*archive, error) { return list(p.Path, s) }))
	a, err := once.(func() (*archive, error))()
	if err != nil {
		return nil, true, s.Fault(err)
	}
	for i, m := range a.members {
		members = append(members, Part{Path: p.Path, Member: m.name, archive: a, index: i})
	}
	return members, true, nil
}

func list(file string, s *Stream) (*archive, error) {
	a := &archive{path: file, kind: s.Kind(), compressed: s.compression != ""}
	name, read := "tar", a.listTar
	if a.kind == Zip {
		name, read = "zip", a.listZip
	}
	err := read(s)
	if _, plain := errors.AsType[refusal](err); err != nil && !plain {
		err = fmt.Errorf("the %s archive is damaged or cut short: %w", name, err)
	}
	return a, err
}

func (a *archive) listTar(s *Stream) error {
	t, err := s.tar()
	var end int64 // of the last member's data, if the archive is not compressed
	for entry := 0; err == nil; entry++ {
		var h *tar.Header
		h, err = t.Next()
		place, _ := s.file.Seek(0, io.SeekCurrent) // a failure shows in reading
		switch {
		case errors.Is(err, io.EOF) && !a.compressed && place-end < 512:
			return errors.New("it lacks the mark of its end, so members may be missing")
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, s.Reader) // to its checksum, if it is compressed
			return err
		case err != nil:
			return err
		case entry == maxEntries:
			return errTooMany
		case h.Typeflag == tar.TypeGNUSparse || h.PAXRecords["GNU.sparse.major"] != "" || h.PAXRecords["GNU.sparse.size"] != "":
			return refusal(fmt.Sprintf("its member %.100q is a sparse file, which no trace is; unpack the others", h.Name))
		case h.Typeflag == tar.TypeReg && h.Size > 0:
			a.add(h.Name, member{entry: entry, at: place, size: h.Size})
		}
		end = place + h.Size
	}
	return err
}

var errTooMany = refusal("it has more members than the limit of " + units.Count(maxEntries))

// tar reads the stream as one. What is not compressed is skipped over, and not read.
func (s *Stream) tar() (*tar.Reader, error) {
	if s.compression != "" {
		return tar.NewReader(s.Reader), nil
	}
	s.Reset(strings.NewReader(""))
	_, err := s.file.Seek(0, io.SeekStart)
	return tar.NewReader(s.file), err
}

func (a *archive) add(name string, m member) {
	name = strings.TrimPrefix(strings.ReplaceAll(name[:min(len(name), maxName)], `\`, "/"), "./")
	if strings.HasPrefix(path.Base(name), ".") || strings.Contains(name, "__MACOSX/") {
		return
	}
	// A name is only ever printed, and must not drive the terminal.
	m.name = strings.Clone(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, name))
	a.members = append(a.members, m)
}

// open returns the bytes of a member, and adds what must be closed to s.
func (a *archive) open(index int, s *Stream) (io.Reader, error) {
	a.mutex.Lock()
	m := a.members[index]
	a.mutex.Unlock()
	if m.kept != nil {
		r, err := openZstd(io.NewSectionReader(m.kept, 0, m.kept.Size()))
		if err == nil {
			s.closers = append(s.closers, r)
		}
		return r, err
	}
	whole, err := Part{Path: a.path}.Open()
	if err != nil {
		return nil, err
	}
	switch s.closers = append(s.closers, whole); {
	case a.kind == Zip:
		return m.zipped.open(io.NewSectionReader(whole.file, m.at, m.size), s)
	case !a.compressed:
		return io.NewSectionReader(whole.file, m.at, m.size), nil
	}
	t := tar.NewReader(whole.Reader)
	for range m.entry + 1 {
		if err == nil {
			_, err = t.Next()
		}
	}
	return t, cutShort(err)
}

// Prepare readies some members of one archive to be read side by side. A compressed tar can be read only from its
// start, so many of its members are copied, compressed, to a temporary file that has no name.
func Prepare(parts []Part) (err error) {
	if len(parts) <= fewMembers || !parts[0].archive.compressed {
		return nil
	}
	a := parts[0].archive
	a.mutex.Lock()
	defer a.mutex.Unlock()
	wanted := make(map[int]*member)
	for _, p := range parts {
		if m := &a.members[p.index]; m.kept == nil {
			wanted[m.entry] = m
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	whole, err := Part{Path: a.path}.Open()
	if err != nil {
		return err
	}
	if err = keep(tar.NewReader(whole.Reader), wanted); err != nil {
		err = fmt.Errorf("%s: cannot keep a temporary copy of its members: %w", whole.name, err)
	}
	return errors.Join(err, whole.Close())
}

func keep(t *tar.Reader, wanted map[int]*member) error {
	copies, err := nameless.File()
	if err != nil {
		return err
	}
	// The window is small, since all the members are open at once.
	z, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<16), zstd.WithEncoderConcurrency(1))
	var from, to int64
	for entry := 0; len(wanted) > 0 && err == nil; entry++ {
		if _, err = t.Next(); err != nil || wanted[entry] == nil {
			continue
		}
		z.Reset(copies)
		_, err = io.Copy(z, t)
		if err = errors.Join(err, z.Close()); err == nil {
			to, err = copies.Seek(0, io.SeekCurrent)
		}
		if err == nil {
			wanted[entry].kept, from = io.NewSectionReader(copies, from, to-from), to
			delete(wanted, entry)
		}
	}
	return err
}
