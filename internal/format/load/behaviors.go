package load

import (
	"fmt"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/model"
	"github.com/modellint/modellint/internal/model/document"
)

func (d *decoder) behaviorOf(owner *document.Node) *model.Behavior {
	entry, ok := owner.Entry("behavior")
	if !ok || entry.Value.Is(document.Null) {
		return nil
	}
	return watched(d, entry, d.behavior)
}

func (d *decoder) behavior(entry document.Entry) *model.Behavior {
	behavior := &model.Behavior{
		Element: d.element(entry),
		Initial: text(entry.Value.Get("initial")),
		States:  each(d, entry.Value.Get("states"), d.state),
	}
	for _, item := range entry.Value.Get("transitions").Elements() {
		behavior.Transitions = append(behavior.Transitions, watched(d, listed(item), d.transition))
	}
	return behavior
}

func (d *decoder) state(entry document.Entry) *model.State {
	return &model.State{
		Element: d.element(entry),
		Initial: text(entry.Value.Get("initial")),
		States:  each(d, entry.Value.Get("states"), d.state),
	}
}

func (d *decoder) transition(entry document.Entry) *model.Transition {
	node := withoutSpareBlanks(entry.Value, alternatives["transitions"])
	d.onlyOne(node, "a transition", alternatives["transitions"]...)
	transition := &model.Transition{
		Element: d.element(entry),
		From:    d.required(entry, "from", "a transition"),
		To:      d.required(entry, "to", "a transition"),
		Rate:    d.quantity(node, "rate"),
		After:   d.quantity(node, "after"),
		Trigger: text(node.Get("trigger")),
		Guard:   text(node.Get("guard")),
		Call:    text(node.Get("call")),
	}
	for _, assignment := range node.Get("set").Fields() {
		transition.Set = append(transition.Set, model.Assignment{
			Variable:   model.Text{Value: assignment.Key, Pos: assignment.Pos},
			Expression: text(assignment.Value),
		})
	}
	return transition
}

func (d *decoder) variable(entry document.Entry) *model.Variable {
	variable := &model.Variable{Element: d.element(entry), Initial: text(entry.Value.Get("initial"))}
	if ends := entry.Value.Get("range").Elements(); len(ends) == 2 {
		variable.Low = d.quantityOf(ends[0], "range", model.Whole)
		variable.High = d.quantityOf(ends[1], "range", model.Whole)
	}
	return variable
}

func (d *decoder) hazard(entry document.Entry) *model.Hazard {
	hazard := &model.Hazard{Element: d.element(entry), Within: d.quantity(entry.Value, "within")}
	if entry.Value.Get("when").Is(document.Null) {
		d.findings.Add(rule.MissingNumber, entry.Pos, "the hazard %q has no probability while its `when` is blank; name the states that make it up", entry.Key)
		return hazard
	}
	hazard.When = d.required(entry, "when", fmt.Sprintf("the hazard %q", entry.Key))
	return hazard
}

func (d *decoder) property(entry document.Entry) *model.Property {
	return &model.Property{Element: d.element(entry), Formula: text(entry.Value)}
}
