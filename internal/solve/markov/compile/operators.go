package compile

import (
	"math"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// Integers are held as floats, which is exact up to here.
const largestInteger = 1 << 53

func condition(op guarded.Op, args []*Term) func(*State) bool {
	switch op {
	case guarded.OpNot:
		a := args[0].Holds
		return func(s *State) bool { return !a(s) }
	case guarded.OpAnd, guarded.OpOr:
		decisive := op == guarded.OpOr
		return func(s *State) bool {
			for _, arg := range args {
				if arg.Holds(s) == decisive {
					return decisive
				}
			}
			return !decisive
		}
	case guarded.OpImplies:
		a, b := args[0].Holds, args[1].Holds
		return func(s *State) bool { return !a(s) || b(s) }
	case guarded.OpIf:
		test, a, b := args[0].Holds, args[1].Holds, args[2].Holds
		return func(s *State) bool {
			if test(s) {
				return a(s)
			}
			return b(s)
		}
	}
	return comparison(op, args[0], args[1])
}

func comparison(op guarded.Op, left, right *Term) func(*State) bool {
	a, b := left.Number, right.Number
	switch op {
	case guarded.OpNe:
		return func(s *State) bool { return a(s) != b(s) }
	case guarded.OpLt:
		return func(s *State) bool { return a(s) < b(s) }
	case guarded.OpLe:
		return func(s *State) bool { return a(s) <= b(s) }
	case guarded.OpGt:
		return func(s *State) bool { return a(s) > b(s) }
	case guarded.OpGe:
		return func(s *State) bool { return a(s) >= b(s) }
	}
	if index, value := left.variable-1, right.Value; index >= 0 && right.IsConstant {
		return func(s *State) bool { return float64(s.Values[index]) == value }
	}
	return func(s *State) bool { return a(s) == b(s) }
}

func arithmetic(e *guarded.Expr, result guarded.Type, args []*Term) func(*State) float64 {
	compute := unchecked(e.Op, args)
	if result != guarded.IntType || e.Op == guarded.OpIf {
		return compute
	}
	if index := args[0].variable - 1; index >= 0 && (e.Op == guarded.OpAdd || e.Op == guarded.OpSub) &&
		args[1].IsConstant && math.Abs(args[1].Value) < math.MaxInt32 {
		step := Operation(e.Op)(0, args[1].Value)
		return func(s *State) float64 { return float64(s.Values[index]) + step }
	}
	return func(s *State) float64 {
		value := compute(s)
		if (value != math.Trunc(value) || math.Abs(value) >= largestInteger) && s.Fault == nil {
			s.Fault = guarded.Errorf(guarded.BadValue, e.Pos, "%q gives %v here, which is not an integer that can be computed with", e.Op, value)
		}
		return value
	}
}

func unchecked(op guarded.Op, args []*Term) func(*State) float64 {
	a := args[0].Number
	if op == guarded.OpIf {
		test, then, otherwise := args[0].Holds, args[1].Number, args[2].Number
		return func(s *State) float64 {
			if test(s) {
				return then(s)
			}
			return otherwise(s)
		}
	}
	if function := Function(op); function != nil {
		return func(s *State) float64 { return function(a(s)) }
	}
	operation, rest := Operation(op), args[1:]
	return func(s *State) float64 {
		value := a(s)
		for _, arg := range rest {
			value = operation(value, arg.Number(s))
		}
		return value
	}
}

// Function returns the meaning of an arithmetic operator with one argument, or nil.
func Function(op guarded.Op) func(float64) float64 {
	switch op {
	case guarded.OpNeg:
		return func(a float64) float64 { return 0 - a }
	case guarded.OpFloor:
		return math.Floor
	case guarded.OpCeil:
		return math.Ceil
	case guarded.OpRound:
		return roundHalfUp
	}
	return nil
}

// roundHalfUp does not add 0.5 first, since that sum may itself round up.
func roundHalfUp(a float64) float64 {
	below := math.Floor(a)
	if a-below >= 0.5 {
		return below + 1
	}
	return below
}

// Operation returns the meaning of an arithmetic operator with two arguments. Min and Max take
// more by applying it again.
func Operation(op guarded.Op) func(a, b float64) float64 {
	switch op {
	case guarded.OpAdd:
		return func(a, b float64) float64 { return a + b }
	case guarded.OpSub:
		return func(a, b float64) float64 { return a - b }
	case guarded.OpMul:
		return func(a, b float64) float64 { return a * b }
	case guarded.OpDiv:
		return func(a, b float64) float64 { return a / b }
	case guarded.OpMin:
		return math.Min
	case guarded.OpMax:
		return math.Max
	case guarded.OpPow:
		return math.Pow
	case guarded.OpLog:
		return func(a, b float64) float64 { return math.Log(a) / math.Log(b) }
	}
	return modulo
}

func modulo(a, b float64) float64 {
	rest := math.Mod(a, b)
	if rest < 0 {
		return rest + math.Abs(b)
	}
	return rest
}
