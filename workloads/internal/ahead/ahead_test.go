package ahead

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"
	"testing/iotest"
)

var errEnd = errors.New("the end")

// counter gives the numbers below end.
type counter struct {
	next, end int
	closed    bool
}

func (c *counter) Next(n *int) error {
	if c.closed {
		panic("read after Close")
	}
	if c.next == c.end {
		return errEnd
	}
	*n = c.next
	c.next++
	return nil
}

func (c *counter) Close() error {
	c.closed = true
	return nil
}

func TestItemsAndTheErrorComeInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for _, end := range []int{0, 1, batchSize - 1, batchSize, batchSize + 1, 10 * batchSize} {
		s, n := Of[int](&counter{end: end}), 0
		for want := range end {
			if err := s.Next(&n); err != nil || n != want {
				t.Fatalf("item %d of %d is %d, with the error %v", want, end, n, err)
			}
		}
		for range 2 {
			if err := s.Next(&n); !errors.Is(err, errEnd) {
				t.Errorf("after %d items the error is %v", end, err)
			}
		}
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	}
}

func TestCloseStopsAnEndlessStream(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	c, n := &counter{end: -1}, 0
	s := Of[int](c)
	if err := errors.Join(s.Next(&n), s.Close(), s.Close()); err != nil || !c.closed || c.next > batches*batchSize {
		t.Errorf("the stream is left as %+v, with the error %v", *c, err)
	}
	if s.Next(&n) == nil {
		t.Error("a closed stream gave an item")
	}
}

func TestBytesAndTheErrorComeInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	data := make([]byte, head+40*chunkSize)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	for cores := 1; cores <= 2; cores++ {
		runtime.GOMAXPROCS(cores)
		for _, length := range []int{0, head, head + 1, head + 3*chunkSize + 5, len(data)} {
			from := iotest.DataErrReader(io.MultiReader(bytes.NewReader(data[:length]), iotest.ErrReader(errEnd)))
			r := Bytes(io.NopCloser(from))
			got, err := io.ReadAll(r)
			if !bytes.Equal(got, data[:length]) || !errors.Is(err, errEnd) || r.Close() != nil {
				t.Errorf("on %d cores, %d bytes came as %d, with the error %v", cores, length, len(got), err)
			}
			if _, apart := r.(*byteReader).chunks.(*reader[[]byte]); length == len(data) && apart != (cores == 2) {
				t.Errorf("on %d cores, reading on another is %v", cores, apart)
			}
		}
	}
}
