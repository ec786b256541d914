package lower

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

// quantity is a value as tools write it: "5e-6 /h", "5E-6 [1/h]", or MARTE's "(expr=10,unit=h)" and "(10,h)".
type quantity struct{ amount, unit string }

// numberLength returns the length of the decimal number that a text starts with, or 0.
func numberLength(text string) int {
	const longestExponent = 3
	at := 0
	skip := func(most int, fits func(byte) bool) (count int) {
		for ; count < most && at < len(text) && fits(text[at]); count++ {
			at++
		}
		return count
	}
	isSign := func(c byte) bool { return c == '+' || c == '-' }
	skip(1, isSign)
	digits := skip(len(text), isDigit)
	skip(1, func(c byte) bool { return c == '.' })
	if digits+skip(len(text), isDigit) == 0 {
		return 0
	}
	mantissa := at
	if skip(1, func(c byte) bool { return c == 'e' || c == 'E' }) == 1 {
		skip(1, isSign)
		if skip(longestExponent, isDigit) > 0 {
			return at
		}
	}
	return mantissa
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func parseQuantity(text string) quantity {
	text = strings.Trim(Clean(strings.ReplaceAll(text, "−", "-")), `"`)
	q := quantity{amount: text}
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") {
		q = parseTuple(strings.TrimSuffix(inner, ")"))
	}
	if length := numberLength(q.amount); length > 0 && q.unit == "" {
		q = quantity{q.amount[:length], strings.Trim(q.amount[length:], "[] ")}
	}
	return q
}

// parseTuple reads a tuple of MARTE's value specification language.
func parseTuple(inner string) quantity {
	var q quantity
	for i, field := range strings.Split(inner, ",") {
		name, value, named := strings.Cut(field, "=")
		if !named {
			name, value = "", field
		}
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		switch {
		case value == "" || value == "-" || value == "null":
		case name == "value", name == "expr" && q.amount == "", !named && i == 0:
			q.amount = value
		case name == "unit", !named && i == 1:
			q.unit = value
		}
	}
	return q
}

func (q quantity) symbol() (string, bool) {
	name, marked := strings.CutPrefix(q.amount, "$")
	return name, marked && name != "" && !isDigit(name[0]) && !strings.ContainsFunc(name, func(r rune) bool { return !format.IsNamePart(r) })
}

// IsOne reports whether a text is the number 1, in any of the ways to write a value.
func IsOne(text string) bool {
	q := parseQuantity(text)
	amount, _ := strconv.ParseFloat(q.amount, 64)
	return amount == 1 && q.unit == ""
}

// IsRest reports whether the text of a probability has the form 1-$p, which leaves it to be the rest.
func IsRest(text string) (symbol string, ok bool) {
	q := parseQuantity(text)
	rest, ok := strings.CutPrefix(strings.ReplaceAll(q.amount+q.unit, " ", ""), "1-")
	if !ok {
		return "", false
	}
	return quantity{amount: rest}.symbol()
}

// native writes the quantity as the native format would, in a unit that fits the key.
func (q quantity) native(key string, complement bool, pos source.Pos) (*document.Node, error) {
	const longest = 400
	amount, err := strconv.ParseFloat(q.amount, 64)
	if err != nil || len(q.amount) > longest || numberLength(q.amount) < len(q.amount) {
		return nil, errors.New("is not a number; write one, or a symbol such as $p")
	}
	switch digits := strings.TrimLeft(q.amount, "+-.0"); {
	case amount < 0:
		return nil, errors.New("is negative")
	case amount == 0 && digits != "" && isDigit(digits[0]):
		return nil, errors.New("is too small to tell from 0; write 0 if that is meant")
	}
	unit, err := model.ParseUnit(q.unit)
	if err != nil {
		return nil, err
	}
	wanted := dimensionOf(key)
	if unit.Dimension != model.Bare && unit.Dimension != wanted {
		return nil, fmt.Errorf("ends in %q, which is not a unit that fits it; write it like 0.01, 2e-6 /h or 500 h", q.unit)
	}
	if wanted == model.Fraction {
		return q.fraction(complement, pos)
	}
	return NewQuantity(pos, math.Abs(amount), unit.Symbol), nil // without the sign of -0
}

func (q quantity) parsed() (model.Quantity, error) {
	return model.ParseQuantity(q.amount + " " + q.unit)
}

func dimensionOf(key string) model.Dimension {
	return cmp.Or(model.KeyNamed(key).Dimension, model.Fraction)
}

// fraction works in decimal, so that 0.999999999999 keeps its distance from 1.
func (q quantity) fraction(complement bool, pos source.Pos) (*document.Node, error) {
	exact, err := q.parsed()
	switch {
	case err != nil:
		return nil, err
	case exact.Complement < 0:
		return nil, errors.New("does not lie between 0 and 1")
	case complement:
		return document.NewNumber(pos, exact.Complement), nil
	}
	return document.NewNumber(pos, exact.Value), nil
}

// IsUnit reports whether the name of a value type says what its values are measured in, as FIT and
// Years do. So do Cycles and PerFlight, in which no value can be read.
func IsUnit(name string) bool {
	if _, err := model.ParseUnit(name); err == nil {
		return name != "" && !strings.EqualFold(name, "a")
	}
	return slices.ContainsFunc(words(name), func(word string) bool {
		return slices.Contains([]string{"per", "cycles", "demands", "operations", "km", "kilometers", "kilometres", "miles"}, word)
	})
}
