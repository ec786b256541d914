package faulttree

import (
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
type choice struct {
	vars       []int
	exhaustive bool
	unused     []int // the inputs that are its other outcomes, if it is exhaustive
}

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
		literals[v] = circuit.Var(v)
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
		p.arrange(&p.choices[i])
		noneYet := circuit.True
		for _, v := range p.choices[i].vars {
			literals[v], noneYet = b.And(noneYet, circuit.Var(v)), b.And(noneYet, circuit.Var(v).Not())
		}
	}
	p.weigh(p.chances, p.Probabilities(), p.newScratch())
	return literals
}

// arrange puts the outcomes with a missing number last, so that no other depends on them, and makes
// inputs of the outcomes of an exhaustive choice that the tree does not use.
func (p *Problem) arrange(c *choice) {
	var known, missing []int
	used := make(map[*Event]bool, len(c.vars))
	for _, v := range c.vars {
		used[p.events[v]] = true
		if p.events[v].Chance.Known() {
			known = append(known, v)
		} else {
			missing = append(missing, v)
		}
	}
	c.vars = append(known, missing...)
	whole := p.events[c.vars[0]].Choice
	c.exhaustive = whole.Exhaustive
	for _, outcome := range whole.Events {
		if whole.Exhaustive && !used[outcome] {
			c.unused = append(c.unused, len(p.inputs))
			p.inputs = append(p.inputs, outcome)
		}
	}
}

// weigh sets the probability of each variable from those of the inputs.
// scratch has room for the unused outcomes of any choice.
func (p *Problem) weigh(vars, inputs []prob.P, scratch []float64) {
	for v := range vars {
		vars[v] = inputs[v]
		if !inputs[v].Known() {
			vars[v] = unknown
		}
	}
	for i := range p.choices {
		p.choices[i].draw(vars, inputs, scratch)
	}
}

// draw gives each outcome its probability on the condition that no earlier one has occurred.
func (c *choice) draw(vars, inputs []prob.P, scratch []float64) {
	known := 0
	for known < len(c.vars) && inputs[c.vars[known]].Known() {
		known++
	}
	for _, v := range c.vars[known:] {
		vars[v] = unknown
	}
	if known == 0 {
		return
	}
	later, summed := c.sumOfUnused(inputs, scratch)
	if !summed || known < len(c.vars) {
		later = rest(c.vars[:known], inputs)
	}
	for i := known - 1; i >= 0; i-- {
		v := c.vars[i]
		own := inputs[v].Yes
		vars[v] = prob.Never
		if own > 0 {
			vars[v] = prob.P{Yes: own / (own + later), No: later / (own + later)}
		}
		later += own
	}
}

// rest returns the probability that none of the outcomes occurs. It starts from the likeliest one's
// own complement, which has kept its digits.
func rest(outcomes []int, inputs []prob.P) float64 {
	likeliest := outcomes[0]
	for _, v := range outcomes {
		if inputs[v].Yes > inputs[likeliest].Yes {
			likeliest = v
		}
	}
	rest := inputs[likeliest].No
	for _, v := range outcomes {
		if v != likeliest {
			rest -= inputs[v].Yes
		}
	}
	return max(0, rest)
}

// sumOfUnused adds up the remaining outcomes of an exhaustive choice, if all are known.
func (c *choice) sumOfUnused(inputs []prob.P, scratch []float64) (sum float64, ok bool) {
	others := scratch[:0]
	for _, input := range c.unused {
		if !inputs[input].Known() {
			return 0, false
		}
		others = append(others, inputs[input].Yes)
	}
	slices.Sort(others)
	for _, other := range others {
		sum += other
	}
	return sum, c.exhaustive
}
