package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

// vertex is a state or a pseudostate. A submachine gives new ones each time that it is used.
type vertex struct {
	*lower.Vertex
	element *uml.Element
	depth   int
	out     []arc
}

// arc is a transition as drawn.
type arc struct {
	element *uml.Element
	to      *vertex
	move    *lower.Move
}

// pseudo returns the kind of a pseudostate, in lower case, and nothing for a state.
func pseudo(e *uml.Element) string {
	if e.Is("Pseudostate") {
		return cmp.Or(lower.Fold(e.Get("kind")), "initial")
	}
	return ""
}

// kindOf leaves the initial pseudostates to findInitial.
func kindOf(e *uml.Element) lower.VertexKind {
	if e.Is("FinalState") {
		return lower.FinalState
	}
	switch pseudo(e) {
	case "", "terminate":
		return lower.State
	case "choice":
		return lower.Choice
	case "junction":
		return lower.Junction
	case "exitpoint":
		return lower.ExitPoint
	}
	return lower.EntryPoint
}

func (m *machine) addVertex(drawn *lower.Vertex, e *uml.Element) *vertex {
	v := &vertex{Vertex: drawn, element: e}
	v.Title = e.Describe()
	m.drawn[drawn], m.vertices = v, append(m.vertices, v)
	return v
}

// submachineOf returns the machine that a state stands for. Visual Paradigm wraps it in an empty one.
func submachineOf(state *uml.Element) *uml.Element {
	if !state.Is("State") {
		return nil
	}
	chart := state.Ref("submachine")
	if inner := chart.Child("ownedBehavior"); inner.IsMachine() && !hasStates(chart) {
		return inner
	}
	return chart
}

// instantiate makes the vertices of a state machine inside a parent, and returns them by element.
func (m *machine) instantiate(chart *uml.Element, parent *vertex, open []*uml.Element) map[*uml.Element]*vertex {
	m.hold(chart, m.holder)
	m.checkGenerals(m.holder, chart)
	scope := map[*uml.Element]*vertex{}
	m.fill(chart, parent, scope, append(open, chart))
	chart.Walk(func(e *uml.Element) bool {
		if e.IsTransition() {
			m.addArc(e, scope)
		}
		return !e.IsMachine()
	})
	return scope
}

// fill adds the vertices that a machine or a state holds.
func (m *machine) fill(container *uml.Element, parent *vertex, scope map[*uml.Element]*vertex, open []*uml.Element) {
	m.nest(parent.depth, container)
	members, regions := container.Holding("Pseudostate", "State", "FinalState"), 0
	for _, region := range container.Holding("Region") {
		members = append(members, region.Holding("Pseudostate", "State", "FinalState")...)
		if len(region.Holding("State")) > 0 {
			regions++
		}
	}
	if regions > 1 {
		m.note(m.holder, container, "%s has orthogonal regions, and a component is in one state at a time; make each region the machine of a component of its own")
	}
	for _, e := range sortedByLook(members) {
		m.grow(&m.size, open[0])
		spendOnTexts(e, e.Name, parent.element.Name, open[0].Name)
		v := m.addVertex(parent.Add(kindOf(e), "", e.Pos()), e)
		v.depth, v.IsFailure, scope[e] = parent.depth+1, isFailureState(e), v
		m.follow(m.holder, e, "incoming")
		m.follow(m.holder, e, "outgoing")
		if e.Child("deferrableTrigger") != nil {
			m.note(m.holder, e, "%s defers a trigger, which is read as lost")
		}
		m.fill(e, v, scope, open)
		m.addSubmachine(v, scope, open)
	}
}

func (m *machine) addSubmachine(state *vertex, scope map[*uml.Element]*vertex, open []*uml.Element) {
	m.follow(m.holder, state.element, "submachine")
	chart := submachineOf(state.element)
	switch {
	case chart == nil:
	case chart.StandIn():
		m.note(m.holder, state.element, "the submachine of %s was not read")
	case m.recursion.LeadsBack(open[len(open)-1], chart):
		m.note(m.holder, state.element, "%s has a machine that it is part of as its submachine, and is read as a plain state")
	default:
		inner := m.instantiate(chart, state, open)
		for _, point := range chart.Holding("Pseudostate") {
			scope[point] = inner[point]
		}
		for _, reference := range state.element.Holding("ConnectionPointReference") {
			scope[reference] = cmp.Or(inner[reference.Ref("entry")], inner[reference.Ref("exit")], state)
		}
	}
}

func (m *machine) addArc(transition *uml.Element, scope map[*uml.Element]*vertex) {
	source, target := m.followOne(m.holder, transition, "source"), m.followOne(m.holder, transition, "target")
	from, to := scope[source], scope[target]
	if from == nil || to == nil {
		m.note(m.holder, cmp.Or(source, target, transition), "a transition at %s has an end that is not a state of this machine; connect it or delete it")
		return
	}
	transition.Spend(stepsPerLink)
	from.out = append(from.out, arc{element: transition, to: to})
	switch pseudo(to.element) {
	case "shallowhistory", "deephistory":
		m.note(m.holder, to.element, "%s is a history pseudostate, and is read as if there were no history")
	case "fork", "join":
		m.note(m.holder, to.element, "%s is a fork or a join of orthogonal regions, and is read as a junction")
	}
}

