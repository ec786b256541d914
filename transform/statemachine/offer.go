package statemachine

import (
	"cmp"
	"context"
	"slices"

	"github.com/modellint/modellint/internal/diagram/unfolded"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/transform/internal/picture"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// Offer implements analysis.Artefact.
func (r *reach) Offer(a *analysis.Analysis) analysis.Offer {
	chain := picture.Chain{StopsAtGoal: true, Goal: "the failure has occurred"}
	if a.Method == analysis.Hazard {
		chain.Goal = "the hazard holds"
	}
	return r.offerChain(chain, r.Guarded)
}

// Offer implements analysis.Artefact.
func (p *propertyArtefact) Offer(*analysis.Analysis) analysis.Offer {
	return p.offerChain(picture.Chain{}, p.Guarded)
}

// Offer implements analysis.Artefact.
func (h *hazardArtefact) Offer(a *analysis.Analysis) analysis.Offer {
	offer := h.reach.Offer(a)
	tree := func(context.Context) (*unfolded.Graph, error) { return h.causalTree(a), nil }
	offer.Views = slices.Insert(offer.Views, 0,
		analysis.View{Name: "tree", Kind: "Causal tree", Graph: tree},
		analysis.View{Name: "sequence", Kind: "Sequence diagram", Sequence: h.foldedSequence})
	offer.Sequence, offer.HasCutSet = h.Sequence, h.HasCutSet
	return offer
}

// Offer implements analysis.Artefact.
func (s *staticArtefact) Offer(a *analysis.Analysis) analysis.Offer {
	offer, chain := s.tree.Offer(a), s.reach.Offer(a)
	offer.Views, offer.Problems = append(offer.Views, chain.Views...), append(offer.Problems, chain.Problems...)
	return offer
}

// Offer implements analysis.Artefact.
func (c *causalTreeArtefact) Offer(a *analysis.Analysis) analysis.Offer {
	offer, static := c.hazardArtefact.Offer(a), c.tree.Offer(a)
	offer.Views[0].Name = "causes"
	offer.Views, offer.Problems = append(static.Views, offer.Views...), append(offer.Problems, static.Problems...)
	return offer
}

// offerChain offers a program that was made from the machines, and its chain in their words.
func (m machines) offerChain(chain picture.Chain, source guarded.Source) analysis.Offer {
	draw := func(ctx context.Context) (*unfolded.Graph, error) {
		program, properties := source()
		chain := chain
		chain.Arrows, chain.Value, chain.Events = "its events and its rate per hour", m.leafNames(program), m.eventNames
		return chain.Draw(ctx, withStandInRates(program), properties)
	}
	return analysis.Offer{Views: []analysis.View{picture.ChainView(draw)}, Problems: []analysis.Problem{source}}
}

// leafNames words the first variable of each module, which is the number of its component's leaf state.
func (m machines) leafNames(program *guarded.Program) func(*guarded.Variable, int) string {
	owners := map[*guarded.Variable]*machine.Component{}
	for i, c := range m.slice.Components() {
		owners[program.Modules[i].Variables[0]] = c
	}
	return func(variable *guarded.Variable, value int) string {
		owner := owners[variable]
		if owner == nil {
			return ""
		}
		return owner.Name + "." + cmp.Or(owner.Leaves[value].Name(), "working")
	}
}

func (m machines) eventNames(tag int) (names []string, rated bool) {
	step := m.steps[tag]
	for _, event := range step.Events() {
		names = append(names, event.Name)
	}
	first := step.Moves[0]
	if first.Kind == machine.Repairing {
		names = append(names, "repair")
	}
	return names, first.Rate.Gaps == nil
}

// withStandInRates gives the missing rates a value, which is never shown, so that the states can be found.
func withStandInRates(program *guarded.Program) *guarded.Program {
	filled := *program
	filled.Constants = slices.Clone(program.Constants)
	for i, constant := range filled.Constants {
		if constant.Value == nil {
			filled.Constants[i] = &guarded.Constant{Name: constant.Name, Type: constant.Type, Value: guarded.Real(picture.AssumedProbability)}
		}
	}
	return &filled
}
