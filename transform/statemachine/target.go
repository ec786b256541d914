package statemachine

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// smallChain is the size up to which a chain is solved as one even though it could be split.
const smallChain = 256

// target is a condition to be reached. It either has one solution, or is split into parts that share no
// component. An `or` is first reached when the first of its parts is. An `and` is split only if its
// parts last, and then is first reached when the last of them is.
type target struct {
	goal     *expr.Expr
	solution solution
	parts    []*target
}

func (t *target) needsAll() bool { return t.goal.Op == expr.And }

// holdsIf tells whether the target is reached if just the solutions that pass a test reach their goals.
func (t *target) holdsIf(test func(solution) bool) bool {
	if t.solution != nil {
		return test(t.solution)
	}
	decides := func(part *target) bool { return part.holdsIf(test) != t.needsAll() }
	return slices.ContainsFunc(t.parts, decides) != t.needsAll()
}

// solutions returns those that the target is made of.
func (t *target) solutions() []solution {
	if t.solution != nil {
		return []solution{t.solution}
	}
	var all []solution
	for _, part := range t.parts {
		all = append(all, part.solutions()...)
	}
	return all
}

func (t *target) bounded() bool { return slices.ContainsFunc(t.solutions(), solution.bounded) }

func (t *target) size() (states, transitions int) {
	for _, part := range t.solutions() {
		moreStates, moreTransitions := part.size()
		states, transitions = states+moreStates, transitions+moreTransitions
	}
	return states, transitions
}

// plan finds the solutions for a goal, or reports why it cannot and returns nil.
func (p planner) plan(goal *expr.Expr) *target {
	for len(goal.Args) == 1 && (goal.Op == expr.Or || goal.Op == expr.And) {
		goal = goal.Args[0]
	}
	t := &target{goal: goal}
	slice, parts := p.system.Slice(p.withCallees).Observe(goal), p.split(goal, p.withCallees)
	if len(parts) < 2 {
		var err error
		t.solution, err = p.solve(slice, goal)
		if err != nil {
			p.report(err, slice, p.pos)
			return nil
		}
		return t
	}
	if c, err := p.exploreIfSmall(slice, goal, smallChain, p.pos); err != nil {
		p.report(err, slice, p.pos)
		return nil
	} else if c != nil {
		t.solution = c
		return t
	}
	for _, part := range parts {
		planned := p.plan(part)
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
	terms := operands(goal)
	var parts []*expr.Expr
	for _, group := range s.system.Independent(terms, withCallees) {
		parts = append(parts, join(pick(terms, group)...))
	}
	return parts
}

// operands returns the inputs of a gate, and in place of a gate of the same kind its own.
func operands(gate *expr.Expr) (all []*expr.Expr) {
	seen := map[*expr.Expr]bool{}
	var add func(*expr.Expr)
	add = func(e *expr.Expr) {
		switch isWrapper := len(e.Args) == 1 && (e.Op == expr.Or || e.Op == expr.And); {
		case e.Op != gate.Op && !isWrapper:
			all = append(all, e)
		case !seen[e]:
			seen[e] = true
			for _, arg := range e.Args {
				add(arg)
			}
		}
	}
	add(gate)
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
	if t.solution != nil {
		return t.solution.within(options, hours)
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
	for _, c := range t.solutions() {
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
