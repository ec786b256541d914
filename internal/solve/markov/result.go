package markov

import (
	"context"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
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

const (
	roundoff = 0x1p-52

	// negligible stands for all that underflow may have lost of a payoff of 1.
	negligible = 1e-300
)

// around returns a figure that is not negative, with a relative and an absolute error.
func around(value, relative, absolute float64) Result {
	if math.IsNaN(value) || math.IsInf(value, 0) || math.IsNaN(absolute) {
		return unknown
	}
	margin := math.Abs(value)*relative + absolute
	return Result{Value: max(0, value), Low: max(0, value-margin), High: max(0, value+margin)}
}

// between returns the middle of two bounds.
func between(low, high float64) Result {
	if math.IsInf(high, 1) {
		return Result{Value: low, Low: low, High: high}
	}
	return Result{Value: low + (high-low)/2, Low: low, High: high}
}

var unknown = Result{High: math.Inf(1)}

// plus adds a product. None of the three is negative.
func (r Result) plus(a, b Result) Result {
	return Result{r.Value + a.Value*b.Value, r.Low + a.Low*b.Low, r.High + a.High*b.High}
}

// over divides. Neither is negative.
func (r Result) over(divisor Result) Result {
	if !(divisor.Low > 0) || math.IsInf(divisor.High, 1) || math.IsInf(r.High/divisor.Low, 1) {
		return unknown
	}
	return Result{r.Value / divisor.Value, r.Low / divisor.High, r.High / divisor.Low}
}

// within cuts a result down to bounds that are known from elsewhere.
func (r Result) within(low, high float64) Result {
	clamp := func(x float64) float64 { return min(max(x, low), high) }
	return Result{Value: clamp(r.Value), Low: clamp(r.Low), High: clamp(r.High)}
}

func allCertified(results []Result) bool {
	return !slices.ContainsFunc(results, func(r Result) bool { return !r.Certified() })
}
