package faulttree

import (
	"cmp"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/circuit"
	"github.com/modellint/modellint/internal/solve/prob"
)

// unknown stands for a missing number inside the solver. It spreads to all that depends on it.
var unknown = prob.P{Yes: math.NaN(), No: math.NaN()}

// choice is the outcomes of a Choice that a tree uses. They are drawn in turn: an outcome occurs if
// its variable is true and those before it are false. That makes the variables independent, and no
// minimal cut set can hold two of them, since the later one would change nothing.
type choice struct{ vars []int }

// Draw is an outcome of a Choice in terms of independent events. The outcome occurs when its draw
// comes up and no earlier one of the choice has.
type Draw struct {
	Outcome *Event
	Chance  prob.P // of the draw; the zero value if the outcome's number is missing
}

// Draws returns, for each Choice in the tree, the draws of the outcomes that the tree uses.
func (p *Problem) Draws() [][]Draw {
	all := make([][]Draw, len(p.choices))
	for i, c := range p.choices {
		for _, v := range c.vars {
			all[i] = append(all[i], Draw{p.events[v], settle(p.chances[v])})
		}
	}
	return all
}

// encode sets the chance of each variable, and returns each event as a function of the variables.
func (p *Problem) encode(b *circuit.Builder) []circuit.Lit {
	literals := make([]circuit.Lit, len(p.events))
	index := map[*Choice]int{}
	for v, event := range p.events {
		literals[v], p.chances[v] = circuit.Var(v), event.Chance
		if !event.Chance.Known() {
			p.chances[v] = unknown
		}
		if event.Choice == nil {
			continue
		}
		i, seen := index[event.Choice]
		if !seen {
			i, p.choices = len(p.choices), append(p.choices, choice{})
			index[event.Choice] = i
		}
		p.choices[i].vars = append(p.choices[i].vars, v)
	}
	for i := range p.choices {
		p.draw(&p.choices[i])
		noneYet := circuit.True
		for _, v := range p.choices[i].vars {
			literals[v], noneYet = b.And(noneYet, circuit.Var(v)), b.And(noneYet, circuit.Var(v).Not())
		}
	}
	return literals
}

// draw gives each outcome its chance on the condition that no earlier one has occurred. Outcomes
// with a missing number go last, so that no other depends on them.
func (p *Problem) draw(c *choice) {
	var known, missing []int
	var events []*Event
	for _, v := range c.vars {
		if p.events[v].Chance.Known() {
			known, events = append(known, v), append(events, p.events[v])
		} else {
			missing = append(missing, v)
		}
	}
	c.vars = append(known, missing...)
	later := p.events[c.vars[0]].Choice.rest(events)
	for _, v := range slices.Backward(known) {
		own := p.events[v].Chance.Yes
		p.chances[v] = prob.Never
		if own > 0 {
			p.chances[v] = prob.P{Yes: own / (own + later), No: later / (own + later)}
		}
		later += own
	}
}

// rest returns the probability that none of the given outcomes occurs. Their chances must be known.
func (c *Choice) rest(outcomes []*Event) float64 {
	if len(outcomes) == 0 {
		return 1
	}
	if others, ok := c.sumOfOthers(outcomes); ok {
		return others
	}
	// Start from the likeliest outcome's own complement, which has kept its digits.
	likeliest := slices.MaxFunc(outcomes, func(a, b *Event) int { return cmp.Compare(a.Chance.Yes, b.Chance.Yes) })
	rest := likeliest.Chance.No
	for _, outcome := range outcomes {
		if outcome != likeliest {
			rest -= outcome.Chance.Yes
		}
	}
	return max(0, rest)
}

// sumOfOthers adds up the remaining outcomes of an exhaustive choice, if all are known.
func (c *Choice) sumOfOthers(outcomes []*Event) (sum float64, ok bool) {
	if !c.Exhaustive {
		return 0, false
	}
	given := make(map[*Event]bool, len(outcomes))
	for _, outcome := range outcomes {
		given[outcome] = true
	}
	var others []float64
	for _, event := range c.Events {
		if !event.Chance.Known() {
			return 0, false
		}
		if !given[event] {
			others = append(others, event.Chance.Yes)
		}
	}
	slices.Sort(others)
	for _, other := range others {
		sum += other
	}
	return sum, true
}
