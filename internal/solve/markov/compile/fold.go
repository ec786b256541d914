package compile

import (
	"math/big"
	"strconv"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// Constants are added, subtracted, multiplied and divided as the decimals that they were written
// as. In floating point, 1-0.999999999999 would be wrong in its fifth digit.

const largestFraction = 4096 // bits

// fraction returns the exact value of a constant, or nil if it has none. Unless folding gave one,
// it is the shortest decimal that reads back as the value.
func (t *Term) fraction() *big.Rat {
	if t.exact != nil || !t.IsConstant {
		return t.exact
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(t.Value, 'g', -1, 64))
	return exact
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
		return constant(t.Type, value, nil)
	}
	value, _ = exact.Float64()
	return constant(t.Type, value, exact)
}

func rational(op guarded.Op, args []*Term) *big.Rat {
	exact := make([]*big.Rat, len(args))
	for i, arg := range args {
		exact[i] = arg.fraction()
		if exact[i] == nil {
			return nil
		}
	}
	result := new(big.Rat)
	switch {
	case op == guarded.OpNeg:
		return result.Neg(exact[0])
	case op == guarded.OpAdd:
		return result.Add(exact[0], exact[1])
	case op == guarded.OpSub:
		return result.Sub(exact[0], exact[1])
	case op == guarded.OpMul:
		return result.Mul(exact[0], exact[1])
	case op == guarded.OpDiv && exact[1].Sign() != 0:
		return result.Quo(exact[0], exact[1])
	case op == guarded.OpPow:
		return rationalPower(exact[0], exact[1])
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
