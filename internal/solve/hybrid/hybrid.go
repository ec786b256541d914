// Package hybrid solves a condition over independent Markov chains without their joint chain. Each
// chain is solved alone, and its states enter a decision diagram as one exclusive choice, after
// Gulati and Dugan, "A modular approach for analyzing static and dynamic fault trees" (1997).
//
// That gives the probability that the condition holds at a time. It is the probability of having
// reached the condition only if the condition lasts; otherwise that gets bounds.
package hybrid

import (
	"fmt"
	"math"
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree"
	"github.com/modellint/modellint/internal/solve/markov"
	"github.com/modellint/modellint/internal/solve/prob"
)

// System is some independent chains. The zero value has none.
type System struct {
	clusters []*cluster
	laws     []*law
	known    map[string]*law // by what they are made of
}

// cluster is one chain. Identical ones share a law, which is solved once.
type cluster struct {
	law    *law
	events []*faulttree.Event // by outcome
	inputs []int              // the place of each among the inputs of the diagram, or -1
}

// Add adds a chain that starts in state 0, with some tests of its state. tests[i][s] says whether test i
// holds in state s. It returns, for each test, the node that stands for it in the condition.
func (s *System) Add(chain *markov.Chain, tests [][]bool) []faulttree.Node {
	key := fingerprint(chain, tests)
	if s.known == nil {
		s.known = map[string]*law{}
	}
	if s.known[key] == nil {
		s.known[key] = newLaw(chain, tests)
		s.laws = append(s.laws, s.known[key])
	}
	c := &cluster{law: s.known[key]}
	var choice *faulttree.Choice
	if len(c.law.outcomes) > 2 {
		choice = &faulttree.Choice{Exhaustive: true}
	}
	for outcome := range c.law.outcomes {
		// The names give the diagram its first order of variables.
		name := fmt.Sprintf("%07d.%05d", len(s.clusters), outcome)
		c.events = append(c.events, &faulttree.Event{Name: name, Chance: prob.Of(1 / float64(len(c.law.outcomes))), Choice: choice})
	}
	if choice != nil {
		choice.Events = c.events
	}
	s.clusters = append(s.clusters, c)

	nodes := make([]faulttree.Node, len(tests))
	for test := range tests {
		gate := &faulttree.Gate{Op: faulttree.Or}
		for outcome, holding := range c.law.outcomes {
			if holding[test] == holds {
				gate.Inputs = append(gate.Inputs, c.events[outcome])
			}
		}
		nodes[test] = gate
	}
	return nodes
}

// Size counts the states and transitions of all the chains.
func (s *System) Size() (states, transitions int) {
	for _, c := range s.clusters {
		states += c.law.chain.States()
		transitions += c.law.chain.Transitions()
	}
	return states, transitions
}

// Lasts reports whether every test goes on holding once it does. Then so does any condition over them.
func (s *System) Lasts() bool {
	return !slices.ContainsFunc(s.laws, func(l *law) bool { return !l.lasts })
}

// Condition is a solved condition over a system. It is not safe for concurrent use.
type Condition struct {
	*System
	diagram *faulttree.Evaluator
	inputs  []prob.P
	options markov.Options
}

// Solve builds the diagram of a condition, which joins the nodes that Add gave by And, Or and
// AtLeast. A negation belongs inside a test.
// The options, which must have a context, serve for each solution of a chain.
// The error is the context's, or a *faulttree.LimitError.
func (s *System) Solve(options markov.Options, diagrams *faulttree.Cache, top faulttree.Node) (*Condition, error) {
	problem, err := faulttree.Compile(top, options.Limits)
	if err != nil {
		return nil, err
	}
	solution, err := diagrams.Solve(options.Context, problem)
	if err != nil {
		return nil, err
	}
	if solution.Limited != nil {
		return nil, solution.Limited
	}
	places := make(map[*faulttree.Event]int, len(problem.Inputs()))
	for i, event := range problem.Inputs() {
		places[event] = i + 1
	}
	for _, c := range s.clusters {
		for _, event := range c.events {
			c.inputs = append(c.inputs, places[event]-1)
		}
	}
	return &Condition{System: s, diagram: solution.Evaluator(), inputs: problem.Probabilities(), options: options}, nil
}

