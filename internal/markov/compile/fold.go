package compile

import (
	"math/big"
	"strconv"

	"github.com/modellint/modellint/internal/model/guarded"
)

// Constants are added, subtracted, multiplied and divided as the decimals that they were written
// as. In floating point, 1-0.999999999999 would be wrong in its fifth digit.

const largestFraction = 4096 // bits

func literal(typ guarded.Type, value float64) *Term {
	if typ != guarded.RealType {
		return constant(typ, value, new(big.Rat).SetFloat64(value))
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'g', -1, 64))
	return constant(typ, value, exact)
}

// fold evaluates a term that reads no variable. One that faults stays as it is, since it may lie in
// a branch that is never taken.
func fold(op guarded.Op, t *Term, args []*Term) *Term {
	var state State
	value := t.Number(&state)
	switch {
	case state.Fault != nil:
		return t
	case op == guarded.OpIf && t.Type != guarded.BoolType:
		taken := args[2]
		if args[0].Value != 0 {
			taken = args[1]
		}
		return constant(t.Type, value, taken.exact)
	}
	exact := rational(op, args)
	if exact == nil || exact.Num().BitLen()+exact.Denom().BitLen() > largestFraction {
		return literal(t.Type, value)
	}
	value, _ = exact.Float64()
	return constant(t.Type, value, exact)
}

func rational(op guarded.Op, args []*Term) *big.Rat {
	for _, arg := range args {
		if arg.exact == nil {
			return nil
		}
	}
	result := new(big.Rat)
	switch {
	case op == guarded.OpNeg:
		return result.Neg(args[0].exact)
	case op == guarded.OpAdd:
		return result.Add(args[0].exact, args[1].exact)
	case op == guarded.OpSub:
		return result.Sub(args[0].exact, args[1].exact)
	case op == guarded.OpMul:
		return result.Mul(args[0].exact, args[1].exact)
	case op == guarded.OpDiv && args[1].exact.Sign() != 0:
		return result.Quo(args[0].exact, args[1].exact)
	case op == guarded.OpPow:
		return rationalPower(args[0].exact, args[1].exact)
	}
	return nil
}

func rationalPower(base, exponent *big.Rat) *big.Rat {
	power := exponent.Num()
	if !exponent.IsInt() || power.Sign() < 0 || power.BitLen() > 6 {
		return nil
	}
	return new(big.Rat).SetFrac(new(big.Int).Exp(base.Num(), power, nil), new(big.Int).Exp(base.Denom(), power, nil))
}
