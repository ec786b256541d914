// Package arith is the arithmetic of every format: real numbers that carry a power of the hour, and
// their distance from 1.
package arith

import (
	"errors"
	"fmt"
	"math"
	"math/big"
)

// Value is an amount of hours to some power: 1 for a time, -1 for a rate, 0 for a plain number.
// Sums, products and quotients of exact values are exact, so 0.3 - 0.1 - 0.2 is 0.
type Value struct {
	Number     float64
	Complement float64 // 1 - Number, with digits of its own
	Power      int

	exact *big.Rat // nil once a step has rounded; never changed
}

// The errors read as the end of a sentence about an expression.
var (
	ErrDivisionByZero = errors.New("divides by zero; give the divisor another value")
	ErrOverflow       = errors.New("gives a number too large to compute with; check its exponents")
	ErrUndefined      = errors.New("has no real value; check the signs of its numbers")
)

// mostBits is the size past which an exact value is rounded, since each step can double it.
const mostBits = 1 << 13

// Of returns a plain number. Where it may be near 1 and its complement is at hand, give both instead.
func Of(number float64) Value { return Value{Number: number, Complement: 1 - number} }

// Exact returns a plain number that keeps all its digits. It takes over the fraction.
func Exact(fraction *big.Rat) Value {
	var v Value
	v.Number, _ = fraction.Float64()
	rest := new(big.Int).Sub(fraction.Denom(), fraction.Num())
	v.Complement, _ = new(big.Rat).SetFrac(rest, fraction.Denom()).Float64()
	if fraction.Num().BitLen()+fraction.Denom().BitLen() <= mostBits {
		v.exact = fraction
	}
	return v
}

// In returns the value with a power of the hour.
func (v Value) In(power int) Value {
	v.Power = power
	return v
}

// Equal reports whether two values are the same. Unlike ==, it does not ask how they came about.
func (v Value) Equal(w Value) bool {
	return v.Number == w.Number && v.Complement == w.Complement && v.Power == w.Power
}

// Underflows reports whether the value is exactly known not to be 0, and yet smaller than least.
func (v Value) Underflows(least float64) bool {
	return v.exact != nil && v.exact.Sign() != 0 && math.Abs(v.Number) < least
}

func (v Value) isNearOne() bool { return math.Abs(v.Complement) < 0.5 }

// carried returns a result whose complement was found apart from it, if it is near enough 1 to need that.
func carried(number, complement float64) Value {
	if math.Abs(complement) < 0.5 {
		return Value{Number: number, Complement: complement}
	}
	return Of(number)
}

// Measure names what a power of the hour measures, as a message would.
func Measure(power int) string {
	switch power {
	case 0:
		return "a plain number"
	case 1:
		return "a time"
	case -1:
		return "a rate"
	}
	return fmt.Sprintf("a time to the power %d", power)
}

func finite(v Value) (Value, error) {
	switch {
	case math.IsNaN(v.Number):
		return Value{}, ErrUndefined
	case math.IsInf(v.Number, 0):
		return Value{}, ErrOverflow
	}
	return v, nil
}

func mismatch(verb string, a, b Value) error {
	remedy := "give both as times or both as rates"
	if a.Power == 0 || b.Power == 0 {
		remedy = "give each time and each rate its unit"
	}
	return fmt.Errorf("%s %s and %s, whose units differ; %s", verb, Measure(a.Power), Measure(b.Power), remedy)
}
