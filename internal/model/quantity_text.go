package model

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/model/arith"
)

const numberPattern = `(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`

var quantityPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([+-]?` + numberPattern + `)\s*(.*)$`)
})

// ErrNotANumber is the error of ParseQuantity for a text that does not start like a number.
var ErrNotANumber = errors.New("is not a number")

// ErrComma is its error for a number such as 1,000.
var ErrComma = errors.New("has a comma, which could mark thousands or decimals; write 1000 or 1.5")

const (
	longestQuantity               = 400
	smallestNumber, largestNumber = 1e-290, 1e290
)

var errOutOfRange = errors.New("is too large or too small to compute with; the range is 1e-290 to 1e290")

// ParseQuantity reads a number and its unit, if it has one.
// The error reads as the end of a sentence about the text.
func ParseQuantity(text string) (Quantity, error) {
	if len(text) > longestQuantity {
		return Quantity{}, ErrNotANumber
	}
	plain := strings.Join(strings.Fields(strings.ReplaceAll(text, "−", "-")), " ")
	parts := quantityPattern().FindStringSubmatch(plain)
	if parts == nil {
		return Quantity{}, ErrNotANumber
	}
	digits := parts[1]
	unit, err := ParseUnit(parts[2])
	if err != nil {
		return Quantity{}, err
	}
	rough, err := strconv.ParseFloat(digits, 64)
	mantissa, _, _ := strings.Cut(strings.ToLower(digits), "e")
	isZero := strings.Trim(mantissa, "+-.0") == ""
	if err != nil || math.Abs(rough) > largestNumber || math.Abs(rough) < smallestNumber && !isZero {
		return Quantity{}, errOutOfRange
	}
	exact := new(big.Rat)
	if !isZero {
		exact.SetString(digits)
	}
	exact.Mul(exact, unit.size)
	quantity := quantityOf(arith.Exact(exact).In(unit.Dimension.power()), unit.Dimension)
	quantity.Text = text
	return quantity, nil
}

// String names the dimension as a message would.
func (d Dimension) String() string {
	return [...]string{
		"a number", "a fraction", "a time", "a rate", "a whole number", "true or false",
		"a ratio with no unit", "a power of a time",
	}[d]
}

// Fits reports whether a quantity of this dimension can stand where one of another is wanted.
func (d Dimension) Fits(wanted Dimension) bool {
	return d == Bare || d == wanted || d == Ratio && (wanted == Fraction || wanted == Whole)
}

// As checks that the quantity can stand where one of that dimension is wanted, and returns it as such.
// The error reads as the end of a sentence about the text.
func (q Quantity) As(wanted Dimension) (Quantity, error) {
	switch {
	case !q.Known:
	case !q.Dimension.Fits(wanted):
		example := map[Dimension]string{Fraction: "0.01 or 1%", Time: "8 h", Rate: "2e-6 /h or 40 FIT", Whole: "3"}
		return q, fmt.Errorf("is %s, but %s is needed, such as %s", q.Dimension, wanted, example[wanted])
	case wanted == Whole && q.Value != math.Trunc(q.Value):
		return q, errors.New("is not a whole number")
	case wanted == Whole && math.Abs(q.Value) > 1e15:
		return q, errors.New("is past the limit of 1e15 on any whole number")
	case wanted != Whole && q.Value < 0:
		return q, errors.New("is negative; give 0 or more")
	case wanted == Fraction && q.Complement < 0:
		return q, errors.New("is above 1; give a fraction from 0 to 1, or a percentage with %")
	}
	q.Dimension, q.amount = wanted, arith.Value{}
	return q, nil
}
