package lower

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/arith"
	"github.com/modellint/modellint/internal/model/document"
)

var (
	// tupleField starts a tuple of MARTE's value specification language with named fields.
	tupleField = regexp.MustCompile(`^\(\s*\w+\s*=`)

	// Words such as n/a and low-medium are prose, unless one of these shows them to be arithmetic.
	signOfArithmetic = regexp.MustCompile(`[*+^$×·⋅]|\w\(|(^|[^\pL\d_])\d`)
)

// formulaIn returns the arithmetic that a tag's text holds, and reports whether it holds any.
func formulaIn(text string) (string, bool) {
	written := parseQuantity(text)
	if _, err := written.parsed(); err == nil {
		return "", false
	}
	text = strings.Trim(Clean(text), `"`)
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") && isTuple(text) {
		tuple := parseTuple(strings.TrimSuffix(inner, ")"))
		text = tuple.amount
		if tuple.unit != "" {
			text = "(" + text + ") " + tuple.unit
		}
	} else if amount, unit, ok := strings.Cut(text, "["); ok && strings.HasSuffix(unit, "]") {
		text = "(" + strings.TrimSpace(amount) + ") " + strings.TrimSpace(strings.TrimSuffix(unit, "]"))
	}
	formula, err := model.ParseFormula(text, nil)
	if err != nil {
		return text, strings.ContainsAny(text, "*^×·⋅") && !isTuple(text)
	}
	return text, !formula.IsOneLeaf() && signOfArithmetic.MatchString(text)
}

func isTuple(text string) bool {
	_, err := model.ParseFormula(text, nil)
	return tupleField.MatchString(text) || err != nil && strings.HasPrefix(text, "(") && strings.Contains(text, ",")
}

// formula writes arithmetic as the native format would, and makes a symbol of each name in it.
func (n *Numbers) formula(key, text string, inFIT, complement bool, pos source.Pos) (*document.Node, error) {
	formula, err := model.ParseFormula(text, nil)
	if err != nil {
		return nil, err
	}
	value, err := formula.Evaluate(func(string) model.Quantity { return model.Quantity{} })
	if err != nil {
		return nil, err
	}
	if value.Known {
		return constant(key, value, inFIT, complement, pos)
	}
	if inFIT {
		return nil, errors.New("could be in FIT or in the units of its parameters; use the tag failureRate, and give each rate its unit")
	}
	for _, leaf := range slices.Backward(formula.Names()) {
		n.Symbol(leaf.Name, pos)
		text = text[:leaf.Start] + model.QuoteName(leaf.Name) + text[leaf.End:]
	}
	switch {
	case complement && formula.IsOneLeaf():
		text = "1 - " + text
	case complement:
		text = "1 - (" + text + ")"
	}
	return document.NewString(pos, text), nil
}

// constant writes the result of a formula with no parameters, so that a reader can compute with it.
func constant(key string, value model.Quantity, inFIT, complement bool, pos source.Pos) (*document.Node, error) {
	var err error
	if inFIT && value.Dimension == model.Bare {
		value, err = model.ParseConstant("(" + value.Formula + ") FIT")
	}
	if err == nil {
		_, err = value.As(dimensionOf(key))
	}
	if err != nil {
		return nil, err
	}
	amount := value.Amount()
	if complement {
		amount = arith.Value{Number: amount.Complement, Complement: amount.Number}
	}
	text := model.FormatValue(amount)
	if amount.Power == 0 && !strings.HasPrefix(text, "1 - ") {
		return document.NewNumber(pos, amount.Number), nil
	}
	return document.NewString(pos, text), nil
}
