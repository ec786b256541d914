package instance

import (
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/expr"
)

// Op is what a condition does.
type Op uint8

// The gates, and from Fault on the leaves. An Or of nothing is false, and an And of nothing true.
const (
	Or Op = iota
	And
	AtLeast // Min or more of the arguments
	Not
	Formula // a comparison that reads integer variables

	// Fault holds while Instance has Failure in any of its Sources. With no Failure, any of its own will do.
	Fault

	// Derived holds while the group Instance fails in any way. Tree.Open gives it in terms of the members.
	Derived

	State
	Variable
	Parameter // only Resolve gives one
)

// Condition is a node of a graph without cycles. Conditions that mean one named thing are one pointer.
type Condition struct {
	Op    Op
	Min   int
	Name  string // of an effect, a symptom, an instance's failure or a vote
	Label string
	Args  []*Condition

	Instance  *Instance // of a leaf or a named gate; nil at the top of the model
	Failure   *model.Failure
	State     []string // from the top of the machine; inside a failure, its name comes first
	Variable  *model.Variable
	Parameter *model.Parameter
	Formula   *expr.Expr // a Read of slot k reads Args[k]

	// Element is what a gate rests on, for Analysis.RestsOn, or nil.
	Element *model.Element

	// Unshaped asks for a missing number on which the gate's very shape depends.
	Unshaped *rule.Finding
}

// Is reports whether the condition is the bare constant true, or false.
func (c *Condition) Is(holds bool) bool {
	return len(c.Args) == 0 && c.Name == "" && (holds && c.Op == And || !holds && c.Op == Or)
}

func truth(holds bool) *Condition {
	if holds {
		return &Condition{Op: And}
	}
	return &Condition{Op: Or}
}

// AnyOf returns the disjunction of some conditions.
func AnyOf(terms ...*Condition) *Condition { return connect(Or, false, terms) }

// Unless returns the condition that one holds and another does not.
func Unless(c, exception *Condition) *Condition { return allOf(c, not(exception)) }

func allOf(terms ...*Condition) *Condition { return connect(And, true, terms) }

func connect(op Op, neutral bool, terms []*Condition) *Condition {
	var args []*Condition
	seen := make(map[*Condition]bool, len(terms))
	for _, term := range terms {
		if term.Is(!neutral) {
			return term
		}
		if !term.Is(neutral) && !seen[term] {
			seen[term] = true
			args = append(args, term)
		}
	}
	if len(args) == 1 {
		return args[0]
	}
	return &Condition{Op: op, Args: args}
}

func not(term *Condition) *Condition {
	switch {
	case term.Is(true), term.Is(false):
		return truth(term.Is(false))
	case term.Op == Not && term.Name == "":
		return term.Args[0]
	}
	return &Condition{Op: Not, Args: []*Condition{term}}
}

func atLeast(least int, terms []*Condition) *Condition {
	switch {
	case least <= 0 || least > len(terms):
		return truth(least <= 0)
	case least == 1:
		return AnyOf(terms...)
	case least == len(terms):
		return allOf(terms...)
	}
	return &Condition{Op: AtLeast, Min: least, Args: terms}
}

// named returns a gate of that name which holds when the condition does.
func named(name string, of *Instance, c *Condition) *Condition {
	if c.Name != "" || c.Op >= Formula {
		return &Condition{Op: Or, Name: name, Instance: of, Args: []*Condition{c}}
	}
	gate := *c
	gate.Name, gate.Instance = name, of
	return &gate
}

// Walk visits each condition under some tops once, before those under it.
func Walk(visit func(*Condition), tops ...*Condition) {
	seen := map[*Condition]bool{}
	var walk func(*Condition)
	walk = func(c *Condition) {
		if seen[c] {
			return
		}
		seen[c] = true
		visit(c)
		for _, arg := range c.Args {
			walk(arg)
		}
	}
	for _, top := range tops {
		walk(top)
	}
}
