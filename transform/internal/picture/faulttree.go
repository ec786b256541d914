package picture

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/faulttree"
)

// What the probability of one inner gate may cost. A gate that needs more is drawn without.
const (
	gateTreeSize = 20_000
	gateSteps    = 300_000
)

// FaultTree is the view of a static fault tree, whose top is asked for only when it is drawn.
func FaultTree(a *analysis.Analysis, top faulttree.Source) analysis.View {
	draw := func(ctx context.Context) (*unfolded.Graph, error) { return faultTree(ctx, a, top()) }
	return analysis.View{Name: "tree", Kind: "Fault tree", Graph: draw}
}

func faultTree(ctx context.Context, a *analysis.Analysis, top faulttree.Node) (*unfolded.Graph, error) {
	if top == nil {
		return nil, errors.New("it has no fault tree; `modellint check` says why")
	}
	g := &unfolded.Graph{Tree: true}
	events, gates := faulttree.Contents(top)
	vertices := make(map[faulttree.Node]*unfolded.Vertex, len(events)+len(gates))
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
			v.Figure = func() string { return strings.Join(TopProbability(a), "") }
		} else if !a.Incomplete {
			v.Figure = func() string { return gateProbability(ctx, gate) }
		}
	}
	if overstated {
		g.Notes = append(g.Notes, "The top figure is an upper bound, and so may be those under it; modellint check says why.")
	}
	g.Vertices = unfolded.Below(vertices[top])
	return g, nil
}

func eventVertex(event *faulttree.Event) *unfolded.Vertex {
	shapes := [...]diagram.Shape{
		faulttree.Basic: diagram.Basic, faulttree.External: diagram.External,
		faulttree.Undeveloped: diagram.Undeveloped, faulttree.Condition: diagram.Condition,
	}
	v := &unfolded.Vertex{Node: Labelled(event.Name, event.Label), Key: "event " + event.Name, Weight: AssumedProbability}
	v.Shape = shapes[event.Kind]
	if event.Chance.Known() {
		v.Details, v.Weight = append(v.Details, Probability(event.Chance.Yes)), event.Chance.Yes
	} else {
		v.Details = append(v.Details, "no number")
	}
	return v
}

func gateVertex(gate *faulttree.Gate, vertices map[faulttree.Node]*unfolded.Vertex) *unfolded.Vertex {
	shapes := [...]diagram.Shape{
		faulttree.Or: diagram.Or, faulttree.And: diagram.And, faulttree.Inhibit: diagram.Inhibit,
		faulttree.AtLeast: diagram.Vote, faulttree.Not: diagram.Not, faulttree.Xor: diagram.Xor,
	}
	v := &unfolded.Vertex{Node: Labelled(gate.Name, gate.Label), Key: "gate " + gate.Name}
	v.Shape = shapes[gate.Op]
	for _, input := range gate.Inputs {
		v.Arcs = append(v.Arcs, unfolded.Arc{To: vertices[input]})
		if event, ok := input.(*faulttree.Event); ok && event.Name == gate.Name && event.Kind != faulttree.Condition {
			vertices[input].Name = event.Name + " itself"
		}
	}
	sortable := v.Arcs
	switch last := len(v.Arcs) - 1; {
	case last < 0:
		v.Shape, v.Details = diagram.External, append(v.Details, "always "+gate.Connective())
	case gate.Op == faulttree.AtLeast:
		v.Sign = fmt.Sprintf("%d/%d", gate.Min, len(gate.Inputs))
	case gate.Op == faulttree.Inhibit && v.Arcs[last].To.Shape == diagram.Condition:
		sortable = v.Arcs[:last]
	case gate.Op == faulttree.Inhibit:
		v.Shape = diagram.And // a condition with inputs of its own cannot stand beside the gate
	}
	slices.SortStableFunc(sortable, func(a, b unfolded.Arc) int { return compareNaturally(a.To.Key, b.To.Key) })
	if gate.Name == "" && len(v.Arcs) > 0 {
		v.Key = fmt.Sprintf("over %.80s: %s", v.Arcs[0].To.Key, gate.Connective())
	}
	v.Weight = roughChance(gate, v.Arcs)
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
func roughChance(gate *faulttree.Gate, inputs []unfolded.Arc) float64 {
	sum, product := 0.0, 1.0
	chances := make([]float64, len(inputs))
	for i, input := range inputs {
		chances[i], sum = input.To.Weight, sum+input.To.Weight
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
	return Probability(solution.High.Yes)
}
