package faulttree

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Gains gives, for each of the Inputs, what it adds to the probability of the top event: the difference
// between its occurring and neither it nor, in a Choice, any outcome that the tree uses.
// All inputs must be known, and no outcome of a Choice may have the probability 0.
func (e *Evaluator) Gains(inputs []prob.P) []float64 {
	problem, s := *e.solution.Problem, *e.solution
	s.Problem, s.High = &problem, e.Probability(inputs)
	problem.chances = slices.Clip(e.leaves[:len(s.events)])

	effects, gains := s.sensitivities(), make([]float64, len(inputs))
	for v := range s.events {
		gains[v] = effects[v].Slope
	}
	for _, c := range s.choices {
		undecided, later := 1.0, 0.0
		for _, v := range c.vars {
			gains[v] /= undecided
			undecided *= s.chances[v].No
		}
		for _, v := range slices.Backward(c.vars) {
			gains[v], later = gains[v]+later, later+s.chances[v].Yes*gains[v]
		}
	}
	return gains
}

// LogProbability gives the logarithms of the probabilities that the top event does and does not occur.
// They cannot underflow, so -Inf means impossible. All inputs must be known.
func (e *Evaluator) LogProbability(inputs []prob.P) dd.Logs {
	s := e.solution
	s.weigh(e.leaves[:len(s.events)], inputs, e.scratch)
	logs := make([]dd.Logs, 0, len(e.leaves))
	for _, p := range e.leaves[:len(s.events)] {
		logs = append(logs, dd.LogsOf(p))
	}
	for i := range s.parts {
		logs = append(logs, s.parts[i].function.Logs(byLevel(&s.parts[i], logs)))
	}
	if s.top().flipped {
		return logs[len(logs)-1].Not()
	}
	return logs[len(logs)-1]
}
