package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/model/arith"
)

// Formula is arithmetic on numbers, units and parameters, such as (1 - beta) * 40 FIT.
type Formula struct {
	text string
	root *term
}

// term is a literal, a name, or an operator or a function with its arguments.
type term struct {
	operator   string
	args       []*term
	name       string
	value      Quantity // of a literal, or of one of a unit
	start, end int      // in the text; of an operation, only its sign
	enclosed   bool     // in parentheses
}

// inUnit is the operator of a unit that follows anything but a number.
const inUnit = "unit"

func (t *term) isLiteral() bool { return t.operator == "" && t.name == "" }

// FormulaError is a mistake in a formula. It reads as the end of a sentence about the text.
type FormulaError struct {
	Offset int // in bytes
	Err    error

	// NoArithmetic says that no operator came before the mistake, so the text may be meant as one number or name.
	NoArithmetic bool
}

func (e *FormulaError) Error() string { return e.Err.Error() }
func (e *FormulaError) Unwrap() error { return e.Err }

// Leaf is a name or a literal in a formula.
type Leaf struct {
	Name       string   // empty for a literal
	Literal    Quantity // not Known for a name
	Start, End int      // in the text, in bytes

	// Raises and Lowers say what more of it may do to the result, while no part is negative.
	Raises, Lowers bool
}

// Leaves lists the names and literals in the order of the text.
func (f *Formula) Leaves() []Leaf { return f.root.leaves(nil, true, false) }

// Names lists the leaves that are names.
func (f *Formula) Names() []Leaf {
	return slices.DeleteFunc(f.Leaves(), func(o Leaf) bool { return o.Name == "" })
}

// IsOneLeaf reports whether the formula has no operator.
func (f *Formula) IsOneLeaf() bool { return f.root.operator == "" }

// HasFraction reports whether a unit such as % stands anywhere in the formula.
func (f *Formula) HasFraction() bool { return f.root.hasFraction() }

func (t *term) hasFraction() bool {
	return t.value.Dimension == Fraction || slices.ContainsFunc(t.args, (*term).hasFraction)
}

func (t *term) leaves(list []Leaf, raises, lowers bool) []Leaf {
	if t.operator == "" {
		return append(list, Leaf{t.name, t.value, t.start, t.end, raises, lowers})
	}
	for i, arg := range t.args {
		switch {
		case t.operator == "-" && i == len(t.args)-1, t.operator == "/" && i == 1:
			list = arg.leaves(list, lowers, raises)
		case t.operator == "^" && (i == 1 || !t.args[1].isLiteral()), t.operator == "abs":
			list = arg.leaves(list, true, true)
		case t.operator == "*" && t.args[1-i].isNegated():
			list = arg.leaves(list, lowers, raises)
		default:
			list = arg.leaves(list, raises, lowers)
		}
	}
	return list
}

// isNegated knows the likes of -lambda and -2 * lambda.
func (t *term) isNegated() bool {
	if t.operator == "*" || t.operator == "/" {
		return t.args[0].isNegated() != t.args[1].isNegated()
	}
	return t.operator == "-" && len(t.args) == 1
}

// Evaluate works out the formula, given the quantity of each name. The result is not Known if one of
// those is not. The error is a *FormulaError.
func (f *Formula) Evaluate(valueOf func(name string) Quantity) (Quantity, error) {
	result, err := f.root.evaluate(valueOf)
	if err != nil {
		return Quantity{}, err
	}
	result.Formula, result.Parameter = f.text, ""
	if result.Known && !f.IsOneLeaf() {
		result.Text = FormatValue(result.amount)
	}
	return result, nil
}

