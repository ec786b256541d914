package markov

import (
	"context"
	"math"

	"github.com/modellint/modellint/internal/limit"
)

// Tolerance is the relative error within which a result counts as certified.
const Tolerance = 1e-6

// Options is what all long work needs. The zero value has the default limits and never stops.
type Options struct {
	Context  context.Context
	Limits   limit.Values
	Progress func(status string)
}

// Err returns the context's error, if it is done.
func (o Options) Err() error {
	if o.Context == nil {
		return nil
	}
	return o.Context.Err()
}

// Tell reports progress, if anyone listens.
func (o Options) Tell(status string) {
	if o.Progress != nil {
		o.Progress(status)
	}
}

// Result is a figure with bounds on its true value.
type Result struct{ Value, Low, High float64 }

// Exactly returns a result with no error.
func Exactly(value float64) Result { return Result{value, value, value} }

// Certified reports whether the value is within Tolerance of the truth. Otherwise the work ran into
// limit.ChainWork or the range of floating point, and only the bounds can be relied on.
func (r Result) Certified() bool {
	if r.Low == r.High {
		return true
	}
	return !math.IsInf(r.Value, 0) && max(r.High-r.Value, r.Value-r.Low) <= Tolerance*math.Abs(r.Value)
}
