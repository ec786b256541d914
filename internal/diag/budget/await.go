package budget

import "context"

// Await runs a library's call that cannot be interrupted, and stops waiting for it when ctx ends.
// The call then runs on unheard, so it must share nothing that changes. Its panic is the caller's.
func Await[T any](ctx context.Context, call func() T) (result T, finished bool) {
	if ctx == nil || ctx.Done() == nil {
		return call(), true
	}
	results, panics := make(chan T, 1), make(chan any, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				panics <- cause
			}
		}()
		results <- call()
	}()
	select {
	case result = <-results:
		return result, true
	case cause := <-panics:
		panic(cause)
	case <-ctx.Done():
		return result, false
	}
}
