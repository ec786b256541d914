package views

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// What the probability of one inner gate may cost. A gate that needs more is drawn without.
const (
	gateTreeSize = 20_000
	gateSteps    = 300_000
)

// assumedChance ranks an event that has no number.
const assumedChance = 1e-3

type staticTree interface{ FaultTree() faulttree.Node }

func faultTree(ctx context.Context, a *analysis.Analysis) (*graph, error) {
	top := a.Artefact.(staticTree).FaultTree()
	if top == nil {
		return nil, errors.New("it has no fault tree; `modellint check` says why")
	}
	g := &graph{tree: true}
	events, gates := faulttree.Contents(top)
	vertices := make(map[faulttree.Node]*vertex, len(events)+len(gates))
	for _, event := range events {
		vertices[event] = eventVertex(event)
	}
	value, known := a.Metrics[analysis.Probability]
	// Only a generated tree can overstate its events; an imported one is inexact for its size.
	overstated := known && !value.Exact() && a.Method != analysis.Tree
	for _, gate := range gates {
		v := gateVertex(gate, vertices)
		vertices[gate] = v
		if gate == top {
			v.figure = func() string { return strings.Join(topProbability(a), "") }
		} else if !a.Incomplete {
			v.figure = func() string { return gateProbability(ctx, gate) }
		}
	}
	if overstated {
		g.notes = append(g.notes, "The top figure is an upper bound, and so may be those under it; modellint check says why.")
	}
	g.vertices = below(vertices[top])
	return g, nil
}

func eventVertex(event *faulttree.Event) *vertex {
	shapes := [...]diagram.Shape{
		faulttree.Basic: diagram.Basic, faulttree.External: diagram.External,
		faulttree.Undeveloped: diagram.Undeveloped, faulttree.Condition: diagram.Condition,
	}
	v := &vertex{Node: labelled(event.Name, event.Label), key: "event " + event.Name, weight: assumedChance}
	v.Shape = shapes[event.Kind]
	if event.Chance.Known() {
		v.Details, v.weight = append(v.Details, probability(event.Chance.Yes)), event.Chance.Yes
	} else {
		v.Details = append(v.Details, "no number")
	}
	return v
}

func gateVertex(gate *faulttree.Gate, vertices map[faulttree.Node]*vertex) *vertex {
	shapes := [...]diagram.Shape{
		faulttree.Or: diagram.Or, faulttree.And: diagram.And, faulttree.Inhibit: diagram.Inhibit,
		faulttree.AtLeast: diagram.Vote, faulttree.Not: diagram.Not, faulttree.Xor: diagram.Xor,
	}
	v := &vertex{Node: labelled(gate.Name, gate.Label), key: "gate " + gate.Name}
	v.Shape = shapes[gate.Op]
	for _, input := range gate.Inputs {
		v.arcs = append(v.arcs, arc{to: vertices[input]})
		if event, ok := input.(*faulttree.Event); ok && event.Name == gate.Name && event.Kind != faulttree.Condition {
			vertices[input].Name = event.Name + " itself"
		}
	}
	sortable := v.arcs
	switch last := len(v.arcs) - 1; {
	case last < 0:
		v.Shape, v.Details = diagram.External, append(v.Details, "always "+gate.Connective())
	case gate.Op == faulttree.AtLeast:
		v.Sign = fmt.Sprintf("%d/%d", gate.Min, len(gate.Inputs))
	case gate.Op == faulttree.Inhibit && v.arcs[last].to.Shape == diagram.Condition:
		sortable = v.arcs[:last]
	case gate.Op == faulttree.Inhibit:
		v.Shape = diagram.And // a condition with inputs of its own cannot stand beside the gate
	}
	slices.SortStableFunc(sortable, func(a, b arc) int { return compareNaturally(a.to.key, b.to.key) })
	if gate.Name == "" && len(v.arcs) > 0 {
		v.key = fmt.Sprintf("over %.80s: %s", v.arcs[0].to.key, gate.Connective())
	}
	v.weight = roughChance(gate, v.arcs)
	return v
}

// compareNaturally puts Pump[9] before Pump[10].
func compareNaturally(a, b string) int {
	digits := func(text string) int { return len(text) - len(strings.TrimLeft(text, "0123456789")) }
	for a != "" && b != "" {
		i, j := 1, 1
		if m, n := digits(a), digits(b); m > 0 && n > 0 {
			i, j = m, n
		}
		if order := cmp.Or(i-j, strings.Compare(a[:i], b[:j])); order != 0 {
			return order
		}
		a, b = a[i:], b[j:]
	}
	return len(a) - len(b)
}

// roughChance is good enough to rank by, and is never shown.
func roughChance(gate *faulttree.Gate, inputs []arc) float64 {
	sum, product := 0.0, 1.0
	chances := make([]float64, len(inputs))
	for i, input := range inputs {
		chances[i], sum = input.to.weight, sum+input.to.weight
	}
	slices.Sort(chances)
	switch gate.Op {
	case faulttree.Or, faulttree.Xor:
		return min(1, sum)
	case faulttree.Not:
		return 1 - sum
	case faulttree.AtLeast:
		chances = chances[len(chances)-max(0, min(gate.Min, len(chances))):]
	}
	for _, chance := range chances {
		product *= chance
	}
	return product
}

func gateProbability(ctx context.Context, gate *faulttree.Gate) string {
	problem, err := faulttree.Compile(gate, limit.Values{
		limit.TreeSize.Name: gateTreeSize, limit.DiagramSteps.Name: gateSteps, limit.DiagramNodes.Name: gateSteps,
	})
	if err != nil {
		return ""
	}
	solution, err := problem.Solve(ctx)
	if err != nil || solution.Limited != nil || !solution.High.Known() {
		return ""
	}
	return probability(solution.High.Yes)
}

// below lists a vertex and all that it leads to, breadth first.
func below(top *vertex) []*vertex {
	list, seen := []*vertex{top}, map[*vertex]bool{top: true}
	for i := 0; i < len(list); i++ {
		for _, a := range list[i].arcs {
			if !seen[a.to] {
				seen[a.to], list = true, append(list, a.to)
			}
		}
	}
	return list
}
