package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// vertex is a state or a pseudostate. A submachine gives new ones each time that it is used.
type vertex struct {
	element  *uml.Element
	root     *vertex
	parent   *vertex
	depth    int
	children []*vertex
	out      []*arc
	entered  bool

	name    string
	rests   bool     // the component can be in it, as in a state
	initial *move    // the way into a composite state
	failure *failure // that it is a state of
	dummy   bool     // it stands in a failure pattern for any normal state
	reached bool     // by normal operation

	endsRepair bool // it is a final state that a repair is drawn to

	weighed       bool // probabilitiesAt has set probabilities
	probabilities []*document.Node
}

// arc is a transition as drawn.
type arc struct {
	element  *uml.Element
	from, to *vertex
}

// pseudo returns the kind of a pseudostate, in lower case, and nothing for a state.
func (v *vertex) pseudo() string {
	if v.element.Is("Pseudostate") {
		return cmp.Or(lower.Fold(v.element.Get("kind")), "initial")
	}
	return ""
}

func (v *vertex) contains(inner *vertex) bool {
	for inner != nil && inner != v {
		inner = inner.parent
	}
	return inner != nil
}

// substates returns the states directly inside a vertex that belong to one failure, or to none.
func (v *vertex) substates(of *failure) []*vertex {
	v.element.Spend(len(v.children))
	return slices.DeleteFunc(slices.Clone(v.children), func(child *vertex) bool { return !child.belongsTo(of) })
}

// belongsTo reports whether a vertex is a state of a failure or, for nil, of normal operation.
func (v *vertex) belongsTo(f *failure) bool { return v.rests && !v.dummy && v.failure == f }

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
		spendOnTexts(e, e.Name, parent.element.Name, parent.root.element.Name)
		v := &vertex{element: e, root: parent.root, parent: parent, depth: parent.depth + 1}
		v.rests = v.pseudo() == "" || v.pseudo() == "terminate"
		scope[e], parent.children, m.vertices = v, append(parent.children, v), append(m.vertices, v)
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
	a := &arc{element: transition, from: scope[source], to: scope[target]}
	if a.from == nil || a.to == nil {
		m.note(m.holder, cmp.Or(source, target, transition), "a transition at %s has an end that is not a state of this machine; connect it or delete it")
		return
	}
	transition.Spend(stepsPerLink)
	a.from.out, a.to.entered = append(a.from.out, a), a.to.entered || a.from != a.to
}

// nameStates gives the states and the failures of a component distinct names, so that expressions need no paths.
func (m *machine) nameStates() {
	var named []*string
	var wishes []lower.Wish
	after := map[*vertex]string{}
	for _, mv := range m.moves {
		if name := mv.from.element.Name; name != "" && mv.from != mv.to {
			after[mv.to] = max(after[mv.to], "after "+name)
		}
	}
	for _, v := range m.vertices {
		if !v.rests || v.dummy {
			continue
		}
		wish := lower.Wish{Name: v.element.Name, Hints: []string{v.parent.element.Name, v.root.element.Name, after[v], after[v.parent]}}
		if wish.Name == "" {
			unnamed := cmp.Or(v.pseudo(), "state")
			if v.element.Is("FinalState") {
				unnamed = "final"
			}
			wish.Name, wish.Invented = cmp.Or(submachineOf(v.element).Title(), unnamed), true
		}
		named, wishes = append(named, &v.name), append(wishes, wish)
	}
	for _, f := range m.failures {
		if !f.isOneState() {
			named, wishes = append(named, &f.name), append(wishes, lower.Wish{Name: f.name, Hints: []string{"failure"}, Invented: true})
		}
	}
	for i, name := range lower.Unique(wishes) {
		*named[i] = name
	}
	for _, v := range m.vertices {
		if v.name != "" {
			m.states[v.name] = v
		}
	}
	for _, f := range m.failures {
		if f.isOneState() {
			f.name = f.entry.name
		}
	}
}

// writeStates writes what is inside a vertex, as far as it belongs to one failure or to none.
func (m *machine) writeStates(node *document.Node, parent *vertex, of *failure) {
	states := parent.substates(of)
	if len(states) == 0 {
		return
	}
	initial := states[0]
	if parent.initial != nil && parent.initial.to.belongsTo(of) {
		initial = parent.initial.to
	}
	node.Set("initial", text(initial.element, initial.name))
	m.writeEach(node, states, of)
}

func (m *machine) writeEach(node *document.Node, states []*vertex, of *failure) {
	for _, state := range states {
		m.writeStates(node.Child("states", state.element.Pos()).Child(state.name, state.element.Pos()), state, of)
	}
}
