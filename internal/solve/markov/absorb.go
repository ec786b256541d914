package markov

import "math"

// Absorb returns the expected payoff with no bound on time. A path that never stops gets Endless,
// and earns without end if it stays among states that earn.
func Absorb(opt Options, c *Chain, p Problem) ([]Result, error) {
	return absorb(newMeter(opt, "solving for absorption", c.States()), c, p, func(members []int32) Result {
		for _, state := range members {
			if p.earn(state) > 0 {
				return Exactly(math.Inf(1))
			}
		}
		return Exactly(p.Endless)
	})
}

// absorption solves the strongly connected components one by one, each after those that it leads
// to. The graph alone settles those that lead to infinity, and those that lead to one value only.
type absorption struct {
	*carver
	meter   *meter
	problem Problem
	parts   *components
	results []Result
}

// absorb takes the value of each closed class that does not stop from a function.
func absorb(m *meter, c *Chain, p Problem, closed func(members []int32) Result) ([]Result, error) {
	starts := p.starts(c.States())
	a := &absorption{carver: newCarver(c), meter: m, problem: p, parts: findComponents(c, starts, p.Stop), results: make([]Result, c.States())}
	if !a.infinite(starts, closed) {
		for part := range a.parts.Count() {
			a.solve(part, closed)
			if m.Cancelled() {
				break
			}
		}
	}
	results := make([]Result, len(starts))
	for i, state := range starts {
		results[i] = a.results[state]
	}
	return results, m.opt.Err()
}

// infinite spares the work on all other components when the one start reaches a closed class that
// pays infinitely much. Only earnings can.
func (a *absorption) infinite(starts []int32, closed func([]int32) Result) bool {
	if len(starts) != 1 || a.problem.Earn == nil {
		return false
	}
	for part := range a.parts.Count() {
		members := a.parts.Members(part)
		if !a.problem.stops(members[0]) && isClosed(a.chain, a.parts, part) {
			if result := closed(members); math.IsInf(result.Low, 1) {
				a.results[starts[0]] = result
				return true
			}
		}
	}
	return false
}

// boundary sums up what a component leads to.
type boundary struct {
	open, earns     bool
	low, high       float64 // of the values outside
	shrink, stretch float64 // what takes each of those values to its bounds
	spare           float64 // the highest bound of a value that is lost in underflow
}

func (a *absorption) survey(part int) boundary {
	b := boundary{low: math.Inf(1), shrink: 1, stretch: 1}
	if len(a.parts.Members(part)) == a.chain.States() {
		return b
	}
	for _, state := range a.parts.Members(part) {
		b.earns = b.earns || a.problem.earn(state) > 0
		targets, _ := a.chain.Row(int(state))
		for _, target := range targets {
			if int(a.parts.Of[target]) == part {
				continue
			}
			r := a.results[target]
			if math.IsInf(r.Low, 1) {
				return boundary{open: true, low: r.Low, high: r.High}
			}
			b.open, b.low, b.high = true, min(b.low, r.Low), max(b.high, r.High)
			if r.Value < 1e-250 {
				b.spare = max(b.spare, r.High)
			} else {
				b.shrink, b.stretch = min(b.shrink, r.Low/r.Value), max(b.stretch, r.High/r.Value)
			}
		}
	}
	return b
}

func (a *absorption) solve(part int, closed func([]int32) Result) {
	members := a.parts.Members(part)
	if a.problem.stops(members[0]) {
		a.results[members[0]] = Exactly(a.problem.final(members[0]))
		return
	}
	b := a.survey(part)
	var shared Result
	switch {
	case !b.open:
		shared = closed(members)
	case math.IsInf(b.low, 1), !b.earns && b.high-b.low <= iterationAim*b.low:
		shared = between(b.low, b.high)
	case len(members) == 1:
		shared = b.limit(a.single(members[0]))
	default:
		members = a.chain.inSweepOrder(members)
		s := a.cut(members, a.problem.Earn, func(state int32) float64 { return a.results[state].Value })
		for i, r := range solveComponent(a.meter, s) {
			r.Low, r.High = max(0, r.Low*b.shrink-b.spare), (r.High+negligible)*b.stretch+b.spare
			a.results[members[i]] = b.limit(r)
		}
		return
	}
	for _, state := range members {
		a.results[state] = shared
	}
}

// limit uses the fact that a value is a mean of those outside, plus earnings.
func (b boundary) limit(r Result) Result {
	if b.earns {
		return r.within(b.low, math.Inf(1))
	}
	return r.within(b.low, b.high)
}

// single solves a state that no path comes back to.
func (a *absorption) single(state int32) Result {
	targets, rates := a.chain.Row(int(state))
	outflow := 0.0
	for k, target := range targets {
		if target != state {
			outflow += rates[k]
		}
	}
	sum := Exactly(a.problem.earn(state) / outflow)
	for k, target := range targets {
		if chance, r := rates[k]/outflow, a.results[target]; target != state && chance > 0 {
			sum = sum.plus(Exactly(chance), r)
		}
	}
	if math.IsInf(sum.Value, 1) {
		return unknown
	}
	rounding := roundoff * float64(len(targets)+1)
	return Result{sum.Value, sum.Low * (1 - rounding), max(sum.High*(1+rounding), negligible)}
}
