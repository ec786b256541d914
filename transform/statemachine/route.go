package statemachine

import (
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

const (
	// largestCluster is the most states of a chain that a diagram solves at many times.
	largestCluster = 200_000
	// sampledStates is how much of a chain that is past its limit is built to give bounds.
	sampledStates = 50_000
)

// solution is how a goal that cannot be split is solved: a *chain or a *modular.
type solution interface {
	// within gives the probability of reaching the goal in so many hours.
	within(options markov.Options, hours float64) (markov.Result, error)
	size() (states, transitions int)
	fired() []*machine.Transition // those that the result depends on, with repeats
	holdsAtFirst() bool
	possible() bool
	bounded() bool // it gives only bounds, and has no survival
	survival(*study) (*survival, error)
}

// lacksPaths reports whether a solution is anything but a whole chain that tells every state apart.
func lacksPaths(solved solution) bool {
	c, isChain := solved.(*chain)
	return !isChain || c.counted || c.bounded()
}

// planner chooses the solutions of one analysis.
type planner struct {
	*study
	pos         source.Pos
	withCallees bool

	// plain says that every state of the joint chain is to be built if the limit allows. Baselines
	// record the size of that chain and the causes that it gives.
	plain bool
	// static says that the goal is static and lasts, so that a large chain need only be measured.
	static bool
}

// solve tries the ways to solve a goal, from the one that tells most to the one that always works.
func (p planner) solve(slice *machine.Slice, goal *expr.Expr) (solution, error) {
	small, err := p.exploreIfSmall(slice, goal, jointChain, p.pos)
	if small != nil || err != nil {
		return small, err
	}
	if p.static {
		d, err := p.insteadOfChain(slice, formulaOf(goal))
		if d != nil || err != nil {
			return d, err
		}
	}
	e := expedition{slice: slice, goal: goal, most: p.roomForHazard()}
	if p.plain && mostStates(slice) <= float64(e.most) {
		if c, err := p.exploreLarge(e); !isTooLarge(err) {
			return c, err
		}
		e.most = p.roomForHazard()
	}
	d, err := p.modularOf(formulaOf(goal), p.pos)
	if err != nil {
		return nil, err
	}
	mayFit := d == nil || !d.outgrows(e.most)
	if p.plain && mayFit {
		if c, err := p.exploreLarge(e); !isTooLarge(err) {
			return c, err
		}
		mayFit = false
	}
	if d != nil && !d.bounded() {
		return d, nil
	}
	e.copies = p.interchangeable(slice, []*expr.Expr{goal}, p.pos)
	if mayFit || e.copies != nil {
		if c, err := p.exploreLarge(e); !isTooLarge(err) {
			return c, err
		}
	}
	return p.bound(slice, goal, d)
}

// mostStates bounds the states of a slice by the values that its slots can have.
func mostStates(slice *machine.Slice) float64 {
	product := 1.0
	for _, c := range slice.Components() {
		for _, slot := range slice.Slots(c) {
			product *= float64(slot.High - slot.Low + 1)
		}
	}
	return product
}

// exploreLarge builds a chain up to the limit, and notes if it passes that.
func (p planner) exploreLarge(e expedition) (*chain, error) {
	c, err := p.explore(e, p.pos)
	if isTooLarge(err) {
		p.strained = true
	}
	return c, err
}

// roomForHazard keeps each of many hazards from growing to the limit only to end in bounds.
func (s *study) roomForHazard() int {
	if s.strained {
		return min(s.room(), property.StatesAfterRefusal)
	}
	return s.room()
}

// bound gives what is left when the joint chain is past its limit. The diagram may be nil.
func (p planner) bound(slice *machine.Slice, goal *expr.Expr, d *modular) (solution, error) {
	if d != nil && slice.Size() > smallChain {
		return d, nil
	}
	most := min(sampledStates, p.run.Limits.Of(limit.ChainStates))
	sample, err := p.explore(expedition{slice: slice, goal: goal, most: most, partly: true, modest: true}, p.pos)
	switch {
	case d != nil && isTooLarge(err):
		return d, nil
	case err != nil || d == nil || !sample.bounded():
		return sample, err
	}
	d.sample = sample
	return d, nil
}
