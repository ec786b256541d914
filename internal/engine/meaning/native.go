package meaning

import (
	"math"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

var operators = map[expr.Op]guarded.Op{
	expr.Not: guarded.OpNot, expr.And: guarded.OpAnd, expr.Or: guarded.OpOr,
	expr.Equal: guarded.OpEq, expr.Unequal: guarded.OpNe, expr.Less: guarded.OpLt, expr.AtMost: guarded.OpLe,
	expr.Greater: guarded.OpGt, expr.AtLeast: guarded.OpGe,
	expr.Sum: guarded.OpAdd, expr.Count: guarded.OpAdd, expr.Negate: guarded.OpNeg, expr.Multiply: guarded.OpMul,
	expr.Divide: guarded.OpDiv, expr.Remainder: guarded.OpMod, expr.Min: guarded.OpMin, expr.Max: guarded.OpMax,
}

// condition reads a native condition. It returns nil if the text does not parse.
func (w *wording) condition(text model.Text) *guarded.Expr {
	parsed, err := expr.Parse(text.Value, w.run.Limits.Of(limit.Nesting))
	if err != nil {
		return nil
	}
	return guarded.Apply(guarded.OpAnd, w.term(parsed))
}

// term translates an expression, whether its names are resolved yet or not.
func (w *wording) term(e *expr.Expr) *guarded.Expr {
	const stepsPerTerm = 30 // terms that share terms double at each level
	w.run.Spend(w.model.Pos, stepsPerTerm)
	switch e.Op {
	case expr.AnyOf, expr.AllOf, expr.CountOf:
		return w.quantified(e)
	case expr.Name:
		if w.inEffect {
			return w.nameInEffect(strings.Join(e.Path, "."))
		}
		return w.nativeName(strings.Join(e.Path, "."))
	case expr.Constant:
		if e.Type == expr.Boolean {
			return guarded.Bool(e.Value != 0)
		}
		return guarded.Int(e.Value)
	case expr.Read:
		return w.slot(e.Slot)
	case expr.Within:
		slot := w.slot(e.Slot)
		return guarded.And(guarded.Apply(guarded.OpGe, slot, guarded.Int(e.Low)), guarded.Apply(guarded.OpLe, slot, guarded.Int(e.High)))
	}
	translated := guarded.Apply(operators[e.Op])
	for _, arg := range e.Args {
		translated.Args = append(translated.Args, w.term(arg))
	}
	if e.Op == expr.Divide {
		return guarded.Apply(guarded.OpFloor, translated)
	}
	return translated
}

func (w *wording) slot(index int) *guarded.Expr {
	slot, name := w.system().Slots[index], "slot "+strconv.Itoa(index)
	w.domains[name] = domain{slot.Low, slot.High}
	if slot.Type == expr.Boolean {
		w.domains[name] = domain{0, 1}
	}
	return guarded.Name(name)
}

// nativeName gives a parameter the value that this version gives it. A name that the present system
// does not know stands for an integer of which nothing is known.
func (w *wording) nativeName(name string) *guarded.Expr {
	var layer machine.Layer
	term := w.system().Lookup(model.Text{Value: name}, &layer)
	if value := w.parameter(name); value != nil && (layer.Unusable || term.Op == expr.Constant) {
		return value
	}
	if !layer.Unusable {
		return w.term(term)
	}
	name = "unknown " + name
	w.domains[name] = domain{math.MinInt32, math.MaxInt32}
	return guarded.Name(name)
}

// parameter returns the value of a parameter of the model or, after its name, of a component; or nil.
func (w *wording) parameter(name string) *guarded.Expr {
	p := w.model.Parameters.Get(name)
	if at := strings.LastIndex(name, "."); p == nil && at > 0 && w.model.Type(name[:at]) != nil {
		p = w.model.Type(name[:at]).Parameters.Get(name[at+1:])
	}
	switch {
	case p == nil || !p.Quantity.Known:
		return nil
	case p.Quantity.Dimension == model.Truth:
		return guarded.Bool(p.Quantity.Value != 0)
	}
	return guarded.Real(p.Quantity.Value)
}
