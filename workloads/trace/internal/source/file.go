// Package source finds the bytes of a trace: in a file or a pipe, under any compression, or in an archive.
//
// [Part.Members] lists an archive, [Part.Open] gives a [Stream], and [Stream.Kind] tells what that holds.
package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"

	"golang.org/x/term"

	"github.com/dasdsim/dasdsim/configs"
	"github.com/dasdsim/dasdsim/workloads/internal/nameless"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Name returns what messages call a path.
func Name(path string) string {
	if path == Stdin {
		return "standard input"
	}
	return path
}

// A randomFile can be read at any place, as a zip archive must be.
type randomFile interface {
	io.ReadSeekCloser
	io.ReaderAt
}

type section struct{ *io.SectionReader }

func (section) Close() error { return nil }

func sectionOf(r io.ReaderAt, size int64) section { return section{io.NewSectionReader(r, 0, size)} }

// openFile opens a file, standard input or a built-in trace, from its beginning.
func openFile(path string) (randomFile, error) {
	if path == Stdin {
		return spooled(path)
	}
	info, err := os.Stat(path)
	if err != nil || info.IsDir() {
		if data, ok := configs.Trace(path); ok {
			return sectionOf(bytes.NewReader(data), int64(len(data))), nil
		}
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("there is no such file")
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a directory; name the files in it")
	case !info.Mode().IsRegular():
		return spooled(path)
	}
	return os.Open(path)
}

// spools holds what came from pipes, by path. A pipe gives its bytes only once
// to a process, and a trace is read several times.
var spools sync.Map // string to func() (*io.SectionReader, error)

func spooled(path string) (randomFile, error) {
	once, _ := spools.LoadOrStore(path, sync.OnceValues(func() (*io.SectionReader, error) { return spool(path) }))
	whole, err := once.(func() (*io.SectionReader, error))()
	if err != nil {
		return nil, err
	}
	return sectionOf(whole, whole.Size()), nil
}

func spool(path string) (_ *io.SectionReader, err error) {
	in := os.Stdin
	if path != Stdin {
		if in, err = os.Open(path); err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, in.Close()) }()
	}
	if term.IsTerminal(int(in.Fd())) {
		return nil, errors.New("it is a terminal; pipe a trace in, or name a file")
	}
	// A device could fill the temporary directory, so its start must pass for a trace.
	head := make([]byte, sniffLength)
	n, err := io.ReadFull(in, head)
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return io.NewSectionReader(bytes.NewReader(head), 0, int64(n)), nil
	case err != nil:
		return nil, err
	case kindOf(head) == Foreign && compression(head) == nil:
		return nil, refusal(adviceOn(head, path))
	}
	copied, err := nameless.File()
	if err != nil {
		return nil, fmt.Errorf("cannot keep a temporary copy: %w", err)
	}
	size, err := io.Copy(copied, io.MultiReader(bytes.NewReader(head), in))
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot keep a temporary copy: %w", err), copied.Close())
	}
	return io.NewSectionReader(copied, 0, size), nil
}
