package annotate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/model/document"
)

func (a *asker) askActivities() {
	for _, activity := range a.drawn.Get("activities").Fields() {
		for _, step := range activity.Value.Get("steps").Fields() {
			place := []string{"activities", activity.Key, "steps", step.Key}
			if a.needsOwnChance(step.Value) {
				a.askOnce(place)
			}
			for _, guard := range open(step.Value.Get("decision")) {
				a.askOnce(append(slices.Clone(place), "decision", guard))
			}
		}
	}
}

// askOnce asks for a probability, unless the element takes it from the one that it is a copy of.
func (a *asker) askOnce(place []string) {
	if !a.copies[strings.Join(place, "\n")] {
		a.ask(append(place, "probability")...)
	}
}

func (a *asker) needsOwnChance(step *document.Node) bool {
	for _, control := range []string{"decision", "fork", "join", "merge"} {
		if step.Get(control) != nil {
			return false
		}
	}
	if own := step.Get("probability"); own != nil {
		return !own.IsScalar()
	}
	performers := append([]*document.Node{step.Get("by")}, step.Get("by").Elements()...)
	return !slices.ContainsFunc(performers, func(by *document.Node) bool { return a.failsBy(textOf(by)) })
}

// failsBy reports whether a name in `by` is a component that can fail, a failure or an effect.
func (a *asker) failsBy(name string) bool {
	if at := strings.LastIndex(name, "."); at > 0 {
		for _, definition := range a.lineage(name[:at]) {
			if definition.Get("failures", name[at+1:]) != nil || definition.Get("effects", name[at+1:]) != nil {
				return true
			}
		}
	}
	return a.canFail(name) || a.drawn.Get("effects", name) != nil
}

// open returns the branches that need a probability. One without is left to take the rest: `else`, or the last.
func open(branches *document.Node) []string {
	var names []string
	rest := -1
	for _, branch := range branches.Fields() {
		probability := branch.Value.Get("probability")
		if probability.IsScalar() {
			continue
		}
		if probability == nil && (rest < 0 || names[rest] != "else") {
			rest = len(names)
		}
		names = append(names, branch.Key)
	}
	if rest >= 0 {
		names = slices.Delete(names, rest, rest+1)
	}
	return names
}

func (a *asker) askSequences() {
	for _, sequence := range a.drawn.Get("sequences").Fields() {
		if fragments := a.fragments(sequence.Value.Get("messages")); fragments != nil {
			a.at("sequences", sequence.Key).Set("messages", fragments)
		}
	}
}

// fragments returns the combined fragments among some messages, or nil if none lacks a number.
// The loader pairs fragments in order, so one that lacks nothing keeps its place in the list.
func (a *asker) fragments(messages *document.Node) *document.Node {
	list, needed := document.NewList(nowhere), 0
	for _, message := range messages.Elements() {
		before := a.Blanks
		if item := a.fragment(message); item != nil {
			list.Items = append(list.Items, item)
		}
		if a.Blanks > before {
			needed = len(list.Items)
		}
	}
	list.Items = list.Items[:needed]
	if needed == 0 {
		return nil
	}
	return list
}

func (a *asker) fragment(message *document.Node) *document.Node {
	item := document.NewMap(nowhere)
	switch {
	case message.Get("alt") != nil:
		alt, wanted := item.Child("alt", nowhere), open(message.Get("alt"))
		for _, branch := range message.Get("alt").Fields() {
			if operand := a.operand(branch.Value, "probability", slices.Contains(wanted, branch.Key)); len(operand.Entries) > 0 {
				alt.Set(branch.Key, operand)
			}
		}
	case message.Get("opt") != nil:
		item.Set("opt", a.operand(message.Get("opt"), "probability", true))
	case message.Get("loop") != nil:
		item.Set("loop", a.operand(message.Get("loop"), "again", true))
	case message.Get("par") != nil:
		for _, branch := range message.Get("par").Elements() {
			item.Append("par", cmp.Or(a.fragments(branch), document.NewList(nowhere)))
		}
	default:
		return nil
	}
	return item
}

func (a *asker) operand(drawn *document.Node, key string, wanted bool) *document.Node {
	operand := document.NewMap(nowhere)
	if wanted && !drawn.Get(key).IsScalar() {
		operand.Set(key, a.blank())
	}
	if inner := a.fragments(drawn.Get("messages")); inner != nil {
		operand.Set("messages", inner)
	}
	return operand
}
