package xmi

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
	"github.com/modellint/modellint/internal/model/expr"
)

// failure is the states behind a failure transition, after Leitner-Fischer and Leue's QuantUM profile.
type failure struct {
	name    string
	entry   *vertex
	states  []*vertex
	entries []*move
	repairs []*move
	busy    bool // a transition leads on within it
	node    *document.Node
}

// isOneState reports whether the failure needs no behaviour, being just the state of its name.
func (f *failure) isOneState() bool {
	return len(f.states) == 1 && !f.busy && (f.name == f.entry.element.Name || f.name == f.entry.name)
}

func isFailure(transition *uml.Element) bool {
	return transition.Has("QUMFailureTransition", "QUMAbstractFailureTransition", "FailureTransition") ||
		transition.Tag("failureRate", "MTBF", "MTTF") != nil || len(structured(transition, "failure")) > 0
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
		return v.Is("Pseudostate") && cmp.Or(lower.Fold(v.Get("kind")), "initial") == "initial" && v.Parent.Parent == chart
	}
	transitions := transitionsOf(chart)
	var starts []*uml.Element
	for _, transition := range transitions {
		if source := transition.Ref("source"); isInitial(source) && isFailure(transition) {
			starts = append(starts, source)
		} else if isInitial(source) {
			starts = append(starts, transition.Refs("target")...)
		}
	}
	chart.Spend(len(starts) * len(transitions))
	fails := false
	for _, transition := range transitions {
		if source := transition.Ref("source"); slices.Contains(starts, source) {
			if !isFailure(transition) || hasStates(source) {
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

// findFailures tells the states of each failure from those of normal operation.
func (m *machine) findFailures() {
	from := map[*vertex][]*move{}
	for _, mv := range m.moves {
		from[mv.from] = append(from[mv.from], mv)
		mv.to.endsRepair = mv.to.endsRepair || mv.to.element.Is("FinalState") && mv.has(isRepair)
	}
	for _, chart := range m.charts {
		if chart.initial == nil {
			continue
		}
		chart.initial.to.dummy = chart != m.normal
		spread(chart.initial.to, from, func(v *vertex) bool {
			first := !v.reached
			v.reached = true
			return first
		}, isFailure)
	}
	for _, mv := range m.moves {
		if mv.has(isFailure) && mv.from.reached {
			m.addEntry(mv)
		}
	}
	for _, f := range m.failures {
		spread(f.entry, from, func(v *vertex) bool {
			free := !v.reached && (v.failure == nil || v == f.entry && len(f.states) == 0) && !v.endsRepair
			if free {
				v.failure, f.states = f, append(f.states, v)
			}
			return free
		}, isRepair)
	}
	for _, v := range m.vertices {
		// What no failure leads to in a pattern is never entered.
		if v.failure == nil && v.parent.failure != nil && v.rests {
			v.failure, v.parent.failure.states = v.parent.failure, append(v.parent.failure.states, v)
		}
		v.dummy = v.dummy || v.failure == nil && (v.root != m.normal || !v.reached && v.endsRepair)
	}
	for _, mv := range m.moves {
		if f := mv.from.failure; f != nil && mv.to.failure == f {
			f.busy = true
		}
		if f := mv.from.failure; f != nil && mv.has(isRepair) {
			f.repairs = append(f.repairs, mv)
		}
		mv.written = mv.from.dummy && !mv.from.reached
	}
	for _, f := range m.failures {
		f.name = m.failureName(f)
	}
}

// spread visits the states that can follow one, as far as claim accepts them and no barred transition is needed.
func spread(start *vertex, from map[*vertex][]*move, claim func(*vertex) bool, barred func(*uml.Element) bool) {
	for pending := []*vertex{start}; len(pending) > 0; pending = pending[1:] {
		v := pending[0]
		if v == v.root || !claim(v) {
			continue
		}
		pending = append(pending, v.parent)
		if v.initial != nil {
			pending = append(pending, v.initial.to)
		}
		for _, mv := range from[v] {
			if !mv.has(barred) {
				pending = append(pending, mv.to)
			}
		}
	}
}

func (m *machine) addEntry(mv *move) {
	if mv.to.reached {
		m.note(m.holder, mv.to.element, "a failure transition leads to %s, which normal operation reaches too; lead it to a state of its own")
		return
	}
	if mv.to.failure == nil {
		mv.to.failure = &failure{entry: mv.to}
		m.failures = append(m.failures, mv.to.failure)
	}
	mv.to.failure.entries = append(mv.to.failure.entries, mv)
}

// failureName is that of the pattern if it holds no other failure and is only a pattern, or else that of the first state.
func (m *machine) failureName(f *failure) string {
	root := f.entry.root
	alone := !slices.ContainsFunc(m.failures, func(other *failure) bool { return other != f && other.entry.root == root })
	if alone && root != m.normal && root.element.Name != "" {
		return root.element.Name
	}
	if len(f.states) > 1 || f.busy {
		return cmp.Or(m.transitionName(f.entries[0].first(), true), f.entry.element.Name, "failure")
	}
	return f.entry.element.Name
}

// normalStart returns the first normal state, and adds one to a component that draws only its failures.
func (m *machine) normalStart() *vertex {
	if m.normal == nil || !slices.ContainsFunc(m.normal.children, func(v *vertex) bool { return v.belongsTo(nil) }) {
		at := m.charts[0].element
		if m.owner.like != nil {
			m.note(m.holder, at, "%s needs the normal states, which the component only inherits; draw it in the same classifier as those")
		}
		m.normal = &vertex{element: at}
		state := &vertex{element: at, root: m.normal, parent: m.normal, rests: true, name: "Normal"}
		for m.states[state.name] != nil {
			state.name += "'"
		}
		m.normal.root, m.normal.children, m.normal.initial = m.normal, []*vertex{state}, &move{to: state}
		m.owner.node.Child("behavior", at.Pos()).Set("initial", text(at, state.name)).Child("states", at.Pos()).Child(state.name, at.Pos())
	}
	return m.normal.initial.to
}

// writeFailure gives a failure a rate and a repair time where they say it all. The moves that they
// do not cover are written as transitions.
func (m *machine) writeFailure(f *failure) {
	at := f.entries[0].first()
	f.node = m.owner.node.Child("failures", at.Pos()).Child(f.name, at.Pos())
	if !f.isOneState() {
		behavior := f.node.Child("behavior", f.entry.element.Pos()).Set("initial", text(f.entry.element, f.top(f.entry).name))
		m.writeEach(behavior, sortedStates(slices.DeleteFunc(slices.Clone(f.states), func(v *vertex) bool { return f.top(v) != v })), f)
	}
	m.writeEntry(f)
	if len(f.repairs) == 1 {
		m.writeRepair(f, f.repairs[0])
	}
}

func sortedStates(states []*vertex) []*vertex {
	slices.SortFunc(states, func(a, b *vertex) int { return cmp.Compare(a.name, b.name) })
	return states
}

// top returns the outermost state of the failure that holds a state.
func (f *failure) top(v *vertex) *vertex {
	for v.parent.failure == f {
		v = v.parent
	}
	return v
}

func (m *machine) writeEntry(f *failure) {
	mv := f.entries[0]
	timed := m.timingOf(mv)
	effect := m.effectOf(mv, mv.from, mv.to)
	if len(f.entries) > 1 || timed == nil || !effect.isEmpty() || f.top(f.entry) != f.entry {
		return
	}
	rate := timed.as("rate")
	if rate == nil {
		return
	}
	f.node.Set("rate", rate)
	m.weigh(f.node, mv)
	if !mv.from.dummy && !mv.from.isAllOf(m.normal) {
		effect.guards = append(effect.guards, expr.Quote(mv.from.name))
	}
	effect.write(f.node, mv.first())
	mv.written = true
}

func (m *machine) writeRepair(f *failure, mv *move) {
	everywhere := !slices.ContainsFunc(f.states, func(v *vertex) bool { return !mv.from.contains(v) })
	toStart := mv.to.dummy || m.normal != nil && slices.ContainsFunc(enteredBy(m.normal), func(first *move) bool { return first.to == mv.to })
	if !everywhere || !toStart || len(mv.arcs) > 1 || m.guardOf(mv.first()) != nil || !m.effectOf(mv, mv.from, mv.to).isEmpty() {
		return
	}
	var repair *document.Node
	if isAbstract(mv.first()) {
		name := abstractName(mv.first())
		m.repairs[name] = true
		repair = m.parameter(repairTime(name), mv.first())
	} else if timed := m.timingOf(mv); timed != nil {
		repair = timed.as("after")
	}
	if repair != nil {
		f.node.Set("repair", repair)
		mv.written = true
	}
}
