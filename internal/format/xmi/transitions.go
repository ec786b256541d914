package xmi

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// mapTransition gives a move what its transition says.
func (m *machine) mapTransition(a arc) {
	e, move := a.element, a.move
	move.Internal, move.Local = strings.EqualFold(e.Get("kind"), "internal"), strings.EqualFold(e.Get("kind"), "local")
	move.Actions = m.actionsOf(e.Child("effect"))
	from := m.drawn[move.From]
	if from.IsState() {
		isTimed := m.mapTiming(move, e)
		move.Name = m.transitionName(e, isTimed)
		for _, trigger := range m.triggersOf(e) {
			if !isTimed {
				move.Triggers = append(move.Triggers, m.trigger(trigger))
			}
		}
	} else if from.Entered {
		if rateTagOf(e) != nil || e.Refers("trigger") {
			m.note(m.holder, from.element, "a transition that leaves %s has a trigger or a rate; move it to the transition that leaves the state")
		}
		if a.move == from.out[0].move {
			m.mapProbabilities(from.out)
		}
	}
	move.Guard = m.guardOf(e)
	if move.Guard.Kind == 0 && pseudo(from.element) == "fork" {
		move.Guard.Kind = lower.Condition
	}
}

func (m *machine) mapProbabilities(branches []arc) {
	tags := make([]*uml.Tag, len(branches))
	for i, branch := range branches {
		tags[i] = chanceOf(branch.element)
	}
	for i, probability := range m.chances(tags) {
		if probability != nil {
			branches[i].move.Keys.Set("probability", probability)
		}
	}
}

// triggersOf returns the triggers of a transition. StarUML lists each event beside its trigger.
func (m *machine) triggersOf(transition *uml.Element) []*uml.Element {
	triggers := m.follow(m.holder, transition, "trigger")
	for _, trigger := range triggers {
		m.follow(m.holder, trigger, "event")
	}
	return slices.DeleteFunc(slices.Clone(triggers), func(e *uml.Element) bool {
		return slices.ContainsFunc(triggers, func(other *uml.Element) bool { return other != e && other.Ref("event").Same(e) })
	})
}

func eventOf(trigger *uml.Element) *uml.Element { return cmp.Or(trigger.Ref("event"), trigger) }

// triggerName is the signal or the operation that a trigger waits for, or nothing if it waits for a time or a change.
func triggerName(trigger *uml.Element) string {
	event := eventOf(trigger)
	if event == nil || event.Is("TimeEvent", "ChangeEvent") {
		return ""
	}
	name := cmp.Or(event.Ref("signal").Title(), event.Ref("operation").Title(), event.Name, trigger.Name)
	return lower.Clean(withoutArguments(name))
}

// transitionName leaves out the names that tools make up, since a name makes a transition an event in cut sets.
func (m *machine) transitionName(transition *uml.Element, timed bool) string {
	name := transition.Name
	if stem := strings.TrimRight(name, "0123456789_ "); stem == "Transition" {
		name = ""
	}
	if tag := transition.Tag("name"); tag != nil && !isAbstract(transition) {
		name = tag.Value
	}
	if triggers := m.triggersOf(transition); name == "" && timed && len(triggers) > 0 {
		name = triggerName(sortedByLook(triggers)[0])
	}
	return name
}

func (m *machine) trigger(trigger *uml.Element) lower.Trigger {
	switch event := eventOf(trigger); {
	case event.Is("TimeEvent"):
		written := cmp.Or(event.Value(), event.Name)
		if inner, ok := strings.CutPrefix(written, "after"); ok {
			written = strings.Trim(inner, " ()")
		} else if strings.HasPrefix(written, "at") || event.Get("isRelative") == "false" {
			m.note(m.holder, event, "%s waits for a point in time, and is read as waiting that long")
		}
		after, err := m.numbers.Value("after", "after", written, event.Pos())
		if err == nil && after.Is(document.Number) {
			m.assume(event.Pos(), "the time %s has no unit, and is read as hours; write it like 20 ms", after.Text)
		}
		m.unreadable(event.Pos(), err)
		return lower.Trigger{After: cmp.Or(after, document.NewNull(event.Pos()))}
	case event.Is("ChangeEvent"):
		when := m.condition(cmp.Or(event.Value(), event.Name), event)
		if when.Kind == lower.Prose {
			const reason = "the guard %s is not an expression over states and variables"
			m.notes.add(m.holder, event.Pos(), reason, strconv.Quote(lower.Shorten(when.Text)))
			return lower.Trigger{}
		}
		return lower.Trigger{When: when.Text}
	}
	return lower.Trigger{Event: cmp.Or(triggerName(trigger), "unnamed trigger")}
}

func (m *machine) guardOf(transition *uml.Element) lower.Guard {
	guard := transition.Child("guard")
	if guard == nil {
		guard = m.followOne(m.holder, transition, "guard")
	}
	switch written := guardText(guard); strings.ToLower(written) {
	case "", "true":
		return lower.Guard{}
	case "else":
		return lower.Guard{Kind: lower.Else}
	default:
		return m.condition(written, guard)
	}
}

func (m *machine) condition(written string, at *uml.Element) lower.Guard {
	translated, ok := m.translate(written, at, m.owner, m.holder)
	if !ok {
		return lower.Guard{Kind: lower.Prose, Text: written, Pos: at.Pos()}
	}
	return lower.Guard{Kind: lower.Condition, Text: translated, Pos: at.Pos()}
}
