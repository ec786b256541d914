package arith

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Function is an operator or a function.
type Function struct {
	// Least and Most bound the number of its arguments. Most is 0 if there may be any number.
	Least, Most int

	apply func(args []Value) (Value, error)
}

// Apply works out the function. The error reads as the end of a sentence about the expression.
func (f Function) Apply(args ...Value) (Value, error) { return f.apply(args) }

// Takes reports whether the function can have so many arguments.
func (f Function) Takes(count int) bool { return count >= f.Least && (f.Most == 0 || count <= f.Most) }

// Lookup finds an operator by its sign, or a function by its name. With one argument, - negates.
func Lookup(name string) (Function, bool) {
	f, ok := functions[name]
	return f, ok
}

// FunctionNames lists the functions that are called by name.
func FunctionNames() []string {
	var names []string
	for name := range functions {
		if len(name) > 1 {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

var functions = map[string]Function{
	"+":     folded(Add),
	"-":     {Least: 1, apply: subtractOrNegate},
	"*":     folded(Multiply),
	"/":     folded(Divide),
	"^":     {Least: 2, Most: 2, apply: folded(Raise).apply},
	"min":   folded(func(a, b Value) (Value, error) { return pick(a, b, isLess(b, a)) }),
	"max":   folded(func(a, b Value) (Value, error) { return pick(a, b, isLess(a, b)) }),
	"abs":   unary(absolute),
	"sqrt":  unary(squareRoot),
	"exp":   plain("exp", func(v Value) Value { return exponential(v.Number) }),
	"ln":    plain("ln", func(v Value) Value { return Of(logarithm(v)) }),
	"log10": plain("log10", commonLogarithm),
	"floor": plain("floor", func(v Value) Value { return Of(math.Floor(v.Number)) }),
	"ceil":  plain("ceil", func(v Value) Value { return Of(math.Ceil(v.Number)) }),
}

func folded(step func(a, b Value) (Value, error)) Function {
	return Function{Least: 1, apply: func(args []Value) (Value, error) {
		result := args[0]
		for _, arg := range args[1:] {
			var err error
			result, err = step(result, arg)
			if err != nil {
				return Value{}, err
			}
		}
		return result, nil
	}}
}

func subtractOrNegate(args []Value) (Value, error) {
	if len(args) == 1 {
		return Negate(args[0]), nil
	}
	return folded(Subtract).apply(args)
}

func unary(f func(Value) (Value, error)) Function {
	return Function{Least: 1, Most: 1, apply: func(args []Value) (Value, error) { return f(args[0]) }}
}

// plain is a function of a number with no unit.
func plain(name string, f func(Value) Value) Function {
	return unary(func(v Value) (Value, error) {
		if v.Power != 0 {
			return Value{}, fmt.Errorf("takes %s of %s, where the units must cancel; give each time and each rate its unit",
				name, Measure(v.Power))
		}
		result := f(v)
		if math.IsInf(result.Number, -1) {
			return Value{}, ErrUndefined
		}
		return finite(result)
	})
}

func isLess(a, b Value) bool {
	return a.Number < b.Number || a.Number == b.Number && a.Complement > b.Complement
}

func pick(a, b Value, second bool) (Value, error) {
	switch {
	case a.Power != b.Power:
		return Value{}, mismatch("compares", a, b)
	case second:
		return b, nil
	}
	return a, nil
}

func absolute(v Value) (Value, error) {
	if v.Number < 0 {
		return Negate(v), nil
	}
	return v, nil
}

func squareRoot(v Value) (Value, error) {
	if v.Power%2 != 0 {
		return Value{}, errors.New("takes the root of " + Measure(v.Power) + "; take that of a product of two, or of a plain number")
	}
	root := math.Sqrt(v.Number)
	return finite(carried(root, v.Complement/(1+root)).In(v.Power / 2))
}

func commonLogarithm(v Value) Value {
	if v.isNearOne() {
		return Of(logarithm(v) / math.Ln10)
	}
	return Of(math.Log10(v.Number))
}
