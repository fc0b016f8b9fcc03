package trace

import (
	"context"
	"errors"

	"github.com/dasdsim/dasdsim/workloads/internal/ahead"
)

// Each visits every record of a trace, and returns the reader, closed. An error from visit ends it.
func Each(ctx context.Context, f File, visit func(*Record) error) (r *Reader, err error) {
	if r, err = Open(f); err != nil {
		return nil, err
	}
	records := ahead.Of[Record](r)
	defer func() { err = errors.Join(err, records.Close()) }()
	return r, ahead.Visit(ctx, records, visit)
}