// resolve draws the transitions in an order that the file's does not affect, and has the chart follow them.
func (m *machine) resolve() {
	for _, v := range m.vertices {
		slices.SortStableFunc(v.out, func(a, b arc) int { return cmp.Compare(content(a.element), content(b.element)) })
		for i := range v.out {
			a := &v.out[i]
			a.move = m.chart.Connect(v.Vertex, a.to.Vertex, a.element.Pos())
			a.move.Fails, a.move.Repairs = isFailure(a.element), isRepair(a.element)
		}
		m.arcs = append(m.arcs, v.out...)
	}
	for _, v := range m.vertices {
		m.findInitial(v)
	}
	m.chart.Resolve()
	for _, a := range m.arcs {
		for _, trigger := range m.triggersOf(a.element) {
			name := triggerName(trigger)
			if name != "" && a.move.From.IsState() && rateTagOf(a.element) == nil && !m.triggers[name] {
				m.takers[name], m.triggers[name] = append(m.takers[name], m.owner), true
			}
		}
	}
}

// transitionOf returns the transition that holds a way's trigger and rate.
func (m *machine) transitionOf(way *lower.Way) *uml.Element {
	out := m.drawn[way.From].out
	return out[slices.IndexFunc(out, func(a arc) bool { return a.move == way.Moves[0] })].element
}

// findInitial follows the initial pseudostate. One that does more than name a state, as in a failure
// pattern, becomes a state itself. Where a tool has lost it, the state that nothing enters comes first.
func (m *machine) findInitial(parent *vertex) {
	states := slices.DeleteFunc(slices.Clone(parent.Children), func(v *lower.Vertex) bool { return !v.IsState() })
	for _, start := range parent.Children {
		if pseudo(m.drawn[start].element) != "initial" {
			continue
		}
		ways := m.chart.WaysFrom(start)
		switch {
		case len(ways) == 0:
		case parent.Initial != nil && len(parent.element.Holding("Region")) < 2:
			m.note(m.holder, parent.element, "%s has more than one initial state; keep one")
		case len(ways) == 1 && ways[0].To != parent.Vertex && parent.Contains(ways[0].To) &&
			!ways[0].IsFailure() && (parent.Root == m.chart.Top || !ways[0].To.IsFailure) && rateTagOf(m.transitionOf(ways[0])) == nil:
			parent.Initial = cmp.Or(parent.Initial, ways[0])
		default:
			start.Kind, parent.Initial = lower.State, &lower.Way{To: start}
		}
	}
	if parent.Initial != nil || len(states) == 0 {
		return
	}
	unentered := slices.DeleteFunc(slices.Clone(states), func(v *lower.Vertex) bool { return v.Entered })
	parent.Initial = &lower.Way{To: append(unentered, states...)[0]}
	if (parent.Parent == nil || parent.Entered) && len(states) > 1 && len(unentered) != 1 {
		m.note(m.holder, parent.element, "nothing shows which state of %s comes first; draw an initial pseudostate")
	}
}

// nameStates gives the states and the failures of a component distinct names, so that expressions need no paths.
func (m *machine) nameStates() {
	var named []*string
	var wishes []lower.Wish
	after := map[*lower.Vertex]string{}
	drawnName := func(v *lower.Vertex) string { return m.drawn[v].element.Name }
	for _, way := range m.chart.Ways {
		if name := drawnName(way.From); name != "" && way.From != way.To {
			after[way.To] = max(after[way.To], "after "+name)
		}
	}
	for _, v := range m.vertices {
		if !v.IsState() || v.AnyNormal || v.Parent == nil {
			continue
		}
		wish := lower.Wish{Name: v.element.Name, Hints: []string{drawnName(v.Parent), drawnName(v.Root), after[v.Vertex], after[v.Parent]}}
		if wish.Name == "" {
			unnamed := cmp.Or(pseudo(v.element), "state")
			if v.Kind == lower.FinalState {
				unnamed = "final"
			}
			wish.Name, wish.Invented = cmp.Or(submachineOf(v.element).Title(), unnamed), true
		}
		named, wishes = append(named, &v.Name), append(wishes, wish)
	}
	for _, f := range m.chart.Failures {
		if name := m.failureName(f); name != "" {
			named, wishes = append(named, &f.Name), append(wishes, lower.Wish{Name: name, Hints: []string{"failure"}, Invented: true})
		}
	}
	for i, name := range lower.Unique(wishes) {
		*named[i], m.names[name] = name, true
	}
}

// mapStates gives the states their actions.
func (m *machine) mapStates() {
	for _, v := range m.vertices {
		v.Entry, v.Exit = m.actionsOf(v.element.Child("entry")), m.actionsOf(v.element.Child("exit"))
		if len(m.actionsOf(v.element.Child("doActivity"))) > 0 {
			m.note(m.holder, v.element, "the do activity of %s sets a variable or makes a call; move that to a transition")
		}
	}
}
