package uml

import (
	"cmp"
	"strconv"
	"strings"
)

// readVisualParadigm turns the tool's own flavour of XMI into UML's. It writes the nodes of
// activities as pseudostates, and leaves nodes and states loose in packages.
func (f *file) readVisualParadigm() {
	if !strings.Contains(f.tool, "Visual Paradigm") {
		return
	}
	var loose []*Element
	f.root.Walk(func(e *Element) bool {
		retype(e)
		f.readTaggedValues(e)
		f.readMessages(e)
		if (e.IsNode() || e.Is("ActivityPartition")) && e.Activity() == nil && !e.Parent.IsStructured() && e.Inside("Interaction") == nil ||
			e.IsVertex() && e.Machine() == nil && e.Inside("State") == nil {
			loose = append(loose, e)
		}
		return true
	})
	f.house(loose)
}

func retype(e *Element) {
	if e.Kind == "InteractionOccurrence" {
		e.Kind = "InteractionUse"
	}
	if e.Kind != "Pseudostate" {
		return
	}
	for _, mark := range []string{"initialNode", "activityFinalNode", "flowFinalNode", "decisionNode", "mergeNode", "forkNode", "joinNode"} {
		if len(e.extension(mark)) > 0 {
			e.Kind = strings.ToUpper(mark[:1]) + mark[1:]
			return
		}
	}
	if e.attribute("kind") == "final" {
		e.Kind = "FinalState"
	}
}

func (f *file) readTaggedValues(e *Element) {
	for _, applied := range e.extension("appliedStereotype") {
		e.apply(f.lookUp(applied.attribute("value"), nil).Target.Title(), applied)
	}
	var values []*Element
	if !e.Is("Model", "Package") { // which also hold the values of everything else
		values = e.Holding("TaggedValue")
	}
	for _, reference := range e.extension("modelRef") {
		values = append(values, f.byID[reference.attribute("value")])
	}
	for _, value := range values {
		if value.Is("TaggedValue") {
			e.addTag(value.attribute("tag"), value.attribute("value"), value)
		}
	}
}

func (f *file) readMessages(e *Element) {
	for _, number := range e.extension("number") {
		turn := &Turn{}
		for _, digits := range strings.Split(number.attribute("value"), ".") {
			if n, err := strconv.Atoi(digits); err == nil {
				turn.Number = append(turn.Number, n)
			}
		}
		if e.Kind == "Message" && len(turn.Number) > 0 {
			e.details().turn = turn
		}
	}
	if e.Kind != "InteractionOperand" {
		return
	}
	// An operand that lacks the events of a message still names the message in an extension.
	members := e.extension("message")
	if guard := e.Child("guard"); guard != nil {
		members = append(members, guard.extension("message")...)
	}
	for _, member := range members {
		e.addNew("fragment", "OccurrenceSpecification", "", member).setAttribute("message", member.attribute("value"))
	}
}

// house gives loose nodes an activity, and loose states a state machine, for each diagram that shows them.
func (f *file) house(loose []*Element) {
	shownIn := map[string]*Element{}
	var note func(diagram, shape *Element)
	note = func(diagram, shape *Element) {
		for _, inner := range shape.extension("DiagramElement") {
			if subject := inner.attribute("subject"); shownIn[subject] == nil || diagram.Name < shownIn[subject].Name {
				shownIn[subject] = diagram
			}
			note(diagram, inner)
		}
	}
	for _, holder := range append([]*Element{f.root}, f.root.Children...) {
		for _, diagram := range holder.extension("Diagram") {
			note(diagram, diagram)
		}
	}
	type key struct {
		place  *Element
		states bool
	}
	houses, home := map[key]*Element{}, map[*Element]*Element{}
	for _, e := range loose {
		owner := cmp.Or(e.Inside("Model", "Package", "Class", "Component", "UseCase"), f.root)
		k := key{cmp.Or(shownIn[e.id], owner), e.IsVertex()}
		if houses[k] == nil && k.states {
			houses[k] = owner.addNew("ownedBehavior", "StateMachine", k.place.Name, e).addNew("region", "Region", "", e)
		} else if houses[k] == nil {
			houses[k] = owner.addNew("ownedBehavior", "Activity", k.place.Name, e)
		}
		home[e] = houses[k]
	}
	for _, e := range loose {
		if member := e.Ref("containedNode"); member != nil {
			home[e] = cmp.Or(home[member], member.Activity())
		}
	}
	move(loose, home)
}
