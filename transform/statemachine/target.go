package statemachine

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// smallChain is the size up to which a chain is solved as one even though it could be split.
const smallChain = 256

// target is a condition to be reached. It is either one chain, or split into parts that share no
// component. An `or` is first reached when the first of its parts is. An `and` is split only if its
// parts last, and then is first reached when the last of them is.
type target struct {
	goal  *expr.Expr
	chain *chain
	parts []*target
}

func (t *target) needsAll() bool { return t.goal.Op == expr.And }

// holdsIf tells whether the target is reached if just the chains that pass a test reach their goals.
func (t *target) holdsIf(test func(*chain) bool) bool {
	if t.chain != nil {
		return test(t.chain)
	}
	decides := func(part *target) bool { return part.holdsIf(test) != t.needsAll() }
	return slices.ContainsFunc(t.parts, decides) != t.needsAll()
}

// chains returns those that the target is made of.
func (t *target) chains() []*chain {
	if t.chain != nil {
		return []*chain{t.chain}
	}
	var all []*chain
	for _, part := range t.parts {
		all = append(all, part.chains()...)
	}
	return all
}

// plan builds the chains for a goal, or reports why it cannot and returns nil.
func (s *study) plan(goal *expr.Expr, withCallees bool, pos source.Pos) *target {
	slice, parts := s.system.Slice(withCallees).Observe(goal), s.split(goal, withCallees)
	if len(parts) < 2 {
		if c, ok := s.exploreAll(slice, goal, pos); ok {
			return &target{goal: goal, chain: c}
		}
		return nil
	}
	if c, err := s.exploreIfSmall(slice, goal, smallChain, pos); err != nil {
		s.report(err, slice, pos)
		return nil
	} else if c != nil {
		return &target{goal: goal, chain: c}
	}
	t := &target{goal: goal}
	for _, part := range parts {
		planned := s.plan(part, withCallees, pos)
		if planned == nil {
			return nil
		}
		t.parts = append(t.parts, planned)
	}
	return t
}

// split returns the independent parts of a goal, if it has any.
func (s *study) split(goal *expr.Expr, withCallees bool) []*expr.Expr {
	join := expr.Any
	switch {
	case goal.Op == expr.And && s.system.Lasting(goal):
		join = expr.All
	case goal.Op != expr.Or:
		return nil
	}
	terms := operands(goal, goal.Op)
	var parts []*expr.Expr
	for _, group := range s.system.Independent(terms, withCallees) {
		parts = append(parts, join(pick(terms, group)...))
	}
	return parts
}

func operands(e *expr.Expr, op expr.Op) []*expr.Expr {
	if e.Op != op {
		return []*expr.Expr{e}
	}
	var all []*expr.Expr
	for _, arg := range e.Args {
		all = append(all, operands(arg, op)...)
	}
	return all
}

func pick[T any](from []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = from[index]
	}
	return picked
}

// within returns the probability of reaching the target in so many hours.
func (t *target) within(options markov.Options, hours float64) (markov.Result, error) {
	if t.chain != nil {
		return t.chain.within(options, hours)
	}
	results := make([]markov.Result, len(t.parts))
	for i, part := range t.parts {
		var err error
		results[i], err = part.within(options, hours)
		if err != nil {
			return markov.Result{}, err
		}
	}
	return combine(results, t.needsAll()), nil
}

// combine gives the probability of all, or of any, of some independent events.
func combine(results []markov.Result, all bool) markov.Result {
	both := func(p, q float64) float64 {
		if all {
			return p * q
		}
		return min(1, p+q*(1-p))
	}
	total := results[0]
	for _, r := range results[1:] {
		total = markov.Result{Value: both(total.Value, r.Value), Low: both(total.Low, r.Low), High: both(total.High, r.High)}
	}
	// A product that is too small for a float is not 0.
	if all && total.High < smallestNormal && !slices.ContainsFunc(results, func(r markov.Result) bool { return r.High == 0 }) {
		total.Low, total.High = 0, smallestNormal
	}
	return total
}

const smallestNormal = 0x1p-1022

// fired returns the transitions that the target's figures depend on, with repeats.
func (t *target) fired() []*machine.Transition {
	var fired []*machine.Transition
	for _, c := range t.chains() {
		fired = append(fired, c.fired()...)
	}
	return fired
}

// shareOfWork gives options that allow one of so many solutions its part of the work for one figure.
func (s *study) shareOfWork(solutions int) markov.Options {
	options := property.OptionsUpTo(s.run, limit.ChainWork, max(1, s.run.Limits.Of(limit.ChainWork)/solutions))
	options.Progress = nil
	return options
}
