package arith

import (
	"errors"
	"math"
	"math/big"
)

// Negate returns -v.
func Negate(v Value) Value {
	if v.exact != nil {
		return Exact(new(big.Rat).Neg(v.exact)).In(v.Power)
	}
	return Of(-v.Number).In(v.Power)
}

// Add returns a + b.
func Add(a, b Value) (Value, error) {
	if a.Power != b.Power {
		return Value{}, mismatch("adds", a, b)
	}
	if a.exact != nil && b.exact != nil {
		return finite(Exact(new(big.Rat).Add(a.exact, b.exact)).In(a.Power))
	}
	if a.Number < b.Number {
		a, b = b, a
	}
	if b.Number < 0 {
		return Subtract(a, Negate(b))
	}
	return finite(carried(a.Number+b.Number, difference(a.Complement, b.Number)).In(a.Power))
}

// difference takes a remainder that is only the rounding of x and y for 0.
func difference(x, y float64) float64 {
	const rounding = 0x1p-50
	if math.Abs(x-y) <= rounding*math.Abs(x) {
		return 0
	}
	return x - y
}

// Subtract returns a - b.
func Subtract(a, b Value) (Value, error) {
	switch {
	case a.Power != b.Power:
		return Value{}, mismatch("takes the difference of", a, b)
	case a.exact != nil && b.exact != nil:
		return finite(Exact(new(big.Rat).Sub(a.exact, b.exact)).In(a.Power))
	case a.Complement == 0 || a.isNearOne() && b.isNearOne():
		return finite(carried(b.Complement-a.Complement, a.Complement+b.Number).In(a.Power))
	}
	return finite(carried(a.Number-b.Number, difference(b.Number, -a.Complement)).In(a.Power))
}

// Multiply returns a × b.
func Multiply(a, b Value) (Value, error) {
	product := Of(a.Number * b.Number)
	switch {
	case a.exact != nil && b.exact != nil:
		product = Exact(new(big.Rat).Mul(a.exact, b.exact))
	case a.isNearOne() && b.isNearOne():
		// The conversion forbids a fused multiply-add, which only some processors have.
		product = carried(product.Number, a.Complement+float64(a.Number*b.Complement))
	}
	return finite(product.In(a.Power + b.Power))
}

// Divide returns a / b.
func Divide(a, b Value) (Value, error) {
	if b.Number == 0 {
		return Value{}, ErrDivisionByZero
	}
	quotient := Of(a.Number / b.Number)
	switch {
	case a.exact != nil && b.exact != nil:
		quotient = Exact(new(big.Rat).Quo(a.exact, b.exact))
	case a.isNearOne() && b.isNearOne():
		quotient = carried(quotient.Number, (a.Complement-b.Complement)/b.Number)
	}
	return finite(quotient.In(a.Power - b.Power))
}

// Raise returns a to the power b.
func Raise(a, b Value) (Value, error) {
	const mostPower = 100
	power := b.Number * float64(a.Power)
	switch {
	case b.Power != 0:
		return Value{}, errors.New("has " + Measure(b.Power) + " as an exponent; give a plain number")
	case power != math.Trunc(power) || math.Abs(power) > mostPower:
		return Value{}, errors.New("has a power that does not fit its units; raise a time or a rate to a small whole number")
	case a.Number == 0 && b.Number < 0:
		return Value{}, ErrDivisionByZero
	}
	return finite(raised(a, b).In(int(power)))
}

func raised(a, b Value) Value {
	if a.exact != nil && b.exact != nil && b.exact.IsInt() {
		size := a.exact.Num().BitLen() + a.exact.Denom().BitLen()
		if math.Abs(b.Number)*float64(size) <= mostBits {
			times := new(big.Int).Abs(b.exact.Num())
			over, under := new(big.Int).Exp(a.exact.Num(), times, nil), new(big.Int).Exp(a.exact.Denom(), times, nil)
			if b.Number < 0 {
				over, under = under, over
			}
			return Exact(new(big.Rat).SetFrac(over, under))
		}
	}
	if a.Number <= 0 {
		return Of(math.Pow(a.Number, b.Number))
	}
	viaLogarithm := exponential(b.Number * logarithm(a))
	if math.Abs(a.Complement) < 1e-3 { // the power would magnify the rounding of a.Number
		return viaLogarithm
	}
	return carried(math.Pow(a.Number, b.Number), viaLogarithm.Complement)
}

func exponential(x float64) Value { return carried(math.Exp(x), -math.Expm1(x)) }

func logarithm(v Value) float64 {
	if v.isNearOne() {
		return math.Log1p(-v.Complement)
	}
	return math.Log(v.Number)
}
