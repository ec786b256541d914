package compile

import (
	"math/big"
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// State is what a term is evaluated on.
type State struct {
	Values []int32

	// Fault is the first operation that had no result, such as mod(1, 0). Values computed since are void.
	Fault *guarded.Error
}

// Term is a compiled expression. Its functions are safe for concurrent use on different states.
type Term struct {
	Type   guarded.Type
	Number func(*State) float64 // true is 1
	Holds  func(*State) bool    // for a condition
	Reads  []int                // the variables that it depends on, sorted

	IsConstant bool
	Value      float64 // of a constant

	Conjuncts []*Term // of a conjunction

	exact    *big.Rat // of a constant that was folded; see fraction
	variable int      // one more than the index, if the term is just a variable
	size     int
}

// Term compiles an expression that holds no query.
func (s *Scope) Term(e *guarded.Expr) (*Term, error) {
	s.depth++
	defer func() { s.depth-- }()
	if s.depth > definitionsPerLevel*s.limits.Of(limit.Nesting) {
		return nil, guarded.Errorf(guarded.TooDeep, e.Pos, "with its definitions written out, this expression is past")
	}
	switch e.Op {
	case guarded.OpInt:
		return constant(guarded.IntType, e.Number, nil), nil
	case guarded.OpReal:
		return constant(guarded.RealType, e.Number, nil), nil
	case guarded.OpBool:
		return constant(guarded.BoolType, e.Number, nil), nil
	case guarded.OpName:
		return s.lookUp(s.names, "variable, constant or formula", e)
	case guarded.OpLabel:
		return s.lookUp(s.labels, "label", e)
	case guarded.OpQuery, guarded.OpFilter:
		return nil, guarded.Errorf(guarded.Unsupported, e.Pos, "a P, S or R operator or a filter cannot stand here")
	}
	args := make([]*Term, len(e.Args))
	for i, arg := range e.Args {
		var err error
		args[i], err = s.Term(arg)
		if err != nil {
			return nil, err
		}
	}
	return s.apply(e, args)
}

func (s *Scope) apply(e *guarded.Expr, args []*Term) (*Term, error) {
	t := &Term{size: 1}
	types := make([]guarded.Type, len(args))
	for i, arg := range args {
		types[i] = arg.Type
		t.size += arg.size
	}
	if t.size > s.limits.Of(limit.ExpressionSize) {
		return nil, guarded.Errorf(guarded.TooLarge, e.Pos, "this expression is past %s", s.limits.Describe(limit.ExpressionSize))
	}
	var err error
	t.Reads, err = s.readsOf(e, args)
	if err != nil {
		return nil, err
	}
	t.Type, err = ResultType(e, types)
	if err != nil {
		return nil, err
	}
	if t.Type == guarded.BoolType {
		t.setCondition(condition(e.Op, args))
	} else {
		t.Number = arithmetic(e, t.Type, args)
	}
	if e.Op == guarded.OpAnd {
		t.Conjuncts = args
	}
	if len(t.Reads) == 0 {
		return fold(e.Op, t, args), nil
	}
	return t, nil
}

// readsOf joins the variables that some terms read. Long lists are counted, since each of many short
// expressions can name a formula that reads all the variables.
func (s *Scope) readsOf(e *guarded.Expr, args []*Term) ([]int, error) {
	const ordinary, stepsPerRead = 64, 25
	var reads []int
	for _, arg := range args {
		reads = append(reads, arg.Reads...)
	}
	s.work += stepsPerRead * max(0, len(reads)-ordinary)
	if s.work/1e6 > s.limits.Of(limit.ExpressionWork) {
		return nil, guarded.Errorf(guarded.TooLarge, e.Pos, "compiling this expression is past %s", s.limits.Describe(limit.ExpressionWork))
	}
	slices.Sort(reads)
	return slices.Compact(reads), nil
}

// ResultType gives the type of an operator's result from those of its arguments.
func ResultType(e *guarded.Expr, args []guarded.Type) (guarded.Type, error) {
	from, want := 0, guarded.RealType
	switch e.Op {
	case guarded.OpNot, guarded.OpAnd, guarded.OpOr, guarded.OpImplies, guarded.OpIff:
		want = guarded.BoolType
	case guarded.OpMod:
		want = guarded.IntType
	case guarded.OpIf:
		if err := Fits(args[0], guarded.BoolType, e.Args[0].Pos.Or(e.Pos)); err != nil {
			return 0, err
		}
		from = 1
		fallthrough
	case guarded.OpEq, guarded.OpNe:
		if args[from] == guarded.BoolType {
			want = guarded.BoolType
		}
	}
	for i := from; i < len(args); i++ {
		if err := Fits(args[i], want, e.Args[i].Pos.Or(e.Pos)); err != nil {
			return 0, err
		}
	}
	switch {
	case want == guarded.BoolType, e.Op >= guarded.OpEq && e.Op <= guarded.OpGe:
		return guarded.BoolType, nil
	case e.Op == guarded.OpFloor, e.Op == guarded.OpCeil, e.Op == guarded.OpRound:
		return guarded.IntType, nil
	case e.Op == guarded.OpDiv, e.Op == guarded.OpLog, slices.Contains(args, guarded.RealType):
		return guarded.RealType, nil
	}
	return guarded.IntType, nil
}

func (t *Term) setCondition(holds func(*State) bool) {
	t.Holds = holds
	t.Number = func(s *State) float64 {
		if holds(s) {
			return 1
		}
		return 0
	}
}

func variableTerm(index int, typ guarded.Type) *Term {
	return &Term{
		Type: typ, Reads: []int{index}, variable: index + 1, size: 1,
		Number: func(s *State) float64 { return float64(s.Values[index]) },
		Holds:  func(s *State) bool { return s.Values[index] != 0 },
	}
}

func constant(typ guarded.Type, value float64, exact *big.Rat) *Term {
	return &Term{
		Type: typ, IsConstant: true, Value: value, exact: exact, size: 1,
		Number: func(*State) float64 { return value },
		Holds:  func(*State) bool { return value != 0 },
	}
}
