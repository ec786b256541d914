// Package parallel spreads independent pieces of work over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers is how many pieces it pays to cut one computation into.
func Workers() int { return min(runtime.GOMAXPROCS(0), 16) }

// Each calls work for every number below count, and returns when all are done. A panic in any of
// them is raised again in the caller, where it can be contained.
func Each(count int, work func(i int)) {
	if count == 1 {
		work(0)
		return
	}
	var (
		next    atomic.Int64
		crashed atomic.Pointer[any]
		group   sync.WaitGroup
	)
	run := func() {
		defer func() {
			if cause := recover(); cause != nil {
				crashed.Store(&cause)
			}
		}()
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	for range min(count, runtime.GOMAXPROCS(0)) - 1 {
		group.Go(run)
	}
	run()
	group.Wait()
	if cause := crashed.Load(); cause != nil {
		panic(*cause)
	}
}