func (t *term) evaluate(valueOf func(string) Quantity) (Quantity, error) {
	if t.name != "" {
		return valueOf(t.name), nil
	}
	if t.isLiteral() {
		return t.value, nil
	}
	args := make([]Quantity, len(t.args))
	for i, arg := range t.args {
		var err error
		args[i], err = arg.evaluate(valueOf)
		if err != nil {
			return Quantity{}, err
		}
		if args[i].Dimension == Truth {
			err = fmt.Errorf("computes with %q, which is true or false; give it a number", arg.name)
			return Quantity{}, &FormulaError{Offset: arg.start, Err: err}
		}
	}
	if slices.ContainsFunc(args, func(arg Quantity) bool { return !arg.Known }) {
		return Quantity{}, nil
	}
	result, err := t.operate(args)
	if err != nil {
		return Quantity{}, &FormulaError{Offset: t.start, Err: err}
	}
	return result, nil
}

func (t *term) operate(args []Quantity) (Quantity, error) {
	operator := t.operator
	if operator == inUnit {
		if power := args[0].amount.Power; power != 0 && power+t.value.amount.Power != 0 || power < 0 {
			return Quantity{}, errors.New("gives a unit to what is " + arith.Measure(power) + " already; remove the unit")
		}
		operator, args = "*", append(args, t.value)
	}
	amounts := make([]arith.Value, len(args))
	for i, arg := range args {
		amounts[i] = arg.amount
	}
	function, _ := arith.Lookup(operator)
	amount, err := function.Apply(amounts...)
	if err != nil {
		return Quantity{}, err
	}
	if math.Abs(amount.Number) > largestNumber || amount.Underflows(smallestNumber) {
		return Quantity{}, fmt.Errorf("gives a number that %w", errOutOfRange)
	}
	dimension := dimensionOfResult(operator, amount.Power, args)
	if t.operator == inUnit && dimension == Bare {
		dimension = t.value.Dimension
	}
	return quantityOf(amount, dimension), nil
}

// dimensionOfResult lets a result be Bare, and so take the unit of its key, only if no time or rate
// went into it. A share of a bare number is bare, since that number may be a rate.
func dimensionOfResult(operator string, power int, args []Quantity) Dimension {
	switch {
	case power == 1:
		return Time
	case power == -1:
		return Rate
	case power != 0:
		return Compound
	}
	bare, fractions := 0, 0
	for _, arg := range args {
		switch arg.Dimension {
		case Bare:
			bare++
		case Fraction:
			fractions++
		default:
			return Ratio
		}
	}
	scales := operator == "*" || operator == "/" || operator == "floor" || operator == "ceil"
	if fractions == 0 || scales && bare > 0 {
		return Bare
	}
	return Fraction
}

// FormatValue writes a value as the text of a quantity. Fifteen digits drop the noise of converting
// units, and a number too near 1 for its digits to show is written as a difference.
func FormatValue(v arith.Value) string {
	shortest := func(number float64) string { return strconv.FormatFloat(number, 'g', -1, 64) }
	rounded := strconv.FormatFloat(v.Number, 'g', 15, 64)
	switch {
	case v.Power == 1:
		return rounded + " h"
	case v.Power == -1:
		return rounded + " /h"
	case v.Power != 0:
		return fmt.Sprintf("%s h^%d", rounded, v.Power)
	case v.Complement <= 0 || v.Complement > 1e-3:
		return shortest(v.Number)
	}
	written, err := ParseQuantity(shortest(v.Number))
	if err == nil && math.Abs(written.Complement/v.Complement-1) < 1e-12 {
		return written.Text
	}
	return "1 - " + shortest(v.Complement)
}

// ParseConstant reads a number with its unit, or arithmetic on such numbers alone.
// The error reads as the end of a sentence about the text.
func ParseConstant(text string) (Quantity, error) {
	quantity, literalErr := ParseQuantity(text)
	if literalErr == nil {
		return quantity, nil
	}
	formula, err := ParseFormula(strings.TrimSpace(text), nil)
	if mistake, ok := errors.AsType[*FormulaError](err); ok {
		if mistake.NoArithmetic {
			return Quantity{}, literalErr
		}
		return Quantity{}, err
	}
	if names := formula.Names(); len(names) > 0 {
		if formula.IsOneLeaf() {
			return Quantity{}, literalErr
		}
		return Quantity{}, fmt.Errorf("%w: %q is no unit, and no parameter can stand here", ErrNotANumber, names[0].Name)
	}
	return formula.Evaluate(nil)
}
