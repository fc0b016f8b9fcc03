package ahead

import (
	"context"
	"errors"
	"io"
)

// Visit shows each item of a stream to a function, up to io.EOF. An error from either ends it.
func Visit[T any](ctx context.Context, from Stream[T], visit func(*T) error) (err error) {
	var item T
	for n := 0; err == nil; n++ {
		if err = from.Next(&item); err == nil {
			err = visit(&item)
		} else if errors.Is(err, io.EOF) {
			return nil
		}
		if n&0xffff == 0 && err == nil {
			err = ctx.Err()
		}
	}
	return err
}
