package statemachine

import (
	"errors"
	"slices"

	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/model/expr"
	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/hybrid"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// mostTests is how many tests of one cluster a diagram takes, since each can double its outcomes.
const mostTests = 64

// modular is a goal over clusters that are each solved alone, and joined by a decision diagram.
type modular struct {
	*clustered
	solved *hybrid.Condition

	// sample is the first states of the joint chain, which narrow the bounds of a goal that does not last; or nil.
	sample *chain

	// joint is the size of the joint chain, if that is the size to report.
	joint *jointSize
}

// modularOf gives nil, and no error, if the goal is one cluster or a limit is in the way.
func (s *study) modularOf(goal *formula, pos source.Pos) (*modular, error) {
	d := &modular{clustered: s.cluster(goal)}
	if len(d.clusters) == 1 && d.clusters[0].modes == nil {
		return nil, nil
	}
	system, nodes := &hybrid.System{}, map[*formula]faulttree.Node{}
	for _, c := range d.clusters {
		chain, holds, err := s.solveCluster(c, pos)
		if isTooLarge(err) || err == nil && chain == nil {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		for i, node := range system.Add(chain, holds) {
			nodes[c.tests[i]] = node
		}
	}
	top := fold(d.top, func(f *formula, inputs []faulttree.Node) faulttree.Node {
		s.run.Spend(pos, 4+len(inputs))
		if f.test != nil {
			return nodes[f]
		}
		return f.gate(inputs)
	})
	var err error
	d.solved, err = system.Solve(s.shareOfWork(expectedSolutions), analysis.Lent[faulttree.Cache](s.run), top)
	if errors.As(err, new(*faulttree.LimitError)) {
		return nil, nil
	}
	return d, err
}

// solveCluster returns the chain of a cluster, and in which of its states each test holds.
func (s *study) solveCluster(c *cluster, pos source.Pos) (*markov.Chain, [][]bool, error) {
	if c.modes != nil {
		holds := make([][]bool, len(c.tests))
		for i, test := range c.tests {
			s.run.Spend(pos, 1+len(c.modes.failing))
			holds[i] = c.modes.holds(test.test)
		}
		return c.modes.chain(), holds, nil
	}
	if len(c.tests) > mostTests {
		return nil, nil, nil
	}
	e := expedition{goal: expr.Truth(false), most: jointChain, modest: true}
	for _, test := range c.tests {
		e.tests = append(e.tests, test.test)
	}
	e.slice = s.system.Slice(true).Observe(e.tests...)
	if len(e.tests) == 1 && s.system.Lasting(e.tests[0]) {
		e.goal = e.tests[0]
	}
	var err error
	c.chain, err = s.explore(e, pos)
	if isTooLarge(err) {
		e.most, e.modest = min(s.roomForHazard(), largestCluster), false
		e.copies = s.interchangeable(e.slice, e.tests, pos)
		c.chain, err = s.explore(e, pos)
	}
	if err != nil {
		return nil, nil, err
	}
	return c.chain.solver, c.chain.holds, nil
}

func (d *modular) within(options markov.Options, hours float64) (markov.Result, error) {
	result, err := d.solved.Reached(hours)
	if d.sample == nil || err != nil {
		return result, err
	}
	sampled, err := d.sample.within(options, hours)
	result.Low, result.High = max(result.Low, sampled.Low), min(result.High, sampled.High)
	result.Low, result.Value = min(result.Low, result.High), result.High
	return result, err
}

func (d *modular) size() (states, transitions int) {
	if d.joint != nil {
		return d.joint.states, d.joint.transitions
	}
	return d.solved.Size()
}

func (d *modular) holdsAtFirst() bool { return d.solved.HoldsAtFirst() }

func (d *modular) possible() bool { return d.solved.Possible() }

func (d *modular) bounded() bool { return !d.solved.Lasts() }

func (d *modular) fired() (fired []*machine.Transition) {
	for _, c := range d.clusters {
		if c.modes != nil {
			fired = append(append(fired, c.modes.failing...), c.modes.repairing...)
		} else {
			fired = append(fired, c.chain.fired()...)
		}
	}
	return fired
}

// outgrows reports whether the joint chain, with every copy told apart, looks to have more than so many
// states. That is certain if it can reach every state short of the goal, as it can if the goal lasts.
func (d *modular) outgrows(most int) bool {
	const rounding = 1e-6
	isCounted := func(c *cluster) bool { return c.chain != nil && c.chain.counted }
	return slices.ContainsFunc(d.clusters, isCounted) || d.solved.StatesOutside() > float64(most)*(1+rounding)
}
