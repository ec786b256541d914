package faulttree

import (
	"github.com/modellint/modellint/internal/solve/faulttree/dd"
	"github.com/modellint/modellint/internal/solve/prob"
)

// Inputs returns the events whose probabilities the top event rests on: those of the tree, and then
// the other outcomes of its exhaustive choices. The caller must not change the list.
func (p *Problem) Inputs() []*Event { return p.inputs }

// Probabilities returns a new list of the probability that each of the Inputs has.
func (p *Problem) Probabilities() []prob.P {
	probabilities := make([]prob.P, len(p.inputs))
	for i, event := range p.inputs {
		probabilities[i] = event.Chance
	}
	return probabilities
}

func (p *Problem) newScratch() []float64 { return make([]float64, len(p.inputs)-len(p.events)) }

// Evaluator evaluates a solution's diagrams with other probabilities. It leaves the solution as it
// is, so each goroutine may have an evaluator of its own.
type Evaluator struct {
	solution *Solution
	leaves   []prob.P // the variables, then the modules
	levels   []prob.P
	nodes    dd.Chances
	scratch  []float64
}

// Evaluator returns an evaluator, or nil if the solution is Limited and so lacks a diagram.
func (s *Solution) Evaluator() *Evaluator {
	if s.Limited != nil {
		return nil
	}
	levels, nodes := 0, 0
	for i := range s.parts {
		levels = max(levels, len(s.parts[i].leaves))
		nodes = max(nodes, len(s.parts[i].function.Nodes))
	}
	return &Evaluator{
		solution: s,
		leaves:   make([]prob.P, len(s.events)+len(s.parts)),
		levels:   make([]prob.P, levels),
		nodes:    make(dd.Chances, nodes),
		scratch:  s.newScratch(),
	}
}

// Probability returns the probability of the top event, given that of each of the Inputs. It takes
// one pass over the diagrams and allocates nothing. The result is not known if it rests on an input
// that is not, or on an outcome that is drawn after such an input.
func (e *Evaluator) Probability(inputs []prob.P) prob.P {
	s := e.solution
	s.weigh(e.leaves[:len(s.events)], inputs, e.scratch)
	for i := range s.parts {
		p := &s.parts[i]
		for level, leaf := range p.leaves {
			e.levels[level] = e.leaves[leaf]
		}
		e.leaves[len(s.events)+i] = p.function.WeighInto(e.nodes, e.levels).Of(p.function.Root)
	}
	top := e.leaves[len(e.leaves)-1]
	if s.top().flipped {
		top = top.Not()
	}
	return settle(top)
}
