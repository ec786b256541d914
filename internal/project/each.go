package project

import (
	"context"

	"github.com/modellint/modellint/internal/algo/parallel"
)

// Each calls work for 0 to count-1 on all cores. If ctx ends, the work is incomplete and the error says so.
func Each(ctx context.Context, count int, work func(i int)) error {
	parallel.Each(count, func(i int) {
		if ctx.Err() == nil {
			work(i)
		}
	})
	return context.Cause(ctx)
}
