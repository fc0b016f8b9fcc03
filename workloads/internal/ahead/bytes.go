package ahead

import "io"

const (
	chunkSize      = 1 << 16
	chunksInABatch = 4
	// Many readers want only the head of a file, so reading ahead begins after this much.
	head = 1 << 20
)

// Bytes is [Of] for a reader that is slow, as one that decompresses is.
func Bytes(from io.ReadCloser) io.ReadCloser { return &byteReader{from: from} }

type byteReader struct {
	from   io.ReadCloser
	given  int            // before there are chunks
	chunks Stream[[]byte] // or nil
	chunk  []byte
	at     int // in chunk
}

func (r *byteReader) Read(b []byte) (int, error) {
	if r.chunks == nil {
		n, err := r.from.Read(b)
		if r.given += n; r.given > head && err == nil {
			r.chunks = inBatches[[]byte](&chunker{ReadCloser: r.from}, chunksInABatch)
		}
		return n, err
	}
	for r.at == len(r.chunk) {
		if err := r.chunks.Next(&r.chunk); err != nil {
			return 0, err
		}
		r.at = 0
	}
	n := copy(b, r.chunk[r.at:])
	r.at += n
	return n, nil
}

func (r *byteReader) Close() error {
	if r.chunks != nil {
		return r.chunks.Close()
	}
	return r.from.Close()
}

// A chunker fills each chunk in the room that it already has.
type chunker struct {
	io.ReadCloser
	err error // that came after the last chunk
}

func (c *chunker) Next(chunk *[]byte) error {
	if c.err != nil {
		return c.err
	}
	if cap(*chunk) == 0 {
		*chunk = make([]byte, chunkSize)
	}
	// Not io.ReadFull: its error for a short last chunk is the one that a decompressor gives for a file that was cut short.
	room, filled := (*chunk)[:chunkSize], 0
	for n := 0; filled < len(room) && c.err == nil; filled += n {
		n, c.err = c.Read(room[filled:])
	}
	*chunk = room[:filled]
	return nil
}
