package model

import (
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/arith"
)

// Dimension is what a quantity measures.
type Dimension uint8

// The dimensions. A Bare number takes the dimension of the place where it is used.
const (
	Bare     Dimension = iota
	Fraction           // from 0 to 1
	Time               // hours
	Rate               // per hour
	Whole              // an integer
	Truth              // 1 or 0; only a parameter can be one
	Ratio              // of a formula whose units cancel; it can stand for a Fraction or a Whole
	Compound           // another power of a time; only a parameter can be one
)

// Quantity is a number in base units. A nil *Quantity is a key that the file does not have.
type Quantity struct {
	Value     float64
	Dimension Dimension

	// Complement is 1 - Value, worked out in decimal so that 0.999999999999 keeps its distance from 1.
	Complement float64

	// Known is false for a number that was left blank, or whose parameter was.
	Known bool

	Text      string     // as written, or as its parameter was; of a formula, its result
	Formula   string     // the formula that it came from, if any
	Parameter string     // the parameter that it came from, if any
	Pos       source.Pos // where it is used

	amount arith.Value // what formulas compute with
}

func quantityOf(amount arith.Value, dimension Dimension) Quantity {
	return Quantity{Value: amount.Number, Complement: amount.Complement, Dimension: dimension, Known: true, amount: amount}
}

// power is that of the hour in a time or a rate, and otherwise 0.
func (d Dimension) power() int {
	switch d {
	case Time:
		return 1
	case Rate:
		return -1
	}
	return 0
}

// Amount returns a quantity that was read or worked out, for further arithmetic.
func (q Quantity) Amount() arith.Value { return q.amount }

// IsKnown reports whether the quantity is present and has a value.
func (q *Quantity) IsKnown() bool { return q != nil && q.Known }

// Int returns a whole quantity, or fallback when it is absent or blank.
func (q *Quantity) Int(fallback int) int {
	if !q.IsKnown() {
		return fallback
	}
	return int(q.Value)
}
