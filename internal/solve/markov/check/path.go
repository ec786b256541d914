package check

import (
	"math"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov"
)

// window is the time within which a path formula must be met.
type window struct {
	from, to float64
	late     bool // the moment 0 is not in it
	empty    bool
}

func (ev *evaluator) window(e *guarded.Expr) (w window, err error) {
	q, discrete := e.Query, ev.space.Chain.Discrete
	w.from, err = ev.time(q.From, 0)
	if err != nil {
		return w, err
	}
	w.to, err = ev.time(q.To, math.Inf(1))
	if err != nil {
		return w, err
	}
	switch {
	case w.from > w.to:
		return w, guarded.Errorf(guarded.BadValue, q.From.Pos, "the time from %s to %s is empty", phrase.Number(w.from), phrase.Number(w.to))
	case discrete && q.Measure == guarded.Next && (q.From != nil || q.To != nil):
		return w, guarded.Errorf(guarded.Unsupported, e.Pos, "X takes one step in a dtmc, so it can have no bound")
	}
	w.empty = q.ToStrict && w.to == 0
	if discrete && q.FromStrict {
		w.from++
	}
	if discrete && q.ToStrict {
		w.to--
	}
	w.late = w.from > 0 || q.FromStrict
	return w, nil
}

func (ev *evaluator) time(e *guarded.Expr, absent float64) (float64, error) {
	if e == nil {
		return absent, nil
	}
	time, err := ev.space.Scope().Constant(e, guarded.RealType)
	switch {
	case err != nil:
		return 0, err
	case !(time >= 0 && time <= 1e100) || time > 0 && time < 1e-100:
		return 0, guarded.Errorf(guarded.BadValue, e.Pos, "a time must be 0 or from 1e-100 to 1e100, and not negative, but this one is %s", phrase.Number(time))
	case ev.space.Chain.Discrete && time != math.Floor(time):
		return 0, guarded.Errorf(guarded.BadType, e.Pos, "a dtmc counts whole steps, but this bound is %s", phrase.Number(time))
	}
	return time, nil
}

// until takes two passes if its window opens late: from then on, and up to then.
func (q *question) until() ([]markov.Result, error) {
	chain, w := q.space.Chain, q.window
	failure := truth(q.opposite)
	if w.empty {
		return q.each(q.states, func(int) markov.Result { return failure }), nil
	}
	problem := markov.Problem{Stop: negated(both(q.left, negated(q.right))), Final: q.payoff(q.right), Endless: failure.Value}
	if !w.late {
		problem.From = q.states
	}
	results, err := q.within(problem, w.to-w.from)
	if err != nil || !w.late {
		return results, err
	}
	if chain.Discrete {
		// The left condition need not hold at the step at which the window opens.
		results, err = q.before(results, nil, nil, 1)
		if err != nil {
			return nil, err
		}
		w.from--
	}
	for state, holds := range q.left {
		if !holds {
			results[state] = failure
		}
	}
	return q.before(results, negated(q.left), q.states, w.from)
}

func (q *question) within(problem markov.Problem, time float64) ([]markov.Result, error) {
	if math.IsInf(time, 1) {
		return markov.Absorb(q.opt, q.space.Chain, problem)
	}
	return markov.Transient(q.opt, q.space.Chain, problem, time)
}

// before gives the expectation, so much earlier, of probabilities that are known within bounds.
func (q *question) before(later []markov.Result, stop []bool, states []int, time float64) ([]markov.Result, error) {
	solve := func(pick func(markov.Result) float64) ([]markov.Result, error) {
		final := make([]float64, len(later))
		for state, r := range later {
			final[state] = pick(r)
		}
		return q.within(markov.Problem{Stop: stop, Final: final, From: states}, time)
	}
	low, err := solve(func(r markov.Result) float64 { return r.Low })
	if err != nil {
		return nil, err
	}
	high, err := solve(func(r markov.Result) float64 { return r.High })
	for i := range high {
		high[i] = markov.Result{Value: (low[i].Value + high[i].Value) / 2, Low: low[i].Low, High: high[i].High}
	}
	return high, err
}

// next is the chance that the first move, a self-loop too, leads into the set within the window.
// As in PRISM, a state with no move loops at the rate 1.
func (q *question) next() []markov.Result {
	payoff, w := q.payoff(q.right), q.window
	return q.each(q.states, func(state int) markov.Result {
		targets, rates := q.space.Chain.Row(state)
		if len(targets) == 0 {
			targets, rates = []int32{int32(state)}, []float64{1}
		}
		var into, outflow float64
		for k, target := range targets {
			into, outflow = into+rates[k]*payoff[target], outflow+rates[k]
		}
		chance := into / outflow * math.Exp(-outflow*w.from) * -math.Expm1(-outflow*(w.to-w.from))
		possible := into > 0 && w.to > w.from
		if q.opposite {
			chance += math.Exp(-outflow*w.to) - math.Expm1(-outflow*w.from)
			possible = possible || w.from > 0 || !math.IsInf(w.to, 1)
		}
		if !possible {
			return markov.Exactly(0)
		}
		const rounding, underflow = 1e-13, 1e-300
		return markov.Result{Value: chance, Low: chance * (1 - rounding), High: min(1, chance*(1+rounding)+underflow)}
	})
}
