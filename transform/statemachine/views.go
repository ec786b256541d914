package statemachine

import (
	"math/big"

	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/statemachine/causes"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// Cause is one way to a hazard, for those who draw it.
type Cause struct {
	analysis.CutSet
	OrderKnown bool
	Tree       CauseNode
}

// CauseNode is an event, or a gate over other nodes.
type CauseNode struct {
	Gate   causes.Gate
	Event  machine.Event
	Inputs []CauseNode
}

// Causes returns the likeliest causes, the likeliest first, and how many there are in all.
func (h *hazardArtefact) Causes() ([]Cause, *big.Int) {
	listed := make([]Cause, len(h.causes.listed))
	for i, c := range h.causes.listed {
		listed[i] = Cause{CutSet: c.cutSet(), OrderKnown: c.orderKnown, Tree: c.tree.exported()}
	}
	return listed, h.causes.count
}

func (n node) exported() CauseNode {
	exported := CauseNode{Gate: n.gate, Event: n.event}
	for _, input := range n.inputs {
		exported.Inputs = append(exported.Inputs, input.exported())
	}
	return exported
}
