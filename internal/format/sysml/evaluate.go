package sysml

import (
	"errors"
	"fmt"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/arith"
)

// errOpen says that a value rests on an attribute that has none yet.
var errOpen = errors.New("has no value")

// valuation is an attribute as some part or action has it.
type valuation struct{ context, attribute *element }

type evaluated struct {
	quantity
	err error
}

// valued returns the declaration that gives a usage its value, or nil.
func (w *workspace) valued(usage *element) *element {
	for _, each := range w.redefined(usage) {
		if each.Value != nil {
			return each
		}
	}
	return nil
}

// valueOf works out an attribute. Redefinitions in the context count, also within its expression.
func (t *translator) valueOf(context, attribute *element) (quantity, error) {
	key := valuation{context, attribute}
	if known, done := t.values[key]; done {
		return known.quantity, known.err
	}
	t.values[key] = evaluated{err: fmt.Errorf("depends on itself, through %q", nameOf(attribute))}
	result := evaluated{err: errOpen}
	if holder := t.valued(attribute); holder != nil {
		result.quantity, result.err = t.evaluate(holder.Value, holder, context)
		if unit, ok := t.unitOfType(attribute); ok && result.err == nil && holder.Value.Op == syntax.Number {
			result.Value, result.err = arith.Multiply(result.Value, unit.Value)
		}
	}
	t.values[key] = result
	return result.quantity, result.err
}

// evaluate works out an expression that stands in the declaration of from.
func (t *translator) evaluate(e *syntax.Expr, from, context *element) (quantity, error) {
	if !t.look(1, e.Pos) {
		return quantity{}, errOpen
	}
	switch e.Op {
	case syntax.Number:
		number, err := model.ParseQuantity(e.Text)
		if err != nil {
			return quantity{}, fmt.Errorf("holds %s, which %w", e.Text, err)
		}
		return quantity{number.Amount()}, nil
	case syntax.Name:
		return t.named(e.Ref, from, context)
	case syntax.Call, syntax.Unit, "+", "-", "*", "/", "**", "^":
		operands := make([]quantity, len(e.Args))
		for i, argument := range e.Args {
			var err error
			if e.Op == syntax.Unit && i == 1 {
				operands[i], err = t.evaluate(argument, from, nil)
			} else {
				operands[i], err = t.evaluate(argument, from, context)
			}
			if err != nil {
				return quantity{}, err
			}
		}
		return operate(e, operands)
	}
	return quantity{}, errors.New("is more than arithmetic on numbers and attributes")
}

// named returns the value of an attribute or a unit. With no context, the name stands in a unit.
func (t *translator) named(ref *syntax.Reference, from, context *element) (quantity, error) {
	defer t.leave()
	if !t.enter(ref.Pos) {
		return quantity{}, errOpen
	}
	unit, isUnit := t.unit(ref.Last())
	inUnit := context == nil
	if isUnit && inUnit {
		return unit, nil
	}
	chain := t.chain(ref, from)
	switch {
	case len(chain) < len(ref.Names) && isUnit:
		return unit, nil
	case len(chain) < len(ref.Names) && inUnit:
		return quantity{}, fmt.Errorf("has the unit %q, which is no time or rate; use h, min, s, d, yr, Hz or FIT", ref)
	case len(chain) < len(ref.Names):
		return quantity{}, fmt.Errorf("uses %q, which %s", ref, t.whyMissing(ref, from))
	}
	if len(ref.Dots) > 0 {
		chain = chain[ref.Dots[0]-1:]
	} else {
		chain = chain[len(chain)-1:]
	}
	if inUnit || !t.specialises(context, chain[0].Owner) {
		context = chain[0].Owner
		if t.isOverridden(chain[0]) {
			return quantity{}, fmt.Errorf("uses %q of an enclosing element, which is redefined elsewhere; give the value here", ref)
		}
	}
	for _, link := range chain[:len(chain)-1] {
		context = t.featureFor(context, link)
	}
	used := t.featureFor(context, chain[len(chain)-1])
	t.noteRead(used)
	return t.valueOf(context, used)
}

// isOverridden reports whether the value of a feature depends on which special case of its owner is meant.
func (t *translator) isOverridden(feature *element) bool {
	return feature.Owner.Kind != syntax.Package && slices.ContainsFunc(t.declared[nameOf(feature)], func(other *element) bool {
		return other != feature && t.look(1, other.Pos) && slices.Contains(t.redefined(other), feature)
	})
}

func operate(e *syntax.Expr, operands []quantity) (quantity, error) {
	name := string(e.Op)
	switch e.Op {
	case syntax.Call:
		name = e.Ref.Last()
	case syntax.Unit:
		name = "*"
	case "**":
		name = "^"
	}
	function, known := arith.Lookup(name)
	switch {
	case !known:
		return quantity{}, fmt.Errorf("calls %q, and of functions only %s are worked out", name, phrase.And(arith.FunctionNames()))
	case !function.Takes(len(operands)):
		return quantity{}, fmt.Errorf("gives %s %s; give it %d", name, phrase.Count(len(operands), "argument"), function.Least)
	}
	values := make([]arith.Value, len(operands))
	for i, operand := range operands {
		values[i] = operand.Value
	}
	result, err := function.Apply(values...)
	return quantity{result}, err
}