// assign gives the inputs of the diagram the probabilities of their law's outcomes, and returns them.
func (c *Condition) assign(distribution func(*law) []float64) []prob.P {
	for _, l := range c.laws {
		l.assigned = withComplements(distribution(l), l.assigned[:0])
	}
	for _, cluster := range c.clusters {
		for outcome, input := range cluster.inputs {
			if input >= 0 {
				c.inputs[input] = cluster.law.assigned[outcome]
			}
		}
	}
	return c.inputs
}

// withComplements finds each complement as a sum of the other probabilities, which keeps its digits.
func withComplements(probabilities []float64, into []prob.P) []prob.P {
	before := 0.0
	for _, p := range probabilities {
		into = append(into, prob.P{Yes: p, No: before})
		before += p
	}
	after := 0.0
	for i, p := range slices.Backward(probabilities) {
		into[i].No += after
		after += p
	}
	return into
}

// HoldsAtFirst reports whether the condition holds in the initial state.
func (c *Condition) HoldsAtFirst() bool {
	return c.diagram.Probability(c.assign((*law).atFirst)).No == 0
}

// Possible reports whether the condition holds in any state that the system can reach.
func (c *Condition) Possible() bool {
	return !math.IsInf(c.diagram.LogProbability(c.assign((*law).byStates)).Yes, -1)
}

// StatesOutside counts the joint states in which the condition does not hold, to about ten digits.
func (c *Condition) StatesOutside() float64 {
	logarithm := c.diagram.LogProbability(c.assign((*law).byStates)).No
	for _, cluster := range c.clusters {
		logarithm += math.Log(float64(cluster.law.chain.States()))
	}
	return math.Exp(logarithm)
}

// At returns the probability that the condition holds at a time.
func (c *Condition) At(hours float64) (markov.Result, error) {
	p, doubt := c.at(hours)
	margin := min(p.Yes*doubt.relative, doubt.absolute)
	if margin > markov.Tolerance*p.Yes && doubt.absolute < markov.Tolerance*float64(len(c.clusters)) {
		margin = min(margin, 2*c.firstOrderError())
	}
	result := markov.Result{Value: p.Yes, Low: max(0, p.Yes-margin), High: min(1, p.Yes+margin)}
	// A product that is too small for a float is not 0.
	if result.High < tiny && hours > 0 && c.Possible() {
		result.Low, result.High = 0, tiny
	}
	return result, c.options.Err()
}

// tiny is a probability below which underflow may have taken digits.
const tiny = 1e-280

// doubt bounds what the chains' own errors add up to in any probability of the diagram.
type doubt struct{ relative, absolute float64 }

func (c *Condition) at(hours float64) (prob.P, doubt) {
	p := c.diagram.Probability(c.assign(func(l *law) []float64 { return l.solve(c.options, hours) }))
	var total doubt
	for _, cluster := range c.clusters {
		total.relative += cluster.law.doubt.relative
		total.absolute += cluster.law.doubt.absolute
	}
	total.relative = min(math.Expm1(2*total.relative), math.MaxFloat64)
	total.absolute *= 2
	return p, total
}

// firstOrderError weighs each chain's error at the latest time by how much the chain matters.
func (c *Condition) firstOrderError() (total float64) {
	c.gains(func(l *law, gains []float64) {
		usual := gains[slices.Index(l.latest, slices.Max(l.latest))]
		for outcome, margin := range l.margins {
			total += margin * math.Abs(gains[outcome]-usual)
		}
	})
	return total
}

// gains visits each cluster with what its outcomes add to the condition's probability at the latest time.
func (c *Condition) gains(visit func(*law, []float64)) {
	const least = 1e-150 // an outcome needs some weight for its gain to show
	inputs := c.assign(func(l *law) []float64 {
		weights := slices.Clone(l.latest)
		for outcome := range weights {
			weights[outcome] = max(least, weights[outcome])
		}
		return weights
	})
	ofInput := c.diagram.Gains(inputs)
	var gains []float64
	for _, cluster := range c.clusters {
		gains = append(gains[:0], 0) // the first outcome is the one that the others are measured from
		for _, input := range cluster.inputs[1:] {
			gains = append(gains, ofInput[input])
		}
		visit(cluster.law, gains)
	}
}
