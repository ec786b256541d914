package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

func isFailure(transition *uml.Element) bool {
	return transition.Has("QUMFailureTransition", "QUMAbstractFailureTransition", "FailureTransition") ||
		transition.Tag("failureRate", "MTBF", "MTTF") != nil || len(structured(transition, "failure")) > 0
}

func isFailureState(state *uml.Element) bool {
	return state.Is("State", "FinalState") &&
		slices.ContainsFunc(state.Applications(), func(a uml.Application) bool { return lower.MarksFailure(a.Stereotype) })
}

// leadsToFailure reports whether a transition is a failure transition, or ends in a state that is marked as a failure.
func leadsToFailure(transition *uml.Element) bool {
	return isFailure(transition) || isFailureState(transition.Ref("target"))
}

func isRepair(transition *uml.Element) bool {
	return transition.Has("QUMRepairTransition", "QUMAbstractRepairTransition", "RepairTransition") ||
		transition.Tag("repairRate", "MTTR") != nil || len(structured(transition, "repair")) > 0
}

func transitionsOf(chart *uml.Element) []*uml.Element {
	var transitions []*uml.Element
	chart.Walk(func(e *uml.Element) bool {
		if e.IsTransition() {
			transitions = append(transitions, e)
		}
		return !e.IsMachine()
	})
	return transitions
}

// failureSources returns the vertices at which a machine starts, if only failure transitions leave them.
func failureSources(chart *uml.Element) []*uml.Element {
	isInitial := func(v *uml.Element) bool {
		return pseudo(v) == "initial" && v.Parent.Parent == chart
	}
	transitions := transitionsOf(chart)
	var starts []*uml.Element
	for _, transition := range transitions {
		if source := transition.Ref("source"); isInitial(source) && leadsToFailure(transition) {
			starts = append(starts, source)
		} else if isInitial(source) {
			starts = append(starts, transition.Refs("target")...)
		}
	}
	chart.Spend(len(starts) * len(transitions))
	fails := false
	for _, transition := range transitions {
		if source := transition.Ref("source"); slices.Contains(starts, source) {
			if !leadsToFailure(transition) || hasStates(source) {
				return nil
			}
			fails = true
		}
	}
	if !fails {
		return nil
	}
	return starts
}

// isPattern reports whether a machine shows only how a component fails, and nothing of its normal operation.
func isPattern(chart *uml.Element) bool { return len(failureSources(chart)) > 0 }

// failureName is that of the pattern if it holds no other failure and is only a pattern, or else
// that of the transition into it. It is empty for a failure that goes by the name of its one state.
func (m *machine) failureName(f *lower.Failure) string {
	root, state := m.drawn[f.Entry.Root], m.drawn[f.Entry].element.Name
	alone := !slices.ContainsFunc(m.chart.Failures, func(other *lower.Failure) bool { return other != f && other.Entry.Root == root.Vertex })
	switch {
	case f.Entry.IsFailure:
		return ""
	case alone && root.Vertex != m.chart.Top && root.element.Name != "":
		if f.IsOneState() && root.element.Name == state {
			return ""
		}
		return root.element.Name
	case f.IsOneState():
		return ""
	}
	return cmp.Or(m.transitionName(m.transitionOf(f.Entries[0]), true), state, "failure")
}
