package xmi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// writeMove writes a move once for each state that it leaves and each of its triggers.
func (m *machine) writeMove(mv *move) {
	first := mv.first()
	triggers := m.triggersOf(first)
	timed := m.timingOf(mv)
	if len(triggers) == 0 || timed != nil {
		triggers = []*uml.Element{nil}
	}
	for _, from := range m.sourcesOf(mv, len(m.triggersOf(first)) == 0 && timed == nil) {
		to := mv.to
		if isInternal(mv) {
			to = from
		} else if mv.to.dummy {
			to = m.normalStart()
		}
		for _, trigger := range triggers {
			m.grow(&m.size, mv.from.root.element)
			spendOnTexts(first, from.name, to.name, first.Name, triggerName(trigger))
			node := mapFor(first, 3).Set("from", text(first, from.name)).Set("to", text(first, to.name))
			if name := m.transitionName(first, timed != nil); name != "" {
				node.Set("name", text(first, name))
			}
			effect := m.effectOf(mv, from, to)
			if timed != nil {
				node.Set(timed.key, timed.value)
			} else {
				m.writeTrigger(node, trigger, effect)
			}
			m.weigh(node, mv)
			effect.write(node, first)
			m.behaviorOf(from).Append("transitions", node)
		}
	}
}

func isInternal(mv *move) bool {
	return mv.from == mv.to && strings.EqualFold(mv.first().Get("kind"), "internal")
}

// sourcesOf returns the states that the native format must leave for a move to be taken as in UML.
func (m *machine) sourcesOf(mv *move, completion bool) []*vertex {
	from := mv.from
	if from.dummy {
		m.normalStart()
		return m.normal.substates(nil)
	}
	leaves := from.leaves()
	finals := slices.DeleteFunc(from.substates(from.failure), func(v *vertex) bool { return !v.element.Is("FinalState") })
	switch {
	case completion && len(finals) > 0:
		return finals
	case isInternal(mv), slices.ContainsFunc(leaves, func(leaf *vertex) bool { return m.exitsInside(from, leaf) }):
		return leaves
	}
	return []*vertex{from}
}

// exitsInside reports whether leaving a leaf does anything before the composite state around it is left.
func (m *machine) exitsInside(composite, leaf *vertex) bool {
	e := m.newEffect()
	for v := leaf; v != composite; v = v.parent {
		e.run(v.element.Child("exit"))
	}
	return !e.isEmpty()
}

