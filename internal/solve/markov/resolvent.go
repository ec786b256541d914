package markov

import (
	"math"
	"slices"
)

// resolvent takes implicit Euler steps: it gives the values after a time that is exponentially
// distributed. That is a problem of values at rest, in which each state is also left at the clock's
// rate, so it is solved component by component, and stiffness does not matter.
type resolvent struct {
	*course
	pieces []*piece // each after those that it leads to
	clock  float64
	passes int // how many lengths of step will be needed, at the least
}

// piece is a strongly connected component.
type piece struct {
	states  []int32
	inside  *system // nil for a single state
	leaving Chain   // the transitions to other pieces, with their targets as the course numbers them
	exit    []float64

	order    []int32 // of elimination, if that is the method
	expected cost
	solver   interface {
		solve(m *meter, source, x []float64) bool
	}
	source, x []float64
}

func newResolvent(m *meter, c *course) *resolvent {
	r := &resolvent{course: c, passes: 1}
	parts, carver := findComponents(&c.Chain, sequence(c.States()), nil), newCarver(&c.Chain)
	for part := range parts.Count() {
		states := parts.Members(part)
		// Single states in a row make one piece, in which each needs only those before it.
		if last := len(r.pieces) - 1; len(states) == 1 && last >= 0 && r.pieces[last].inside == nil {
			r.pieces[last].states = append(r.pieces[last].states, states[0])
			continue
		}
		p := &piece{states: slices.Clone(states)}
		if len(states) > 1 {
			p.prepare(m, c, carver, parts)
		}
		r.pieces = append(r.pieces, p)
	}
	return r
}

func (p *piece) prepare(m *meter, c *course, carver *carver, parts *components) {
	p.inside = carver.cut(p.states, nil, nothing)
	p.exit, p.source, p.x = slices.Clone(p.inside.exit), make([]float64, len(p.states)), make([]float64, len(p.states))
	p.leaving.Start = []int32{0}
	for i, state := range p.states {
		p.exit[i] += c.exit[state]
		targets, rates := c.Row(int(state))
		for k, target := range targets {
			if parts.Of[target] != parts.Of[state] {
				p.leaving.To, p.leaving.Rate = append(p.leaving.To, target), append(p.leaving.Rate, rates[k])
			}
		}
		p.leaving.Start = append(p.leaving.Start, int32(len(p.leaving.To)))
	}
	size := float64(p.inside.size())
	if !p.inside.wide() {
		p.order, p.expected = plan(m, p.inside, cost{work: 1e5 + 1000*size, fill: 2e3 + 8*size})
	}
}

// tune prepares for steps of another mean length, and reports whether it could.
func (r *resolvent) tune(m *meter, clock float64) bool {
	r.clock = clock
	for _, p := range r.pieces {
		if p.inside != nil && !p.tune(m, clock, r.passes) {
			return false
		}
	}
	return true
}

func (p *piece) tune(m *meter, clock float64, passes int) bool {
	const brisk = 0.7 // a contraction at which elimination is not worth a second look
	for i, exit := range p.exit {
		p.inside.exit[i] = exit + clock
	}
	if p.order == nil {
		ml := newMultilevel(m, p.inside)
		if ml == nil {
			return p.turnDirect(m, math.Inf(1), passes)
		}
		sweeps := 3 * math.Log(1e-4) / math.Log(ml.contraction) * float64(p.inside.size())
		if ml.contraction <= brisk || p.inside.wide() || !p.turnDirect(m, sweeps, passes) {
			p.solver, p.order = ml, nil
		}
		return true
	}
	return p.factor(m)
}

func (p *piece) factor(m *meter) bool {
	f, _ := eliminate(m, p.inside, p.order, p.expected)
	p.solver = f
	return f != nil
}

// turnDirect changes to elimination, if a step then costs less than given and the work will last.
func (p *piece) turnDirect(m *meter, stepCost float64, passes int) bool {
	share := m.left() / float64(passes)
	p.order, p.expected = plan(m, p.inside, cost{work: min(100*stepCost, share/2), fill: min(stepCost, share/(2*fewestSteps))})
	return p.order != nil && p.factor(m)
}

// step sets next, which holds a guess, to the values one step after x.
func (r *resolvent) step(m *meter, x, next []float64) bool {
	for _, p := range r.pieces {
		if p.inside == nil {
			r.stepSingles(p.states, x, next)
			continue
		}
		for i, state := range p.states {
			p.source[i], p.x[i] = r.clock*x[state]+r.source[state]+p.leaving.inflow(i, next), next[state]
		}
		solved := p.solver.solve(m, p.source, p.x)
		if !solved && p.order == nil && p.turnDirect(m, math.Inf(1), r.passes) {
			solved = p.solver.solve(m, p.source, p.x)
		}
		if !solved {
			return false
		}
		for i, state := range p.states {
			next[state] = p.x[i]
		}
	}
	return m.Spend(r.size())
}

func (r *resolvent) stepSingles(states []int32, x, next []float64) {
	for _, state := range states {
		outflow := r.clock + r.exit[state]
		_, rates := r.Row(int(state))
		for _, rate := range rates {
			outflow += rate
		}
		next[state] = (r.clock*x[state] + r.source[state] + r.inflow(int(state), next)) / outflow
	}
}

// longestCycle bounds the number of phases that any clock in the chain can have. Where checking is
// cheap, that is the size of the largest component. Otherwise it is the greatest depth of one, since a
// clock's phases are reached one after another.
func (r *resolvent) longestCycle() int {
	const cheap = 5e4
	longest := 1
	for _, p := range r.pieces {
		switch {
		case p.inside == nil:
		case p.order != nil && r.size() < cheap:
			longest = max(longest, len(p.states))
		default:
			longest = max(longest, depth(&p.inside.Chain))
		}
	}
	return longest
}

// depth counts the levels of a breadth-first search from the first state.
func depth(c *Chain) int {
	level, queue := make([]int32, c.States()), []int32{0}
	level[0] = 1
	for i := 0; i < len(queue); i++ {
		targets, _ := c.Row(int(queue[i]))
		for _, target := range targets {
			if level[target] == 0 {
				level[target], queue = level[queue[i]]+1, append(queue, target)
			}
		}
	}
	return int(level[queue[len(queue)-1]])
}
