package check

import (
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/markov/compile"
	"github.com/modellint/modellint/internal/solve/markov/space"
)

// evaluator works a property out from its leaves. Wherever it takes a list of states, that is in
// ascending order, and nil means all of them.
type evaluator struct {
	opt   markov.Options
	space *space.Space

	// What made a reward infinite: a target that may be missed, or one that cannot be reached from an initial state.
	missed, unreachable bool
}

// values holds one result for each state that was asked for.
type values struct {
	typ     guarded.Type
	results []markov.Result
}

func builtIn(scope *compile.Scope, e *guarded.Expr) bool {
	return e.Op == guarded.OpLabel && (e.Name == "init" || e.Name == "deadlock") && !scope.HasLabel(e.Name)
}

// plain reports whether an expression depends on a state's variables alone.
func (ev *evaluator) plain(e *guarded.Expr) bool {
	if e.Op == guarded.OpQuery || e.Op == guarded.OpFilter || builtIn(ev.space.Scope(), e) {
		return false
	}
	for _, arg := range e.Args {
		if !ev.plain(arg) {
			return false
		}
	}
	return true
}

// each gives the result of a function in each of the states.
func (ev *evaluator) each(states []int, of func(state int) markov.Result) []markov.Result {
	count := len(states)
	if states == nil {
		count = ev.space.Chain.States()
	}
	results := make([]markov.Result, count)
	for i := range results {
		if states == nil {
			results[i] = of(i)
		} else {
			results[i] = of(states[i])
		}
	}
	return results
}

func (ev *evaluator) evaluate(e *guarded.Expr, states []int) (values, error) {
	switch {
	case ev.plain(e):
		return ev.term(e, states)
	case e.Op == guarded.OpQuery:
		return ev.query(e, states, false)
	case e.Op == guarded.OpFilter:
		return ev.filter(e, states)
	case e.Op == guarded.OpLabel:
		return values{guarded.BoolType, ev.each(states, func(state int) markov.Result {
			if e.Name == "init" {
				return truth(state < ev.space.Initial)
			}
			targets, _ := ev.space.Chain.Row(state)
			return truth(len(targets) == 0)
		})}, nil
	case isComplement(e):
		return ev.query(e.Args[1], states, true)
	}
	args, types := make([][]markov.Result, len(e.Args)), make([]guarded.Type, len(e.Args))
	for i, arg := range e.Args {
		v, err := ev.evaluate(arg, states)
		if err != nil {
			return values{}, err
		}
		args[i], types[i] = v.results, v.typ
	}
	typ, err := compile.ResultType(e, types)
	if err != nil {
		return values{}, err
	}
	results, operands := args[0], make([]markov.Result, len(args))
	for state := range results {
		for i := range args {
			operands[i] = args[i][state]
		}
		results[state] = operate(e.Op, operands)
	}
	return values{typ, results}, nil
}

// isComplement knows 1 - P=? [...], which is computed as the chance of the opposite and so keeps its digits.
func isComplement(e *guarded.Expr) bool {
	if e.Op != guarded.OpSub || e.Args[0].Op > guarded.OpReal || e.Args[0].Number != 1 {
		return false
	}
	q := e.Args[1].Query
	return q != nil && q.Threshold == nil && isProbability(q)
}

func (ev *evaluator) term(e *guarded.Expr, states []int) (values, error) {
	term, err := ev.space.Scope().Term(e)
	if err != nil {
		return values{}, err
	}
	all := make([]float64, ev.space.Chain.States())
	err = ev.space.Evaluate(term, func(state int, value float64) { all[state] = value })
	return values{term.Type, ev.each(states, func(state int) markov.Result { return markov.Exactly(all[state]) })}, err
}

// region is the set of states in which a condition holds, as far as that is decided.
type region struct{ surely, maybe []bool }

// region evaluates a condition in all states. A nil condition holds everywhere.
func (ev *evaluator) region(e *guarded.Expr) (region, error) {
	if e == nil {
		e = guarded.Bool(true)
	}
	if ev.plain(e) {
		holds, err := ev.space.Where(e)
		return region{holds, holds}, err
	}
	v, err := ev.evaluate(e, nil)
	if err != nil {
		return region{}, err
	}
	r := region{make([]bool, len(v.results)), make([]bool, len(v.results))}
	for state, result := range v.results {
		r.surely[state], r.maybe[state] = result.Low > 0, result.High > 0
	}
	return r, compile.Fits(v.typ, guarded.BoolType, e.Pos)
}

func (r region) not() region { return region{negated(r.maybe), negated(r.surely)} }

func (r region) and(other region) region {
	return region{both(r.surely, other.surely), both(r.maybe, other.maybe)}
}

func negated(set []bool) []bool {
	opposite := make([]bool, len(set))
	for state, member := range set {
		opposite[state] = !member
	}
	return opposite
}

func both(a, b []bool) []bool {
	common := make([]bool, len(a))
	for state := range common {
		common[state] = a[state] && b[state]
	}
	return common
}
