package statemachine

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diagram"
	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/internal/picture"
	"github.com/modellint/modellint/transform/statemachine/causes"
)

// causalTree is an OR of a hazard's causes.
func (h *hazardArtefact) causalTree(a *analysis.Analysis) *unfolded.Graph {
	listed, count := h.Causes()
	g := &unfolded.Graph{Tree: true, Partial: count.Cmp(big.NewInt(int64(len(listed)))) > 0}
	top := &unfolded.Vertex{Node: diagram.Node{Name: a.Name, Shape: diagram.Or}, Key: "top", Figure: func() string { return strings.Join(picture.TopProbability(a), "") }}
	events := map[string]*unfolded.Vertex{}
	for i, cause := range listed {
		names := strings.Join(slices.Sorted(slices.Values(cause.Events)), " + ")
		v := causeVertex(cause.Tree, "cause "+names, events)
		if cause.Tree.Gate != causes.Event {
			v.Name, v.Alias = fmt.Sprintf("cause %d", i+1), names
		}
		if cause.Quantified && !a.Incomplete {
			v.Details = append(v.Details, picture.Probability(cause.Probability))
		}
		if !cause.OrderKnown {
			v.Details = append(v.Details, "order not worked out")
		}
		v.Weight, top.Arcs = 1/float64(i+1), append(top.Arcs, unfolded.Arc{To: v})
	}
	if len(listed) == 0 {
		top.Shape, top.Details = diagram.Box, []string{"it cannot be reached"}
	} else {
		g.Notes = []string{"The inputs of a PAND occur from left to right. An oval is a normal operation. Causes may overlap, so they need not add up."}
	}
	if g.Partial {
		g.Notes = append(g.Notes, fmt.Sprintf("Only the likeliest %d of all %v causes are counted in this picture.", len(listed), count))
	}
	g.Vertices = unfolded.Below(top)
	return g
}

func causeVertex(n CauseNode, key string, events map[string]*unfolded.Vertex) *unfolded.Vertex {
	if name := n.Event.Name; n.Gate == causes.Event {
		if events[name] == nil {
			shape := diagram.Condition
			if n.Event.Fault {
				shape = diagram.Basic
			}
			events[name] = &unfolded.Vertex{Node: diagram.Node{Name: name, Shape: shape}, Key: "event " + name}
		}
		return events[name]
	}
	v := &unfolded.Vertex{Node: diagram.Node{Name: "in this order", Shape: diagram.PriorityAnd}, Key: key}
	switch {
	case len(n.Inputs) == 0:
		v.Shape, v.Details = diagram.External, []string{"no event is needed"}
	case n.Gate == causes.AnyOrder:
		v.Name, v.Shape = "in any order", diagram.And
	case n.Gate == causes.SomeOrder:
		v.Details = []string{"some other orders work too"}
	}
	for i, input := range n.Inputs {
		a := unfolded.Arc{To: causeVertex(input, key+"/"+strconv.Itoa(i), events)}
		if v.Shape == diagram.PriorityAnd {
			a.Lines = []string{fmt.Sprintf("step %d", i+1)}
		}
		v.Arcs = append(v.Arcs, a)
	}
	return v
}
