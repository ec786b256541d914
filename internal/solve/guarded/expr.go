package guarded

import "github.com/modellint/modellint/internal/diag/source"

// Op is what an expression does.
type Op uint8

// The operators. And, Or, Min and Max take any number of arguments.
const (
	OpInt   Op = iota // Number
	OpReal            // Number
	OpBool            // Number is 1 or 0
	OpName            // the constant, formula or variable called Name
	OpLabel           // the label called Name; "init" and "deadlock" are built in

	OpNot
	OpAnd
	OpOr
	OpImplies
	OpIff
	OpIf // condition, then, else

	OpEq
	OpNe
	OpLt
	OpLe
	OpGt
	OpGe

	OpNeg
	OpAdd
	OpSub
	OpMul
	OpDiv // always gives a real number

	OpMin
	OpMax
	OpFloor
	OpCeil
	OpRound
	OpPow
	OpMod // never negative
	OpLog // number, base

	OpQuery  // Query; only in a property
	OpFilter // the filter called Name, of Args[0] over the states Args[1]; only in a property
)

// Expr is an expression over a state, or a property. It is not changed once built, and may be shared.
type Expr struct {
	Op     Op
	Args   []*Expr
	Name   string
	Number float64
	Query  *Query
	Pos    source.Pos
}

// Int returns an integer literal.
func Int(value int) *Expr { return &Expr{Op: OpInt, Number: float64(value)} }

// Real returns a real literal.
func Real(value float64) *Expr { return &Expr{Op: OpReal, Number: value} }

// Bool returns true or false.
func Bool(value bool) *Expr {
	if value {
		return &Expr{Op: OpBool, Number: 1}
	}
	return &Expr{Op: OpBool}
}

// Name refers to a constant, a formula or a variable.
func Name(name string) *Expr { return &Expr{Op: OpName, Name: name} }

// Label refers to a label.
func Label(name string) *Expr { return &Expr{Op: OpLabel, Name: name} }

// Apply returns an operator with its arguments.
func Apply(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

// And returns the conjunction of those terms that are not nil, flattened. Of none, it is true.
func And(terms ...*Expr) *Expr { return connect(OpAnd, true, terms) }

// Or returns the disjunction of those terms that are not nil, flattened. Of none, it is false.
func Or(terms ...*Expr) *Expr { return connect(OpOr, false, terms) }

func connect(op Op, neutral bool, terms []*Expr) *Expr {
	var args []*Expr
	for _, term := range terms {
		switch {
		case term == nil, term.Is(neutral):
		case term.Op == op:
			args = append(args, term.Args...)
		default:
			args = append(args, term)
		}
	}
	switch len(args) {
	case 0:
		return Bool(neutral)
	case 1:
		return args[0]
	}
	return Apply(op, args...)
}

// Is reports whether the expression is the literal true, or the literal false.
func (e *Expr) Is(truth bool) bool { return e.Op == OpBool && (e.Number != 0) == truth }

// At returns a copy of the expression with that position.
func (e *Expr) At(pos source.Pos) *Expr {
	placed := *e
	placed.Pos = pos
	return &placed
}

// Walk visits the expression and everything in it, parents first. A nil expression has nothing.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
	if e.Query != nil {
		for _, part := range e.Query.parts() {
			(*part).Walk(visit)
		}
	}
}

// Rewrite returns a copy in which each expression is what replace gives for it. Where replace gives
// nil, the expression stays and its parts are rewritten.
func (e *Expr) Rewrite(replace func(*Expr) *Expr) *Expr {
	if e == nil {
		return nil
	}
	if replaced := replace(e); replaced != nil {
		return replaced
	}
	if e.Args == nil && e.Query == nil {
		return e
	}
	rewritten := *e
	rewritten.Args = make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		rewritten.Args[i] = arg.Rewrite(replace)
	}
	if e.Query != nil {
		query := *e.Query
		for _, part := range query.parts() {
			*part = (*part).Rewrite(replace)
		}
		rewritten.Query = &query
	}
	return &rewritten
}
