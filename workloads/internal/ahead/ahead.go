// Package ahead reads a stream on a second core, so that parsing and
// decompressing a trace overlap with the use of it.
package ahead

import (
	"io/fs"
	"runtime"
)

const (
	batchSize = 2048
	batches   = 4
)

// A Stream gives items until it returns an error.
type Stream[T any] interface {
	Next(item *T) error
	Close() error
}

// A batch is some items, and the error that came after them.
type batch[T any] struct {
	items []T
	err   error
}

type reader[T any] struct {
	from        Stream[T]
	size        int // of a batch
	full, empty chan *batch[T]
	stop        chan struct{}

	current *batch[T]
	next    int
}

// Of returns a stream with the same items and the same end. Until that is closed,
// which closes from too, nothing else may use from. With one core it is from itself.
func Of[T any](from Stream[T]) Stream[T] { return inBatches(from, batchSize) }

func inBatches[T any](from Stream[T], size int) Stream[T] {
	if runtime.GOMAXPROCS(0) == 1 {
		return from
	}
	r := &reader[T]{
		from: from, size: size, full: make(chan *batch[T], batches), empty: make(chan *batch[T], batches),
		stop: make(chan struct{}), current: new(batch[T]),
	}
	for range batches - 1 {
		r.empty <- new(batch[T])
	}
	go r.read()
	return r
}

func (r *reader[T]) read() {
	defer close(r.full)
	for more := true; more; {
		select {
		case b := <-r.empty:
			b.fill(r.from, r.size)
			more = b.err == nil
			r.full <- b
		case <-r.stop:
			return
		}
	}
}

func (b *batch[T]) fill(from Stream[T], size int) {
	if b.items == nil {
		b.items = make([]T, size)
	}
	for i := range b.items {
		if err := from.Next(&b.items[i]); err != nil {
			b.items, b.err = b.items[:i], err
			return
		}
	}
}

func (r *reader[T]) Next(item *T) error {
	for r.next == len(r.current.items) {
		if r.current.err != nil {
			return r.current.err
		}
		r.empty <- r.current
		r.current, r.next = <-r.full, 0
	}
	*item = r.current.items[r.next]
	r.next++
	return nil
}

// Close waits for the reading to stop. It may be called again.
func (r *reader[T]) Close() error {
	select {
	case <-r.stop:
	default:
		close(r.stop)
	}
	for range r.full {
		continue
	}
	r.current, r.next = &batch[T]{err: fs.ErrClosed}, 0
	return r.from.Close()
}
