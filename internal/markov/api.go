package markov

import "errors"

var errPending = errors.New("the solver is not written yet")

// ReachWithin returns the probability of reaching a goal state from the given one within the time.
// The only error is the context's.
func ReachWithin(opt Options, c *Chain, from int, goal []bool, time float64) (Result, error) {
	return Result{}, errPending
}

// Reach returns the probability of ever reaching a goal state from the given one.
func Reach(opt Options, c *Chain, from int, goal []bool) (Result, error) {
	return Result{}, errPending
}

// MeanTime returns the mean time to reach a goal state from the given one. It is infinite if the
// goal may be missed.
func MeanTime(opt Options, c *Chain, from int, goal []bool) (Result, error) {
	return Result{}, errPending
}
