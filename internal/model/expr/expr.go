// Package expr is the language of guards, assignments and hazards: its syntax, its types, and the
// checked terms that it compiles to.
//
// It is not the language of package guarded. It has only integers, whose ranges are proved, and its
// terms keep the states that they test, so that machines can be sliced before they are translated.
package expr

import "fmt"

// Op is what a node of an expression does.
type Op uint8

// The operations. Parse gives Name, and Check replaces it with what the name stands for.
const (
	Name     Op = iota
	Constant    // Value
	Read        // the value of Slot
	Within      // whether Slot lies from Low to High
	Not
	And // of any number of arguments, as are Or, Sum, Min and Max
	Or
	Equal
	Unequal
	Less
	AtMost
	Greater
	AtLeast
	Sum
	Negate
	Multiply
	Divide    // rounds down
	Remainder // is never negative
	Min
	Max
	Count // 1 if its argument holds, and else 0

	// Parse gives these for any, all and count, and Check replaces them with Or, And and Sum.
	AnyOf
	AllOf
	CountOf

	// Names is an argument of those: a Name that ranges over every instance that it fits.
	// A Resolver answers it with a Names whose arguments are the terms of those instances.
	Names
)

// Type is what an expression's value is.
type Type uint8

// The types.
const (
	Integer Type = iota
	Boolean      // 1 or 0
)

func (t Type) String() string {
	if t == Boolean {
		return "true or false"
	}
	return "an integer"
}

// Span is a stretch of an expression's text, in characters from 0.
type Span struct{ From, Width int }

func (s Span) through(end Span) Span { return Span{s.From, end.From + end.Width - s.From} }

// Expr is a node of an expression. It is not changed once built, so nodes may be shared.
type Expr struct {
	Op   Op
	Type Type
	Args []*Expr
	Span Span

	// Path is the name as written, or the full name of what a checked term stands for.
	Path []string

	Value int
	Slot  int // a place in the state of the system

	// Low and High bound an integer's value. For Within, they are the bounds that it tests.
	Low, High int
}

// Error is a fault at one place of an expression.
type Error struct {
	Kind    ErrorKind
	Span    Span
	Message string
}

// ErrorKind tells which rule an Error breaks.
type ErrorKind uint8

// The kinds of error.
const (
	BadSyntax ErrorKind = iota
	BadType
	BadName
	TooDeep
	Silent // a resolver has reported the fault itself
)

func (e *Error) Error() string { return e.Message }

// Errorf returns an error at a span.
func Errorf(kind ErrorKind, span Span, format string, args ...any) *Error {
	return &Error{Kind: kind, Span: span, Message: fmt.Sprintf(format, args...)}
}

// Number returns an integer constant.
func Number(value int) *Expr { return &Expr{Op: Constant, Value: value, Low: value, High: value} }

// Truth returns a boolean constant.
func Truth(holds bool) *Expr {
	if holds {
		return &Expr{Op: Constant, Type: Boolean, Value: 1}
	}
	return &Expr{Op: Constant, Type: Boolean}
}

// In returns the test that a slot lies from low to high.
func In(slot, low, high int) *Expr {
	return &Expr{Op: Within, Type: Boolean, Slot: slot, Low: low, High: high}
}

// Is reports whether the expression is the bare constant true, or false.
func (e *Expr) Is(holds bool) bool {
	return e.Op == Constant && e.Type == Boolean && e.Path == nil && (e.Value != 0) == holds
}

// All returns the conjunction of the terms.
func All(terms ...*Expr) *Expr { return connect(And, true, terms) }

// Any returns the disjunction of the terms.
func Any(terms ...*Expr) *Expr { return connect(Or, false, terms) }

// None returns the test that no term holds.
func None(terms ...*Expr) *Expr {
	some := Any(terms...)
	if some.Is(true) || some.Is(false) {
		return Truth(some.Is(false))
	}
	return &Expr{Op: Not, Type: Boolean, Args: []*Expr{some}}
}

// AtLeastOf returns the test that k or more of the terms hold.
func AtLeastOf(k int, terms ...*Expr) *Expr {
	switch k {
	case 1:
		return Any(terms...)
	case len(terms):
		return All(terms...)
	}
	sum := &Expr{Op: Sum, High: len(terms)}
	for _, term := range terms {
		sum.Args = append(sum.Args, counted(term))
	}
	return &Expr{Op: AtLeast, Type: Boolean, Args: []*Expr{sum, Number(k)}}
}

func counted(term *Expr) *Expr {
	return &Expr{Op: Count, Args: []*Expr{term}, Span: term.Span, High: 1}
}

func connect(op Op, neutral bool, terms []*Expr) *Expr {
	var args []*Expr
	for _, term := range terms {
		switch {
		case term.Is(neutral):
		case term.Is(!neutral):
			return term
		case term.Op == op && term.Path == nil: // a named gate stays one
			args = append(args, term.Args...)
		default:
			args = append(args, term)
		}
	}
	switch len(args) {
	case 0:
		return Truth(neutral)
	case 1:
		return args[0]
	}
	return &Expr{Op: op, Type: Boolean, Args: args}
}

// Walk visits the expression and then each node under it.
func (e *Expr) Walk(visit func(*Expr)) {
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}
