package project

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work for 0 to count-1 on all cores. If ctx ends, the work is incomplete and the error says so.
func Each(ctx context.Context, count int, work func(i int)) error {
	var taken atomic.Int64
	share := func() {
		for i := int(taken.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(taken.Add(1)) - 1 {
			work(i)
		}
	}
	var others sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(share)
	}
	share()
	others.Wait()
	return context.Cause(ctx)
}
