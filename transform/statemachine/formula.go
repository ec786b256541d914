package statemachine

import (
	"strings"

	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// formula is a condition as gates over tests of the state. Every negation is inside a test, so
// the more tests hold, the more the formula does.
type formula struct {
	name string // of the effect or the failure that it stands for, or empty

	test *expr.Expr // nil for a gate
	min  int        // how many of the inputs a gate needs
	args []*formula

	whole *expr.Expr // see term
}

func gateOf(needed int, args ...*formula) *formula { return &formula{min: needed, args: args} }

// op tells which gate of a fault tree the formula is.
func (f *formula) op() faulttree.Op {
	switch f.min {
	case 1:
		return faulttree.Or
	case len(f.args):
		return faulttree.And
	}
	return faulttree.AtLeast
}

// gate returns the formula as a gate over some nodes, one for each of its inputs.
func (f *formula) gate(inputs []faulttree.Node) *faulttree.Gate {
	gate := &faulttree.Gate{Name: f.name, Op: f.op(), Inputs: inputs}
	if gate.Op == faulttree.AtLeast {
		gate.Min = f.min
	}
	return gate
}

// term returns the formula as an expression.
func (f *formula) term() *expr.Expr {
	if f.test != nil {
		return f.test
	}
	if f.whole == nil {
		terms := make([]*expr.Expr, len(f.args))
		for i, arg := range f.args {
			terms[i] = arg.term()
		}
		f.whole = expr.AtLeastOf(f.min, terms...)
	}
	return f.whole
}

// fold works out a value for a formula from those of its inputs, once for each part of it.
func fold[T any](top *formula, value func(f *formula, inputs []T) T) T {
	known := map[*formula]T{}
	var visit func(*formula) T
	visit = func(f *formula) T {
		result, done := known[f]
		if done {
			return result
		}
		inputs := make([]T, len(f.args))
		for i, arg := range f.args {
			inputs[i] = visit(arg)
		}
		known[f] = value(f, inputs)
		return known[f]
	}
	return visit(top)
}

// leaves returns the parts of the formula that are tests.
func (f *formula) leaves() (all []*formula) {
	fold(f, func(part *formula, _ []struct{}) struct{} {
		if part.test != nil {
			all = append(all, part)
		}
		return struct{}{}
	})
	return all
}

// lowering turns expressions into formulas.
type lowering map[lowered]*formula

// lowered is an expression or its negation. The copies of a named gate are one, by the inputs that they share.
type lowered struct {
	term    *expr.Expr
	inputs  **expr.Expr
	name    string
	negated bool
}

func formulaOf(condition *expr.Expr) *formula { return lowering{}.lower(condition, false) }

func (l lowering) lower(e *expr.Expr, negated bool) *formula {
	key, name := lowered{term: e, negated: negated}, strings.Join(e.Path, ".")
	if name != "" && len(e.Args) > 0 {
		key = lowered{inputs: &e.Args[0], name: name, negated: negated}
	}
	if l[key] != nil {
		return l[key]
	}
	f := l.unnamed(e, negated)
	if name != "" {
		if e.Op == expr.Not {
			f = gateOf(1, f)
		}
		f.name = name
		if negated {
			f.name = "not " + name
		}
	}
	l[key] = f
	return f
}

func (l lowering) unnamed(e *expr.Expr, negated bool) *formula {
	switch e.Op {
	case expr.Constant:
		return constant((e.Value != 0) != negated)
	case expr.Not:
		return l.lower(e.Args[0], !negated)
	case expr.And, expr.Or:
		args := make([]*formula, len(e.Args))
		for i, arg := range e.Args {
			args[i] = l.lower(arg, negated)
		}
		if (e.Op == expr.And) != negated {
			return gateOf(len(args), args...)
		}
		return gateOf(1, args...)
	case expr.Equal, expr.Unequal, expr.Less, expr.AtMost, expr.Greater, expr.AtLeast:
		if f := l.comparison(e, negated); f != nil {
			return f
		}
	}
	if negated {
		return &formula{test: expr.None(e)}
	}
	return &formula{test: e}
}

func constant(holds bool) *formula {
	if holds {
		return gateOf(0)
	}
	return gateOf(1)
}

var opposites = map[expr.Op]expr.Op{
	expr.Equal: expr.Unequal, expr.Unequal: expr.Equal,
	expr.Less: expr.AtLeast, expr.AtLeast: expr.Less,
	expr.Greater: expr.AtMost, expr.AtMost: expr.Greater,
}

// comparison turns one between sums into votes. It gives nil for any other.
func (l lowering) comparison(e *expr.Expr, negated bool) *formula {
	op, left, right := e.Op, e.Args[0], e.Args[1]
	if negated {
		op = opposites[op]
	}
	over, under := &tally{lowering: l}, &tally{lowering: l}
	if !over.add(left, 1) || !over.add(right, -1) || !under.add(right, 1) || !under.add(left, -1) {
		return nil
	}
	switch op {
	case expr.AtLeast:
		return over.atLeast(0)
	case expr.Greater:
		return over.atLeast(1)
	case expr.AtMost:
		return under.atLeast(0)
	case expr.Less:
		return under.atLeast(1)
	case expr.Equal:
		return joined(2, over.atLeast(0), under.atLeast(0))
	}
	return joined(1, over.atLeast(1), under.atLeast(1))
}

// joined is a gate over two inputs, less one that is constant and does not decide.
func joined(needed int, a, b *formula) *formula {
	isNeutral := func(f *formula) bool { return f.test == nil && len(f.args) == 0 && f.min == 2-needed }
	switch {
	case isNeutral(a):
		return b
	case isNeutral(b):
		return a
	}
	return gateOf(needed, a, b)
}

// tally is an integer as a constant plus the number of some formulas that hold.
type tally struct {
	lowering
	base  int
	votes []*formula
}

// widestVote is the most votes that one term of a sum may become.
const widestVote = 32

// add adds a multiple of an expression, and reports whether it could.
func (t *tally) add(e *expr.Expr, times int) bool {
	switch {
	case e.Op == expr.Constant:
		t.base += times * e.Value
	case max(times, -times) > widestVote:
		return false
	case e.Op == expr.Sum:
		for _, arg := range e.Args {
			if !t.add(arg, times) {
				return false
			}
		}
	case e.Op == expr.Negate:
		return t.add(e.Args[0], -times)
	case e.Op == expr.Multiply && e.Args[0].Op == expr.Constant:
		return t.add(e.Args[1], times*e.Args[0].Value)
	case e.Op == expr.Multiply && e.Args[1].Op == expr.Constant:
		return t.add(e.Args[0], times*e.Args[1].Value)
	case e.Op == expr.Count:
		t.count(t.lower(e.Args[0], times < 0), times)
	case e.Type == expr.Boolean:
		t.count(t.lower(e, times < 0), times)
	case (e.High-e.Low)*max(times, -times) > widestVote:
		return false
	default:
		t.base += times * e.Low
		op := expr.AtLeast
		if times < 0 {
			op = expr.Less
		}
		for level := e.Low + 1; level <= e.High; level++ {
			t.count(&formula{test: &expr.Expr{Op: op, Type: expr.Boolean, Args: []*expr.Expr{e, expr.Number(level)}}}, times)
		}
	}
	return true
}

// count adds a condition so many times. To take one off, it is given its negation.
func (t *tally) count(f *formula, times int) {
	t.base += min(0, times)
	for range max(times, -times) {
		t.votes = append(t.votes, f)
	}
}

func (t *tally) atLeast(least int) *formula {
	needed := least - t.base
	if needed <= 0 || needed > len(t.votes) {
		return constant(needed <= 0)
	}
	return gateOf(needed, t.votes...)
}
