package check

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
)

// question is one query, with its conditions decided one way or the other.
type question struct {
	*evaluator
	expr        *guarded.Expr
	left, right []bool
	window      window
	opposite    bool // it asks for 1 minus the probability
	states      []int
}

func isProbability(q *guarded.Query) bool { return q.Measure <= guarded.LongRun }

func (ev *evaluator) query(e *guarded.Expr, states []int, opposite bool) (values, error) {
	limit, err := ev.threshold(e.Query)
	if err != nil {
		return values{}, err
	}
	q := question{evaluator: ev, expr: e, states: states, opposite: opposite || limit != nil && limit.opposite}
	q.window, err = ev.window(e)
	if err != nil {
		return values{}, err
	}
	left, right, negate, err := ev.operands(e.Query)
	if err != nil {
		return values{}, err
	}
	q.opposite = q.opposite != negate
	ask := func(left, right []bool) ([]markov.Result, error) {
		q.left, q.right = left, right
		results, err := q.measure()
		for i := 0; limit != nil && i < len(results); i++ {
			results[i] = limit.judge(results[i])
		}
		return results, err
	}
	v := values{typ: guarded.RealType}
	if limit != nil {
		v.typ = guarded.BoolType
	}
	// Every measure is monotonic in its conditions, so their two extremes bound it.
	v.results, err = ask(left.surely, right.surely)
	if err != nil || slices.Equal(left.surely, left.maybe) && slices.Equal(right.surely, right.maybe) {
		return v, err
	}
	others, err := ask(left.maybe, right.maybe)
	for i := range others {
		v.results[i] = hull(v.results[i], others[i])
	}
	return v, err
}

// operands puts G, W and R as the opposite of an until.
func (ev *evaluator) operands(q *guarded.Query) (left, right region, negate bool, err error) {
	left, err = ev.region(q.Left)
	if err != nil {
		return
	}
	right, err = ev.region(q.Right)
	if err != nil {
		return
	}
	switch q.Measure {
	case guarded.Globally:
		return left, right.not(), true, nil
	case guarded.WeakUntil:
		return left.and(right.not()), left.not().and(right.not()), true, nil
	case guarded.Release:
		return left.not(), right.not(), true, nil
	}
	return left, right, false, nil
}

func (q *question) measure() ([]markov.Result, error) {
	switch query := q.expr.Query; {
	case query.Measure == guarded.Next:
		return q.next(), nil
	case query.Measure == guarded.LongRun:
		return markov.LongRun(q.opt, q.space.Chain, q.payoff(q.right), q.states)
	case isProbability(query):
		return q.until()
	}
	return q.reward()
}

// payoff is 1 in the states in which the question's answer is yes.
func (q *question) payoff(success []bool) []float64 {
	if q.opposite {
		success = negated(success)
	}
	return markov.Indicator(success)
}

// threshold is the bound of a query such as P<=0.01.
type threshold struct {
	relation guarded.Op
	value    float64

	// A probability near 1 is judged by its opposite, since 1 - 1e-20 cannot be told from 1.
	opposite bool
}

func (ev *evaluator) threshold(q *guarded.Query) (*threshold, error) {
	if q.Threshold == nil {
		return nil, nil
	}
	value, err := ev.space.Scope().Constant(q.Threshold, guarded.RealType)
	switch {
	case err != nil:
		return nil, err
	case !(value >= 0) || isProbability(q) && value > 1:
		return nil, guarded.Errorf(guarded.BadValue, q.Threshold.Pos,
			"the bound %s is out of range: a probability lies from 0 to 1, and a reward is not negative", phrase.Number(value))
	case !isProbability(q) || value <= 0.5:
		return &threshold{relation: q.Relation, value: value}, nil
	}
	mirror := map[guarded.Op]guarded.Op{guarded.OpLt: guarded.OpGt, guarded.OpLe: guarded.OpGe, guarded.OpGt: guarded.OpLt, guarded.OpGe: guarded.OpLe}
	value, err = ev.space.Scope().Constant(guarded.Apply(guarded.OpSub, guarded.Int(1), q.Threshold), guarded.RealType)
	return &threshold{relation: mirror[q.Relation], value: value, opposite: true}, err
}

func (t *threshold) judge(r markov.Result) markov.Result {
	if t.value == 0 {
		return truth(relates(t.relation, r.High, 0)) // the solvers tell exactly what is 0
	}
	return compare(t.relation, r, markov.Exactly(t.value))
}
