package xmi

import (
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

func isDeclaredAbstract(e *uml.Element) bool { return e.Get("isAbstract") == "true" }

// behaviorsUsedBy returns the behaviours that are unfolded into one: called activities, the
// interactions of its `ref`s, and submachines.
func (x *index) behaviorsUsedBy(behavior *uml.Element) []*uml.Element {
	var used []*uml.Element
	behavior.Walk(func(e *uml.Element) bool {
		switch {
		case e.IsAction():
			operation := e.Ref("operation")
			used = append(used, slices.Concat(e.Refs("behavior"), operation.Refs("method"), x.methods[operation])...)
		case e.IsEdge():
			used = append(used, e.Ref("source"), e.Ref("target")) // some tools draw a call as the activity itself
		case e.Is("InteractionUse", "PartDecomposition"):
			used = append(used, e.Ref("refersTo"))
		case e.Is("State"):
			used = append(used, submachineOf(e))
		case e.IsActivity() && e.IsNode():
			used = append(used, e)
		}
		return !isBehavior(e)
	})
	return slices.DeleteFunc(used, func(e *uml.Element) bool {
		return !isBehavior(e) || e.IsMachine() != behavior.IsMachine() || e.IsActivity() != behavior.IsActivity()
	})
}

func isBehavior(e *uml.Element) bool { return e.IsActivity() || e.IsMachine() || e.Is("Interaction") }

// bodyOf returns the activity whose steps one runs: itself, or else an abstract general. It is nil if there are none.
func bodyOf(activity *uml.Element) *uml.Element {
	for _, each := range lineage(activity) {
		if (each == activity || isDeclaredAbstract(each)) && hasActions(each) {
			return each
		}
	}
	return nil
}

// checkGenerals marks a behaviour that adds to a general one, or to one that was not read.
// Only its own nodes are translated.
func (t *translator) checkGenerals(holder *document.Node, behavior *uml.Element) {
	generals := t.follow(holder, behavior, "extendedStateMachine")
	for generalization := range behavior.Each("generalization") {
		generals = append(generals, t.follow(holder, generalization, "general")...)
	}
	for _, general := range generals {
		switch {
		case general.StandIn():
			t.note(holder, behavior, "%s inherits from a behaviour that was not read, and may lack its steps; export both")
		case slices.ContainsFunc(lineage(general), isDrawn):
			t.note(holder, behavior, "%s adds to the behaviour that it specialises, which is not merged into it; draw it whole")
		}
	}
}

func isDrawn(behavior *uml.Element) bool {
	return hasActions(behavior) || hasMessages(behavior) || hasStates(behavior)
}

// withoutAbstract leaves out the abstract ones among machines with no owner, unless one is all that
// a machine with no states of its own consists of.
func (t *translator) withoutAbstract(charts []*uml.Element) []*uml.Element {
	inherited := map[*uml.Element]bool{}
	for _, chart := range t.machines {
		if !hasStates(chart) {
			for _, general := range lineage(chart) {
				inherited[general] = true
			}
		}
	}
	var kept []*uml.Element
	for _, chart := range charts {
		if !isDeclaredAbstract(chart) || inherited[chart] {
			kept = append(kept, chart)
			continue
		}
		chart.Walk(func(e *uml.Element) bool {
			for _, tag := range e.Tags() {
				use(tag)
			}
			return true
		})
	}
	return kept
}

// checkRealizations warns of an interface's failure data, which those that realise it do not get.
func (t *translator) checkRealizations(c *component) {
	for realization := range c.class.Each("interfaceRealization") {
		for _, contract := range distinct(slices.Concat(realization.Refs("contract"), realization.Refs("supplier"))) {
			if hasFigures(contract) {
				t.session.Findings.Add(rule.UnreadNumber, realization.Pos(), lower.NotRealized, c.name, contract.Name)
			}
		}
	}
}

// checkStandIn marks the type of a part that lies in a tool's library or was not exported.
func (t *translator) checkStandIn(kind *component, property *uml.Element) {
	for reference := range property.References("type") {
		if reference.Outcome == uml.Outside && kind.class == nil {
			kind.drawn.StandIn(property.Pos(), "the type %q was not exported, and may have parts; "+
				"export it too, or say how it fails in a file that includes this one", kind.name)
		}
	}
}
