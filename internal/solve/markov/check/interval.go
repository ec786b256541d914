package check

import (
	"math"

	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// Figures that only rounding tells apart are equal, so that P>=0.5 holds of a fair coin.
const tie = 1e-11

var anything = markov.Result{Low: math.Inf(-1), High: math.Inf(1)}

func truth(holds bool) markov.Result {
	if holds {
		return markov.Exactly(1)
	}
	return markov.Exactly(0)
}

func not(r markov.Result) markov.Result {
	return markov.Result{Value: 1 - r.Value, Low: 1 - r.High, High: 1 - r.Low}
}

// hull has the first one's value, and bounds that cover both.
func hull(a, b markov.Result) markov.Result {
	return markov.Result{Value: a.Value, Low: min(a.Low, b.Low), High: max(a.High, b.High)}
}

// reduce folds results with an operation that rises with both its arguments.
func reduce(results []markov.Result, operation func(a, b float64) float64) markov.Result {
	total := results[0]
	for _, r := range results[1:] {
		total = markov.Result{Value: operation(total.Value, r.Value), Low: operation(total.Low, r.Low), High: operation(total.High, r.High)}
	}
	return total
}

// operate applies an operator to results, by interval arithmetic.
func operate(op guarded.Op, args []markov.Result) markov.Result {
	a := args[0]
	switch op {
	case guarded.OpNot:
		return not(a)
	case guarded.OpAnd, guarded.OpMin:
		return reduce(args, math.Min)
	case guarded.OpOr, guarded.OpMax:
		return reduce(args, math.Max)
	case guarded.OpImplies:
		return reduce([]markov.Result{not(a), args[1]}, math.Max)
	case guarded.OpIf:
		taken, other := args[1], args[2]
		if a.Value == 0 {
			taken, other = other, taken
		}
		if a.Low != a.High {
			return hull(taken, other)
		}
		return taken
	case guarded.OpIff:
		return compare(guarded.OpEq, a, args[1])
	case guarded.OpEq, guarded.OpNe, guarded.OpLt, guarded.OpLe, guarded.OpGt, guarded.OpGe:
		return compare(op, a, args[1])
	}
	if f := compile.Function(op); f != nil {
		return markov.Result{Value: f(a.Value), Low: min(f(a.Low), f(a.High)), High: max(f(a.Low), f(a.High))}
	}
	return arithmetic(op, a, args[1])
}

func arithmetic(op guarded.Op, a, b markov.Result) markov.Result {
	f := compile.Operation(op)
	r := markov.Exactly(f(a.Value, b.Value))
	if a.Low == a.High && b.Low == b.High {
		return r
	}
	covers := func(x markov.Result, point float64) bool { return x.Low <= point && point <= x.High }
	// Elsewhere each operation is monotonic in both arguments, so its extremes are at the corners.
	smooth := op != guarded.OpMod && !(op == guarded.OpDiv && covers(b, 0)) &&
		!(op == guarded.OpLog && covers(b, 1)) && !(op == guarded.OpPow && covers(a, 0))
	for _, corner := range [...]float64{f(a.Low, b.Low), f(a.Low, b.High), f(a.High, b.Low), f(a.High, b.High)} {
		r.Low, r.High = min(r.Low, corner), max(r.High, corner)
	}
	if !smooth || math.IsNaN(r.Low) {
		r.Low, r.High = anything.Low, anything.High
	}
	return r
}

// compare is undecided where the bounds allow both answers.
func compare(op guarded.Op, a, b markov.Result) markov.Result {
	if span := hull(a, b); span.High-span.Low <= tie*math.Abs(span.Low) && !math.IsInf(span.Low, 0) {
		return truth(relates(op, 0, 0))
	}
	r := truth(relates(op, a.Value, b.Value))
	if a.Low < b.High {
		r = hull(r, truth(relates(op, 0, 1)))
	}
	if a.High > b.Low {
		r = hull(r, truth(relates(op, 1, 0)))
	}
	if a.Low <= b.High && b.Low <= a.High {
		r = hull(r, truth(relates(op, 0, 0)))
	}
	return r
}

func relates(op guarded.Op, a, b float64) bool {
	switch op {
	case guarded.OpEq:
		return a == b
	case guarded.OpNe:
		return a != b
	case guarded.OpLt:
		return a < b
	case guarded.OpLe:
		return a <= b
	case guarded.OpGt:
		return a > b
	}
	return a >= b
}
