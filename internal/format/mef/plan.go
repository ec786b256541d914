package mef

import (
	"slices"

	"github.com/modellint/modellint/internal/solve/faulttree"
)

// plan copies a tree into one that can be written as it stands: with independent events only, no
// input twice in a gate, no inhibit gate, exclusive-ors of two inputs, and only votes that are
// neither an AND nor an OR.
type plan struct {
	made map[faulttree.Node]faulttree.Node
}

// addChoice makes each outcome "its own draw, and none before it". The first needs no gate.
func (p *plan) addChoice(draws []faulttree.Draw) {
	var noneYet faulttree.Node
	for _, draw := range draws {
		outcome := draw.Outcome
		event := &faulttree.Event{Name: outcome.Name, Label: outcome.Label, Kind: outcome.Kind, Chance: draw.Chance}
		missed := &faulttree.Gate{Op: faulttree.Not, Inputs: []faulttree.Node{event}}
		if noneYet == nil {
			p.made[outcome], noneYet = event, missed
			continue
		}
		event.Label = "the chance of " + outcome.Name + " if no earlier outcome of " + outcome.Choice.Name + " occurs"
		p.made[outcome] = &faulttree.Gate{Name: outcome.Name + " occurs", Label: outcome.Label, Op: faulttree.And, Inputs: []faulttree.Node{event, noneYet}}
		noneYet = &faulttree.Gate{Op: faulttree.And, Inputs: []faulttree.Node{noneYet, missed}}
	}
}

func (p *plan) rewrite(top faulttree.Node) faulttree.Node {
	events, gates := faulttree.Contents(top)
	for _, event := range events {
		if p.made[event] == nil {
			p.made[event] = event
		}
	}
	for _, gate := range gates {
		p.made[gate] = p.copy(gate)
	}
	return p.made[top]
}

func (p *plan) copy(old *faulttree.Gate) *faulttree.Gate {
	gate := &faulttree.Gate{Name: old.Name, Label: old.Label, Op: old.Op}
	seen := map[faulttree.Node]bool{}
	for _, input := range old.Inputs {
		copied := p.made[input]
		if seen[input] {
			copied = &faulttree.Gate{Inputs: []faulttree.Node{copied}}
		}
		gate.Inputs, seen[input] = append(gate.Inputs, copied), true
	}
	switch n := len(gate.Inputs); {
	case old.Op == faulttree.Xor:
		for len(gate.Inputs) > 2 {
			gate.Inputs = append(gate.Inputs[2:], &faulttree.Gate{Op: faulttree.Xor, Inputs: slices.Clone(gate.Inputs[:2])})
		}
	case old.Op == faulttree.Inhibit:
		gate.Op = faulttree.And
	case old.Op != faulttree.AtLeast:
	case old.Min <= 0:
		gate.Op, gate.Inputs = faulttree.And, nil
	case old.Min > n:
		gate.Op, gate.Inputs = faulttree.Or, nil
	case old.Min == n:
		gate.Op = faulttree.And
	case old.Min == 1:
		gate.Op = faulttree.Or
	default:
		gate.Min = old.Min
	}
	return gate
}