// behaviorOf returns the behaviour that holds the transitions from a state.
func (m *machine) behaviorOf(state *vertex) *document.Node {
	if state.failure != nil && !state.failure.isOneState() {
		return state.failure.node.Get("behavior")
	}
	m.normalStart()
	return m.owner.node.Get("behavior")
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

func (m *machine) writeTrigger(node *document.Node, trigger *uml.Element, effect *effect) {
	switch event := eventOf(trigger); {
	case trigger == nil:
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
		node.Set("after", cmp.Or(after, document.NewNull(event.Pos())))
	case event.Is("ChangeEvent"):
		effect.guards = append(effect.guards, m.condition(cmp.Or(event.Value(), event.Name), event, nil))
	default:
		node.Set("trigger", text(trigger, cmp.Or(triggerName(trigger), "unnamed trigger")))
	}
}

// weigh shares a move's rate among the branches of the choices that it passes, where they have probabilities.
func (m *machine) weigh(node *document.Node, mv *move) {
	for _, a := range mv.arcs[1:] {
		if rateTagOf(a.element) != nil || a.element.Refers("trigger") {
			m.note(m.holder, a.from.element, "a transition that leaves %s has a trigger or a rate; move it to the transition that leaves the state")
		}
		switch probabilities := m.probabilitiesAt(a.from); {
		case probabilities != nil:
			a.element.Spend(stepsPerCodeByte * len(probabilities))
			if !lower.Thin(node, probabilities, slices.Index(a.from.out, a)) {
				m.note(m.holder, a.from.element, "the choice %s "+lower.ThinNeeds)
			}
		case len(a.from.out) > 1 && m.guardOf(a.element) == nil && a.from.pseudo() != "fork":
			m.note(m.holder, a.from.element, "a branch of %s has neither a guard nor a probability; give it one")
		}
	}
}

// probabilitiesAt returns those of the ways out of a pseudostate, or nil if chance plays no part there.
func (m *machine) probabilitiesAt(choice *vertex) []*document.Node {
	if !choice.weighed {
		tags := make([]*uml.Tag, len(choice.out))
		for i, branch := range choice.out {
			tags[i] = chanceOf(branch.element)
		}
		choice.weighed = true
		if cmp.Or(tags...) != nil && (len(tags) > 1 || !lower.IsOne(valueOf(tags[0]))) {
			choice.probabilities = m.chances(tags)
		}
	}
	return choice.probabilities
}

func (m *machine) guardOf(transition *uml.Element) *uml.Element {
	guard := transition.Child("guard")
	if guard == nil {
		guard = m.followOne(m.holder, transition, "guard")
	}
	if written := guardText(guard); written == "" || strings.EqualFold(written, "true") {
		return nil
	}
	return guard
}

// effectOf runs a move: the exits, then its transitions, each behind its guard, and then the entries.
func (m *machine) effectOf(mv *move, from, to *vertex) *effect {
	e := m.newEffect()
	stays := func(v *vertex) bool {
		local := strings.EqualFold(mv.first().Get("kind"), "local") && mv.from != to
		return v == v.root || isInternal(mv) || v.contains(mv.from) && v.contains(to) && (v != mv.from && v != to || local)
	}
	for i, a := range mv.arcs {
		// A choice sees what has been done on the way to it, and a junction does not.
		assigned := e.values
		if a.from.pseudo() != "choice" {
			assigned = nil
		}
		e.guards = append(e.guards, m.guardAt(a, assigned))
		for v := from; i == 0 && !stays(v); v = v.parent {
			e.run(v.element.Child("exit"))
		}
		e.run(a.element.Child("effect"))
	}
	var entered []*vertex
	for v := to; !stays(v); v = v.parent {
		entered = append(entered, v)
	}
	for _, v := range slices.Backward(entered) {
		e.enter(v)
	}
	if !isInternal(mv) {
		e.descend(to)
	}
	return e
}

// guardAt returns an arc's guard, working out `else` from the arcs beside it.
func (m *machine) guardAt(a *arc, assigned map[string]string) string {
	isElse := func(guard *uml.Element) bool { return strings.EqualFold(guardText(guard), "else") }
	guard := m.guardOf(a.element)
	if guard == nil {
		return ""
	}
	if !a.from.rests && m.probabilitiesAt(a.from) != nil {
		// Here a guard in prose only names its branch.
		if _, real := m.translate(guardText(guard), guard, m.owner, m.holder, assigned); real {
			m.note(m.holder, a.from.element, "the choice %s has both probabilities and a guard over states or attributes; keep one or the other")
		}
		return ""
	}
	if !isElse(guard) {
		return m.condition(guardText(guard), guard, assigned)
	}
	var others []string
	for _, other := range a.from.out {
		m.grow(&m.size, a.from.root.element)
		if guard := m.guardOf(other.element); guard != nil && !isElse(guard) && m.waitsFor(other) == m.waitsFor(a) {
			others = append(others, m.condition(guardText(guard), guard, assigned))
		}
	}
	if either := connect("or", others); either != "" {
		return "not (" + either + ")"
	}
	return ""
}

func (m *machine) waitsFor(a *arc) string {
	var names []string
	for _, trigger := range m.triggersOf(a.element) {
		names = append(names, triggerName(trigger))
	}
	slices.Sort(names)
	return strings.Join(names, "\n")
}

// initialise makes initial values of what starting the machine assigns.
func (m *machine) initialise() {
	e := m.newEffect()
	e.descend(m.normal)
	for name, value := range e.values {
		if v := m.variableOf(m.owner, name); isLiteral(value) {
			v.initial = value
			continue
		}
		m.note(m.holder, m.normal.element, "the start of %s computes a value; give the variable a default value in its place")
	}
	if e.call != "" {
		m.note(m.holder, m.normal.element, "the start of %s makes a call; make it from a transition out of the first state")
	}
}
