// Package translate turns a slice of a system of machines into guarded commands, with the model's
// own names: a module for each component, and a formula for each state that is named.
package translate

import (
	"fmt"
	"strings"

	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/transform/internal/placement"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// Translator builds one program. Each term that it translates adds the definitions that it needs.
type Translator struct {
	system    *machine.System
	program   *guarded.Program
	names     map[meaning]string
	variables map[*machine.Slot]string
	rates     map[*machine.Transition]string
	gates     map[gate]*guarded.Expr
	taken     map[string]bool
	open      map[*guarded.Constant]bool
	spend     func(steps int)
}

// meaning tells apart things that would have the same name, such as two parameters with different values.
type meaning struct{ kind, name, identity string }

// gate tells a named term that has inputs. Its copies share them.
type gate struct {
	inputs **expr.Expr
	name   string
}

// New returns a translator with an empty program, which tells spend of its work.
func New(system *machine.System, spend func(steps int)) *Translator {
	return &Translator{system: system, spend: spend, program: &guarded.Program{Kind: guarded.CTMC},
		names: map[meaning]string{}, variables: map[*machine.Slot]string{}, rates: map[*machine.Transition]string{},
		gates: map[gate]*guarded.Expr{}, taken: map[string]bool{}, open: map[*guarded.Constant]bool{}}
}

// name returns a name that stands for nothing else, and whether it is given for the first time.
func (t *Translator) name(m meaning) (string, bool) {
	if name, given := t.names[m]; given {
		return name, false
	}
	t.names[m] = t.fresh(m.name)
	return t.names[m], true
}

// fresh returns the wanted name, with a number if that is taken.
func (t *Translator) fresh(wanted string) string {
	name := wanted
	for n := 2; t.taken[name]; n++ {
		t.spend(2)
		name = fmt.Sprintf("%s.%d", wanted, n)
	}
	t.taken[name] = true
	return name
}

// Variable returns the name that a slot has in the program.
func (t *Translator) Variable(slot *machine.Slot) string {
	if t.variables[slot] == "" {
		own := slot.Name
		if slot == slot.Owner.Slot {
			own = "state"
		}
		t.variables[slot] = t.fresh(placement.SlotName(slot.Owner.Name, own))
	}
	return t.variables[slot]
}

// Constant returns a reference to a named literal, which it defines at first use.
func (t *Translator) Constant(name string, value *guarded.Expr, comment string) *guarded.Expr {
	name, isNew := t.name(meaning{"constant", name, value.String()})
	if isNew {
		types := map[guarded.Op]guarded.Type{guarded.OpReal: guarded.RealType, guarded.OpBool: guarded.BoolType}
		t.program.Constants = append(t.program.Constants, &guarded.Constant{Name: name, Type: types[value.Op], Value: value, Comment: comment})
	}
	return guarded.Name(name)
}

// Label defines a label, and returns a reference to it.
func (t *Translator) Label(name string, term *expr.Expr) *guarded.Expr {
	t.program.Labels = append(t.program.Labels, &guarded.Definition{Name: name, Value: t.Term(term)})
	return guarded.Label(name)
}

// TimeIn defines rewards that count the hours in which a condition holds.
func (t *Translator) TimeIn(name string, term *expr.Expr) {
	t.program.Rewards = append(t.program.Rewards,
		&guarded.Rewards{Name: name, Items: []guarded.Reward{{Guard: t.Term(term), Value: guarded.Int(1)}}})
}

// Term translates a checked expression.
func (t *Translator) Term(e *expr.Expr) *guarded.Expr {
	const stepsPerTerm = 12 // with the compiling that follows
	if e.Path == nil || len(e.Args) == 0 {
		t.spend(stepsPerTerm)
		return t.define(e)
	}
	key := gate{&e.Args[0], strings.Join(e.Path, ".")}
	if t.gates[key] == nil {
		t.spend(stepsPerTerm)
		t.gates[key] = t.define(e)
	}
	return t.gates[key]
}

func (t *Translator) define(e *expr.Expr) *guarded.Expr {
	value := t.unnamed(e)
	switch name := strings.Join(e.Path, "."); {
	case e.Path == nil, e.Op == expr.Read:
		return value
	case e.Op == expr.Constant:
		return t.Constant(name, value, "")
	default:
		name, isNew := t.name(meaning{"formula", name, value.String()})
		if isNew {
			t.program.Formulas = append(t.program.Formulas, &guarded.Definition{Name: name, Value: value})
		}
		return guarded.Name(name)
	}
}

var plainOps = [...]guarded.Op{
	expr.Not: guarded.OpNot, expr.And: guarded.OpAnd, expr.Or: guarded.OpOr,
	expr.Equal: guarded.OpEq, expr.Unequal: guarded.OpNe, expr.Less: guarded.OpLt, expr.AtMost: guarded.OpLe,
	expr.Greater: guarded.OpGt, expr.AtLeast: guarded.OpGe,
	expr.Negate: guarded.OpNeg, expr.Multiply: guarded.OpMul, expr.Remainder: guarded.OpMod,
	expr.Min: guarded.OpMin, expr.Max: guarded.OpMax,
}

func (t *Translator) unnamed(e *expr.Expr) *guarded.Expr {
	switch e.Op {
	case expr.Constant:
		return literal(e.Type, e.Value)
	case expr.Read:
		return guarded.Name(t.Variable(t.system.Slots[e.Slot]))
	case expr.Within:
		return t.within(t.system.Slots[e.Slot], e.Low, e.High)
	case expr.Sum:
		return t.sum(e.Args)
	}
	args := make([]*guarded.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = t.Term(arg)
	}
	switch {
	case e.Op == expr.Count:
		return guarded.Apply(guarded.OpIf, args[0], guarded.Int(1), guarded.Int(0))
	case e.Op == expr.Divide:
		return guarded.Apply(guarded.OpFloor, guarded.Apply(guarded.OpDiv, args...))
	case e.Op != expr.Not && e.Op != expr.Negate && len(args) == 1:
		return args[0]
	}
	return guarded.Apply(plainOps[e.Op], args...)
}

func literal(of expr.Type, value int) *guarded.Expr {
	if of == expr.Boolean {
		return guarded.Bool(value != 0)
	}
	return guarded.Int(value)
}

func (t *Translator) within(slot *machine.Slot, low, high int) *guarded.Expr {
	compare := func(op guarded.Op, value int) *guarded.Expr {
		return guarded.Apply(op, guarded.Name(t.Variable(slot)), guarded.Int(value))
	}
	switch {
	case low == high:
		return compare(guarded.OpEq, low)
	case low == slot.Low:
		return compare(guarded.OpLe, high)
	case high == slot.High:
		return compare(guarded.OpGe, low)
	}
	return guarded.And(compare(guarded.OpGe, low), compare(guarded.OpLe, high))
}

// sum halves a long sum, so that it does not nest as deep as it is long.
func (t *Translator) sum(terms []*expr.Expr) *guarded.Expr {
	const longestRow = 16
	if half := len(terms) / 2; len(terms) > longestRow {
		return guarded.Apply(guarded.OpAdd, t.sum(terms[:half]), t.sum(terms[half:]))
	}
	total := t.Term(terms[0])
	for _, term := range terms[1:] {
		if term.Op == expr.Negate {
			total = guarded.Apply(guarded.OpSub, total, t.Term(term.Args[0]))
		} else {
			total = guarded.Apply(guarded.OpAdd, total, t.Term(term))
		}
	}
	return total
}
