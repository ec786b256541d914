package views

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/statemachine"
	"github.com/modellint/modellint/transform/statemachine/causes"
)

type causeSource interface {
	Causes() ([]statemachine.Cause, *big.Int)
}

// causalTree is an OR of a hazard's causes.
func causalTree(_ context.Context, a *analysis.Analysis) (*graph, error) {
	listed, count := a.Artefact.(causeSource).Causes()
	g := &graph{tree: true, partial: count.Cmp(big.NewInt(int64(len(listed)))) > 0}
	top := &vertex{Node: diagram.Node{Name: a.Name, Shape: diagram.Or}, key: "top", figure: func() string { return strings.Join(topProbability(a), "") }}
	events := map[string]*vertex{}
	for i, cause := range listed {
		names := strings.Join(slices.Sorted(slices.Values(cause.Events)), " + ")
		v := causeVertex(cause.Tree, "cause "+names, events)
		if cause.Tree.Gate != causes.Event {
			v.Name, v.alias = fmt.Sprintf("cause %d", i+1), names
		}
		if cause.Quantified && !a.Incomplete {
			v.Details = append(v.Details, probability(cause.Probability))
		}
		if !cause.OrderKnown {
			v.Details = append(v.Details, "order not worked out")
		}
		v.weight, top.arcs = 1/float64(i+1), append(top.arcs, arc{to: v})
	}
	if len(listed) == 0 {
		top.Shape, top.Details = diagram.Box, []string{"it cannot be reached"}
	} else {
		g.notes = []string{"The inputs of a PAND occur from left to right. An oval is a normal operation. Causes may overlap, so they need not add up."}
	}
	if g.partial {
		g.notes = append(g.notes, fmt.Sprintf("Only the likeliest %d of all %v causes are counted in this picture.", len(listed), count))
	}
	g.vertices = below(top)
	return g, nil
}

func causeVertex(n statemachine.CauseNode, key string, events map[string]*vertex) *vertex {
	if name := n.Event.Name; n.Gate == causes.Event {
		if events[name] == nil {
			shape := diagram.Condition
			if n.Event.Fault {
				shape = diagram.Basic
			}
			events[name] = &vertex{Node: diagram.Node{Name: name, Shape: shape}, key: "event " + name}
		}
		return events[name]
	}
	v := &vertex{Node: diagram.Node{Name: "in this order", Shape: diagram.PriorityAnd}, key: key}
	switch {
	case len(n.Inputs) == 0:
		v.Shape, v.Details = diagram.External, []string{"no event is needed"}
	case n.Gate == causes.AnyOrder:
		v.Name, v.Shape = "in any order", diagram.And
	case n.Gate == causes.SomeOrder:
		v.Details = []string{"some other orders work too"}
	}
	for i, input := range n.Inputs {
		a := arc{to: causeVertex(input, key+"/"+strconv.Itoa(i), events)}
		if v.Shape == diagram.PriorityAnd {
			a.lines = []string{fmt.Sprintf("step %d", i+1)}
		}
		v.arcs = append(v.arcs, a)
	}
	return v
}
