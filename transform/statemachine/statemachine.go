// Package statemachine turns a model's state machines and failure patterns into continuous-time
// Markov chains, and gives the probabilities and causes of its hazards. It follows Leitner-Fischer
// and Leue, "QuantUM: Quantitative Safety Analysis of UML Models" (2011).
package statemachine

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/analysis"
	"github.com/modellint/modellint/transform/failure"
	"github.com/modellint/modellint/transform/internal/placement"
	"github.com/modellint/modellint/transform/property"
	"github.com/modellint/modellint/transform/statemachine/machine"
)

// Analyze gives hazard/<name>, failure/<component>, failure/any and, unless they are about an
// included PRISM model, property/<name>.
func Analyze(run *analysis.Run) []*analysis.Analysis {
	m := run.Model
	hasProperties := m.Properties.Len() > 0 && !property.Claims(m)
	s := &study{run: run, asked: hasProperties || m.Hazards.Len() > 0,
		used: map[*machine.Component]machine.Depth{}, overgrown: map[*machine.Component]bool{}, hazards: map[string]*condition{}}
	if !s.asked && !slices.ContainsFunc(m.Components.All(), (*model.Component).HasBehavior) {
		return nil
	}
	s.system, s.placement = machine.Flatten(run), placement.Of(run)
	for _, c := range s.system.Components {
		c.Outline.Report(run.Findings)
	}

	var analyses []*analysis.Analysis
	for _, h := range m.Hazards.Sorted() {
		analyses = append(analyses, s.hazard(h))
	}
	analyses = append(analyses, s.failures()...)
	if hasProperties {
		for _, p := range m.Properties.Sorted() {
			analyses = append(analyses, s.property(p))
		}
	}
	s.lint()
	return analyses
}

// study is the work on one model.
type study struct {
	run       *analysis.Run
	system    *machine.System
	placement *placement.Table
	asked     bool // the model has hazards or properties
	hazards   map[string]*condition

	used      map[*machine.Component]machine.Depth // the most of it that an analysis rests on
	overgrown map[*machine.Component]bool          // it was in a chain that was refused for its size
	strained  bool                                 // the joint chain of a hazard has passed its limit
}

// restOn ties an analysis to all that a slice holds, and returns its machines if they are fit for use.
func (s *study) restOn(a *analysis.Analysis, slice *machine.Slice, more ...*machine.Layer) (machines, bool) {
	for _, c := range slice.Components() {
		s.used[c] = max(s.used[c], slice.Depth(c))
	}
	layers := append(slice.Layers(), more...)
	broken, elements := slice.Suspects()
	for _, c := range broken {
		layers = append(layers, &c.Behavior)
	}
	usable := true
	for _, layer := range layers {
		layer.Report(s.run.Findings)
		usable, elements = usable && !layer.Unusable, append(elements, layer.Elements...)
	}
	for _, element := range elements {
		a.RestsOn(element)
	}
	if !usable || s.run.Context.Err() != nil {
		return machines{}, false
	}
	steps, err := s.steps(slice, a.Pos)
	return machines{slice: slice, steps: steps}, err == nil
}

// horizon returns the time of an analysis in hours, or makes the finding that asks for it.
func (s *study) horizon(within *model.Quantity) (hours float64, ok bool) {
	switch m := s.run.Model; {
	case within.IsKnown():
		return within.Value, true
	case within != nil:
		s.run.Findings.Add(rule.MissingNumber, within.Pos, "`within` is blank; give the time, or remove the key to take the mission")
	case m.Mission.IsKnown():
		return m.Mission.Value, true
	default:
		s.run.Findings.Repeat(failure.MissingMission(m))
	}
	return 0, false
}
